package io.centralitystream.format.columns;

import io.centralitystream.format.text.Head;
import io.centralitystream.format.value.Ops;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the values of one column in a sample look like. */
final class ColumnProfile {
  /**
   * A column with no more distinct values than this holds ratings or categories more often than
   * ids.
   */
  static final int HANDFUL = 10;

  private static final Pattern WHOLE_NUMBER = Pattern.compile("-?\\d+(\\.0)?");

  /** Ids are whole numbers or words. Fractions, dates and ops are neither. */
  enum Kind {
    WHOLE_NUMBERS,
    WORDS,
    OTHER
  }

  final int place;
  final List<String> values;

  /** How often each distinct value comes. */
  final Map<String, Long> counts;

  final Kind kind;

  ColumnProfile(SampleRows data, int place) {
    this.place = place;
    this.values = data.column(place);
    this.counts = values.stream().collect(Collectors.groupingBy(v -> v, Collectors.counting()));
    SampleRows first =
        new SampleRows(data.rows().subList(0, Math.min(data.size(), Head.DATA_LINES)));
    if (first.mostly(place, ColumnProfile::isWholeNumber)) {
      kind = Kind.WHOLE_NUMBERS;
    } else if (first.mostly(place, ColumnProfile::isWord)) {
      kind = Kind.WORDS;
    } else {
      kind = Kind.OTHER;
    }
  }

  private static boolean isWord(String value) {
    return !SampleRows.isValue(value) && !Ops.isWord(value);
  }

  static boolean isWholeNumber(String value) {
    return WHOLE_NUMBER.matcher(value).matches();
  }

  /** NaN for anything but a whole number. */
  static double number(String value) {
    return isWholeNumber(value) ? Double.parseDouble(value) : Double.NaN;
  }

  int distinct() {
    return counts.size();
  }

  /** The number of pairs of rows that have the same value. */
  double collisions() {
    return counts.values().stream().mapToDouble(count -> count * (count - 1) / 2.0).sum();
  }

  boolean hasRepeats() {
    return distinct() < values.size();
  }

  boolean isHandful() {
    return distinct() <= HANDFUL;
  }

  boolean isOneWord() {
    return kind == Kind.WORDS && distinct() == 1 && hasRepeats();
  }

  /**
   * Whether the values look like row numbers: strictly rising, and by 1 in at least 90% of the
   * steps.
   */
  boolean countsRows() {
    return values.size() > 2
        && steps(step -> step > 0) == values.size() - 1
        && steps(step -> step == 1) >= 0.9 * (values.size() - 1);
  }

  boolean neverFalls() {
    return steps(step -> step >= 0) == values.size() - 1;
  }

  private long steps(DoublePredicate test) {
    return IntStream.range(1, values.size())
        .mapToDouble(i -> number(values.get(i)) - number(values.get(i - 1)))
        .filter(test)
        .count();
  }
}
