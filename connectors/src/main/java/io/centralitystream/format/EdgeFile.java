package io.centralitystream.format;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.columns.Doubt;
import io.centralitystream.format.columns.EndsCheck;
import io.centralitystream.format.columns.FirstRowCheck;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.value.DateOrder;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.format.value.Times;
import io.centralitystream.records.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/**
 * One file whose format and columns have been found.
 *
 * <p>The same file and options always give the same result, so the client and the tasks each
 * inspect for themselves, and no layout is ever stored.
 */
@Internal
public final class EdgeFile {
  final String name;
  final InputOptions input;
  final CentralityOptions options;
  final RequiredColumns needs;
  final Layout layout;
  final boolean digitsAreDates;
  private final List<Doubt> doubts;

  private EdgeFile(RawFile file, InputOptions input, CentralityOptions options) {
    this.name = file.name();
    // A directed run needs no hint at the direction.
    this.input = options.directed() ? input.withDirectionStated(true) : input;
    this.options = options;
    this.needs = RequiredColumns.of(input, options);
    this.layout = FolderKeys.inspect(file, this.input, needs);
    this.doubts = findDoubts();
    for (Doubt doubt : doubts) {
      if (doubt.grave()) {
        throw refusal(doubt.text());
      }
    }
    if (input.watchMillis() == 0) {
      requireTimes();
    }
    if (input.bipartite() && layout.symmetric) {
      throw new BadInputException(
          name
              + ": --bipartite does not fit a format in which each edge goes both ways; leave it out");
    }
    try {
      if (hasRows() && layout.columns.tested.length == 0) {
        layout.columns.tested = RowFilter.places(input, layout.names, layout.columns);
      }
    } catch (BadRecord e) {
      throw refusal(e.reason());
    }
    this.digitsAreDates = digitsAreDates(columnOf(Role.TIME));
  }

  private boolean digitsAreDates(int column) {
    try {
      return TimeColumn.digitsAreDates(layout, column, input);
    } catch (BadRecord e) {
      throw refusal(e.reason());
    }
  }

  /** Throws {@link BadInputException} for a file that is unreadable or ambiguous as a whole. */
  public static EdgeFile inspect(RawFile file, InputOptions input, CentralityOptions options) {
    return new EdgeFile(file, input, options);
  }

  /**
   * Checks the guessed header and columns against the values. Options that the user gave are not
   * checked.
   */
  private List<Doubt> findDoubts() {
    Supplier<SampleRows> more = () -> SampleRows.manyOf(layout.records);
    List<Doubt> found = new ArrayList<>();
    // Without a header, only the folders' keys have names.
    boolean headed = !(layout.nameOf(0) + layout.nameOf(1)).isEmpty();
    if (!headed && input.header() == InputOptions.Header.AUTO) {
      FirstRowCheck.of(layout.data, more, layout.columns).ifPresent(found::add);
    }
    Columns stated = input.columns();
    if (!stated.byPlace() && !stated.namesAnEnd()) {
      EndsCheck.of(headed ? layout.names : List.of(), layout.data, more, layout.columns, needs)
          .ifPresent(found::add);
    }
    return found;
  }

  /** An error at the first data row. */
  private BadInputException refusal(String reason) {
    return new BadInputException(name + ":" + layout.data.rows().get(0).line() + ": " + reason);
  }

  /** Refuses a file with edges but no times, where the options ask for windows or expiry. */
  private void requireTimes() {
    ColumnMap columns = layout.columns;
    if (needs.time() && hasRows() && (!columns.has(Role.TIME) || columns.timeOptional)) {
      throw refusal(
          "%s needs a time column, and none was found; name it with --columns, give --snapshots"
                  .formatted(
                      options.windowMillis() > 0
                          ? "--window"
                          : options.edgeTtlMillis() > 0 ? "--edge-ttl" : "the role end")
              + " if each file is one graph, or leave the option out");
    }
  }

  public boolean hasRows() {
    return !layout.data.isEmpty();
  }

