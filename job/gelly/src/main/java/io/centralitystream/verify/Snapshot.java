package io.centralitystream.verify;

import java.util.List;
import org.apache.flink.graph.Edge;

/**
 * The graph at one window's end.
 *
 * @param nodes the ids; edges refer to places in this list
 * @param edges with their weights as given, and each undirected edge once
 */
record Snapshot(List<String> nodes, List<Edge<Integer, Double>> edges) {}
