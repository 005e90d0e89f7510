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
import java.util.DoubleSummaryStatistics;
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
 * Times the incremental kernels beside recomputing, and checks that all agree.
 *
 * @param checks how many windows, evenly spread, are recomputed
 */
record Recomputing(Jobs jobs, Set<Filter> filters, int checks, boolean withJgrapht, Table table) {

  void measure() throws Exception {
    CentralityOptions options = jobs.options();
    List<List<EdgeChanges>> windows = jobs.windows();
    Jobs.Run job = jobs.run();
    warmUp(windows);
    History history = new History(options.directed());
    Kernel incremental = new Kernel(options, filters);
    DoubleSummaryStatistics updates = new DoubleSummaryStatistics();
    DoubleSummaryStatistics afresh = new DoubleSummaryStatistics();
    DoubleSummaryStatistics jgrapht = new DoubleSummaryStatistics();
    double worst = 0;
    // The first window only loads the graph, unless it is the only one.
    int first = Math.min(1, windows.size() - 1);
    for (int i = 0; i < windows.size(); i++) {
      double millis = incremental.apply(history.apply(windows.get(i)));
      if (i < first) {
        continue;
      }
      updates.accept(millis);
      if (isChecked(i - first, windows.size() - first)) {
        GraphDelta whole = history.whole();
        Scores scores = incremental.scores(whole.arrivals());
        double afreshMillis = recompute(whole, scores);
        afresh.accept(afreshMillis);
        worst = Math.max(worst, millis / afreshMillis);
        if (withJgrapht) {
          jgrapht.accept(recomputeWithJgrapht(whole, scores));
        }
      }
    }
    GraphDelta last = history.whole();
    incremental.scores(last.arrivals()).requireAgreement(Scores.of(job.scores(), options.metrics(), last.arrivals().names()), "the Flink job");
    table.heading("%,d windows with changes; at the end %,d nodes and %,d edges. Mean time for a window after the first:", windows.size(), last.arrivals().ids().length, last.edges().size());
    table.row("incremental, whole Flink job", "%,12.3f ms   (%.1f s in all)", job.millisPerWindow(), job.seconds());
    table.row("incremental, one thread", "%,12.3f ms", updates.getAverage());
    compare("static kernel, one thread", afresh, updates);
    if (withJgrapht) {
      compare("JGraphT, one thread", jgrapht, updates);
    }
    table.heading("All agree at %d windows. The dearest of those cost %.2f times the static kernel.", afresh.getCount(), worst);
  }

  /** The middle window of each of {@code checks} equal runs. */
  private boolean isChecked(long index, long count) {
    return (2 * (index + 1) * checks + count - 1) / (2 * count) > (2 * index * checks + count - 1) / (2 * count);
  }

  /** The job has compiled the path kernels; this is for windows that are over in a millisecond. */
  private void warmUp(List<List<EdgeChanges>> windows) {
    History history = new History(jobs.options().directed());
    Kernel kernel = new Kernel(jobs.options(), filters);
    double millis = 0;
    for (int i = 0; i < windows.size() && millis < 2000; i++) {
      millis += kernel.apply(history.apply(windows.get(i)));
    }
  }

  private double recompute(GraphDelta whole, Scores incremental) {
    Kernel kernel = new Kernel(jobs.options());
    double millis = kernel.apply(whole);
    incremental.requireAgreement(kernel.scores(whole.arrivals()), "the static kernel");
    return millis;
  }

  private double recomputeWithJgrapht(GraphDelta whole, Scores incremental) {
    JgraphtScores library = new JgraphtScores(whole, jobs.options());
    long start = System.nanoTime();
    Scores scores = library.compute();
    double millis = (System.nanoTime() - start) / 1e6;
    if (!library.seesAllTies() && scores.columns().remove(Metric.BETWEENNESS) != null) {
      table.heading("JGraphT misses ties of fractional lengths: its betweenness is timed, not compared.");
    }
    incremental.requireAgreement(scores, "JGraphT");
    return millis;
  }

  private void compare(String label, DoubleSummaryStatistics millis, DoubleSummaryStatistics ours) {
    table.row(label, "%,12.3f ms   %,.1f times the incremental thread", millis.getAverage(), millis.getAverage() / ours.getAverage());
  }
}
