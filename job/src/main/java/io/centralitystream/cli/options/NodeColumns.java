package io.centralitystream.cli.options;

import io.centralitystream.api.PairTables;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions.DecimalMark;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.records.BadInputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The node table, as far as the options take weights and flags from it. */
final class NodeColumns {
  private static final Set<String> NO_VALUE = Set.of("", "na", "n/a", "null", "none", "\\n");
  private static final Set<String> YES = Set.of("true", "t", "yes", "y", "x");
  private static final Set<String> NO = Set.of("false", "f", "no", "n");

  private record Cell(String text, String origin) {}

  /** What messages call the table. */
  final String name;

  final Set<String> ids = new LinkedHashSet<>();

  private final List<String> wanted;
  private final DecimalMark statedMark;
  private final Set<String> names = new LinkedHashSet<>();

  /** By column, and then by node. */
  private final Map<String, Map<String, Cell>> cells = new HashMap<>();

  NodeColumns(String name, List<String> wanted, DecimalMark statedMark) {
    this.name = name;
    this.wanted = wanted;
    this.statedMark = statedMark;
  }

  /** A later row of the same node replaces its values, as that of a later snapshot should. */
  void add(String id, Map<String, String> values, String origin) {
    ids.add(id);
    names.addAll(values.keySet());
    values.forEach(
        (column, text) -> {
          if (wanted.stream().anyMatch(column::equalsIgnoreCase)
              && !NO_VALUE.contains(text.toLowerCase(Locale.ROOT))) {
            cells
                .computeIfAbsent(column, key -> new LinkedHashMap<>())
                .put(id, new Cell(text, origin));
          }
        });
  }

  /** Without the nodes whose cell is empty. */
  Map<String, Double> weights(String flag, String column) {
    Map<String, Cell> given = column(flag, column);
    Numbers numbers = numbersIn(given.values());
    Map<String, Double> weights = new LinkedHashMap<>();
    given.forEach(
        (id, cell) -> {
          double weight = value(cell, numbers);
          if (!(weight >= 0 && weight <= PairTables.GREATEST_WEIGHT)) {
            throw new BadInputException(
                "%s: the %s %s is no number from 0 to 1e50, as %s needs; mend it, or leave the cell empty"
                    .formatted(cell.origin, column, Excerpt.quoted(cell.text), flag));
          }
          weights.put(id, weight);
        });
    return weights;
  }

  /** The nodes whose cell is true or not 0. */
  List<String> flagged(String flag, String column) {
    Map<String, Cell> given = column(flag, column);
    Numbers numbers = numbersIn(given.values());
    List<String> flagged = new ArrayList<>();
    given.forEach(
        (id, cell) -> {
          String word = cell.text.toLowerCase(Locale.ROOT);
          double value = YES.contains(word) ? 1 : NO.contains(word) ? 0 : value(cell, numbers);
          if (Double.isNaN(value)) {
            throw new BadInputException(
                "%s: the %s %s is neither true, false nor a number, as %s needs; mend it"
                    .formatted(cell.origin, column, Excerpt.quoted(cell.text), flag));
          }
          if (value != 0) {
            flagged.add(id);
          }
        });
    return flagged;
  }

  private Map<String, Cell> column(String flag, String column) {
    String found =
        names.contains(column)
            ? column
            : names.stream().filter(column::equalsIgnoreCase).findFirst().orElse(null);
    if (found == null) {
      String wayOut =
          names.isEmpty()
              ? "give --node-table a file with that column"
              : "name one of " + HeaderNames.listed(List.copyOf(names));
      throw new BadInputException(
          "%s: %s has no values in a column %s; %s"
              .formatted(flag, name, Excerpt.quoted(column), wayOut));
    }
    return cells.getOrDefault(found, Map.of());
  }

  private Numbers numbersIn(Collection<Cell> column) {
    return new Numbers(
        statedMark,
        DecimalMark.POINT,
        () ->
            column.stream()
                .map(cell -> Numbers.markShownBy(cell.text))
                .filter(mark -> mark != DecimalMark.AUTO)
                .findFirst()
                .orElse(DecimalMark.AUTO));
  }

  private static double value(Cell cell, Numbers numbers) {
    try {
      return numbers.value(cell.text);
    } catch (BadRecord e) {
      throw e.in(cell.origin);
    }
  }
}
