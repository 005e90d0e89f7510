package io.centralitystream.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.Metric;
import io.centralitystream.api.Radius;
import io.centralitystream.api.ScoreUpdate;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.testutils.MiniClusterResourceConfiguration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.api.config.ExecutionConfigOptions;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The public method, on a real planner. */
class CentralityTableTest {
  @RegisterExtension
  static final MiniClusterExtension FLINK =
      new MiniClusterExtension(
          new MiniClusterResourceConfiguration.Builder()
              .setConfiguration(
                  Configuration.fromMap(
                      Map.of(
                          "heartbeat.timeout", "10min",
                          "rest.bind-address", "127.0.0.1",
                          "jobmanager.bind-host", "127.0.0.1",
                          "taskmanager.bind-host", "127.0.0.1")))
              .setNumberSlotsPerTaskManager(3)
              .build());

  private static final CentralityOptions DEGREE =
      CentralityOptions.defaults()
          .withMetrics(List.of(Metric.DEGREE))
          .withWeights(Weights.STRENGTH);
  private static final Duration WINDOW = Duration.ofMillis(Changelog.WINDOW);

  private StreamExecutionEnvironment env;
  private StreamTableEnvironment tables;

  @BeforeEach
  void connect() {
    env =
        StreamExecutionEnvironment.getExecutionEnvironment(
            Configuration.fromMap(
                Map.of("pipeline.generic-types", "false", "parallelism.default", "3")));
    tables = StreamTableEnvironment.create(env);
  }

  @ParameterizedTest
  @CsvSource({
    "REPLACE, false, 0, false, false",
    "SUM, false, 0, true, false",
    "MIN, true, 0, true, true",
    "MAX, false, 4500, false, true",
    "SUM, true, 6000, true, false",
    "REPLACE, false, 3000, true, true"
  })
  void everyWindowHasTheEdgesOfTheRowsThatLive(
      Repeat repeat, boolean directed, long ttl, boolean oldTimes, boolean keyed) throws Exception {
    CentralityOptions options = DEGREE.withWindow(WINDOW).withRepeat(repeat).withDirected(directed);
    options = ttl == 0 ? options : options.withEdgeTtl(Duration.ofMillis(ttl));
    Changelog changes = new Changelog(Long.getLong("seed", 1) + ttl + repeat.ordinal(), oldTimes);
    List<Row> scores =
        collect(
            CentralityTable.scores(
                tables,
                payments(changes.rows, keyed),
                options.withEmit(CentralityOptions.Emit.ALL)));
    NavigableMap<Long, Map<String, Double>> windows = new TreeMap<>();
    for (Row row : scores) {
      if (row.getKind() == RowKind.INSERT || row.getKind() == RowKind.UPDATE_AFTER) {
        windows
            .computeIfAbsent(
                row.<Instant>getFieldAs("window_end").toEpochMilli(), end -> new HashMap<>())
            .put(row.getFieldAs("node"), row.getFieldAs("value"));
      }
    }
    for (long end = Changelog.WINDOW; end <= changes.lastWindowEnd(); end += Changelog.WINDOW) {
      Map<String, Double> expected = changes.degrees(end, options);
      if (expected.isEmpty()) {
        assertThat(windows).doesNotContainKey(end);
      } else {
        assertThat(windows.floorEntry(end).getValue()).as("at %d", end).isEqualTo(expected);
      }
    }
    assertThat(windows.lastKey()).isLessThanOrEqualTo(changes.lastWindowEnd());
    assertThat(fold(scores)).isEqualTo(changes.degrees(changes.lastWindowEnd(), options));
  }

  @Test
  void changesThatComeTwiceCountOnceInATableWithAKey() throws Exception {
    Changelog changes = new Changelog(7, false);
    List<Row> twice = new ArrayList<>(changes.rows.subList(0, 70));
    twice.addAll(changes.rows.subList(20, changes.rows.size()));
    CentralityOptions options = DEGREE.withRepeat(Repeat.SUM).withEdgeTtl(Duration.ofSeconds(30));
    assertThat(fold(collect(CentralityTable.scores(tables, payments(twice, true), options))))
        .isNotEmpty()
        .isEqualTo(changes.degrees(changes.lastWindowEnd(), options));
  }

