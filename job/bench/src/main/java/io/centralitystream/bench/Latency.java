package io.centralitystream.bench;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEventType;
import io.centralitystream.pipeline.CentralityPipeline;
import io.centralitystream.records.EdgeChanges;
import io.centralitystream.records.WindowSummary;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;

/**
 * Feeds the job one window at a time, and times each from the watermark that closes it to its last
 * result. A window is sent once the one before is out, as on a stream that the job keeps up with.
 */
final class Latency {
  private static final long PAUSE_MILLIS = 20;

  // The job runs in this JVM.
  private static final Queue<List<EdgeChanges>> UNSENT = new ConcurrentLinkedQueue<>();
  private static final Queue<Double> MILLIS = new ConcurrentLinkedQueue<>();
  private static final Semaphore TURN = new Semaphore(0);
  private static volatile long closedAt;

  private Latency() {}

  static void measure(Jobs jobs, FigureTable table) throws Exception {
    UNSENT.addAll(jobs.windows());
    MILLIS.clear();
    TURN.drainPermits();
    StreamExecutionEnvironment env = jobs.environment();
    DataStream<EdgeEvent> events = events(env, UNSENT.size());
    // The windows are net changes already, so nothing may add up or expire.
    CentralityOptions options =
        jobs.options()
            .withWindow(Duration.ofSeconds(1))
            .withRepeat(CentralityOptions.Repeat.REPLACE);
    if (options.edgeTtlMillis() > 0) {
      options = options.withEdgeTtl(Duration.ofSeconds(UNSENT.size()));
    }
    Jobs.tap(CentralityPipeline.build(events, options).windows(), Latency::received);
    env.execute("bench");
    double[] millis =
        MILLIS.stream()
            .skip(Math.min(1, MILLIS.size() - 1))
            .mapToDouble(value -> value)
            .sorted()
            .toArray();
    table.heading("From a window's close to its scores, over %,d windows:", millis.length);
    table.row("median", "%,12.1f ms", millis[millis.length / 2]);
    table.row("99th percentile", "%,12.1f ms", millis[(int) Math.ceil(0.99 * millis.length) - 1]);
    table.row("longest", "%,12.1f ms", millis[millis.length - 1]);
  }

  static DataStream<EdgeEvent> events(StreamExecutionEnvironment env, int windows) {
    return env.fromSource(new Seconds(windows), WatermarkStrategy.noWatermarks(), "Seconds")
        .setParallelism(1)
        .flatMap(Latency::send, EdgeEventType.TYPE)
        .setParallelism(1)
        .assignTimestampsAndWatermarks(WatermarkStrategy.forGenerator(context -> new Closer()));
  }

  private static void send(long second, Collector<EdgeEvent> out) throws InterruptedException {
    if (second > 0) {
      TURN.acquire();
      Thread.sleep(PAUSE_MILLIS);
    }
    Instant time = Instant.ofEpochSecond(second);
    for (EdgeChanges changes : UNSENT.remove()) {
      for (int i = 0; i < changes.weights().length; i++) {
        double weight = changes.weights()[i];
        out.collect(
            Double.isNaN(weight)
                ? EdgeEvent.remove(changes.sources()[i], changes.targets()[i], time)
                : EdgeEvent.add(changes.sources()[i], changes.targets()[i], weight, time));
      }
    }
    // A self-loop changes nothing, so it can mark the window's last moment.
    out.collect(EdgeEvent.add("end", "end", time.plusMillis(999)));
  }

  private static boolean received(WindowSummary window) {
    MILLIS.add((System.nanoTime() - closedAt) / 1e6);
    TURN.release();
    return false;
  }

  /** Declares no end, as a topic does: for an input with one, the job flushes less often. */
  private static final class Seconds extends NumberSequenceSource {
    private static final long serialVersionUID = 1L;

    Seconds(int count) {
      super(0, count - 1L);
    }

    @Override
    public Boundedness getBoundedness() {
      return Boundedness.CONTINUOUS_UNBOUNDED;
    }
  }

  private static final class Closer implements WatermarkGenerator<EdgeEvent> {
    @Override
    public void onEvent(EdgeEvent event, long timestamp, WatermarkOutput output) {
      if (event.source().equals(event.target())) {
        closedAt = System.nanoTime();
        output.emitWatermark(new Watermark(event.timeMillis()));
      }
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {}
  }
}
