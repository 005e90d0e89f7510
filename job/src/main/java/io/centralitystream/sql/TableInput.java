package io.centralitystream.sql;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEventType;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Role;
import io.centralitystream.pipeline.runtime.KeyGroups;
import io.centralitystream.pipeline.runtime.Wiring;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EventStreams;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.operators.InputFormatOperatorFactory;
import org.apache.flink.streaming.api.transformations.LegacySourceTransformation;
import org.apache.flink.streaming.api.transformations.SourceTransformation;
import org.apache.flink.table.api.Expressions;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.types.Row;

/**
 * Turns a table into edge events. Only a table with updates or deletes has the last stage.
 *
 * <pre>
 * the planner's operators → RowReader → TableClockOperator → EdgeKeeper
 * </pre>
 */
record TableInput(
    StreamTableEnvironment tables, Table table, TableReading reading, CentralityOptions options) {
  /** Plans a query to find out. That leaves operators in the environment, so use a spare one. */
  static boolean isBounded(StreamTableEnvironment tables, Table table) {
    String column = table.getResolvedSchema().getColumnNames().get(0);
    DataStream<Row> rows = tables.toChangelogStream(table.select(Expressions.$(column)));
    markScansBounded(rows);
    return !Wiring.isUnbounded(rows);
  }

  /** What each column is taken for. Like {@link #isBounded}, it may plan a query. */
  String describe() {
    EdgeColumns columns = EdgeColumns.of(table.getResolvedSchema(), reading, options);
    List<String> unused = new ArrayList<>(table.getResolvedSchema().getColumnNames());
    columns.roles().values().forEach(column -> unused.remove(columns.names().get(column)));
    String text = columns.inWords();
    List<String> ops = columns.perhapsOps().stream().map(columns.names()::get).toList();
    if (!ops.isEmpty() && !plan(columns.selectFrom(table)).changelog()) {
      unused.removeAll(ops);
      text +=
          ", op = %s where it holds a word such as delete (--columns op=_ makes every row an addition)"
              .formatted(HeaderNames.listed(ops));
    }
    return unused.isEmpty() ? text : text + "; left out: " + HeaderNames.listed(unused);
  }

  EventStreams events(String name) {
    EdgeColumns columns = EdgeColumns.of(table.getResolvedSchema(), reading, options);
    Table selected = columns.selectFrom(table);
    Planned planned = PlannedUids.plan(tables.getConfig(), () -> plan(selected));
    DataStream<Row> rows = planned.rows();
    PlannedUids.pin(name + "-table", List.of(rows.getTransformation()));
    markScansBounded(rows);
    boolean bounded = !Wiring.isUnbounded(rows);
    if (!bounded && options.windowMillis() == 0) {
      throw new BadInputException(
          "an unbounded table never closes its only window; set one with withWindow");
    }
    if (planned.changelog() && columns.has(Role.OP) && statesOp()) {
      throw new BadInputException(
          reading.name() + " has updates or deletes, which are its ops; leave op out of --columns");
    }
    ZoneId zone = tables.getConfig().getLocalTimeZone();
    RowReader reader = new RowReader(columns, reading, options, zone, planned.changelog(), bounded);
    TableClockOperator clock =
        new TableClockOperator(
            reading, options, bounded, columns.hasWatermarks(), bounded && cannotResume(rows));
    SingleOutputStreamOperator<TableRecord> records =
        Wiring.chain(rows, "Table rows", TableRecord.TYPE, reader)
            .uid(name + "-table-rows")
            .global()
            .transform("Table clock", TableRecord.TYPE, clock)
            .uid(name + "-table-clock")
            .forceNonParallel();
    return new EventStreams(
        planned.changelog() ? keepEdges(records, columns, name) : unwrap(records, name),
        records.getSideOutput(TableClockOperator.REJECTED));
  }

  /** The planner's word for a consumer that takes no updates or deletes. */
  static boolean refusesChanges(TableException failure) {
    return String.valueOf(failure.getMessage()).contains("doesn't support consuming");
  }

  private record Planned(DataStream<Row> rows, boolean changelog) {}

  /** No public method tells whether a table has updates, so this asks for one without. */
  private Planned plan(Table selected) {
    try {
      return new Planned(tables.toDataStream(selected), false);
    } catch (TableException e) {
      if (!refusesChanges(e)) {
        throw e;
      }
      return new Planned(
          tables.toChangelogStream(selected, Schema.newBuilder().build(), ChangelogMode.all()),
          true);
    }
  }

  private boolean statesOp() {
    Columns stated = reading.input().columns();
    return stated.names().containsKey(Role.OP) || stated.places().containsKey(Role.OP);
  }

  private DataStream<EdgeEvent> keepEdges(
      DataStream<TableRecord> records, EdgeColumns columns, String name) {
    boolean directed = options.directed();
    int slots = records.getExecutionEnvironment().getParallelism();
    return records
        .keyBy(record -> EdgeKeeper.pairOf(record, directed), EdgeKeeper.PAIR)
        .process(new EdgeKeeper(options, columns.keyed()), EdgeEventType.TYPE)
        .name("Table edges")
        .uid(name + "-table-edges")
        .setMaxParallelism(KeyGroups.COUNT)
        .setParallelism(Math.max(1, Math.min(slots, KeyGroups.COUNT)));
  }

  private static DataStream<EdgeEvent> unwrap(DataStream<TableRecord> records, String name) {
    return records
        .map(record -> ((TableRecord.RowChange) record).event(), EdgeEventType.TYPE)
        .name("Table events")
        .uid(name + "-table-events")
        .forceNonParallel();
  }

  /** The planner calls a JDBC scan and a VALUES clause unbounded, although they end. */
  private static void markScansBounded(DataStream<Row> rows) {
    for (Transformation<?> step : rows.getTransformation().getTransitivePredecessors()) {
      if (isScan(step)) {
        ((LegacySourceTransformation<?>) step).setBoundedness(Boundedness.BOUNDED);
      }
    }
  }

  /** A restored scan repeats its rows, and a restored Kafka source never finds its end. */
  private static boolean cannotResume(DataStream<Row> rows) {
    return rows.getTransformation().getTransitivePredecessors().stream()
        .anyMatch(
            step ->
                isScan(step)
                    || (step instanceof SourceTransformation<?, ?, ?> source
                        && source.getSource() instanceof KafkaSource<?>));
  }

  private static boolean isScan(Transformation<?> step) {
    return step instanceof LegacySourceTransformation<?> source
        && source.getOperatorFactory() instanceof InputFormatOperatorFactory<?>;
  }
}
