package io.centralitystream.format;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.columns.NamedColumns;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.dialect.JsonRecord;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.format.value.Ops;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives roles to the fields of a topic's JSON messages.
 *
 * <p>The fields of the first event are kept, and serve every message that has their source and
 * target. A message with other ends is detected anew, and its fields are kept too. A role that is
 * still open goes to a usual name, or else follows the rule for a file's header, with the message
 * as its sample. Unlike a file's, the ends are never guessed from their places.
 */
final class MessageFields implements JsonRecord.Chooser {
  private static final int MOST_KEPT = 16;
  private static final int MOST_SHAPES = 256;

  // A record has a time of its own, so a field must show by its name or form that it is a time.
  private static final Pattern TIME_NAME =
      Pattern.compile("(?i).*(time|date|stamp|when|epoch|(at|ts|ms|on)$).*");
  private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");

  /**
   * How the messages with one list of names are read.
   *
   * @param filled the fields whose values {@code roles} was chosen by
   * @param kept null if the ends are new
   * @param perhapsOps the fields such as {@code type}, with the roles to use if one holds an op
   */
  private record Shape(
      BitSet filled,
      @Nullable Map<Role, String> kept,
      ColumnMap roles,
      Map<Integer, ColumnMap> perhapsOps) {}

  private final Columns stated;
  private final boolean weighted;
  private final List<Map<Role, String>> kept = new ArrayList<>();
  private final Map<List<String>, Shape> shapes = new HashMap<>();

  // Of the last message.
  private @Nullable Shape shape;
  private String remark = "";

  MessageFields(Columns stated, boolean weighted) {
    this.stated = stated;
    this.weighted = weighted;
  }

  List<Map<Role, String>> kept() {
    return kept.stream().map(Map::copyOf).toList();
  }

  void adopt(Map<Role, String> fields) {
    if (kept.size() < MOST_KEPT && !kept.contains(fields)) {
      kept.add(new EnumMap<>(fields));
      shapes.clear();
    }
  }

  /** Whether {@code --columns} names the time and events have had it, so that the rest must too. */
  boolean requiresTime() {
    return shape != null
        && shape.kept != null
        && shape.kept.containsKey(Role.TIME)
        && stated.names().containsKey(Role.TIME);
  }

  /** What the user should know of the last message, or nothing. */
  String remark() {
    return remark;
  }

  @Override
  public ColumnMap choose(List<String> names, List<@Nullable String> values) throws BadRecord {
    Shape known = shapes.get(names);
    if (known == null || showsMore(known, values)) {
      known = detect(names, values, known);
      if (shapes.size() == MOST_SHAPES) {
        shapes.clear();
      }
      shapes.put(List.copyOf(names), known);
    }
    shape = known;
    remark = "";
    for (Map.Entry<Integer, ColumnMap> field : known.perhapsOps.entrySet()) {
      String name = names.get(field.getKey());
      String value = text(values, field.getKey());
      boolean mayBeOp =
          !stated.namesAnEnd() || known.kept == null || name.equals(known.kept.get(Role.OP));
      if (mayBeOp && Ops.isWord(value)) {
        remark = "";
        return field.getValue();
      }
      if (Ops.suggestsRemoval(value)) {
        remark =
            "the field %s holds %s, but is not the op, so the record adds an edge; if it is the op, name it in --columns, as op=NAME"
                .formatted(Excerpt.quoted(name), Excerpt.quoted(value));
      }
    }
    return known.roles;
  }

  /** Keeps the fields of the last message, which has given an event. */
  void keep(JsonRecord json) {
    Shape last = Objects.requireNonNull(shape);
    if (last.kept != null) {
      // Only the first event settles the op.
      keep(json, Role.WEIGHT, last.kept);
      keep(json, Role.TIME, last.kept);
    } else if (last.roles.has(Role.TARGET) && kept.size() < MOST_KEPT) {
      Map<Role, String> fields = new EnumMap<>(Role.class);
      for (Role role : Role.values()) {
        keep(json, role, fields);
      }
      if (last.perhapsOps.keySet().stream()
          .anyMatch(place -> Role.named(json.names().get(place)) == Role.OP)) {
        fields.putIfAbsent(Role.OP, Columns.SKIP);
      }
      adopt(fields);
    }
  }

  private void keep(JsonRecord json, Role role, Map<Role, String> fields) {
    String name = json.nameOf(role.ordinal());
    boolean found = name != null && (role != Role.TIME || !json.row().isEmpty(role.ordinal()));
    if (found && fields.putIfAbsent(role, name) == null) {
      shapes.clear();
    }
  }

