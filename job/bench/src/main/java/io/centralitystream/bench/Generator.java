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

/** Makes a seeded graph at second 0, and then removes or adds one edge a second. */
final class Generator {
  enum Kind {
    /** Erdős and Rényi: every pair is as likely. */
    RANDOM,
    /** Watts and Strogatz: a ring lattice, with one edge in ten led elsewhere. */
    SMALL_WORLD,
    /** Barabási and Albert: nodes attract edges by their degree. */
    PREFERENTIAL
  }

  private static final int HEAVIEST = 10;

  private final Kind kind;
  private final int nodes;
  private final int edgesPerNode;
  private final Random random;
  private final LongLinkedOpenHashSet present = new LongLinkedOpenHashSet();
  private final LongArrayList edges = new LongArrayList();

  Generator(Kind kind, int nodes, int edgesPerNode, long seed) {
    if (edgesPerNode < 1 || nodes < 4L * edgesPerNode + 1) {
      throw new BadInputException(
          "--edges-per-node must be at least 1, and --nodes more than four times as large");
    }
    this.kind = kind;
    this.nodes = nodes;
    this.edgesPerNode = edgesPerNode;
    random = new Random(seed);
  }

  /** Gives the events, with whole weights from 1 to 10, and so many changes in each second. */
  void generate(int seconds, int changesPerSecond, Consumer<EdgeEvent> events) {
    for (int node = 0; node < nodes; node++) {
      int wanted = kind == Kind.PREFERENTIAL ? Math.min(node, edgesPerNode) : edgesPerNode;
      for (int i = 0; i < wanted; i++) {
        events.accept(add(node, 0));
      }
    }
    boolean removing = true;
    for (int second = 1; second <= seconds; second++) {
      for (int i = 0; i < changesPerSecond; i++, removing = !removing) {
        events.accept(removing ? remove(second) : add(random.nextInt(nodes), second));
      }
    }
  }

  /** Writes the events as a CSV file that {@code run} reads without further options. */
  void write(int seconds, int changesPerSecond, Path file) throws IOException {
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      out.print("op,source,target,weight,time\n");
      generate(seconds, changesPerSecond, event -> {
        String op = event.op() == EdgeEvent.Op.ADD ? "add," : "remove,";
        out.print(op + event.source() + ',' + event.target() + ',' + (int) event.weight() + ',' + event.timeMillis() / 1000 + '\n');
      });
      if (out.checkError()) {
        throw new IOException("cannot write " + file);
      }
    }
  }

  private EdgeEvent add(int first, int second) {
    int source = first;
    for (int attempt = 0; ; attempt++) {
      int target = partner(source, attempt);
      if (source != target && !present.contains(key(target, source)) && present.add(key(source, target))) {
        edges.add(key(source, target));
        return EdgeEvent.add(Integer.toString(source), Integer.toString(target), 1 + random.nextInt(HEAVIEST), Instant.ofEpochSecond(second));
      }
      // In a small dense graph a node may have no partner left.
      source = attempt > nodes ? random.nextInt(nodes) : source;
    }
  }

  private int partner(int source, int attempt) {
    if (kind == Kind.PREFERENTIAL) {
      long edge = edges.isEmpty() ? 0 : edges.getLong(random.nextInt(edges.size()));
      return (int) (random.nextBoolean() ? edge >>> Integer.SIZE : edge);
    }
    boolean onRing = kind == Kind.SMALL_WORLD && attempt < edgesPerNode;
    return onRing && random.nextInt(10 * (attempt + 1)) > 0 ? (source + 1 + attempt) % nodes : random.nextInt(nodes);
  }

  private EdgeEvent remove(int second) {
    int place = random.nextInt(edges.size());
    long edge = edges.set(place, edges.topLong());
    edges.popLong();
    present.remove(edge);
    return EdgeEvent.remove(Long.toString(edge >>> Integer.SIZE), Integer.toString((int) edge), Instant.ofEpochSecond(second));
  }

  private static long key(int source, int target) {
    return (long) source << Integer.SIZE | target;
  }
}