  @Test
  void anUpsertMovesItsEdgeAndTheTopDropsWhomItDisplaces() throws Exception {
    List<Row> upserts =
        List.of(
            new Changelog.Payment(1, 1, 2, 5, 0).as(RowKind.UPDATE_AFTER, 0),
            new Changelog.Payment(2, 2, 3, 1, 0).as(RowKind.UPDATE_AFTER, 0),
            new Changelog.Payment(1, 3, 4, 5, 0).as(RowKind.UPDATE_AFTER, 1000));
    Table edges =
        tables.fromChangelogStream(stream(upserts), keyedBy("id"), ChangelogMode.upsert());
    assertThat(
            collect(
                CentralityTable.scores(tables, edges, DEGREE.withWindow(WINDOW).withEmitTop(1))))
        .extracting(
            row -> row.getKind().shortString() + row.getField("node") + "=" + row.getField("value"))
        .containsExactly("+I2=6.0", "+I3=6.0", "-D2=6.0");
  }

  @Test
  void theUidsDependNeitherOnTheParallelismNorOnEarlierPlans() {
    for (int parallelism : new int[] {1, 3}) {
      env.setParallelism(parallelism);
      tables.createTemporaryView(
          "payments" + parallelism, payments(new Changelog(1, false).rows, false));
      Table edges =
          tables.sqlQuery(
              "SELECT payer, payee, SUM(amount) AS weight FROM payments%d GROUP BY payer, payee"
                  .formatted(parallelism));
      CentralityTable.scores(tables, edges, DEGREE, "money");
      assertThat(env.getStreamGraph().getStreamNodes())
          .extracting(StreamNode::getTransformationUID)
          .contains(
              "money-table-group-aggregate-1",
              "money-table-rows",
              "money-table-clock",
              "money-table-edges",
              "money-table-scores")
          .noneMatch(uid -> uid != null && uid.startsWith("planned"));
    }
    assertThat(tables.getConfig().get(ExecutionConfigOptions.TABLE_EXEC_UID_GENERATION))
        .isEqualTo(ExecutionConfigOptions.UidGeneration.PLAN_ONLY);
  }

  @Test
  void aTableThatCannotBeReadIsRefused() {
    Table arrays = tables.sqlQuery("SELECT ARRAY[1] AS source, 2 AS target, 1 AS weight");
    assertThatThrownBy(() -> CentralityTable.scores(tables, arrays, DEGREE))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("'source' is ARRAY")
        .hasMessageContaining("select the columns as source")
        .hasMessageNotContaining("--");
    tables.executeSql(
        "CREATE TABLE endless (src INT, dst INT, w INT) WITH ('connector' = 'datagen')");
    assertThatThrownBy(() -> CentralityTable.scores(tables, tables.from("endless"), DEGREE))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("withWindow");
  }

  @Test
  void eachRadiusIsAMetricOfItsOwn() throws Exception {
    Table path = tables.sqlQuery("SELECT * FROM (VALUES (1, 2), (2, 3)) AS path (source, target)");
    CentralityOptions options =
        CentralityOptions.defaults()
            .withMetrics(List.of(Metric.REACH))
            .withRadii(List.of(new Radius("1"), Radius.ALL));
    assertThat(collect(CentralityTable.scores(tables, path, options)))
        .filteredOn(row -> "1".equals(row.getField("node")))
        .map(
            row ->
                row.getKind().shortString() + row.getField("metric") + "=" + row.getField("value"))
        .containsExactlyInAnyOrder("+Ireach_1=1.0", "+Ireach=2.0");
  }

