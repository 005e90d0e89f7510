package io.centralitystream.format.columns;

import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.Records;
import io.centralitystream.format.text.Row;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.format.value.WrittenDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.apache.flink.annotation.Internal;

/** Some rows of a file as text, from which its layout is judged. */
@Internal
public record SampleRows(List<Cells> rows) {
  /** The share of a column's values that must agree, so that a few bad rows decide nothing. */
  private static final double MOST = 0.8;

  /** The limits of {@link #manyOf}: this many rows, and {@link #FIRST_CELLS} cells of each. */
  private static final int MANY_ROWS = 10_000;

  private static final int FIRST_CELLS = 32;

  /**
   * One row, without the empty cells at its end.
   *
   * @param quoted the cells that stand in quotes
   */
  public record Cells(long line, long lastLine, List<String> values, BitSet quoted) {
    static Cells of(long line, long lastLine, Row row, int mostCells) {
      BitSet quoted = new BitSet();
      List<String> values = new ArrayList<>();
      for (int i = 0, width = Math.min(row.width(), mostCells); i < width; i++) {
        values.add(row.text(i));
        quoted.set(i, row.isQuoted(i));
      }
      return new Cells(line, lastLine, values, quoted);
    }

    public String at(int column) {
      return column >= 0 && column < values.size() ? values.get(column) : "";
    }

    public int width() {
      return values.size();
    }

    /** Whether any cell is a number or a date. */
    boolean hasValue() {
      return values.stream().anyMatch(SampleRows::isValue);
    }

    long filled() {
      return values.stream().filter(value -> !value.isEmpty()).count();
    }
  }

  /** Takes the first rows that can be read, and closes the file. The run reports bad ones later. */
  public static SampleRows of(Records file) {
    return of(file, () -> {});
  }

  public static SampleRows of(Records file, Runnable afterEach) {
    return of(file, afterEach, Head.DATA_LINES, Integer.MAX_VALUE);
  }

  public static SampleRows of(Head head, Delimiter delimiter, long afterLine) {
    return of(head.file().rows(head.lines().skipThrough(afterLine), delimiter));
  }

  /** A larger sample, for questions that the first rows leave open. */
  public static SampleRows manyOf(Records.Opener file) {
    return of(file.open(), () -> {}, MANY_ROWS, FIRST_CELLS);
  }

  private static SampleRows of(Records file, Runnable afterEach, int mostRows, int mostCells) {
    List<Cells> rows = new ArrayList<>();
    try (file) {
      file.visit(
          row -> {
            rows.add(Cells.of(file.line(), file.lastLine(), row, mostCells));
            afterEach.run();
            return rows.size() < mostRows;
          });
    }
    return new SampleRows(rows);
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  public int size() {
    return rows.size();
  }

  SampleRows from(int row) {
    return new SampleRows(rows.subList(Math.min(row, rows.size()), rows.size()));
  }

  /** The values of a column that are not empty. */
  public List<String> column(int column) {
    List<String> values = new ArrayList<>(rows.size());
    for (Cells row : rows) {
      if (!row.at(column).isEmpty()) {
        values.add(row.at(column));
      }
    }
    return values;
  }

  public boolean mostly(int column, Predicate<String> test) {
    List<String> values = column(column);
    int allowed = (int) (values.size() * (1 - MOST) + 1e-9);
    return !values.isEmpty()
        && values.stream().filter(test.negate()).limit(allowed + 1L).count() <= allowed;
  }

  public boolean always(int column, Predicate<String> test) {
    List<String> values = column(column);
    return !values.isEmpty() && values.stream().allMatch(test);
  }

  public boolean ever(int column, Predicate<String> test) {
    return column(column).stream().anyMatch(test);
  }

  public long count(Predicate<Cells> test) {
    return rows.stream().filter(test).count();
  }

  public boolean anyRow(Predicate<Cells> test) {
    return rows.stream().anyMatch(test);
  }

  public int widest() {
    return rows.stream().mapToInt(Cells::width).max().orElse(0);
  }

  /** The most common width above 1; of equally common ones, the one that comes first. */
  public int usualWidth() {
    int[] counts = new int[widest() + 1];
    rows.forEach(row -> counts[row.width()]++);
    int usual = 0;
    for (Cells row : rows) {
      if (row.width() > 1 && (usual == 0 || counts[row.width()] > counts[usual])) {
        usual = row.width();
      }
    }
    return usual > 0 ? usual : Math.min(rows.size(), 1);
  }

  static boolean isDate(String value) {
    return !Numbers.isNumber(value) && WrittenDate.parse(value) != null;
  }

  /** Whether this is a date, or a number of the size of recent epoch seconds or milliseconds. */
  public static boolean isEvidentTime(String value) {
    int digits = 0;
    while (digits < value.length() && Character.isDigit(value.charAt(digits))) {
      digits++;
    }
    boolean epoch = (digits == 10 || digits == 13) && value.charAt(0) == '1';
    return digits == value.length() || Numbers.isNumber(value) ? epoch : isDate(value);
  }

  public static boolean isValue(String value) {
    return Numbers.isNumber(value) || WrittenDate.parse(value) != null;
  }
}
