package io.centralitystream.plan.trial;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.Radius;
import io.centralitystream.graph.EdgeKey;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.flink.annotation.Internal;

/**
 * The graph that a study starts from. Its nodes stay when their edges go.
 *
 * @param names in text order; a node's number is its index here
 * @param edges as {@link EdgeKey}s, ascending
 */
@Internal
public record Network(String[] names, long[] edges, double[] weights, CentralityOptions options)
    implements Serializable {
  /** From the weights by {@link EdgeKey}. */
  public static Network of(String[] names, Long2DoubleMap weights, CentralityOptions options) {
    long[] edges = weights.keySet().longStream().sorted().toArray();
    return new Network(
        names, edges, Arrays.stream(edges).mapToDouble(weights::get).toArray(), options);
  }

  public Network with(CentralityOptions others) {
    return new Network(names, edges, weights, others);
  }

  public int size() {
    return names.length;
  }

  public boolean directed() {
    return options.directed();
  }

  public boolean weighted() {
    return options.weights() != Weights.NONE;
  }

  public Radius widestRadius() {
    return Collections.max(options.radii(), Comparator.comparingDouble(Radius::limit));
  }

  /** The length of an edge of this weight; 0 for an absent one. */
  public double lengthOf(double weight) {
    return options.weights() == Weights.STRENGTH && weight != 0 ? 1 / weight : weight;
  }

  public boolean hasEdge(int source, int target) {
    return Arrays.binarySearch(edges, EdgeKey.of(source, target, directed())) >= 0;
  }

  /** The removal of each edge. */
  public List<Change> removals() {
    return Arrays.stream(edges)
        .mapToObj(key -> Change.remove(EdgeKey.source(key), EdgeKey.target(key)))
        .toList();
  }

  public String edgeName(String source, String target) {
    return source + (directed() ? " → " : " – ") + target;
  }

  /** A change in words. Ids in it are not escaped. */
  public String describe(Change change) {
    String edge = edgeName(names[change.source()], names[change.target()]);
    String weight =
        new BigDecimal(change.weight(), new MathContext(6)).stripTrailingZeros().toPlainString();
    return switch (change.op()) {
      case ADD -> "add " + edge + (weighted() ? " (weight " + weight + ")" : "");
      case REMOVE -> "remove " + edge;
      default -> "remove all edges of " + names[change.source()];
    };
  }
}
