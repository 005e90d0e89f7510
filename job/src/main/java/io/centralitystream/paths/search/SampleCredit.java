package io.centralitystream.paths.search;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.sums.PathSums;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;

/** Adds the pairs of one sampled source to the sums, or with a negative factor takes them out. */
@Internal
public record SampleCredit(PathSums sums, ShortestPathDag dag) {
  /** Credits each distance to the node at its far end. */
  public void distances(Graph graph, int source, DistanceRow row, double factor) {
    for (int node = 0; sums.needs().distances() && node < graph.size(); node++) {
      if (node != source && row.reaches(node)) {
        sums.changeDistance(node, Lengths.UNREACHED, row.distance(node), factor);
      }
    }
  }

  /**
   * Credits the nodes and edges between a sampled source and some targets.
   *
   * <p>An undirected pair can be met from both ends, and each end gives a node the part
   * d(s,v)/d(s,t) of its share (Geisberger, Sanders and Schultes, "Better Approximation of
   * Betweenness Centrality", 2008, doi:10.1137/1.9781611972887.9). Half from each end would be
   * unbiased too, but would greatly overrate the nodes that happen to lie next to a source.
   */
  public void dependencies(Graph graph, DistanceRow row, IntStream targets, double sign) {
    if (!sums.needs().dependencies()) {
      return;
    }
    dag.start(graph, row);
    targets
        .filter(node -> row.reaches(node) && row.distance(node) > 0)
        .forEach(node -> dag.demand(node, graph.directed() ? 1 : 1 / row.distance(node)));
    dag.spread(sign, !graph.directed(), sums);
  }
}
