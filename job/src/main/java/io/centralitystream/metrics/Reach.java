package io.centralitystream.metrics;

import java.util.Set;

/** Reach: the number r of other nodes reached, or the sum of their weights; normalized by n−1. */
record Reach(boolean normalized, RadiusSums within) implements PathCentrality {
  @Override
  public String description() {
    return "How many others a node can reach";
  }

  @Override
  public Set<Sum> sums() {
    return Set.of(within.reach, Sum.SAMPLED);
  }

  @Override
  public double score(NodeSums sums, int node, GraphTotals totals) {
    double reach = totals.sampleScale(sums, node) * within.reach(sums, node);
    return normalized && reach > 0 ? reach / (totals.nodes() - 1) : reach;
  }

  @Override
  public boolean startsLow() {
    return false;
  }
}
