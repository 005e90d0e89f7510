package io.centralitystream.sql;

import static org.apache.flink.table.types.logical.LogicalTypeFamily.CHARACTER_STRING;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.Role;
import io.centralitystream.records.BadInputException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.catalog.UniqueConstraint;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;

/**
 * The columns of a table of scores. Rows are made in exactly its types, since a cast would hide
 * their key from the planner.
 *
 * @param table what messages call it
 * @param zone that of a TIMESTAMP column
 */
record ScoreColumns(String table, List<Field> fields, ZoneId zone) implements Serializable {
  /** What a column holds. Its usual name is the constant's, in lower case. */
  enum Part {
    NODE,
    METRIC,
    VALUE,
    WINDOW_END;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    boolean fits(LogicalType type) {
      return switch (this) {
        case NODE ->
            type.is(CHARACTER_STRING)
                || type.isAnyOf(LogicalTypeRoot.INTEGER, LogicalTypeRoot.BIGINT);
        case METRIC -> type.is(CHARACTER_STRING);
        case VALUE ->
            type.is(LogicalTypeFamily.APPROXIMATE_NUMERIC) || type.is(LogicalTypeRoot.DECIMAL);
        case WINDOW_END ->
            type.isAnyOf(LogicalTypeFamily.TIMESTAMP, CHARACTER_STRING)
                || type.is(LogicalTypeRoot.BIGINT);
      };
    }
  }

  record Field(String name, Part part, DataType type) implements Serializable {
    LogicalType logical() {
      return type.getLogicalType();
    }
  }

  private static final String USUAL =
      "declare node STRING, metric STRING, `value` DOUBLE, window_end TIMESTAMP(3), PRIMARY KEY"
          + " (node, metric) NOT ENFORCED";

  static ScoreColumns standard() {
    return new ScoreColumns(
        "the table of scores",
        List.of(
            new Field("node", Part.NODE, DataTypes.STRING()),
            new Field("metric", Part.METRIC, DataTypes.STRING()),
            new Field("value", Part.VALUE, DataTypes.DOUBLE().notNull()),
            new Field("window_end", Part.WINDOW_END, DataTypes.TIMESTAMP_LTZ(3).notNull())),
        ZoneOffset.UTC);
  }