  /** b lies between ever more pairs until it has lost its edges, and c rises over two hours. */
  @Test
  void theManualsQueriesFindTheRisesAndTheScoreAtEachEventsTime() throws Exception {
    List<Row> payments =
        Stream.of("a b 0", "b c 1", "b d 30", "b a 31", "c e 100", "b x 400", "b y 410")
            .map(payment -> payment.split(" "))
            .map(
                cells ->
                    Row.of(
                        cells[0],
                        cells[1],
                        Instant.ofEpochSecond(60L * Integer.parseInt(cells[2]))))
            .toList();
    Schema timed =
        Schema.newBuilder()
            .column("source", "STRING")
            .column("target", "STRING")
            .column("time", "TIMESTAMP_LTZ(3)")
            .watermark("time", "`time` - INTERVAL '1' SECOND")
            .build();
    CentralityOptions options =
        CentralityOptions.defaults()
            .withWindow(Duration.ofMinutes(1))
            .withEdgeTtl(Duration.ofHours(3));
    Map<String, List<String>> found = new HashMap<>();
    String page = Files.readString(Path.of("../docs/cluster.md"));
    for (String view : List.of("alert", "scored")) {
      connect();
      env.setParallelism(1);
      tables.createTemporaryView(
          "payments",
          env.fromData(
              payments,
              Types.ROW_NAMED(
                  new String[] {"source", "target", "time"},
                  Types.STRING,
                  Types.STRING,
                  Types.INSTANT)),
          timed);
      tables.createTemporaryView(
          "history", CentralityTable.history(tables, tables.from("payments"), options));
      Pattern.compile("(?s)-- Flink\n(.*?);\n```")
          .matcher(page)
          .results()
          .flatMap(block -> Stream.of(block.group(1).split(";")))
          .forEach(tables::executeSql);
      found.put(
          view,
          collect(tables.from(view)).stream()
              .map(row -> row.getField(0) + "=" + row.getField(row.getArity() - 1))
              .toList());
    }
    assertThat(found.get("alert")).containsExactlyInAnyOrder("b=3.0", "b=2.0", "c=3.0");
    assertThat(found.get("scored"))
        .containsExactlyInAnyOrder("a=null", "b=0.0", "b=1.0", "b=3.0", "c=0.0", "b=null", "b=0.0");
  }

  private Table payments(List<Row> rows, boolean keyed) {
    Schema schema = keyed ? keyedBy("id") : Schema.newBuilder().build();
    return tables.fromChangelogStream(stream(rows), schema, ChangelogMode.all());
  }

  private static Schema keyedBy(String column) {
    return Schema.newBuilder().primaryKey(column).build();
  }

  private DataStream<Row> stream(List<Row> rows) {
    String[] names = {"id", "payer", "payee", "amount", "changed"};
    return env.fromData(
        rows,
        Types.ROW_NAMED(names, Types.LONG, Types.INT, Types.INT, Types.DOUBLE, Types.INSTANT));
  }

  private List<Row> collect(Table scores) throws Exception {
    return tables.toChangelogStream(scores).executeAndCollect(100_000);
  }

  /** Fails unless each retraction repeats the row that it removes. */
  private static Map<String, Double> fold(List<Row> changes) {
    Map<String, Double> scores = new HashMap<>();
    for (Row row : changes) {
      if (row.getKind() == RowKind.DELETE || row.getKind() == RowKind.UPDATE_BEFORE) {
        assertThat(scores.remove(row.<String>getFieldAs("node"))).isEqualTo(row.getField("value"));
      } else {
        assertThat(scores.put(row.getFieldAs("node"), row.getFieldAs("value"))).isNull();
      }
    }
    return scores;
  }

  @Test
  void aStreamOfUpdatesBecomesATableWithTheirFields() throws Exception {
    Table scores = tables.fromDataStream(env.fromData(new ScoreUpdate(9, "a", Metric.DEGREE, 2)));
    assertThat(scores.getResolvedSchema().getColumnNames())
        .containsExactly("windowEnd", "node", "metric", "value");
    tables.createTemporaryView("scores", scores);
    try (var rows =
        tables
            .executeSql("SELECT windowEnd, node, CAST(metric AS STRING), `value` FROM scores")
            .collect()) {
      assertThat(rows.next()).isEqualTo(Row.of(9L, "a", "DEGREE", 2.0));
    }
  }
}
