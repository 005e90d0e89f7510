package io.centralitystream.export;

import io.centralitystream.export.ScoredTable.Row;
import io.centralitystream.format.feature.AttributeType;
import io.centralitystream.format.feature.Shapes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** The values that an export has for each node or edge, beside its ids. */
final class FlatColumns {
  /** A value is a Boolean, Long, Double, String, the text of JSON, or null for none. */
  record Field(String name, AttributeType type, Function<Row, @Nullable Object> value) {}

  private FlatColumns() {}

  /**
   * The weight if {@code weighted}, the scores, and the attributes. An attribute is renamed until
   * it differs from all other names in any letter case.
   *
   * @param reserved the names that the format has for its own, in lower case
   */
  static List<Field> of(ScoredTable table, boolean weighted, List<String> reserved) {
    List<Field> fields = new ArrayList<>();
    if (weighted && table.ofEdges) {
      fields.add(new Field("weight", AttributeType.DOUBLE, Row::weight));
    }
    for (int i = 0; i < table.scores.size(); i++) {
      fields.add(score(table.scores.get(i), i));
    }
    Set<String> taken = new HashSet<>(reserved);
    fields.forEach(field -> taken.add(field.name.toLowerCase(Locale.ROOT)));
    table
        .attributeTypes()
        .forEach(
            (attribute, type) -> {
              String name = attribute;
              while (!taken.add(name.toLowerCase(Locale.ROOT))) {
                name = "input-" + name;
              }
              fields.add(new Field(name, type, row -> valueOf(row, attribute, type)));
            });
    return fields;
  }

  /** As {@link #of}, for a format without geometry: points become x and y, and lines text. */
  static List<Field> withGeometry(ScoredTable table, boolean weighted, List<String> reserved) {
    if (!table.hasGeometry()) {
      return of(table, weighted, reserved);
    }
    List<Field> geometry =
        table.ofEdges
            ? List.of(new Field("geometry", AttributeType.STRING, FlatColumns::line))
            : List.of(axis("x", 0), axis("y", 1));
    List<String> taken = new ArrayList<>(reserved);
    geometry.forEach(field -> taken.add(field.name));
    List<Field> fields = of(table, weighted, taken);
    fields.addAll(geometry);
    return fields;
  }

  private static Field score(String name, int column) {
    return new Field(
        name,
        AttributeType.DOUBLE,
        row -> Double.isNaN(row.scores()[column]) ? null : row.scores()[column]);
  }

  private static @Nullable Object valueOf(Row row, String attribute, AttributeType type) {
    String text = row.feature().values().get(attribute);
    if (text == null) {
      return null;
    }
    return switch (type) {
      case BOOLEAN -> text.equals("1") || Boolean.parseBoolean(text);
      case LONG -> Long.valueOf(text);
      case DOUBLE -> {
        double number = NumberUtils.toDouble(text, Double.NaN);
        yield Double.isFinite(number) ? number : null;
      }
      default -> text;
    };
  }

  private static Field axis(String name, int axis) {
    return new Field(
        name, AttributeType.DOUBLE, row -> row.feature().point().map(at -> at[axis]).orElse(null));
  }

  private static @Nullable String line(Row row) {
    List<double[]> lines = row.feature().lines();
    return lines.isEmpty() ? null : Shapes.wellKnownText(lines);
  }
}
