package io.centralitystream.format;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.columns.MissingIds;
import io.centralitystream.format.columns.PairedNames;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.format.value.Ops;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.flink.annotation.Internal;

/** What the user is told about a file: how it is read, and what in it goes unused. */
@Internal
public final class Notes {
  private static final String SIGNS =
      "the 1 and -1 in %s are not used; if they add and remove edges, make it the op with --columns";
  private static final Pattern LIST_MARK = Pattern.compile(" *[,;|] *");
  private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d+E\\+\\d\\d");

  private static final int MOST_COLUMNS = 50;
  private static final int MOST_LISTED = 100;
  private static final int LONGEST_JUDGED_ID = 256;
  private static final Pattern REMOVAL_NAME = Pattern.compile("(is|was)?(deleted|removed)(flag)?");
  private static final Pattern END_NAME =
      Pattern.compile(
          "(end(ed|s)?|stop(ped)?|finish(ed)?|expir(y|es|ed|ation)|until|valid(to|until)|terminus)"
              + "(date|time|datetime|timestamp|ts|at|on|year)?|(date|time)(end|to)|to(date|time)|tend");
  private static final Pattern ZONED = Pattern.compile(":\\d\\d[.,\\d]* ?([+-]\\d|Z|[A-Z]{3})");

  private final EdgeFile file;
  private final InputOptions input;
  private final Layout layout;
  private final ColumnMap columns;
  private final SampleRows data;
  private final List<String> hints;

  /** Each instance serves one call. */
  Notes(EdgeFile file) {
    this.file = file;
    this.input = file.input;
    this.layout = file.layout;
    this.columns = layout.columns;
    this.data = layout.data;
    this.hints = new ArrayList<>(layout.hints);
  }

  String description() {
    StringJoiner roles = new StringJoiner(", ", ": ", "").setEmptyValue("");
    for (Role role : Role.values()) {
      if (!file.firstValues(role).isEmpty()) {
        String clock =
            role == Role.TIME && columns.clock != ColumnMap.NONE
                ? " and " + layout.label(columns.clock)
                : "";
        roles.add(role + " = " + layout.label(columns.at(role)) + clock);
      }
    }
    String where =
        input.where().stream()
            .map(test -> Excerpt.quoted(test.toString()))
            .collect(Collectors.joining(" and "));
    return layout.format
        + roles
        + (where.isEmpty() ? "" : "; only where " + where)
        + notUsed(unused());
  }

  /** The end of a line that says how files are read. */
  public static String notUsed(Collection<String> unused) {
    int more = unused.size() - MOST_LISTED;
    return unused.isEmpty()
        ? ""
        : unused.stream()
            .limit(MOST_LISTED)
            .collect(
                Collectors.joining(", ", "; not used: ", more > 0 ? " and " + more + " more" : ""));
  }

  /** Every column, field, sheet and folder key that is not read. */
  List<String> unused() {

    int width = Math.min(Math.max(layout.names.size(), data.widest()), columns.width);
    Stream<String> spare =
        IntStream.range(0, width)
            .filter(c -> !isRead(c))
            .filter(
                c -> !data.column(c).isEmpty() || (!columns.uses(c) && !layout.nameOf(c).isEmpty()))
            .mapToObj(layout::label);
    return Stream.concat(spare, layout.leftOut.stream().map(Excerpt::quoted)).toList();
  }

  private boolean isRead(int column) {
    return column == columns.type
        || (column == columns.clock && !input.snapshots())
        || columns.tests(column)
        || Stream.of(Role.values()).anyMatch(role -> file.columnOf(role) == column);
  }

  /** Whether edges are undirected only because neither the user nor the format said otherwise. */
  static boolean isUndirectedByDefault(Layout layout, InputOptions input) {
    return !input.isDirectionStated() && layout.directions.isEmpty();
  }

  static String directionHint(String witness) {
    return witness
        + " says that the edges are directed, but they are read as undirected unless you give --directed";
  }

  List<String> hints() {
    if (!data.isEmpty()) {
      onWeights();
      if (file.options.minWeight() > 0
          && layout.values(Role.WEIGHT).stream().anyMatch(w -> w.startsWith("-"))
          && input.where().isEmpty()) {
        hints.add(
            "--min-weight raises negative weights too; if such rows are no edges, give --where 'weight>=0'");
      }
      onTimes();
      onZones();
      onEnds();
      onSpareColumns();
      onIds();
      onSides();
      onRemovals();
      if (isUndirectedByDefault(layout, input)) {
        onDirection();
      }
    }
    if (!columns.sourcePrefix.isEmpty() && !input.bipartite()) {
      hints.add(
          "the two ends are numbered separately, so ids are written like %s1 and %s1"
              .formatted(columns.sourcePrefix, columns.targetPrefix));
    }
    return hints;
  }

