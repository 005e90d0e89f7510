package io.centralitystream.api;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A number for each of some nodes or pairs, as an option lists them. State and run.json hold only
 * its label, and two tables are equal if their checksums are.
 *
 * @param least the least value above 0, or 1 if there is none
 * @param greatest the greatest value, or 1 if there is none above 0
 * @param loaded whether the values are at hand
 */
@Internal
public record ValueTable<K>(
    Map<K, Double> values, Label label, double least, double greatest, boolean loaded)
    implements Serializable {
  /**
   * What state and run.json know of a table.
   *
   * @param checksum empty for an option that is not set
   * @param file empty for a table that a program gave, or that is part of the input
   */
  public record Label(String checksum, String file, String column) implements Serializable {}

  /** The checksum does not depend on the order of the entries, nor on those that are 0. */
  static <K> ValueTable<K> of(Map<K, Double> given, Function<K, String> text) {
    Map<K, Double> values = new LinkedHashMap<>(given);
    values.values().removeIf(value -> value == 0);
    long sum = 0;
    for (Map.Entry<K, Double> entry : values.entrySet()) {
      String row = text.apply(entry.getKey()) + "\0" + Double.doubleToLongBits(entry.getValue());
      sum += UUID.nameUUIDFromBytes(row.getBytes(StandardCharsets.UTF_8)).getMostSignificantBits();
    }
    return new ValueTable<>(
        Collections.unmodifiableMap(values),
        new Label(HexFormat.of().toHexDigits(sum), "", ""),
        values.values().stream().min(Double::compare).orElse(1.0),
        values.values().stream().max(Double::compare).orElse(1.0),
        true);
  }

  /** Stands for an option that is not set. */
  public static <K> ValueTable<K> none() {
    return known(new Label("", "", ""));
  }

  /** A table of an earlier run, without its entries. */
  public static <K> ValueTable<K> known(Label label) {
    return new ValueTable<>(Map.of(), label, 1, 1, label.checksum.isEmpty());
  }

  ValueTable<K> unloaded() {
    return new ValueTable<>(Map.of(), label, least, greatest, !isSet());
  }

  public ValueTable<K> from(String file, String column) {
    return new ValueTable<>(
        values, new Label(label.checksum, file, column), least, greatest, loaded);
  }

  public boolean isSet() {
    return !label.checksum.isEmpty();
  }

  /** The entries above 0. */
  @Override
  public Map<K, Double> values() {
    if (!loaded) {
      throw new IllegalStateException("only the checksum of this table is at hand");
    }
    return values;
  }

  public Set<K> keys() {
    return values().keySet();
  }

  /** A weight: 0 where the table lacks the key, and 1 without a table. */
  public double weightOf(K key) {
    return isSet() ? values().getOrDefault(key, 0.0) : 1;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValueTable<?> table && label.checksum.equals(table.label.checksum);
  }

  @Override
  public int hashCode() {
    return label.checksum.hashCode();
  }
}
