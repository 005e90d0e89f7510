package io.centralitystream.paths;

import io.centralitystream.graph.Graph;
import java.util.stream.IntStream;

/** Adds all of one row's pairs to the sums, or with a negative factor takes them out. */
final class RowCredit {
  private final PathSums sums;
  private final Ancestry ancestry;

  RowCredit(PathSums sums, Ancestry ancestry) {
    this.sums = sums;
    this.ancestry = ancestry;
  }

  /** Credits each distance to the source. */
  void distancesToSource(Graph graph, int source, Row row, double factor) {
    for (int node = 0; sums.needs().distances() && node < graph.size(); node++) {
      if (node != source && row.reaches(node)) {
        sums.changeDistance(source, Lengths.UNREACHED, row.distance(node), factor);
      }
    }
  }

  /** Credits each distance to the node at its far end. */
  void distancesToTargets(Graph graph, int source, Row row, double factor) {
    for (int node = 0; sums.needs().distances() && node < graph.size(); node++) {
      if (node != source && row.reaches(node)) {
        sums.changeDistance(node, Lengths.UNREACHED, row.distance(node), factor);
      }
    }
  }

  /** Credits the nodes between the source and each other node. */
  void dependencies(Graph graph, Row row, double factor) {
    if (sums.needs().dependencies()) {
      ancestry.start(graph, row);
      for (int node = 0; node < graph.size(); node++) {
        if (row.reaches(node)) {
          ancestry.demand(ancestry.add(node), 1);
        }
      }
      ancestry.spread(factor, 0, sums.dependencies());
    }
  }

  /**
   * Credits the nodes between a sampled source and some targets.
   *
   * <p>An undirected pair can be met from both ends, and each end gives a node the part
   * d(s,v)/d(s,t) of its share (Geisberger, Sanders and Schultes). Halves would add up as well, but
   * would greatly overrate the nodes that happen to lie next to a source.
   */
  void sampledDependencies(Graph graph, Row row, IntStream targets, double sign) {
    if (!sums.needs().dependencies()) {
      return;
    }
    ancestry.start(graph, row);
    targets
        .filter(node -> row.reaches(node) && row.distance(node) > 0)
        .forEach(
            node ->
                ancestry.demand(ancestry.add(node), graph.directed() ? 1 : 1 / row.distance(node)));
    if (graph.directed()) {
      ancestry.spread(sign, 0, sums.dependencies());
    } else {
      ancestry.spreadByDistance(sign, sums.dependencies());
    }
  }

  /** Credits a row as one of many that together hold each pair: once, or twice if undirected. */
  void asOneOfAll(Graph graph, int source, Row row, double sign) {
    distancesToTargets(graph, source, row, sign);
    dependencies(graph, row, graph.directed() ? sign : sign / 2);
  }
}