  /**
   * Hints at an unused column that says "directed". Only Gephi's English Type column sets the
   * direction by itself.
   */
  private void onDirection() {
    IntStream.range(0, Math.min(data.widest(), MOST_COLUMNS))
        .filter(column -> !columns.uses(column))
        .filter(column -> data.ever(column, Declared::meansDirected))
        .limit(1)
        .forEach(column -> hints.add(directionHint(layout.label(column))));
  }

  /** Hints at numbered ends whose names do not say that they are one kind of node. */
  private void onSides() {
    List<Integer> ends = List.of(columns.at(Role.SOURCE), columns.at(Role.TARGET));
    List<String> names = ends.stream().map(layout::nameOf).toList();
    if (!input.bipartite()
        && (columns.guessed || !input.columns().equals(Columns.UNSTATED))
        && names.stream().allMatch(name -> name.length() > 1 && Role.named(name) == null)
        && PairedNames.among(names).isEmpty()
        && ends.stream().allMatch(end -> data.always(end, Numbers::isNumber))) {
      hints.add(
          "a number is the same node in %s and in %s; if they are different kinds of node, give --bipartite"
              .formatted(layout.label(ends.get(0)), layout.label(ends.get(1))));
    }
  }

  /** Hints at an unused column or field whose name says that some rows are no edges any more. */
  private void onRemovals() {
    layout
        .allNames()
        .filter(name -> REMOVAL_NAME.matcher(Role.key(name)).matches())
        .filter(name -> input.where().stream().allMatch(test -> test.placeAmong(List.of(name)) < 0))
        .filter(name -> !input.columns().names().containsValue(name))
        .limit(1)
        .forEach(
            name ->
                hints.add(
                    Excerpt.quoted(name)
                        + " is not used, so the rows that it marks are edges too; leave them out with --where"));
  }

  /** Hints at ids that a tool has rewritten, filled in or joined. */
  private void onIds() {
    Set<String> ids = new TreeSet<>(layout.values(Role.SOURCE));
    ids.addAll(layout.values(Role.TARGET));
    ids.removeIf(id -> id.length() > LONGEST_JUDGED_ID);
    boolean codes = ids.stream().allMatch(id -> id.length() <= 3);
    for (String id : ids) {
      if (StringUtils.isNumeric(id)) {
        continue;
      }
      if (MissingIds.isPlaceholder(id) && !codes && !columns.bareWordsAreMissing) {
        hints.add(
            "%s is read as a node; if it stands for a missing value, take its rows out"
                .formatted(Excerpt.quoted(id)));
        return;
      }
      List<String> parts = List.of(LIST_MARK.split(id));
      if (parts.size() > 1 && ids.containsAll(parts)) {
        hints.add(
            "%s is read as one node; if it lists several, write one edge on each row"
                .formatted(Excerpt.quoted(id)));
        return;
      }

      if (ROUNDED.matcher(id).matches()) {
        hints.add(
            "the id " + Excerpt.quoted(id) + " seems rounded by a spreadsheet; export ids as text");
        return;
      }
    }
  }

  private void onWeights() {
    int column = columns.at(Role.WEIGHT);
    List<String> weights = data.column(column);
    if (file.needs.weight() && weights.isEmpty()) {
      hints.add("no weights were found, so each addition has the weight 1");
    } else if (!file.needs.weight() && weights.stream().anyMatch(value -> !value.equals("1"))) {
      hintAt(
          column,
          isSigns(weights)
              ? SIGNS
              : "the weights in %s are not used; give --weights length or --weights strength");
    }
  }

  private void onTimes() {
    int column = columns.at(Role.TIME);
    List<String> times = data.column(column);
    if (times.isEmpty()) {
      return;
    }
    if (input.snapshots()) {
      hintAt(column, "the times in %s are not used, since a snapshot has one time");
    } else if (isSigns(times)) {
      hintAt(column, "the times in %s are only 1 and -1; check --columns");
    } else if (input.timeUnit() == InputOptions.TimeUnit.AUTO
        && input.timeFormat() == null
        && times.stream().allMatch(TimeColumn::mayBeSerialDate)) {
      hintAt(
          column,
          "the times in %s are read as seconds of 1 January 1970; if they are a spreadsheet's days, give --time-unit excel");
    } else if (!file.needs.time() && input.watchMillis() == 0 && !input.isBase()) {
      hintAt(
          column,
          "all events fall in one window; to follow the times in %s, give --window, such as --window 1d");
    }
  }

