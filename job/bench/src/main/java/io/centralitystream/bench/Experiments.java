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
import java.util.Arrays;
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

/** The smaller measurements, each of which varies one thing. */
record Experiments(Jobs jobs, Table table) {
  private static final int TOP = 100;
  private static final List<Integer> SAMPLE_SIZES = List.of(64, 256, 1024, 2048, 4096);

  /** The lean engine with all filters, and with each one off. */
  void filters() throws Exception {
    CentralityOptions lean = jobs.options().withEngine(Engine.LEAN);
    History history = new History(lean.directed());
    List<GraphDelta> deltas = jobs.windows().stream().map(history::apply).toList();
    GraphDelta.Arrivals nodes = history.whole().arrivals();
    Kernel warm = new Kernel(lean);
    replay(warm, deltas);
    double all = replay(new Kernel(lean), deltas);
    table.heading("The lean engine on one thread. Mean time for a window after the first:");
    table.row("all filters", "%,12.3f ms", all);
    for (Filter filter : Filter.values()) {
      Kernel without = new Kernel(lean, EnumSet.complementOf(EnumSet.of(filter)));
      double millis = replay(without, deltas);
      String label = "without " + BenchCommand.label(filter);
      warm.scores(nodes).requireAgreement(without.scores(nodes), "the engine " + label);
      table.row(label, "%,12.3f ms   %.2f times", millis, millis / all);
    }
    table.heading("All agree.");
  }

  /** The job, for graphs that are too large to recompute. */
  void job() throws Exception {
    Jobs.Run run = jobs.run();
    table.heading("The Flink job, over %,d windows:", run.windows());
    table.row("in all", "%,12.1f s", run.seconds());
    table.row("each window after the first", "%,12.3f ms", run.millisPerWindow());
  }

  /** The job beside one that only parses its input. */
  void throughput() throws Exception {
    double whole = jobs.run().seconds();
    double parsing = jobs.parseOnly();
    table.heading("Wall time of a Flink job:");
    table.row("parsing only", "%,12.1f s", parsing);
    table.row("the whole job", "%,12.1f s   %.2f times", whole, whole / parsing);
  }

  /** The job with checkpoints every 30 s, and with only the one at its end. */
  void checkpoints() throws Exception {
    double with = jobs.withCheckpointsEvery(Duration.ofSeconds(30)).run().seconds();
    double without = jobs.withCheckpointsEvery(Duration.ofDays(365)).run().seconds();
    table.heading("Wall time of the job:");
    table.row("one checkpoint, at the end", "%,12.1f s", without);
    table.row("a checkpoint every 30 s", "%,12.1f s   %+.1f%%", with, 100 * (with / without - 1));
  }

  /** The estimates of the last graph against its exact scores. */
  void sample() throws Exception {
    CentralityOptions options = jobs.options().withNormalize(true).withMetrics(Set.of(Metric.CLOSENESS, Metric.HARMONIC, Metric.BETWEENNESS));
    History history = new History(options.directed());
    jobs.windows().forEach(history::apply);
    GraphDelta whole = history.whole();
    Scores exact = scores(options, whole);
    table.heading("Estimates for %,d nodes. An error is Σ |estimate − exact| / Σ exact.", exact.nodes().length);
    table.row("sources", "%9s %9s %12s   top %d by betweenness", "closeness", "harmonic", "betweenness", TOP);
    for (int size : SAMPLE_SIZES) {
      Scores estimates = scores(options.withSample(size, 0), whole);
      Set<Integer> shared = top(exact);
      shared.retainAll(top(estimates));
      table.row(Integer.toString(size), "%8.2f%% %8.2f%% %11.2f%%   %d found",
          error(exact, estimates, Metric.CLOSENESS), error(exact, estimates, Metric.HARMONIC), error(exact, estimates, Metric.BETWEENNESS), shared.size());
    }
  }

  private static Scores scores(CentralityOptions options, GraphDelta whole) {
    Kernel kernel = new Kernel(options);
    kernel.apply(whole);
    return kernel.scores(whole.arrivals());
  }

  private static double error(Scores exact, Scores estimates, Metric metric) {
    double[] right = exact.column(metric);
    double[] found = estimates.column(metric);
    double off = IntStream.range(0, right.length).mapToDouble(i -> Math.abs(found[i] - right[i])).sum();
    return off == 0 ? 0 : 100 * off / Arrays.stream(right).sum();
  }

  private static Set<Integer> top(Scores scores) {
    double[] column = scores.column(Metric.BETWEENNESS);
    return IntStream.range(0, column.length).boxed().sorted(Comparator.comparingDouble(row -> -column[row])).limit(TOP).collect(Collectors.toCollection(HashSet::new));
  }

  private static double replay(Kernel kernel, List<GraphDelta> deltas) {
    double first = kernel.apply(deltas.get(0));
    return deltas.stream().skip(1).mapToDouble(kernel::apply).average().orElse(first);
  }
}
