package io.centralitystream.cli.run;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.console.TopTable;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.records.FinalScores;
import io.centralitystream.records.Rejected;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.co.RichCoFlatMapFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * Hands the top scores, the listed nodes that are absent, and the number of rejected records to the
 * client, as accumulators. All are in checkpoints too, so a resumed run ends with the summary of
 * the whole.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class SummaryCollector
    extends RichCoFlatMapFunction<Tuple2<String, String>, Rejected, Void>
    implements CheckpointedFunction {
  static final String TOP_TABLE = "topTable";
  static final String ABSENT_NODES = "absentNodes";
  static final String REJECTED = "rejectedRecords";
  static final String COMMONEST_REJECTION = "commonestRejection";
  private static final int ABSENT_NODES_NAMED = 10;

  /**
   * If not, final scores are those of one run with {@code --once}, and mean nothing to the next.
   */
  private final boolean bounded;

  private final ListAccumulator<String> absent = new ListAccumulator<>();
  private final ListAccumulator<String> table = new ListAccumulator<>();
  private final ListAccumulator<String> commonest = new ListAccumulator<>();
  private final LongCounter rejected = new LongCounter();
  private transient ListState<String> storedTable;
  private transient ListState<String> storedAbsent;
  private transient ListState<Long> storedRejected;
  private transient ListState<Tuple3<String, String, Long>> storedReasons;
  private transient RejectionTally reasons;
  private transient volatile String commonestText;

  private SummaryCollector(boolean bounded) {
    this.bounded = bounded;
  }

  public static void attach(
      DataStream<FinalScores> scores,
      DataStream<Rejected> rejected,
      CentralityOptions options,
      boolean bounded) {
    // This is chained to the scores' source, so only text is serialized, and not every score.
    scores
        .flatMap(
            new TopScores(options), Types.<Tuple2<String, String>>TUPLE(Types.STRING, Types.STRING))
        .name("Top scores")
        .uid("top-scores")
        .setParallelism(1)
        .connect(rejected)
        .flatMap(new SummaryCollector(bounded), Types.VOID)
        .name("Summary")
        .uid("summary")
        .setParallelism(1);
  }

  /** Gives the top table and the note on absent nodes. A restore brings all pieces again. */
  private static final class TopScores
      implements FlatMapFunction<FinalScores, Tuple2<String, String>> {

    private final CentralityOptions options;
    private final Set<String> absent;
    private transient @Nullable TopTable table;

    TopScores(CentralityOptions options) {
      this.options = options;
      absent = new LinkedHashSet<>(options.nodes());
    }

    @Override
    public void flatMap(FinalScores piece, Collector<Tuple2<String, String>> out) {
      if (table == null) {
        table = new TopTable(piece);
      } else {
        table.add(piece);
      }
      Stream.of(piece.nodes()).forEach(absent::remove);
      if (piece.last()) {
        out.collect(Tuple2.of(table.render(options), absentNodes(absent)));
      }
    }
  }

  /** A note on the listed nodes that the final graph lacks, or nothing. */
  private static String absentNodes(Set<String> absent) {
    if (absent.isEmpty()) {
      return "";
    }
    return "The graph at the end lacks %s of --nodes: %s%s"
        .formatted(
            Terminal.count(absent.size(), "node"),
            absent.stream()
                .limit(ABSENT_NODES_NAMED)
                .map(Excerpt::quoted)
                .collect(Collectors.joining(", ")),
            absent.size() > ABSENT_NODES_NAMED ? ", ..." : ".");
  }

  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    var store = context.getOperatorStateStore();
    storedTable = store.getListState(new ListStateDescriptor<>("table-v1", Types.STRING));
    storedAbsent = store.getListState(new ListStateDescriptor<>("absent-v1", Types.STRING));
    storedRejected = store.getListState(new ListStateDescriptor<>("rejected-v1", Types.LONG));
    storedTable.get().forEach(table::add);
    storedAbsent.get().forEach(absent::add);
    storedRejected.get().forEach(rejected::add);
    storedReasons =
        store.getListState(
            new ListStateDescriptor<>(
                "reasons-v1",
                Types.<Tuple3<String, String, Long>>TUPLE(Types.STRING, Types.STRING, Types.LONG)));
    reasons = new RejectionTally();
    storedReasons.get().forEach(kind -> reasons.add(kind.f0, kind.f1, kind.f2));
    showCommonest();
  }

  @Override
  public void open(OpenContext context) {
    getRuntimeContext().addAccumulator(TOP_TABLE, table);
    getRuntimeContext().addAccumulator(ABSENT_NODES, absent);
    getRuntimeContext().addAccumulator(REJECTED, rejected);
    getRuntimeContext().addAccumulator(COMMONEST_REJECTION, commonest);
    MetricGroup metrics = getRuntimeContext().getMetricGroup();
    metrics.gauge(REJECTED, (Gauge<Long>) rejected::getLocalValue);
    metrics.gauge(COMMONEST_REJECTION, (Gauge<String>) () -> commonestText);
  }

  @Override
  public void flatMap1(Tuple2<String, String> tableAndNote, Collector<Void> unused) {
    table.resetLocal();
    table.add(tableAndNote.f0);
    absent.resetLocal();
    absent.add(tableAndNote.f1);
  }

  @Override
  public void flatMap2(Rejected record, Collector<Void> unused) {
    reasons.add(record.origin(), record.reason(), 1);
    rejected.add(1L);
    showCommonest();
  }

  private void showCommonest() {
    commonestText = reasons.commonest().orElse("");
    commonest.resetLocal();
    if (!commonestText.isEmpty()) {
      commonest.add(commonestText);
    }
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    storedTable.update(bounded ? table.getLocalValue() : List.of());
    storedAbsent.update(bounded ? absent.getLocalValue() : List.of());
    storedRejected.update(List.of(rejected.getLocalValue()));
    storedReasons.update(reasons.entries());
  }
}