  private static boolean showsMore(Shape known, List<@Nullable String> values) {
    for (int i = known.filled.nextClearBit(0);
        i < values.size();
        i = known.filled.nextClearBit(i + 1)) {
      if (!text(values, i).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  private Shape detect(List<String> names, List<@Nullable String> values, @Nullable Shape earlier)
      throws BadRecord {
    Map<Role, String> fields = keptWith(names, Role.SOURCE, Role.TARGET);
    ColumnMap roles = JsonRecord.byName(names, given(names, fields));
    if (!roles.hasEnds()) {
      // A node's removal has no target.
      fields = keptWith(names, Role.SOURCE);
      roles = JsonRecord.byName(names, given(names, fields));
    }
    if (roles.has(Role.OP)
        && !isOp(names.get(roles.at(Role.OP)), text(values, roles.at(Role.OP)), fields)) {
      roles.put(Role.OP, ColumnMap.NONE);
    }
    if (roles.hasEnds()) {
      roles = asInFile(names, values, roles, fields == null ? Map.of() : fields);
    }
    Map<Integer, ColumnMap> perhapsOps = new TreeMap<>();
    BitSet filled = earlier == null ? new BitSet() : earlier.filled;
    for (int place = 0; place < names.size(); place++) {
      String name = names.get(place);
      if (!roles.has(Role.OP)
          && !stated.names().containsKey(Role.OP)
          && !roles.uses(place)
          && (HeaderNames.perhapsOp(name) || Role.named(name) == Role.OP)) {
        perhapsOps.put(place, withOp(roles, place));
      }
      filled.set(place, filled.get(place) || !text(values, place).isEmpty());
    }
    return new Shape(filled, fields, roles, perhapsOps);
  }

  /** As in a file, a field named action that holds "like" at first is no op. */
  private boolean isOp(String name, String value, @Nullable Map<Role, String> fields) {
    if (stated.names().containsKey(Role.OP) || Role.OP.rank(name) == 0) {
      return true;
    }
    return fields == null ? Ops.named(value) != null : !Columns.SKIP.equals(fields.get(Role.OP));
  }

  private @Nullable Map<Role, String> keptWith(List<String> names, Role... roles) {
    return kept.stream()
        .filter(fields -> Stream.of(roles).map(fields::get).allMatch(names::contains))
        .findFirst()
        .orElse(null);
  }

  /** What {@code --columns} names, and else the kept fields that the message has. */
  private Columns given(List<String> names, @Nullable Map<Role, String> fields) {
    Map<Role, String> given = new EnumMap<>(Role.class);
    if (fields != null) {
      given.putAll(fields);
      // A field such as type is the op only where it holds one.
      given.computeIfPresent(Role.OP, (role, name) -> HeaderNames.perhapsOp(name) ? null : name);
      given.values().removeIf(name -> name.equals(Columns.SKIP) || !names.contains(name));
    }
    given.putAll(stated.names());
    return new Columns(Map.of(), given);
  }

  /** Adds the weight and the time that a file with this one row would have. */
  private ColumnMap asInFile(
      List<String> names, List<@Nullable String> values, ColumnMap roles, Map<Role, String> fields)
      throws BadRecord {
    Map<Role, String> settled = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      if (roles.has(role)) {
        settled.put(role, names.get(roles.at(role)));
      } else if (role == Role.OP || fields.containsKey(role) || stated.names().containsKey(role)) {
        settled.put(role, Columns.SKIP);
      }
    }
    List<String> cells = new ArrayList<>();
    boolean timed = false;
    for (int place = 0; place < names.size(); place++) {
      String value = text(values, place);
      boolean time = !roles.uses(place) && isTime(names.get(place), value);
      timed |= time;
      // A second count of epoch seconds must not pass for the weight.
      cells.add(time && settled.containsKey(Role.TIME) && Numbers.isNumber(value) ? "" : value);
    }
    SampleRows sample = new SampleRows(List.of(new SampleRows.Cells(1, 1, cells, new BitSet())));
    Columns columns = new Columns(Map.of(), settled);
    try {
      return NamedColumns.choose(names, sample, columns, new RequiredColumns(timed, weighted));
    } catch (BadRecord noSingleWeight) {
      return NamedColumns.choose(names, sample, columns, new RequiredColumns(timed, false));
    }
  }

  private static boolean isTime(String name, String value) {
    return (TIME_NAME.matcher(name).matches() || ISO_DATE.matcher(value).matches())
        && SampleRows.isEvidentTime(value);
  }

  private static ColumnMap withOp(ColumnMap roles, int place) {
    ColumnMap copy = new ColumnMap();
    for (Role role : Role.values()) {
      copy.put(role, role == Role.OP ? place : roles.at(role));
    }
    copy.clock = roles.clock;
    return copy;
  }

  private static String text(List<@Nullable String> values, int place) {
    return Objects.requireNonNullElse(values.get(place), "");
  }
}
