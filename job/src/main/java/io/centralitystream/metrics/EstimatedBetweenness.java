package io.centralitystream.metrics;

import io.centralitystream.api.Measure;
import io.centralitystream.paths.estimate.ErrorBound;
import java.util.Set;
import org.apache.flink.annotation.Internal;

/**
 * Either kind of betweenness from sampled pairs, or an end of its interval: n² times the mean share
 * of a pair's shortest paths, and half of that if the graph is undirected. It is unbiased.
 *
 * @param exact the metric that it estimates
 */
@Internal
public record EstimatedBetweenness(
    Measure measure, Centrality exact, ErrorBound bound, boolean normalized, boolean directed)
    implements PathCentrality {
  @Override
  public String description() {
    return exact.description();
  }

  @Override
  public Set<Sum> sums() {
    return Set.of(sum());
  }

  @Override
  public double score(NodeSums sums, int index, GraphTotals totals) {
    double nodes = totals.nodes();
    double shares = sums.get(sum(), index);
    double mean = shares < RadiusSums.RESIDUE ? 0 : shares / totals.pairs();
    double part =
        switch (measure.part()) {
          case SCORE -> mean;
          case LOW -> bound.low(mean, totals.pairs(), nodes);
          case HIGH -> bound.high(mean, totals.pairs(), nodes);
        };
    return part * scale(nodes);
  }

  /** What turns a mean share into a score. */
  public double scale(double nodes) {
    double orderedPairs = (nodes - 1) * (measure.isOfEdges() ? nodes : nodes - 2);
    return nodes * nodes / (normalized ? Math.max(1, orderedPairs) : directed ? 1 : 2);
  }

  @Override
  public boolean rescales(GraphTotals before, GraphTotals after) {
    return before.nodes() != after.nodes() || before.pairs() != after.pairs();
  }

  /** A node that arrives moves every normalized score by 3/n², which is not worth a row each. */
  @Override
  public double noise() {
    return ErrorBound.ROUNDING;
  }

  private Sum sum() {
    return measure.isOfEdges() ? Sum.EDGE_SHARES : Sum.SHARES;
  }
}
