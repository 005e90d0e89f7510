package io.centralitystream.paths.repair;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.LengthChanges;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.flink.annotation.Internal;

/**
 * What one step of a repair changes: an edge or its length, or a node with its edges. A node takes
 * one step, after Khopkar, Nagi, Nikolaev and Bhembre, "Efficient algorithms for incremental all
 * pairs shortest paths, closeness and betweenness in social network analysis" (2014,
 * doi:10.1007/s13278-014-0220-6).
 *
 * <p>A path through the gate comes in at an entry and leaves by an exit. Its length is the distance
 * to the entry, the two ports' lengths, the gate's span, and the distance from the exit.
 *
 * @param node the node that comes or goes, or {@link #NO_NODE} for an edge
 * @param opens whether the step adds or shortens the edges, rather than the reverse
 */
@Internal
public record Gate(int node, List<Edge> edges, boolean opens) {
  static final int NO_NODE = -1;

  /** Each port costs a traversal and a row. A node's further edges are steps of their own. */
  private static final int MOST_PORTS = 16;

  /**
   * A smaller change of a length is a removal and an addition. As one gate, the old and the new
   * edge could tie on a long path, which would then count twice.
   */
  private static final double LEAST_RATIO = 1.001;

  /**
   * While the gate is closed the edge has the greater {@code closedLength}, or is absent if that is
   * 0.
   */
  record Edge(int source, int target, double length, double closedLength) {}

  /** A node next to the gate, and its distance from it. */
  record Port(int node, double length) {}

  /** A window's steps. Additions come first, so that fewer components split on the way. */
  public static List<Gate> stepsOf(LengthChanges changes, int[] arrivals, int[] departures) {
    List<Edge> added = new ArrayList<>();
    List<Edge> removed = new ArrayList<>();
    List<Gate> steps = new ArrayList<>();
    for (int i = 0; i < changes.size(); i++) {
      int source = changes.sources()[i];
      int target = changes.targets()[i];
      double before = changes.oldLengths()[i];
      double after = changes.newLengths()[i];
      double shorter = Math.min(before, after);
      double longer = Math.max(before, after);
      if (shorter == 0) {
        (before == 0 ? added : removed).add(new Edge(source, target, longer, 0));
      } else if (longer >= LEAST_RATIO * shorter) {
        steps.add(of(new Edge(source, target, shorter, longer), after < before));
      } else {
        steps.add(of(new Edge(source, target, before, 0), false));
        steps.add(of(new Edge(source, target, after, 0), true));
      }
    }
    steps.addAll(0, grouped(added, arrivals, true));
    // Removing is adding, played backwards.
    List<Gate> removals = grouped(removed, departures, false);
    Collections.reverse(removals);
    steps.addAll(removals);
    return steps;
  }

  private static Gate of(Edge edge, boolean opens) {
    return new Gate(NO_NODE, List.of(edge), opens);
  }

  /**
   * Makes a gate for each new node. An edge between two new nodes belongs to the later one's gate,
   * so that a node has no edges before its own.
   */
  private static List<Gate> grouped(List<Edge> edges, int[] newNodes, boolean opens) {
    Int2IntOpenHashMap ranks = new Int2IntOpenHashMap();
    ranks.defaultReturnValue(NO_NODE);
    List<Gate> steps = new ArrayList<>();
    for (int node : newNodes) {
      ranks.put(node, steps.size());
      steps.add(new Gate(node, new ArrayList<>(), opens));
    }
    List<Gate> amongOldNodes = new ArrayList<>();
    for (Edge edge : edges) {
      int rank = Math.max(ranks.get(edge.source), ranks.get(edge.target));
      if (rank != NO_NODE && steps.get(rank).edges.size() < MOST_PORTS) {
        steps.get(rank).edges.add(edge);
      } else {
        (rank == NO_NODE ? amongOldNodes : steps).add(of(edge, opens));
      }
    }
    steps.removeIf(step -> step.edges.isEmpty());
    steps.addAll(0, amongOldNodes);
    return steps;
  }

  boolean isNode() {
    return node != NO_NODE;
  }

  /** Whether it takes edges out of the graph, and does not just lengthen one. */
  public boolean removes() {
    return !opens && edges.get(0).closedLength == 0;
  }

  /** Whether it is a node that no path can pass through. */
  public boolean isLeaf(boolean directed) {
    return isNode()
        && (edges.size() == 1 || entries(directed).isEmpty() || exits(directed).isEmpty());
  }

  /** The length of the gate itself. */
  double span() {
    return isNode() ? 0 : edges.get(0).length;
  }

  /** In an undirected graph every port is an entry, and an exit too. */
  List<Port> entries(boolean directed) {
    return ports(true, !directed);
  }

  List<Port> exits(boolean directed) {
    return ports(!directed, true);
  }

  public void open(Graph graph) {
    edges.forEach(edge -> graph.change(edge.source, edge.target, edge.closedLength, edge.length));
  }

  public void close(Graph graph) {
    edges.forEach(edge -> graph.change(edge.source, edge.target, edge.length, edge.closedLength));
  }

  public void applyTo(Graph graph) {
    if (opens) {
      open(graph);
    } else {
      close(graph);
    }
  }

  private List<Port> ports(boolean sources, boolean targets) {
    List<Port> ports = new ArrayList<>();
    for (Edge edge : edges) {
      double length = isNode() ? edge.length : 0;
      if (sources && edge.source != node) {
        ports.add(new Port(edge.source, length));
      }
      if (targets && edge.target != node) {
        ports.add(new Port(edge.target, length));
      }
    }
    return ports;
  }
}
