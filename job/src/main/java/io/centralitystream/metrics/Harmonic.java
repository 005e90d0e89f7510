package io.centralitystream.metrics;

import java.util.Set;

/** Harmonic centrality: Σ 1/d over the other nodes reached, normalized by n−1. */
record Harmonic(boolean normalized, RadiusSums within) implements PathCentrality {
  @Override
  public String description() {
    return "The sum of the inverse distances to the others";
  }

  @Override
  public Set<Sum> sums() {
    return Set.of(within.reach, within.harmonic, Sum.SAMPLED);
  }

  @Override
  public double score(NodeSums sums, int node, GraphTotals totals) {
    if (within.reach(sums, node) == 0) {
      return 0;
    }
    double sum = totals.sampleScale(sums, node) * sums.get(within.harmonic, node);
    return normalized ? sum / (totals.nodes() - 1) : sum;
  }

  @Override
  public boolean startsLow() {
    return false;
  }
}
