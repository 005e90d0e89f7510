package io.centralitystream.metrics;

import java.util.Optional;
import java.util.Set;

/**
 * Closeness: 1/S, where S is the sum of the distances to the r other nodes reached; 0 if r = 0.
 *
 * <p>The normalized form is r² / (S·(n−1)), after Wasserman and Faust. It stays within 0 and 1
 * without weights, and compares nodes of different components fairly.
 */
record Closeness(boolean normalized, RadiusSums within) implements PathCentrality {
  @Override
  public String description() {
    return "How near a node is to the others";
  }

  @Override
  public Set<Sum> sums() {
    return Set.of(within.reach, within.farness, Sum.SAMPLED);
  }

  @Override
  public double score(NodeSums sums, int node, GraphTotals totals) {
    double scale = totals.sampleScale(sums, node);
    double reach = scale * within.reach(sums, node);
    if (reach == 0) {
      return 0;
    }
    double farness = scale * sums.get(within.farness, node);
    return normalized ? reach * reach / (farness * (totals.nodes() - 1)) : 1 / farness;
  }

  @Override
  public boolean startsLow() {
    return false;
  }

  /** The raw form would put two-node islands first. */
  @Override
  public Optional<Centrality> rankingForm() {
    return normalized ? Optional.empty() : Optional.of(new Closeness(true, within));
  }
}