  /** Columns with other names take the remaining parts in order. */
  static ScoreColumns of(String table, ResolvedSchema schema, ZoneId zone, int metrics) {
    DataType row = schema.toSinkRowDataType();
    List<String> names = DataType.getFieldNames(row);
    Deque<Part> unnamed = new ArrayDeque<>(List.of(Part.values()));
    names.forEach(name -> named(name).ifPresent(unnamed::remove));
    List<Field> fields = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      DataType type = DataType.getFieldDataTypes(row).get(i);
      LogicalType logical = type.getLogicalType();
      if (metrics == 1 && unnamed.peek() == Part.METRIC && !Part.METRIC.fits(logical)) {
        unnamed.remove();
      }
      Part part = named(name).orElseGet(unnamed::poll);
      if (part == null || !part.fits(logical)) {
        String cause =
            part == null ? "nothing would fill" : "cannot hold the " + part.label() + " in";
        throw new BadInputException(
            "%s: %s the column %s of type %s; %s"
                .formatted(table, cause, Excerpt.quoted(name), logical.asSummaryString(), USUAL));
      }
      fields.add(new Field(name, part, type));
    }
    unnamed.removeIf(part -> part == Part.WINDOW_END || (part == Part.METRIC && metrics == 1));
    if (!unnamed.isEmpty()) {
      throw new BadInputException(
          "%s has no column for the %s; %s".formatted(table, unnamed.element().label(), USUAL));
    }
    ScoreColumns columns = new ScoreColumns(table, fields, zone);
    List<String> stated =
        schema.getPrimaryKey().map(UniqueConstraint::getColumns).orElse(columns.key());
    if (!Set.copyOf(stated).equals(Set.copyOf(columns.key()))) {
      throw new BadInputException(table + ": its key must be the node and the metric; " + USUAL);
    }
    return columns;
  }

  /** A row names one node, and so has no room for an edge. */
  static void requireNodeMetrics(String table, CentralityOptions options) {
    for (Metric metric : options.metrics()) {
      if (metric.isOfEdges()) {
        throw new BadInputException(
            "%s has a row for each node, and cannot take %s; leave out that metric, or use another output"
                .formatted(table, metric.label()));
      }
    }
  }

  private static Optional<Part> named(String column) {
    return Stream.of(Part.values())
        .filter(part -> Role.key(part.name()).equals(Role.key(column)))
        .findFirst();
  }

  TypeInformation<Row> rowType() {
    return Types.ROW_NAMED(
        fields.stream().map(Field::name).toArray(String[]::new),
        fields.stream().map(ScoreColumns::javaType).toArray(TypeInformation<?>[]::new));
  }

  /** A table of a changelog with retractions, which needs no state in the planner's operators. */
  Table keyedTable(StreamTableEnvironment tables, DataStream<Row> changes) {
    return tables.fromChangelogStream(
        changes, schema().primaryKey(key()).build(), ChangelogMode.all());
  }

  Table logTable(StreamTableEnvironment tables, DataStream<Row> rows) {
    if (fields.stream()
        .anyMatch(field -> field.part == Part.VALUE && !field.logical().isNullable())) {
      throw new BadInputException(
          table + " takes no deletes, so a node that goes gets a NULL value; drop the NOT NULL");
    }
    return tables.fromDataStream(rows, schema().build());
  }

  /** The log of the {@link #standard} columns, with the watermarks that follow each window. */
  Table timedTable(StreamTableEnvironment tables, DataStream<Row> rows) {
    Schema.Builder schema = Schema.newBuilder();
    for (Field field : fields) {
      schema.column(
          field.name, field.part == Part.VALUE ? field.type.nullable() : field.type.notNull());
    }
    schema.watermark(Part.WINDOW_END.label(), "SOURCE_WATERMARK()");
    return tables.fromDataStream(rows, schema.build());
  }

  /** A value of NaN becomes NULL. */
  Row row(RowKind kind, String node, Measure metric, double value, long windowEnd) {
    Row row = new Row(kind, fields.size());
    for (int i = 0; i < fields.size(); i++) {
      LogicalType type = fields.get(i).logical();
      row.setField(
          i,
          switch (fields.get(i).part) {
            case NODE -> type.is(CHARACTER_STRING) ? node : wholeNumber(node, type);
            case METRIC -> metric.label();
            case VALUE -> Double.isNaN(value) ? null : number(value, type);
            case WINDOW_END -> time(Instant.ofEpochMilli(windowEnd), type);
          });
    }
    return row;
  }

  private List<String> key() {
    return fields.stream()
        .filter(field -> field.part == Part.NODE || field.part == Part.METRIC)
        .map(Field::name)
        .toList();
  }

  private Schema.Builder schema() {
    Schema.Builder schema = Schema.newBuilder();
    for (Field field : fields) {
      schema.column(field.name, key().contains(field.name) ? field.type.notNull() : field.type);
    }
    return schema;
  }

  private static TypeInformation<?> javaType(Field field) {
    return switch (field.logical().getTypeRoot()) {
      case INTEGER -> Types.INT;
      case BIGINT -> Types.LONG;
      case FLOAT -> Types.FLOAT;
      case DOUBLE -> Types.DOUBLE;
      case DECIMAL -> Types.BIG_DEC;
      case TIMESTAMP_WITHOUT_TIME_ZONE -> Types.LOCAL_DATE_TIME;
      case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> Types.INSTANT;
      default -> Types.STRING;
    };
  }

  /** 007 is refused, since it would share its row with 7. */
  private Object wholeNumber(String node, LogicalType type) {
    if (node.matches("0|-?[1-9]\\d{0,18}")) {
      BigInteger number = new BigInteger(node);
      if (type.is(LogicalTypeRoot.INTEGER) && number.bitLength() < Integer.SIZE) {
        return number.intValue();
      }
      if (type.is(LogicalTypeRoot.BIGINT) && number.bitLength() < Long.SIZE) {
        return number.longValue();
      }
    }
    throw misfit("the node " + Excerpt.quoted(node), type, "STRING");
  }

  private Object number(double value, LogicalType type) {
    if (type instanceof DecimalType decimal) {
      BigDecimal rounded =
          BigDecimal.valueOf(value).setScale(decimal.getScale(), RoundingMode.HALF_UP);
      if (rounded.precision() <= decimal.getPrecision()) {
        return rounded;
      }
    } else if (type.is(LogicalTypeRoot.DOUBLE)) {
      return value;
    } else if (Float.isFinite((float) value)) {
      return (float) value;
    }
    throw misfit("the score " + value, type, "DOUBLE");
  }

  private Object time(Instant end, LogicalType type) {
    return switch (type.getTypeRoot()) {
      case TIMESTAMP_WITHOUT_TIME_ZONE -> LocalDateTime.ofInstant(end, zone);
      case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> end;
      case BIGINT -> end.toEpochMilli();
      default -> end.toString();
    };
  }

  private BadInputException misfit(String what, LogicalType type, String better) {
    return new BadInputException(
        "%s: %s does not fit %s; declare its column as %s"
            .formatted(table, what, type.asSummaryString(), better));
  }
}
