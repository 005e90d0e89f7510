package io.centralitystream.bench;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEventType;
import io.centralitystream.pipeline.CentralityPipeline;
import io.centralitystream.records.EdgeChanges;
import io.centralitystream.records.ResultStreams;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource;
import org.apache.flink.api.connector.source.lib.util.IteratorSourceReader;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.flink.util.NumberSequenceIterator;
import org.jspecify.annotations.Nullable;

/**
 * Feeds the job one window at a time, and times each from the watermark that closes it to its last
 * result, and to its commit. A window is sent a little after the one before has left the job, as on
 * a stream that it keeps up with.
 */
final class Latency {
  private static final long PAUSE_MILLIS = 20;

  /** An output has thousands of rows to take for each window, on the same cores. */
  private static final long PAUSE_FOR_AN_OUTPUT_MILLIS = 200;

  // The job runs in this JVM.
  private static final Queue<List<EdgeChanges>> UNSENT = new ConcurrentLinkedQueue<>();
  private static final List<Long> CLOSED_AT = new CopyOnWriteArrayList<>();
  private static final List<Long> LEFT_AT = new CopyOnWriteArrayList<>();
  private static volatile CompletableFuture<Void> turn = new CompletableFuture<>();

  private Latency() {}

  /** {@code output} is null to time only the job. */
  static void measure(Jobs jobs, @Nullable CommitWatch output, FigureTable table) throws Exception {
    UNSENT.addAll(jobs.windows());
    CLOSED_AT.clear();
    LEFT_AT.clear();
    turn = CompletableFuture.completedFuture(null);
    int windows = UNSENT.size();
    StreamExecutionEnvironment env = jobs.environment();
    // The windows are net changes already, so nothing may add up or expire.
    CentralityOptions options =
        jobs.options()
            .withWindow(Duration.ofSeconds(1))
            .withRepeat(CentralityOptions.Repeat.REPLACE);
    if (options.edgeTtlMillis() > 0) {
      options = options.withEdgeTtl(Duration.ofSeconds(windows));
    }
    ResultStreams results = CentralityPipeline.build(events(env, windows), options);
    long pause = output == null ? PAUSE_MILLIS : PAUSE_FOR_AN_OUTPUT_MILLIS;
    Jobs.tap(results.windows(), window -> received(pause));
    Future<List<Long>> committedAt =
        output == null ? null : output.attach(results, options, windows);
    env.execute("bench");
    show("its scores", LEFT_AT, table);
    if (committedAt != null) {
      show("a reader of committed rows", committedAt.get(), table);
    }
  }

  /** The first window holds the whole graph, and counts only if it is alone. */
  private static void show(String goal, List<Long> reachedAt, FigureTable table) {
    double[] millis =
        IntStream.range(Math.min(1, reachedAt.size() - 1), reachedAt.size())
            .mapToDouble(window -> (reachedAt.get(window) - CLOSED_AT.get(window)) / 1e6)
            .sorted()
            .toArray();
    table.heading("From a window's close to %s, over %,d windows:", goal, millis.length);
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

  private static void send(long second, Collector<EdgeEvent> out) {
    turn = new CompletableFuture<>();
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

  private static boolean received(long pauseMillis) {
    LEFT_AT.add(System.nanoTime());
    turn.completeOnTimeout(null, pauseMillis, TimeUnit.MILLISECONDS);
    return false;
  }

  /** Declares no end, as a topic does: for an input with one, the job flushes less often. */
  private static final class Seconds extends NumberSequenceSource {

    Seconds(int count) {
      super(0, count - 1L);
    }

    @Override
    public Boundedness getBoundedness() {
      return Boundedness.CONTINUOUS_UNBOUNDED;
    }

    /** It waits for its turn without blocking, so that checkpoints go on. */
    @Override
    public SourceReader<Long, NumberSequenceSplit> createReader(SourceReaderContext context) {
      return new IteratorSourceReader<Long, NumberSequenceIterator, NumberSequenceSplit>(context) {
        @Override
        public InputStatus pollNext(ReaderOutput<Long> output) {
          return turn.isDone() ? super.pollNext(output) : InputStatus.NOTHING_AVAILABLE;
        }

        @Override
        public CompletableFuture<Void> isAvailable() {
          return turn.thenCompose(ready -> super.isAvailable());
        }
      };
    }
  }

  private static final class Closer implements WatermarkGenerator<EdgeEvent> {
    @Override
    public void onEvent(EdgeEvent event, long timestamp, WatermarkOutput output) {
      if (event.source().equals(event.target())) {
        CLOSED_AT.add(System.nanoTime());
        output.emitWatermark(new Watermark(event.timeMillis()));
      }
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {}
  }
}
