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
import org.jgrapht.traverse.ClosestFirstIterator;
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

/** The unnormalized scores of a whole graph, by JGraphT. */
final class JgraphtScores {
  private final CentralityOptions options;
  private final GraphDelta whole;
  private final Map<Integer, Double> strengths = new HashMap<>();
  private final Graph<Integer, DefaultWeightedEdge> paths;
  private final Graph<Integer, DefaultWeightedEdge> undirected;

  JgraphtScores(GraphDelta whole, CentralityOptions options) {
    this.options = options;
    this.whole = whole;
    boolean weighted = options.weights() != Weights.NONE;
    paths = empty(options.directed());
    undirected = empty(false);
    GraphDelta.Edges edges = whole.edges();
    boolean turned = options.direction() == Direction.IN;
    for (int i = 0; i < edges.size(); i++) {
      int source = turned ? edges.targets()[i] : edges.sources()[i];
      int target = turned ? edges.sources()[i] : edges.targets()[i];
      double weight = edges.newWeights()[i];
      Graphs.addEdgeWithVertices(paths, source, target, options.weights() == Weights.STRENGTH ? 1 / weight : weight);
      DefaultWeightedEdge opposite = undirected.getEdge(target, source);
      if (opposite == null) {
        Graphs.addEdgeWithVertices(undirected, source, target, weight);
      } else if (weighted) {
        undirected.setEdgeWeight(opposite, undirected.getEdgeWeight(opposite) + weight);
      }
    }
  }

  /** JGraphT compares lengths exactly, so it misses ties such as 0.1 + 0.2 and 0.3. */
  boolean seesAllTies() {
    return paths.edgeSet().stream().mapToDouble(paths::getEdgeWeight).allMatch(length -> length == Math.rint(length));
  }

  Scores compute() {
    int[] nodes = whole.arrivals().ids();
    Map<Metric, double[]> columns = new EnumMap<>(Metric.class);
    options.metrics().forEach(metric -> columns.put(metric, new double[nodes.length]));
    Scores scores = new Scores(whole.arrivals().names(), columns);
    BetweennessCentrality<Integer, DefaultWeightedEdge> betweenness = new BetweennessCentrality<>(paths);
    for (int row = 0; row < nodes.length; row++) {
      double[] distances = {};
      if (columns.containsKey(Metric.CLOSENESS) || columns.containsKey(Metric.HARMONIC)) {
        distances = distancesFrom(nodes[row]);
      }
      for (Metric metric : options.metrics()) {
        scores.column(metric)[row] =
            switch (metric) {
              case CLOSENESS -> distances.length == 0 ? 0 : 1 / Arrays.stream(distances).sum();
              case HARMONIC -> Arrays.stream(distances).map(distance -> 1 / distance).sum();
              case BETWEENNESS -> betweenness.getVertexScore(nodes[row]);
              case LAPLACIAN -> laplacian(nodes[row]);
            };
      }
    }
    return scores;
  }

  private double[] distancesFrom(int source) {
    DoubleArrayList distances = new DoubleArrayList();
    ClosestFirstIterator<Integer, DefaultWeightedEdge> search = new ClosestFirstIterator<>(paths, source);
    search.next();
    search.forEachRemaining(node -> distances.add(search.getShortestPathLength(node)));
    return distances.toDoubleArray();
  }

  private double laplacian(int node) {
    double drop = strength(node) * strength(node);
    for (DefaultWeightedEdge edge : undirected.edgesOf(node)) {
      double weight = undirected.getEdgeWeight(edge);
      drop += weight * (weight + 2 * strength(Graphs.getOppositeVertex(undirected, edge, node)));
    }
    return drop;
  }

  private double strength(int node) {
    return strengths.computeIfAbsent(node, key -> undirected.edgesOf(key).stream().mapToDouble(undirected::getEdgeWeight).sum());
  }

  private static Graph<Integer, DefaultWeightedEdge> empty(boolean directed) {
    GraphTypeBuilder<Integer, DefaultWeightedEdge> type = directed ? GraphTypeBuilder.directed() : GraphTypeBuilder.undirected();
    return type.weighted(true).edgeClass(DefaultWeightedEdge.class).buildGraph();
  }
}
