package io.centralitystream.bench;

import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.GraphLimitException;
import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.api.CentralityOptions.Engine;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.paths.Filter;
import io.centralitystream.paths.Needs;
import io.centralitystream.paths.RowStore;
import io.centralitystream.paths.ShardPlace;
import io.centralitystream.metrics.Centrality;
import io.centralitystream.metrics.GraphTotals;
import io.centralitystream.metrics.LaplacianPartition;
import io.centralitystream.metrics.LaplacianRefresh;
import io.centralitystream.metrics.NodeSums;
import io.centralitystream.metrics.PathReport;
import io.centralitystream.metrics.PathShard;
import io.centralitystream.metrics.Sum;
import io.centralitystream.metrics.SumChanges;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EdgeChanges;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.FinalScores;
import io.centralitystream.records.ResultStreams;
import io.centralitystream.records.WindowSummary;
import io.centralitystream.records.EdgeEventType;
import io.centralitystream.cli.Embedded;
import io.centralitystream.cli.ExtraCommand;
import io.centralitystream.cli.GraphFlags;
import io.centralitystream.cli.InputFlags;
import io.centralitystream.cli.Terminal;
import io.centralitystream.file.FileInput;
import io.centralitystream.format.InputOptions;
import io.centralitystream.folder.FolderOutput;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.pipeline.CentralityPipeline;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Semaphore;
import java.util.ArrayList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.EnumSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.Queue;
import java.util.HashSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.builder.GraphTypeBuilder;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.alg.scoring.BetweennessCentrality;
import org.jgrapht.alg.interfaces.ShortestPathAlgorithm;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.Model.CommandSpec;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.api.common.functions.FilterFunction;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.util.Collector;
import org.apache.flink.util.FileUtils;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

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

  static void measure(Jobs jobs, Table table) throws Exception {
    UNSENT.addAll(jobs.windows());
    MILLIS.clear();
    TURN.drainPermits();
    StreamExecutionEnvironment env = jobs.environment();
    DataStream<EdgeEvent> events =
        env.fromSequence(0, UNSENT.size() - 1L).setParallelism(1)
            .flatMap(Latency::send, EdgeEventType.TYPE).setParallelism(1)
            .assignTimestampsAndWatermarks(WatermarkStrategy.forGenerator(context -> new Closer()));
    // The windows are net changes already, so nothing may add up or expire.
    CentralityOptions options = jobs.options().withWindow(Duration.ofSeconds(1)).withRepeat(CentralityOptions.Repeat.REPLACE);
    if (options.edgeTtlMillis() > 0) {
      options = options.withEdgeTtl(Duration.ofSeconds(UNSENT.size()));
    }
    Jobs.tap(CentralityPipeline.build(events, options).windows(), Latency::received);
    env.execute("bench");
    double[] millis = MILLIS.stream().skip(Math.min(1, MILLIS.size() - 1)).mapToDouble(value -> value).sorted().toArray();
    table.heading("From a window's close to its scores, over %,d windows:", millis.length);
    table.row("median", "%,12.1f ms", millis[millis.length / 2]);
    table.row("99th percentile", "%,12.1f ms", millis[(int) Math.ceil(0.99 * millis.length) - 1]);
    table.row("longest", "%,12.1f ms", millis[millis.length - 1]);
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
