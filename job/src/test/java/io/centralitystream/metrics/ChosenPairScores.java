package io.centralitystream.metrics;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.api.PairTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The scores over chosen pairs, pair by pair from their definitions, on Floyd and Warshall's tables
 * of distances and path counts. A closed node is never taken as a way between others.
 */
public final class ChosenPairScores {
  private static final double FAR = Double.POSITIVE_INFINITY;

  private final CentralityOptions options;
  private final List<String> names;
  private final Map<List<String>, Double> lengths;
  private final double[][] distances;
  private final double[][] paths;

  /**
   * @param lengths by the two ends of each edge
   */
  public ChosenPairScores(Map<List<String>, Double> lengths, CentralityOptions options) {
    this.options = options;
    this.lengths = lengths;
    Set<String> nodes = new TreeSet<>(options.tables().kept().keys());
    lengths.keySet().forEach(nodes::addAll);
    names = List.copyOf(nodes);
    distances = new double[names.size()][names.size()];
    paths = new double[names.size()][names.size()];
    Arrays.stream(distances).forEach(row -> Arrays.fill(row, FAR));
    lengths.forEach(
        (ends, length) -> {
          offer(names.indexOf(ends.get(0)), names.indexOf(ends.get(1)), length, 1);
          if (!options.directed()) {
            offer(names.indexOf(ends.get(1)), names.indexOf(ends.get(0)), length, 1);
          }
        });
    for (int via = 0; via < names.size(); via++) {
      for (int s = 0; isOpen(via) && s < names.size(); s++) {
        for (int t = 0; distances[s][via] != FAR && t < names.size(); t++) {
          if (s != t && distances[via][t] != FAR) {
            offer(s, t, distances[s][via] + distances[via][t], paths[s][via] * paths[via][t]);
          }
        }
      }
    }
    for (int node = 0; node < names.size(); node++) {
      distances[node][node] = 0;
      paths[node][node] = 1;
    }
  }

  /** Infinite if there is no path, or no such node. */
  public double distance(String source, String target) {
    int s = names.indexOf(source);
    int t = names.indexOf(target);
    return s < 0 || t < 0 ? FAR : distances[s][t];
  }

  /** Raw scores, by the node, or by the edge's ends with a tilde between them. */
  public Map<String, Double> scores(Measure measure) {
    List<double[]> pairs = pairsWithin(measure.radius().limit());
    Map<String, Double> scores = new TreeMap<>();
    if (measure.isOfEdges()) {
      lengths.forEach(
          (ends, length) -> {
            int a = names.indexOf(ends.get(0));
            int b = names.indexOf(ends.get(1));
            double back = options.directed() ? 0 : along(pairs, b, a, length);
            scores.put(String.join("~", ends), along(pairs, a, b, length) + back);
          });
      return scores;
    }
    for (int node = 0; node < names.size(); node++) {
      scores.put(names.get(node), score(measure, pairs, node));
    }
    return scores;
  }

  private double score(Measure measure, List<double[]> pairs, int node) {
    if (measure.metric() == Metric.BETWEENNESS) {
      return along(
          pairs.stream().filter(p -> p[0] != node && p[1] != node).toList(), node, node, 0);
    }
    boolean inward = options.direction() == Direction.IN;
    PairTables tables = options.tables();
    double sum = 0;
    for (int other = 0; other < names.size(); other++) {
      double d = inward ? distances[other][node] : distances[node][other];
      if (other != node && isWithin(d, measure.radius().limit())) {
        double weight =
            (inward ? tables.sourceWeights() : tables.targetWeights()).weightOf(names.get(other));
        sum +=
            switch (measure.metric()) {
              case CLOSENESS -> weight * d;
              case HARMONIC -> weight / d;
              default -> weight;
            };
      }
    }
    return measure.metric() == Metric.CLOSENESS && sum > 0 ? 1 / sum : sum;
  }

  /** The weight of the paths that use an arc, or a node as an arc of length 0. */
  private double along(List<double[]> pairs, int tail, int head, double length) {
    boolean tailIsOpen = isOpen(tail);
    boolean headIsOpen = isOpen(head);
    double sum = 0;
    for (double[] pair : pairs) {
      int s = (int) pair[0];
      int t = (int) pair[1];
      if ((s == tail || tailIsOpen)
          && (t == head || headIsOpen)
          && tie(distances[s][tail] + length + distances[head][t], distances[s][t])) {
        sum += pair[2] * paths[s][tail] * paths[head][t] / paths[s][t];
      }
    }
    return sum;
  }

  /** The source, the target and the weight of each pair that counts for betweenness. */
  private List<double[]> pairsWithin(double radius) {
    PairTables tables = options.tables();
    List<double[]> pairs = new ArrayList<>();
    for (int s = 0; s < names.size(); s++) {
      for (int t = 0; t < names.size(); t++) {
        if (s != t && isWithin(distances[s][t], radius)) {
          double weight =
              tables.demand().isSet()
                  ? tables.demand().weightOf(new CentralityOptions.Pair(names.get(s), names.get(t)))
                  : tables.sourceWeights().weightOf(names.get(s))
                      * tables.targetWeights().weightOf(names.get(t))
                      / (options.directed() ? 1 : 2);
          pairs.add(new double[] {s, t, weight});
        }
      }
    }
    return pairs;
  }

  private boolean isOpen(int node) {
    return !options.tables().closed().keys().contains(names.get(node));
  }

  private void offer(int from, int to, double length, double count) {
    if (tie(length, distances[from][to])) {
      paths[from][to] += count;
    } else if (length < distances[from][to]) {
      distances[from][to] = length;
      paths[from][to] = count;
    }
  }

  public static boolean isWithin(double distance, double radius) {
    return distance != FAR && (distance < radius || tie(distance, radius));
  }

  private static boolean tie(double a, double b) {
    return a != FAR && b != FAR && Math.abs(a - b) <= 1e-12 * a;
  }
}
