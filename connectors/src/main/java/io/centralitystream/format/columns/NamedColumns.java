package io.centralitystream.format.columns;

import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.format.value.Ops;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;

/** Gives roles to columns under a header: by their names, and where those fail, by their values. */
@Internal
public final class NamedColumns {
  private static final Pattern TIME_NAME =
      Pattern.compile(
          ".*(time|date|stamp|datum|zeit|fecha).*|(created|updated|sent)(at|on|utc)?|when|day|year");
  private static final Pattern WEIGHT_NAME =
      Pattern.compile(
          ".*(weight|gewicht|poids|peso|distance|length).*|amount|count|score|rating|freq(uency)?");
  private static final Pattern START = Pattern.compile("start|begin|pickup|depart");
  private static final Pattern CLOCK = Pattern.compile("\\d\\d?:\\d\\d.*");

  private final List<String> names;
  private final SampleRows data;
  private final Columns stated;
  private final ColumnMap map;

  private NamedColumns(List<String> names, SampleRows data, Columns stated) throws BadRecord {
    this.names = names;
    this.data = data;
    this.stated = stated;
    this.map = HeaderNames.match(names, stated);
  }

  public static ColumnMap choose(
      List<String> names, SampleRows data, Columns stated, RequiredColumns needs) throws BadRecord {
    NamedColumns choice = new NamedColumns(names, data, stated);

    choice.requireStatedNames();
    if (!stated.skipsAnEnd() && !choice.map.hasEnds()) {
      new EndColumns(names, data, stated, choice.map).find();
    }
    choice.findOp();
    choice.findTime(needs);
    if (needs.weight()) {
      choice.findWeight();
    }
    choice.map.width = names.size();
    return choice.map;
  }

  /** Whether a name speaks of a weight or a time, and so not of nodes. */
  static boolean namesValues(String name) {
    String key = Role.key(name);
    return Role.named(name) != null
        || TIME_NAME.matcher(key).matches()
        || WEIGHT_NAME.matcher(key).matches();
  }

  public static boolean namesTime(String name) {
    return Role.named(name) == Role.TIME || TIME_NAME.matcher(Role.key(name)).matches();
  }

  /** The place of Gephi's Type column. */
  static int typeColumn(List<String> names, SampleRows data) {
    return IntStream.range(0, names.size())
        .filter(c -> Role.key(names.get(c)).equals("type"))
        .filter(c -> data.mostly(c, value -> Declared.ofType(value).isPresent()))
        .findFirst()
        .orElse(ColumnMap.NONE);
  }

  private void requireStatedNames() throws BadRecord {
    for (Map.Entry<Role, String> name : stated.names().entrySet()) {
      if (!map.has(name.getKey()) && !name.getValue().equals(Columns.SKIP)) {
        throw new BadRecord(
            "--columns names %s, but the columns are %s"
                .formatted(Excerpt.quoted(name.getValue()), HeaderNames.listed(names)));
      }
    }
  }

  private void findOp() {
    if (stated.names().containsKey(Role.OP)) {
      return;
    }
    int op = map.at(Role.OP);
    List<String> values = data.column(op);
    // A column named action may hold "like" or "reply", and is then no op.
    if (!values.isEmpty()
        && !key(op).equals("op")
        && values.stream().allMatch(v -> Ops.named(v) == null)) {
      map.put(Role.OP, ColumnMap.NONE);
    }
    if (!map.has(Role.OP)) {
      takeOnly(
          Role.OP, free(c -> HeaderNames.perhapsOp(names.get(c)) && data.mostly(c, Ops::isWord)));
    }
  }

  private void findTime(RequiredColumns needs) throws BadRecord {
    if (needs.time() && isOpen(Role.TIME)) {
      takeOnly(Role.TIME, free(c -> isTimeName(c) && data.mostly(c, SampleRows::isValue)));
      takeOnly(Role.TIME, free(c -> data.mostly(c, SampleRows::isEvidentTime)));
      takeOnly(
          Role.TIME,
          free(c -> START.matcher(key(c)).find() && data.mostly(c, SampleRows::isEvidentTime)));
      // A data frame's index is neither a time nor a weight.
      List<Integer> third = free(c -> names.size() == 3 && !EndColumns.numbersRows(names.get(c)));
      if (!third.isEmpty() && needs.weight() && isOpen(Role.TIME) && isOpen(Role.WEIGHT)) {
        throw new BadRecord(UnnamedColumns.THIRD_IS_AMBIGUOUS);
      }
      takeOnly(Role.TIME, free(c -> third.contains(c) && !WEIGHT_NAME.matcher(key(c)).matches()));
    }
    int time = map.at(Role.TIME);
    IntPredicate isClock =
        c -> data.mostly(c, value -> CLOCK.matcher(value).matches() && !SampleRows.isDate(value));
    if (isClock.test(time)) {
      List<Integer> dates = free(c -> isTimeName(c) && data.mostly(c, SampleRows::isValue));
      if (dates.size() == 1) {
        map.clock = time;
        map.put(Role.TIME, dates.get(0));
      }
    } else if (map.has(Role.TIME)
        && data.always(time, value -> !value.contains(":") && SampleRows.isDate(value))) {
      map.clock =
          free(c -> key(c).equals("time") && isClock.test(c)).stream()
              .findFirst()
              .orElse(ColumnMap.NONE);
    }
  }

  private void findWeight() throws BadRecord {
    boolean certain =
        stated.names().containsKey(Role.WEIGHT) || key(map.at(Role.WEIGHT)).equals("weight");
    if (certain) {
      return;
    }
    map.put(Role.WEIGHT, ColumnMap.NONE);
    List<Integer> named =
        free(c -> Role.named(names.get(c)) == Role.WEIGHT || WEIGHT_NAME.matcher(key(c)).matches());
    List<Integer> numeric =
        free(
            c ->
                data.mostly(c, Numbers::isNumber)
                    && !isTimeName(c)
                    && !EndColumns.numbersRows(names.get(c)));
    takeOnly(Role.WEIGHT, named);
    int index = key(0).isEmpty() && !map.uses(0) ? 1 : 0;
    takeOnly(Role.WEIGHT, names.size() - index == 3 ? numeric : List.of());
    if (!map.has(Role.WEIGHT) && !(named.isEmpty() && numeric.isEmpty())) {
      List<String> choices = (named.isEmpty() ? numeric : named).stream().map(names::get).toList();
      throw new BadRecord(
          "--weights needs a weight column, which might be %s; give --columns weight=NAME, or"
                  .formatted(HeaderNames.listed(choices))
              + " weight=_ to count every edge as 1");
    }
  }

  private boolean isOpen(Role role) {
    return !map.has(role) && !stated.names().containsKey(role);
  }

  private void takeOnly(Role role, List<Integer> candidates) {
    if (!map.has(role) && candidates.size() == 1) {
      map.put(role, candidates.get(0));
    }
  }

  private boolean isTimeName(int column) {
    return TIME_NAME.matcher(key(column)).matches();
  }

  private String key(int column) {
    return column == ColumnMap.NONE ? "" : Role.key(names.get(column));
  }

  private List<Integer> free(IntPredicate test) {
    return IntStream.range(0, names.size()).filter(c -> !map.uses(c)).filter(test).boxed().toList();
  }
}
