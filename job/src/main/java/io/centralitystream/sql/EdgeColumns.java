package io.centralitystream.sql;

import static org.apache.flink.table.types.logical.LogicalTypeFamily.CHARACTER_STRING;
import static org.apache.flink.table.types.logical.LogicalTypeFamily.EXACT_NUMERIC;
import static org.apache.flink.table.types.logical.LogicalTypeFamily.NUMERIC;
import static org.apache.flink.table.types.logical.LogicalTypeFamily.TIMESTAMP;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.columns.NamedColumns;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.table.api.ApiExpression;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Expressions;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.catalog.UniqueConstraint;
import org.apache.flink.table.expressions.Expression;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;

/**
 * The columns that are read from a table of edges, and their roles. All places count among {@code
 * names}.
 *
 * @param perhapsOps the columns such as {@code type}, which are the op where they hold an op word
 * @param identity the columns that tell one row of a pair from another
 * @param keyed whether {@code identity} is the table's primary key
 * @param hasWatermarks whether the time is an event-time attribute
 * @param hasLocalTime whether the time is a TIMESTAMP, which names no zone
 */
record EdgeColumns(
    List<String> names,
    Map<Role, Integer> roles,
    List<Integer> perhapsOps,
    List<Integer> identity,
    boolean keyed,
    boolean hasWatermarks,
    boolean hasLocalTime)
    implements Serializable {
  private static final Pattern TIME_NAME =
      Pattern.compile("(?i).*(time|date|stamp|(^|_)(ts|at)(_|$)).*");

  /** Finds the roles by the names, as in a file's header, and by the types. */
  static EdgeColumns of(ResolvedSchema schema, TableReading reading, CentralityOptions options) {
    try {
      Finder finder = new Finder(schema, reading.input().columns());
      return finder.describe(finder.roles(RequiredColumns.of(reading.input(), options)));
    } catch (BadRecord e) {
      throw e.in(reading.name());
    }
  }

  boolean has(Role role) {
    return roles.containsKey(role);
  }

  Optional<String> nameOf(Role role) {
    return Optional.ofNullable(roles.get(role)).map(names::get);
  }

  /** A time attribute becomes a plain timestamp, on whose nulls Flink does not fail. */
  Table selectFrom(Table table) {
    List<Expression> columns = new ArrayList<>();
    for (String name : names) {
      DataType type = table.getResolvedSchema().getColumn(name).orElseThrow().getDataType();
      ApiExpression column = Expressions.$(name);
      if (isAttribute(type.getLogicalType())) {
        boolean local = type.getLogicalType().is(LogicalTypeRoot.TIMESTAMP_WITHOUT_TIME_ZONE);
        column = column.cast(local ? DataTypes.TIMESTAMP(6) : DataTypes.TIMESTAMP_LTZ(6)).as(name);
      }
      columns.add(column);
    }
    return table.select(columns.toArray(Expression[]::new));
  }

  /** Such as {@code source = 'payer', target = 'payee'}. */
  String inWords() {
    return Stream.of(Role.values())
        .filter(this::has)
        .map(role -> role + " = " + Excerpt.quoted(nameOf(role).orElseThrow()))
        .collect(Collectors.joining(", "));
  }

  private static boolean isAttribute(LogicalType type) {
    return type.is(TIMESTAMP) && LogicalTypeChecks.isTimeAttribute(type);
  }

  /** Here places count among all of the table's columns. */
  private record Finder(ResolvedSchema schema, Columns stated) {
    ColumnMap roles(RequiredColumns needs) throws BadRecord {
      ColumnMap map = stated.byPlace() ? byPlace() : byName(needs);
      if (!needs.weight()) {
        map.put(Role.WEIGHT, ColumnMap.NONE);
      } else if (!map.has(Role.WEIGHT) && !stated.names().containsKey(Role.WEIGHT)) {
        map.put(Role.WEIGHT, thirdColumn(map));
      }
      if (needs.time() && !map.has(Role.TIME)) {
        throw new BadRecord(
            ("windows need a time, and none of %s is known as one; name it with --columns time=NAME,"
                    + " or add a column such as ts TIMESTAMP_LTZ(3) METADATA FROM 'timestamp' or ts"
                    + " AS PROCTIME()")
                .formatted(HeaderNames.listed(schema.getColumnNames())));
      }
      for (Role role : Role.values()) {
        if (map.has(role)) {
          requireType(role, map.at(role));
        }
      }
      return map;
    }

    EdgeColumns describe(ColumnMap map) {
      List<String> key = schema.getPrimaryKey().map(UniqueConstraint::getColumns).orElse(List.of());
      IntPredicate identifies =
          c ->
              key.isEmpty()
                  ? c != map.at(Role.TIME) && type(c).isAnyOf(CHARACTER_STRING, EXACT_NUMERIC)
                  : key.contains(name(c));
      boolean opIsOpen = !map.has(Role.OP) && !stated.names().containsKey(Role.OP);
      IntPredicate perhapsOp = c -> opIsOpen && !map.uses(c) && HeaderNames.perhapsOp(name(c));
      List<Integer> read = where(identifies.or(perhapsOp).or(map::uses));
      Map<Role, Integer> roles = new EnumMap<>(Role.class);
      Stream.of(Role.values())
          .filter(map::has)
          .forEach(role -> roles.put(role, read.indexOf(map.at(role))));
      return new EdgeColumns(
          read.stream().map(this::name).toList(),
          roles,
          where(perhapsOp).stream().map(read::indexOf).toList(),
          where(identifies).stream().map(read::indexOf).toList(),
          !key.isEmpty(),
          map.has(Role.TIME) && isRowtime(map.at(Role.TIME)),
          map.has(Role.TIME)
              && type(map.at(Role.TIME)).is(LogicalTypeRoot.TIMESTAMP_WITHOUT_TIME_ZONE));
    }

    private ColumnMap byPlace() throws BadRecord {
      if (Collections.max(stated.places().values()) >= schema.getColumnCount()) {
        throw new BadRecord(
            "--columns has more roles than the columns "
                + HeaderNames.listed(schema.getColumnNames()));
      }
      ColumnMap map = ColumnMap.of(stated.places());
      if (!map.has(Role.TIME)) {
        map.put(Role.TIME, only(c -> !map.uses(c) && isAttribute(type(c))));
      }
      return map;
    }

    /** A file's values show which column is the time. Here the types do, so it is settled first. */
    private ColumnMap byName(RequiredColumns needs) throws BadRecord {
      Map<Role, String> names = new HashMap<>(stated.names());
      if (!names.containsKey(Role.TIME)) {
        int time = time(needs.time());
        names.put(Role.TIME, time == ColumnMap.NONE ? Columns.SKIP : name(time));
      }
      return NamedColumns.choose(
          schema.getColumnNames(), new SampleRows(List.of()), new Columns(Map.of(), names), needs);
    }

    private int time(boolean needed) throws BadRecord {
      int named = HeaderNames.match(schema.getColumnNames(), stated).at(Role.TIME);
      IntPredicate free = c -> needed && !stated.names().containsValue(name(c));
      return IntStream.of(
              only(this::isRowtime),
              named,
              only(free.and(c -> isDateOrTimestamp(c) && !isAttribute(type(c)))),
              only(free.and(c -> TIME_NAME.matcher(name(c)).matches())),
              only(free.and(c -> isAttribute(type(c)))),
              only(free.and(c -> NamedColumns.namesTime(name(c)))))
          .filter(c -> c != ColumnMap.NONE)
          .findFirst()
          .orElse(ColumnMap.NONE);
    }

    private int thirdColumn(ColumnMap map) throws BadRecord {
      List<Integer> free = where(c -> !map.uses(c));
      if (free.size() != 1 || !type(free.get(0)).is(NUMERIC) || stated.byPlace()) {
        throw new BadRecord(
            "--weights needs a weight among the columns %s; give --columns weight=NAME, or weight=_ to count every row as 1"
                .formatted(HeaderNames.listed(schema.getColumnNames())));
      }
      return free.get(0);
    }

    private void requireType(Role role, int column) throws BadRecord {
      LogicalType type = type(column);
      boolean fits =
          switch (role) {
            case SOURCE, TARGET, OP -> type.is(EXACT_NUMERIC);
            case WEIGHT -> type.is(NUMERIC);
            case TIME, END -> type.is(NUMERIC) || isDateOrTimestamp(column);
          };
      if (!fits && !type.is(CHARACTER_STRING)) {
        throw new BadRecord(
            "the column %s is %s, which cannot be the %s; CAST it in a view, or name another with --columns %s=NAME"
                .formatted(Excerpt.quoted(name(column)), type.asSummaryString(), role, role));
      }
    }

    private boolean isRowtime(int column) {
      return isAttribute(type(column)) && LogicalTypeChecks.isRowtimeAttribute(type(column));
    }

    private boolean isDateOrTimestamp(int column) {
      return type(column).is(TIMESTAMP) || type(column).is(LogicalTypeRoot.DATE);
    }

    private int only(IntPredicate test) {
      List<Integer> found = where(test);
      return found.size() == 1 ? found.get(0) : ColumnMap.NONE;
    }

    private List<Integer> where(IntPredicate test) {
      return IntStream.range(0, schema.getColumnCount()).filter(test).boxed().toList();
    }

    private String name(int column) {
      return schema.getColumnNames().get(column);
    }

    private LogicalType type(int column) {
      return schema.getColumnDataTypes().get(column).getLogicalType();
    }
  }
}
