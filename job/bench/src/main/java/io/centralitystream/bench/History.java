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

/** A graph that changes window by window, as deltas for the kernels. Ids are never reused. */
final class History {
  private final Map<String, Integer> ids = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final IntArrayList degrees = new IntArrayList();
  private final Long2DoubleLinkedOpenHashMap weights = new Long2DoubleLinkedOpenHashMap();
  private final boolean directed;
  private long windows;

  History(boolean directed) {
    this.directed = directed;
  }

  /** Applies all changes of one window. */
  GraphDelta apply(List<EdgeChanges> window) {
    LongArrayList keys = new LongArrayList();
    DoubleArrayList before = new DoubleArrayList();
    Map<Integer, Boolean> hadEdges = new LinkedHashMap<>();
    for (EdgeChanges changes : window) {
      for (int i = 0; i < changes.weights().length; i++) {
        int source = id(changes.sources()[i]);
        int target = id(changes.targets()[i]);
        long key = directed || source < target ? key(source, target) : key(target, source);
        boolean gone = Double.isNaN(changes.weights()[i]);
        double old = gone ? weights.remove(key) : weights.put(key, changes.weights()[i]);
        keys.add(key);
        before.add(old);
        for (int end : new int[] {source, target}) {
          hadEdges.putIfAbsent(end, degrees.getInt(end) > 0);
          degrees.set(end, degrees.getInt(end) + (old == 0 ? 1 : 0) - (gone ? 1 : 0));
        }
      }
    }
    int[] switched = hadEdges.entrySet().stream().filter(had -> had.getValue() != isAlive(had.getKey())).mapToInt(Map.Entry::getKey).toArray();
    return new GraphDelta(
        ++windows,
        edges(keys.toLongArray(), before.toDoubleArray()),
        arrivals(Arrays.stream(switched)),
        Arrays.stream(switched).filter(node -> !isAlive(node)).toArray());
  }

  /** The graph as it is now, as one delta from nothing. */
  GraphDelta whole() {
    return new GraphDelta(
        1,
        edges(weights.keySet().toLongArray(), new double[weights.size()]),
        arrivals(IntStream.range(0, names.size())),
        new int[0]);
  }

  private GraphDelta.Edges edges(long[] keys, double[] before) {
    return new GraphDelta.Edges(
        Arrays.stream(keys).mapToInt(key -> (int) (key >>> Integer.SIZE)).toArray(),
        Arrays.stream(keys).mapToInt(key -> (int) key).toArray(),
        before,
        Arrays.stream(keys).mapToDouble(weights::get).toArray());
  }

  private GraphDelta.Arrivals arrivals(IntStream candidates) {
    int[] nodes = candidates.filter(this::isAlive).toArray();
    return new GraphDelta.Arrivals(nodes, Arrays.stream(nodes).mapToObj(names::get).toArray(String[]::new));
  }

  private boolean isAlive(int node) {
    return degrees.getInt(node) > 0;
  }

  private int id(String name) {
    return ids.computeIfAbsent(name, unseen -> {
      names.add(unseen);
      degrees.add(0);
      return names.size() - 1;
    });
  }

  private static long key(int source, int target) {
    return (long) source << Integer.SIZE | target;
  }
}
