package io.centralitystream.metrics;

import java.util.Set;

/**
 * Betweenness (Freeman): Σ σ(s,t|v) / σ(s,t) over the connected pairs of other nodes, unordered if
 * the graph is undirected. It is normalized by the number of such pairs, connected or not.
 */
record Betweenness(boolean normalized, boolean directed, RadiusSums within)
    implements PathCentrality {

  @Override
  public String description() {
    return "How many shortest paths pass through a node";
  }

  @Override
  public Set<Sum> sums() {
    return Set.of(within.dependencies, Sum.SAMPLED);
  }

  @Override
  public double score(NodeSums sums, int node, GraphTotals totals) {
    double dependencies = within.withoutResidue(sums.get(within.dependencies, node));
    if (dependencies == 0) {
      return 0;
    }
    double sum = totals.sampleScale(sums, node) * dependencies;
    double orderedPairs = (totals.nodes() - 1.0) * (totals.nodes() - 2.0);
    return normalized ? sum / (directed ? orderedPairs : orderedPairs / 2) : sum;
  }
}
