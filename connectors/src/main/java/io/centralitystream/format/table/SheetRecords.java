package io.centralitystream.format.table;

import io.centralitystream.format.columns.HeaderSearch;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.text.CellRecords;
import io.centralitystream.format.text.RawFile;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of a workbook, with each cell as its value and not as it is displayed. */
final class SheetRecords extends CellRecords {
  static final String KIND = "workbook";

  /** Text in quotes or brackets, or behind an escape, is no part of a number format's pattern. */
  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");

  private static final Pattern DATE_LETTER = Pattern.compile("(?i)[ymdhs]");

  /** How the format writes a character that XML cannot hold. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final RawFile file;
  private final Iterator<Row> rows;
  private final LocalDateTime dayZero;
  private final HeaderSearch.Found header;
  private final Map<String, Boolean> dateFormats = new HashMap<>();
  private final boolean uncalculated;
  private final BitSet numbers = new BitSet();
  private final BitSet formulas = new BitSet();

  /** Leaves out the rows down to the header, and its repeats. */
  SheetRecords(
      RawFile file,
      ReadableWorkbook book,
      Sheet sheet,
      HeaderSearch.Found header,
      boolean uncalculated) {
    this.file = file;
    this.uncalculated = uncalculated;
    this.rows = LibraryCall.on(file, KIND, () -> sheet.openStream().iterator());
    this.dayZero =
        (book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
    this.header = header;
  }

  /**
   * Errors such as #N/A count as unquoted, so that they are rejected as missing values, like R's
   * NA.
   */
  @Override
  protected boolean isBare(String cell) {
    return cell.startsWith("#");
  }

  @Override
  protected @Nullable List<String> nextCells() {
    while (LibraryCall.on(file, KIND, rows::hasNext)) {
      List<String> cells = LibraryCall.on(file, KIND, () -> cells(rows.next()));
      if (line > header.lastLine() && !cells.isEmpty() && !cells.equals(header.names())) {
        return cells;
      }
    }
    return null;
  }

  private List<String> cells(Row stored) {
    line = Math.max(line + 1, stored.getRowNum());
    List<String> cells = new ArrayList<>();
    numbers.clear();
    formulas.clear();
    stored.forEach(cell -> cells.add(cell == null ? "" : text(cell)));
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  @Override
  protected void markTypes() {
    numbers.stream().forEach(row::markNumber);
    formulas.stream()
        .forEach(
            field ->
                row.markUnreadable(
                    field,
                    "the formula %s has no stored value; open the workbook in a spreadsheet and save it"
                        .formatted(Excerpt.quoted(row.text(field)))));
  }

  private static String unescaped(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  private String text(Cell cell) {
    if (uncalculated && cell.getValue() == null && cell.getFormula() != null) {
      formulas.set(cell.getColumnIndex());
      return "=" + cell.getFormula();
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return unescaped(Objects.toString(cell.getValue(), "")).strip();
    }
    if (!isDate(cell) || Math.abs(number.doubleValue()) > 1e7) {
      numbers.set(cell.getColumnIndex());
      return ParquetColumn.plain(number);
    }
    LocalDateTime time =
        dayZero.plus(Math.round(number.doubleValue() * 86_400_000), ChronoUnit.MILLIS);
    if (number.doubleValue() < 1) {
      return time.toLocalTime().toString();
    }
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }

  /**
   * A date is a number with a date format. Built-in formats have no pattern, only an id from
   * ECMA-376.
   */
  private boolean isDate(Cell cell) {
    String pattern = cell.getDataFormatString();
    if (pattern != null) {
      return dateFormats.computeIfAbsent(
          pattern, key -> DATE_LETTER.matcher(LITERAL.matcher(key).replaceAll("")).find());
    }
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    return (id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 45 && id <= 47)
        || (id >= 50 && id <= 58);
  }

  /** The workbook is in memory, so there is nothing to free. */
  @Override
  public void close() {}
}
