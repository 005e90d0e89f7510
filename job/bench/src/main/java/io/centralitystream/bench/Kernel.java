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

/** The job's kernels on one thread, without Flink. Given a whole graph, it is the static kernel. */
final class Kernel {
  private final CentralityOptions options;
  private final PathShard shard;
  private final LaplacianPartition laplacian;
  private final LaplacianRefresh refresh = new LaplacianRefresh();
  private final NodeSums sums = new NodeSums();
  private int sampleSize;

  Kernel(CentralityOptions options) {
    this(options, EnumSet.allOf(Filter.class));
  }

  Kernel(CentralityOptions options, Set<Filter> filters) {
    this.options = options;
    shard = new PathShard(options, ShardPlace.ALONE, new Forgetful(), filters);
    laplacian = new LaplacianPartition(options, node -> true);
  }

  /** Applies a window, and gives the milliseconds that the sums took. */
  double apply(GraphDelta delta) {
    long start = System.nanoTime();
    if (Needs.of(options.metrics()).any()) {
      shard.begin(delta, Runtime.getRuntime().maxMemory() / 2);
      shard.advance(start + Long.MAX_VALUE);
      PathReport report = shard.report();
      if (report.work().replaces()) {
        Arrays.stream(Sum.values()).filter(Sum::isOfPaths).forEach(sums::clear);
      }
      report.changes().forEach(this::add);
      sampleSize = report.work().sampleSize();
    }
    if (options.metrics().contains(Metric.LAPLACIAN)) {
      boolean afresh = refresh.isNeededAfter(delta.edges());
      if (afresh) {
        sums.clear(Sum.ENERGY_DROP);
      }
      add(laplacian.apply(delta.edges(), afresh));
    }
    Arrays.stream(delta.departures()).forEach(sums::clear);
    return (System.nanoTime() - start) / 1e6;
  }

  /** The scores of all nodes, in the order given. */
  Scores scores(GraphDelta.Arrivals nodes) {
    GraphTotals totals = new GraphTotals(nodes.ids().length, sampleSize, laplacian.energy());
    Map<Metric, double[]> columns = new EnumMap<>(Metric.class);
    for (Metric metric : options.metrics()) {
      Centrality centrality = Centrality.of(metric, options);
      columns.put(metric, Arrays.stream(nodes.ids()).mapToDouble(node -> centrality.score(sums, node, totals)).toArray());
    }
    return new Scores(nodes.names(), columns);
  }

  private void add(SumChanges changes) {
    for (int i = 0; i < changes.nodes().length; i++) {
      sums.add(changes.sum(), changes.nodes()[i], changes.high()[i], changes.low()[i]);
    }
  }

  /** Rows that leave the cache are built again. */
  private static final class Forgetful implements RowStore {
    @Override
    public void put(int source, byte[] row) {}

    @Override
    public byte @Nullable [] get(int source) {
      return null;
    }

    @Override
    public void remove(int source) {}
  }
}
