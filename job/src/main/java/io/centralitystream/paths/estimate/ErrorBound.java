package io.centralitystream.paths.estimate;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import org.apache.flink.annotation.Internal;

/**
 * How many pairs an error takes, and what intervals they give. Each pair gives each node and edge a
 * share from 0 to 1, and p is the mean of one's shares over all n² ordered pairs.
 *
 * <p>The inequalities are Bernstein's and Chernoff's, as in Boucheron, Lugosi and Massart,
 * "Concentration Inequalities" (2013), chapter 2. A quarter of the risk goes to the pilot's bound
 * on the variance, and the rest to two tails of each inequality for each node and edge.
 *
 * @param error of a normalized score
 * @param edges whether edges are scored too
 */
@Internal
public record ErrorBound(double error, double confidence, boolean edges) {
  private static final double PILOT_RISK = 0.25;

  /** Shares are kept as floats. */
  public static final double ROUNDING = 1e-6;

  public static ErrorBound of(CentralityOptions options) {
    return new ErrorBound(
        options.error(), options.confidence(), options.metrics().contains(Metric.EDGE_BETWEENNESS));
  }

  /** The least p that fits the mean of so many pairs. All n² pairs give p itself. */
  public double low(double mean, double pairs, double nodes) {
    if (pairs == nodes * nodes) {
      return mean * (1 - ROUNDING);
    }
    double a = spread(pairs, nodes);
    double below = Math.sqrt(2 * a * mean + 4 * a * a / 9) - 2 * a / 3;
    return Math.max(0, mean - Math.min(below, tolerance(nodes)));
  }

  public double high(double mean, double pairs, double nodes) {
    if (pairs == nodes * nodes) {
      return mean * (1 + ROUNDING);
    }
    return Math.min(atMost(mean, spread(pairs, nodes)), mean + tolerance(nodes));
  }

  /** The logarithm of the risk of one tail, for each pair. All n² pairs leave none. */
  public double spread(double pairs, double nodes) {
    return pairs == nodes * nodes ? 0 : logOfRisk(nodes) / pairs;
  }

  /** The same for all errors that may not fit the memory, so that one pilot tells which do. */
  int pilotPairs() {
    return error < 0.05 ? 4096 : 256;
  }

  /**
   * A bound on the variance of every node's and edge's share.
   *
   * @param meanSquare the highest mean of squared shares in the pilot
   */
  double variance(double meanSquare) {
    double a = -Math.log(PILOT_RISK * (1 - confidence)) / pilotPairs();
    return Math.min(0.25, atMost(meanSquare, a));
  }

  /** Enough for the error, and for a score of 0 to get an interval of half that. */
  double pairs(double nodes, double variance) {
    double e = tolerance(nodes);
    return logOfRisk(nodes) * Math.max((2 * variance + 2 * e / 3) / (e * e), 4 / e);
  }

  ErrorBound withError(double other) {
    return new ErrorBound(other, confidence, edges);
  }

  /** The error in p, which a node's normalized score multiplies by n² / ((n−1)(n−2)). */
  public double tolerance(double nodes) {
    return error * Math.max(1, (nodes - 1) * (nodes - 2)) / (nodes * nodes);
  }

  private double logOfRisk(double nodes) {
    double scores = nodes + (edges ? nodes * nodes : 0);
    return Math.log(4 * scores / ((1 - PILOT_RISK) * (1 - confidence)));
  }

  /** Solves mean = p − √(2·a·p) for p. */
  private static double atMost(double mean, double a) {
    return mean + a + Math.sqrt(2 * a * mean + a * a);
  }
}
