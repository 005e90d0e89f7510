package io.centralitystream.metrics;

import java.util.Set;

/**
 * Edge betweenness (Girvan and Newman): Σ σ(s,t|e) / σ(s,t) over the connected pairs, the edge's
 * own ends included, and unordered if the graph is undirected. It is normalized by the number of
 * all pairs. The walks that credit nodes with betweenness credit their edges too.
 */
record EdgeBetweenness(boolean normalized, boolean directed, RadiusSums within)
    implements PathCentrality {
  @Override
  public String description() {
    return "How many shortest paths use an edge";
  }

  @Override
  public Set<Sum> sums() {
    return Set.of(within.edgeDependencies);
  }

  @Override
  public double score(NodeSums sums, int edge, GraphTotals totals) {
    double dependencies = within.withoutResidue(sums.get(within.edgeDependencies, edge));
    if (dependencies == 0) {
      return 0;
    }
    double nodes = totals.nodes();
    double sum = dependencies * (totals.sampleSize() == 0 ? 1 : nodes / totals.sampleSize());
    return normalized ? sum / (nodes * (nodes - 1) / (directed ? 1 : 2)) : sum;
  }

  @Override
  public boolean isEstimatedBySample() {
    return true;
  }
}