  /** Hints at an unused column that seems to say when edges end, and at one that is empty. */
  private void onEnds() {
    if (input.columns().hasSpells() && layout.values(Role.END).isEmpty()) {
      hints.add("none of the first rows has an end; check --columns");
    }
    if (input.columns().hasSpells() || input.columns().skips(Role.END) || input.snapshots()) {
      return;
    }
    Stream<String> ofTimes =
        IntStream.range(0, Math.min(layout.names.size(), MOST_COLUMNS))
            .filter(c -> !columns.uses(c) && data.mostly(c, SampleRows::isValue))
            .mapToObj(layout::nameOf);
    Stream.concat(ofTimes, layout.leftOut.stream())
        .filter(name -> END_NAME.matcher(Role.key(name)).matches())
        .limit(1)
        .forEach(
            name ->
                hints.add(
                    "%s is not used, so edges never end; if they end then, give --columns %s"
                        .formatted(
                            Excerpt.quoted(name),
                            input.columns().byPlace()
                                ? "the role end there"
                                : "end=" + Excerpt.printable(name))));
  }

  /** A hint for those who expect {@code --timezone} to move the windows. */
  public static Optional<String> onUtcDays(InputOptions input, CentralityOptions options) {
    ZoneId read = input.timezone().normalized();
    return options.calendar().isEmpty()
            && !read.equals(ZoneOffset.UTC)
            && options.windowMillis() >= Duration.ofDays(1).toMillis()
        ? Optional.of(
            "windows end at midnight in UTC, since --timezone only says how times are read; for that zone's days, give --calendar "
                + read)
        : Optional.empty();
  }

  /** Hints at days that are read in one zone, and cut into windows in another. */
  private void onZones() {
    ZoneId read = input.timezone().normalized();
    ZoneId cut = file.options.calendar().orElse(ZoneOffset.UTC);
    if (read.equals(cut) || input.snapshots()) {
      return;
    }
    int column = columns.at(Role.TIME);
    onUtcDays(input, file.options).ifPresent(hints::add);
    if (read.equals(ZoneOffset.UTC)
        && data.mostly(column, time -> !Numbers.isNumber(time) && !ZONED.matcher(time).find())) {
      hints.add(
          "the times in %s name no zone, and are read as UTC; if they are local, give --timezone %s"
              .formatted(layout.label(column), cut));
    }
  }

  private void onSpareColumns() {
    for (int column = 0; column < Math.min(data.widest(), MOST_COLUMNS); column++) {
      if (columns.uses(column) || columns.tests(column)) {
        continue;
      }
      Role named = Role.named(layout.nameOf(column));
      boolean third = column == 2 && data.widest() == 3 && !input.columns().byPlace();
      if (!columns.has(Role.OP)
          && (data.mostly(column, Ops::isWordOrSign) || data.ever(column, Ops::suggestsRemoval))) {
        hints.add(Ops.unusedHint(layout.label(column)));
      } else if (!columns.has(Role.TIME)
          && !input.snapshots()
          && (named == Role.TIME || data.mostly(column, SampleRows::isEvidentTime))) {
        String more = third ? "" : " and --columns";
        hintAt(column, "%s is not used; to read it as the time, give --window" + more);
      } else if (!columns.has(Role.OP)
          && isSigns(data.column(column))
          && !input.columns().byPlace()) {
        hintAt(column, SIGNS);
      } else if (!columns.has(Role.WEIGHT) && named == Role.WEIGHT) {
        hintAt(column, "%s is not used; to read it as the weight, give --weights and --columns");
      } else if (third && !file.needs.weight() && data.mostly(column, Numbers::isNumber)) {
        String more = input.snapshots() ? "" : ", or the time with --window";
        hintAt(column, "%s is not used; it is the weight with --weights" + more);
      }
    }
  }

  /** Adds a hint, with the column's label in place of the %s. */
  private void hintAt(int column, String text) {
    hints.add(text.formatted(layout.label(column)));
  }

  private static boolean isSigns(List<String> values) {
    return values.contains("-1") && Set.of("1", "+1", "-1").containsAll(values);
  }
}
