package io.centralitystream.cli;

import io.centralitystream.records.WindowSummary;
import java.util.Locale;
import java.util.Map;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.Collector;
import org.slf4j.LoggerFactory;

/** Says which engine repairs the windows whenever that changes: in the log, and in a gauge. */
final class EngineWatch extends RichFlatMapFunction<WindowSummary, Void> {
  static final String GAUGE = "engineNote";
  private static final long serialVersionUID = 1L;
  private static final Map<String, String> TRAITS =
      Map.of(
          "rows", "keeps the distances from every source",
          "lean", "needs memory only in proportion to the graph",
          "sample", "estimates from a sample of the sources");

  private String engine = "";
  private volatile String note = "";

  static void attach(DataStream<WindowSummary> windows) {
    windows.flatMap(new EngineWatch(), Types.VOID).name("Engine").uid("engine").setParallelism(1);
  }

  @Override
  public void open(OpenContext context) {
    getRuntimeContext().getMetricGroup().gauge(GAUGE, (Gauge<String>) () -> note);
  }

  @Override
  public void flatMap(WindowSummary window, Collector<Void> unused) {
    String used = window.strategy().split("-", 2)[0];
    if (TRAITS.containsKey(used) && !used.equals(engine)) {
      note =
          String.format(
              Locale.ROOT,
              "Engine at %,d nodes: %s, which %s.",
              window.nodes(),
              used,
              TRAITS.get(used));
      engine = used;
      LoggerFactory.getLogger(EngineWatch.class).info(note);
    }
  }
}
