package io.centralitystream.format.dialect;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.columns.PairedNames;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Condition;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.RecordLimits;
import io.centralitystream.format.text.Row;
import io.centralitystream.format.value.Ops;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Reads one JSON object into a row that has a field for each {@link Role}, in their order, and then
 * one for each condition of {@code --where}.
 */
@Internal
public final class JsonRecord {
  private static final int MOST_SHAPES = 256;
  private static final int MOST_LISTED = 20;
  private static final Role[] ROLES = Role.values();
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(RecordLimits.JSON_DEPTH).build())
          .build();

  /** What a list of field names means. */
  private record Shape(
      List<String> names, ColumnMap roles, List<Integer> perhapsOps, List<Integer> tested) {}

  /** Gives roles to a record's fields. A value is null for an object or a list. */
  public interface Chooser {
    ColumnMap choose(List<String> names, List<@Nullable String> values) throws BadRecord;
  }

  private final Columns stated;
  private final Row row;
  private final List<String> names = new ArrayList<>();
  private final List<@Nullable String> values = new ArrayList<>();
  private final BitSet numbers = new BitSet();
  private final List<Condition> where;
  private final List<String> paths;
  private final String[] fields;

  /** For each field of the row, its place among the last record's values. */
  private final int[] places;

  private final Map<List<String>, Shape> shapes = new HashMap<>();
  private Shape shape = new Shape(List.of(), new ColumnMap(), List.of(), List.of());

  public JsonRecord(InputOptions input, Row row) {
    this.stated = input.columns();
    this.where = input.where();
    this.paths =
        Stream.concat(stated.names().values().stream(), where.stream().map(Condition::column))
            .toList();
    this.fields = new String[ROLES.length + where.size()];
    this.places = new int[fields.length];
    this.row = row;
  }

  /** Where the row has the roles, and the fields that the conditions test. */
  public ColumnMap columns() {
    ColumnMap columns = ColumnMap.of(ROLES);
    columns.tested = IntStream.range(ROLES.length, fields.length).toArray();
    return columns;
  }

  public Row row() {
    return row;
  }

  /** The names in the last record. */
  public List<String> names() {
    return shape.names;
  }

  /** The name that a field of the row had in the last record. */
  public @Nullable String nameOf(int field) {
    return places[field] == ColumnMap.NONE ? null : shape.names.get(places[field]);
  }

  /** The roles that the usual names give, or a single pair of names such as payer and payee. */
  public static ColumnMap byName(List<String> names, Columns stated) throws BadRecord {
    ColumnMap roles = HeaderNames.match(names, stated);
    boolean open = !stated.namesAnEnd() && !roles.hasEnds();
    List<PairedNames> pairs = open ? PairedNames.conclusiveAmong(names) : List.of();
    if (pairs.size() == 1) {
      roles.putEnds(pairs.get(0));
    }
    return roles;
  }

  /** Finds the roles {@link #byName}, in each record anew. */
  public void read(byte[] bytes, int from, int to) throws BadRecord {
    String text = row.decoder().strict(bytes, from, to);
    parse(text, false);
    if (names.isEmpty() || !names.equals(shape.names)) {
      shape = shapeOfNames();
    }
    fill(text);
  }

  public void read(byte[] bytes, int from, int to, Chooser chooser) throws BadRecord {
    String text = row.decoder().strict(bytes, from, to);
    parse(text, false);
    ColumnMap roles = chooser.choose(names, values);
    if (roles != shape.roles) {
      shape = shapeOf(roles, List.of());
    }
    fill(text);
  }

  private void fill(String text) throws BadRecord {
    for (int field = 0; field < fields.length; field++) {
      places[field] =
          field < ROLES.length
              ? shape.roles.at(ROLES[field])
              : shape.tested.get(field - ROLES.length);
    }
    for (int place : shape.perhapsOps) {
      String value = values.get(place);
      if (value != null && Ops.isWord(value)) {
        places[Role.OP.ordinal()] = place;
      }
    }
    for (int field = 0; field < fields.length; field++) {
      String value = places[field] == ColumnMap.NONE ? "" : values.get(places[field]);
      fields[field] =
          value == null
              ? "(nested)"
              : field < ROLES.length ? wellFormed(value, ROLES[field]) : value;
    }
    if (shape.roles.clock != ColumnMap.NONE && !fields[Role.TIME.ordinal()].isEmpty()) {
      fields[Role.TIME.ordinal()] +=
          " " + Objects.requireNonNullElse(values.get(shape.roles.clock), "");
    }
    row.set(fields);
    for (int field = 0; field < fields.length; field++) {
      if (places[field] != ColumnMap.NONE && numbers.get(places[field])) {
        row.markNumber(field);
      }
    }
    check(text);
  }

  private void check(String text) throws BadRecord {
    if (!shape.roles.has(Role.SOURCE) && !stated.skips(Role.SOURCE)) {
      // The message lists nested fields by their paths, as --columns takes them.
      parse(text, true);
      refuse(
          Role.SOURCE,
          "no source among the fields %s; name it with --columns source=NAME,target=NAME"
              .formatted(HeaderNames.listed(names)));
      return;
    }
    for (Role role : ROLES) {
      if (role != Role.WEIGHT
          && shape.roles.has(role)
          && values.get(shape.roles.at(role)) == null) {
        refuse(
            role,
            "the %s is an object or a list, not text or a number; name a field in it, as in --columns %s=%s.NAME"
                .formatted(role, role, role));
      }
    }
  }

  /** A record that {@code --where} leaves out need not be an edge, so its fault waits. */
  private void refuse(Role role, String reason) throws BadRecord {
    if (where.isEmpty()) {
      throw new BadRecord(reason);
    }
    row.markUnreadable(role.ordinal(), reason);
  }

  private void parse(String text, boolean everyPath) throws BadRecord {
    names.clear();
    values.clear();
    numbers.clear();
    try (JsonParser json = JSON.createParser(text)) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw new BadRecord("this is not a JSON object like {\"source\":\"a\",\"target\":\"b\"}");
      }
      readMembers(json, "", everyPath);
      if (json.nextToken() != null) {
        throw new BadRecord("text follows the JSON object; write one object on each line");
      }
    } catch (StreamConstraintsException e) {
      throw new BadRecord(
          "the JSON is nested deeper than the limit of %d levels, or has an overlong name or number"
              .formatted(RecordLimits.JSON_DEPTH));
    } catch (IOException e) {
      String where =
          e instanceof JsonProcessingException fault && fault.getLocation() != null
              ? " at character " + fault.getLocation().getColumnNr()
              : "";
      throw new BadRecord("the JSON is broken" + where + "; write one whole object on each line");
    }
  }

  /**
   * Reads the members of an object or a list, and descends only into those on a path that {@code
   * --columns} names.
   */
  private void readMembers(JsonParser json, String prefix, boolean everyPath)
      throws IOException, BadRecord {
    for (int index = 0; !json.nextToken().isStructEnd(); index++) {
      String name = json.currentToken() == JsonToken.FIELD_NAME ? json.currentName() : null;
      JsonToken token = name == null ? json.currentToken() : json.nextToken();
      String path =
          prefix.isEmpty() && name != null ? name : prefix + (name == null ? index : name);
      boolean listing = everyPath && names.size() < MOST_LISTED;
      if (token.isStructStart() && (listing || isStated(path + ".", false))) {
        readMembers(json, path + ".", everyPath);
      } else if (prefix.isEmpty() || listing || isStated(path, true)) {
        numbers.set(names.size(), token.isNumeric() && !json.isNaN());
        names.add(path);
        values.add(
            token.isStructStart() ? null : token == JsonToken.VALUE_NULL ? "" : json.getText());
      }
      json.skipChildren();
      if (names.size() > RecordLimits.COLUMNS) {
        throw new BadRecord(
            "the object has more than the limit of %d fields; write one edge on each line"
                .formatted(RecordLimits.COLUMNS));
      }
    }
  }

  private boolean isStated(String path, boolean whole) {
    for (String name : paths) {
      if (name.regionMatches(true, 0, path, 0, path.length())
          && (!whole || name.length() == path.length())) {
        return true;
      }
    }
    return false;
  }

  private Shape shapeOfNames() throws BadRecord {
    Shape known = shapes.get(names);
    if (known == null) {
      ColumnMap roles = byName(names, stated);
      List<Integer> perhapsOps = new ArrayList<>();
      boolean opIsOpen = !roles.has(Role.OP) && !stated.names().containsKey(Role.OP);
      for (int place = 0; opIsOpen && place < names.size(); place++) {
        if (HeaderNames.perhapsOp(names.get(place)) && !roles.uses(place)) {
          perhapsOps.add(place);
        }
      }
      known = shapeOf(roles, perhapsOps);
      if (shapes.size() == MOST_SHAPES) {
        shapes.clear();
      }
      shapes.put(known.names, known);
    }
    return known;
  }

  private Shape shapeOf(ColumnMap roles, List<Integer> perhapsOps) {
    List<Integer> tested =
        where.stream()
            .map(condition -> roles.placeOf(condition, names))
            .map(place -> place < names.size() ? place : ColumnMap.NONE)
            .toList();
    return new Shape(List.copyOf(names), roles, perhapsOps, tested);
  }

  /** Half a surrogate pair would become a question mark, and so merge different ids. */
  private static String wellFormed(String value, Role role) throws BadRecord {
    for (int i = 0; i < value.length(); ) {
      int c = value.codePointAt(i);
      if (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE) {
        throw new BadRecord("the " + role + " holds half of a surrogate pair");
      }
      i += Character.charCount(c);
    }
    return value;
  }
}