  /** Whether it is a graph document, the only kind of file in which nodes have a choice of ids. */
  public boolean isDocument() {
    return layout.flags.containsKey("--node-id");
  }

  /** Whether it is a dynamic graph whose additions carry their ends. */
  public boolean hasOwnSpells() {
    return isDocument() && layout.columns.has(Role.END);
  }

  public boolean hasAttributes() {
    return EventReader.attributeColumns(layout).length > 0;
  }

  /** The format and the columns, in words for the user. */
  public String description() {
    return new Notes(this).description();
  }

  /** What the file holds that is not read. */
  public List<String> unused() {
    return new Notes(this).unused();
  }

  /** The number of rows, up to {@link Head#DATA_LINES}. */
  public int firstRows() {
    return layout.data.size();
  }

  public List<String> hints() {
    return Stream.concat(doubts.stream().map(Doubt::text), new Notes(this).hints().stream())
        .toList();
  }

  Set<Declared> directions() {
    Set<Declared> declared = layout.directions;
    return declared.isEmpty() && layout.columns.type != ColumnMap.NONE
        ? scan().directions()
        : declared;
  }

  /**
   * The date orders that fit this file. It is scanned only if its first dates start with a day or a
   * month.
   */
  Set<DateOrder> dateOrders() {
    return hasOpenDates() ? scan().dateOrders(columnOf(Role.TIME)) : DateOrder.any();
  }

  boolean hasOpenDates() {
    return input.timeFormat() == null
        && firstValues(Role.TIME).stream()
            .limit(10)
            .anyMatch(time -> time.matches("\\d\\d?[-/.] ?\\d\\d?[-/.].*"));
  }

  /** The column that is read for a role, if any. */
  int columnOf(Role role) {
    boolean read = role == Role.WEIGHT ? needs.weight() : role != Role.TIME || !input.snapshots();
    return read ? layout.columns.at(role) : ColumnMap.NONE;
  }

  List<String> firstValues(Role role) {
    return layout.data.column(columnOf(role));
  }

  /**
   * Opens a reader, which the caller closes.
   *
   * @param directed whether the run treats edges as directed
   */
  public EventReader read(
      SharedDialect dialect, boolean directed, EventReader.Place place, LongConsumer bytesRead) {
    return new EventReader(this, input, dialect, directed, place, bytesRead);
  }

  /** Skips bad records, and reads no times, which only the other files may settle. */
  EventReader readLeniently(SharedDialect dialect) {
    InputOptions untimed = input.withSnapshots(true).withOnError(InputOptions.OnError.SKIP);
    return new EventReader(
        this, untimed, dialect, false, new EventReader.Place(0, 0, true), count -> {});
  }

  /** Reads the weights and the times of events. */
  Times times(SharedDialect dialect) {
    int time = layout.columns.at(Role.TIME);
    Numbers numbers = numbers(layout.columns.at(Role.WEIGHT), time);
    return new Times(input, numbers, digitsAreDates, () -> dateOrdersWithin(dialect, time));
  }

  RowFilter filter(SharedDialect dialect) {
    return new RowFilter(
        input,
        (condition, isTime) -> {
          int column = hasRows() ? layout.columns.tested[condition] : ColumnMap.NONE;
          boolean digits = isTime && digitsAreDates(column);
          return new Times(input, numbers(column), digits, () -> dateOrdersWithin(dialect, column));
        });
  }

  private Numbers numbers(int... columns) {
    return new Numbers(input.decimalMark(), layout.usualMark, () -> scan().decimalMark(columns));
  }

  private Set<DateOrder> dateOrdersWithin(SharedDialect dialect, int column) {
    Set<DateOrder> own = scan().dateOrders(column);
    if (own.stream().anyMatch(dialect.dateOrders()::contains)) {
      own.retainAll(dialect.dateOrders());
    }
    return own;
  }

  private AmbiguityScan scan() {
    return new AmbiguityScan(layout);
  }
}
