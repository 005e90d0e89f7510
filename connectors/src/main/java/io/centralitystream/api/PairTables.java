package io.centralitystream.api;

import java.io.Serializable;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.annotation.Internal;

/**
 * What the options say of single nodes and pairs.
 *
 * @param closed the nodes that no path passes
 * @param kept the nodes that exist without an edge
 */
@Internal
public record PairTables(
    ValueTable<String> sourceWeights,
    ValueTable<String> targetWeights,
    ValueTable<CentralityOptions.Pair> demand,
    ValueTable<String> closed,
    ValueTable<String> kept)
    implements Serializable {
  public static final PairTables NONE =
      new PairTables(
          ValueTable.none(),
          ValueTable.none(),
          ValueTable.none(),
          ValueTable.none(),
          ValueTable.none());

  /** Within this, the sums' 32 digits keep the lightest node apart from what the heaviest leave. */
  private static final double WIDEST_SPREAD = 1e18;

  private static final double LEAST_WEIGHT = 1e-50;
  public static final double GREATEST_WEIGHT = 1e50;

  public PairTables withSourceWeights(ValueTable<String> table) {
    return new PairTables(table, targetWeights, demand, closed, kept);
  }

  public PairTables withTargetWeights(ValueTable<String> table) {
    return new PairTables(sourceWeights, table, demand, closed, kept);
  }

  public PairTables withDemand(ValueTable<CentralityOptions.Pair> table) {
    return new PairTables(sourceWeights, targetWeights, table, closed, kept);
  }

  public PairTables withClosed(ValueTable<String> table) {
    return new PairTables(sourceWeights, targetWeights, demand, table, kept);
  }

  public PairTables withKept(ValueTable<String> table) {
    return new PairTables(sourceWeights, targetWeights, demand, closed, table);
  }

  public boolean weighsNodes() {
    return sourceWeights.isSet() || targetWeights.isSet();
  }

  /** Whether some pairs count more than others. */
  public boolean weighsPairs() {
    return weighsNodes() || demand.isSet();
  }

  /** The least that a pair counts in betweenness, if it counts at all. */
  public double lightestPair() {
    return demand.isSet() ? demand.least() : sourceWeights.least() * targetWeights.least();
  }

  public double heaviestPair() {
    return demand.isSet() ? demand.greatest() : sourceWeights.greatest() * targetWeights.greatest();
  }

  public PairTables unloaded() {
    return new PairTables(
        sourceWeights.unloaded(),
        targetWeights.unloaded(),
        demand.unloaded(),
        closed.unloaded(),
        kept);
  }

  public static ValueTable<String> ofWeights(Map<String, Double> weights) {
    ValueTable<String> table = checked(weights, node -> node);
    if (table.least() < LEAST_WEIGHT || table.greatest() > WIDEST_SPREAD * table.least()) {
      throw new IllegalArgumentException(
          "the weights above 0 range from %s to %s, but must be at least 1e-50 and within a factor of 1e18; round the smallest to 0"
              .formatted(table.least(), table.greatest()));
    }
    return table;
  }

  public static ValueTable<CentralityOptions.Pair> ofDemand(
      Map<CentralityOptions.Pair, Double> trips) {
    Map<CentralityOptions.Pair, Double> between = new LinkedHashMap<>(trips);
    between.keySet().removeIf(pair -> pair.source().equals(pair.target()));
    return checked(between, pair -> pair.source() + "\0" + pair.target());
  }

  public static ValueTable<String> ofNodes(Collection<String> nodes) {
    if (nodes.contains("")) {
      throw new IllegalArgumentException("a node's id must not be empty");
    }
    Map<String, Double> ones = new LinkedHashMap<>();
    nodes.forEach(node -> ones.put(node, 1.0));
    return ones.isEmpty() ? ValueTable.none() : ValueTable.of(ones, node -> node);
  }

  private static <K> ValueTable<K> checked(Map<K, Double> weights, Function<K, String> text) {
    weights.forEach(
        (key, weight) -> {
          if (!(weight >= 0 && weight <= GREATEST_WEIGHT)) {
            throw new IllegalArgumentException(
                "the weight of %s is %s, but must be from 0 to 1e50".formatted(key, weight));
          }
        });
    return ValueTable.of(weights, text);
  }
}
