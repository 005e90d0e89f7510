package io.centralitystream.format;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.options.Condition;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Row;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.format.value.Times;
import io.centralitystream.format.value.WrittenDate;
import io.centralitystream.records.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Pattern;

/** Applies {@code --where}. Not thread-safe. */
final class RowFilter {
  /** A number that is no code: it has no leading zero, and a double holds all its digits. */
  private static final Pattern QUANTITY = Pattern.compile("(?!0\\d)[-+.\\d]{1,15}");

  /** Compares a field that is not empty with a condition's value. */
  private interface Comparison {
    int of(Row row, int field) throws BadRecord;
  }

  private final List<Condition> conditions;
  private final List<Comparison> comparisons = new ArrayList<>();

  /** {@code parsers} reads a condition's cells, given its index and whether its value is a time. */
  RowFilter(InputOptions input, BiFunction<Integer, Boolean, Times> parsers) {
    this.conditions = input.where();
    for (Condition condition : conditions) {
      String value = condition.value();
      boolean number = Numbers.isNumber(value);
      boolean time = !number && WrittenDate.parse(value) != null;
      Times cells = parsers.apply(comparisons.size(), time);
      if (condition.isEquality()) {
        comparisons.add(equality(condition, input, cells, time));
      } else if (number || time) {
        comparisons.add(order(condition, input, cells, time));
      } else {
        throw refusal(condition, Excerpt.quoted(value) + " is neither a number nor a time");
      }
    }
  }

  /** The column of each condition. */
  static int[] places(InputOptions input, List<String> names, ColumnMap columns) throws BadRecord {
    int[] places = new int[input.where().size()];
    for (int i = 0; i < places.length; i++) {
      Condition condition = input.where().get(i);
      places[i] = columns.placeOf(condition, names);
      if (places[i] == ColumnMap.NONE) {
        throw BadRecord.fatal(
            "--where names %s, but %s"
                .formatted(
                    Excerpt.quoted(condition.column()),
                    names.isEmpty()
                        ? "the columns have no names; give a role or a number, as in --where '3>10'"
                        : "the columns are " + HeaderNames.listed(names)));
      }
    }
    return places;
  }

  /** An empty cell equals only an empty value, and is neither below nor above any. */
  boolean passes(Row row, int[] places) throws BadRecord {
    for (int i = 0; i < places.length; i++) {
      Condition condition = conditions.get(i);
      boolean holds =
          row.isEmpty(row.readable(places[i]))
              ? condition.isEquality() && condition.holdsFor(condition.value().length())
              : condition.holdsFor(comparisons.get(i).of(row, places[i]));
      if (!holds) {
        return false;
      }
    }
    return true;
  }

  /** The same text, or the same quantity or time in another spelling. */
  private static Comparison equality(
      Condition condition, InputOptions input, Times cells, boolean time) {
    String value = condition.value();
    boolean spelt =
        time
            ? value.matches("\\d{4}-\\d\\d-.*")
            : Numbers.isNumber(value) && QUANTITY.matcher(value).matches();
    Comparison order = spelt ? order(condition, input, cells, time) : (row, field) -> 1;
    return (row, field) -> {
      String text = row.text(field);
      if (text.equals(value)) {
        return 0;
      }
      boolean comparable =
          spelt
              && (time
                  ? SampleRows.isEvidentTime(text)
                  : QUANTITY.matcher(text).matches() && Numbers.isNumber(text));
      return comparable ? order.of(row, field) : 1;
    };
  }

  private static Comparison order(
      Condition condition, InputOptions input, Times cells, boolean time) {
    Times typed = Times.alone(InputOptions.defaults().withTimezone(input.timezone().getId()));
    try {
      if (time) {
        long micros = typed.micros(condition.value());
        return (row, field) -> Long.compare(cells.micros(row, field, ColumnMap.NONE), micros);
      }
      double bound = typed.numbers().value(condition.value());
      return (row, field) -> {
        double number = cells.numbers().value(row, field);
        if (Double.isNaN(number)) {
          throw new BadRecord(
              "%s is no number, so --where %s cannot judge it; for a time, write a date such as 2024-01-31"
                  .formatted(
                      Excerpt.quoted(row.text(field)), Excerpt.quoted(condition.toString())));
        }
        return (int) Math.signum(number - bound);
      };
    } catch (BadRecord e) {
      throw refusal(condition, "the value can be read in two ways");
    }
  }

  private static BadInputException refusal(Condition condition, String cause) {
    return new BadInputException(
        "--where %s: %s; write it like 1234.5 or 2024-01-31"
            .formatted(Excerpt.quoted(condition.toString()), cause));
  }
}
