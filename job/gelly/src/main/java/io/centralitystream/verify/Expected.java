package io.centralitystream.verify;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.api.Radius;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.flink.graph.Edge;

/**
 * A graph's scores as computed from nothing, by node or edge. NaN is a score that was not computed.
 */
final class Expected {
  /** The metrics that need searches, and that a sample estimates. */
  static final Set<Metric> OF_PATHS =
      Set.of(
          Metric.CLOSENESS,
          Metric.HARMONIC,
          Metric.REACH,
          Metric.BETWEENNESS,
          Metric.EDGE_BETWEENNESS);

  /** The metrics that need searches from every node. */
  static final Set<Metric> OF_ALL_SOURCES = Set.of(Metric.BETWEENNESS, Metric.EDGE_BETWEENNESS);

  /** Beyond either limit, searching from every node would take more than a few minutes. */
  private static final int MOST_NODES = 5000;

  private static final long MOST_SOURCES_TIMES_ARCS = 200_000_000;
  private static final int LARGEST_SAMPLE = 256;
  private static final int SMALLEST_SAMPLE = 16;

  /** A batch's vertices take about 50 bytes of heap for each source. */
  private static final int SOURCES_TIMES_NODES_IN_A_BATCH = 2_000_000;

  private static final double TOLERANCE = 1e-7;
  private static final double PAGERANK_TOLERANCE = 1e-5;
  private static final double BETWEENNESS_SLACK = 1e-6;

  private final Snapshot graph;
  private final CentralityOptions options;
  private final int size;
  private final int[] sources;
  private final Map<Measure, double[]> scores = new HashMap<>();
  private final Map<Measure, double[]> rankings = new HashMap<>();

  /** Searches for paths from {@code sourceCount} nodes; betweenness needs all of them. */
  Expected(Snapshot graph, CentralityOptions options, int sourceCount, Consumer<String> progress)
      throws Exception {
    this.graph = graph;
    this.options = options;
    size = graph.nodes().size();
    sources = sourceCount >= size ? IntStream.range(0, size).toArray() : sample(sourceCount);
    for (Measure metric : options.measures()) {
      scores.put(metric, new double[metric.isOfEdges() ? graph.edges().size() : size]);
      Arrays.fill(scores(metric), Double.NaN);
    }
    Set<Metric> metrics = options.metrics();
    if (graph.edges().isEmpty()) {
      scores.put(Measure.of(Metric.LAPLACIAN), new double[size]);
    } else if (metrics.contains(Metric.LAPLACIAN)) {
      GellyLaplacian laplacian = GellyLaplacian.of(graph, options.weights() != Weights.NONE);
      double scale = options.normalize() ? laplacian.energy() : 1;
      Arrays.setAll(scores(Metric.LAPLACIAN), node -> laplacian.drops()[node] / scale);
    }
    if (metrics.contains(Metric.DEGREE)) {
      scoreDegrees();
    }
    if (size > 0 && metrics.contains(Metric.PAGERANK)) {
      scores.put(Measure.of(Metric.PAGERANK), PowerIteration.pageRank(graph, options));
    }
    Set<Metric> searched = new HashSet<>(metrics);
    searched.retainAll(OF_PATHS);
    if (sources.length < size) {
      searched.removeAll(OF_ALL_SOURCES);
    }
    for (Radius radius : searched.isEmpty() ? List.<Radius>of() : options.radii()) {
      PathScores sums =
          isForGelly(options)
              ? search(searched, progress).sums()
              : new PlainSearch(graph, options, radius).sums(sources, searched);
      score(sums, searched, radius);
    }
  }

  /** Whether Gelly computes the metrics of shortest paths. */
  static boolean isForGelly(CentralityOptions options) {
    return options.countsAllPairs() && !options.tables().kept().isSet();
  }

  /** All nodes if that is affordable, else the size of a sample. */
  static int affordableSources(Snapshot graph, CentralityOptions options) {
    if (!options.radii().contains(Radius.ALL)) {
      return graph.nodes().size();
    }
    long arcs = Math.max(1, graph.edges().size() * (options.directed() ? 1L : 2L));
    int nodes = graph.nodes().size();
    long affordable = MOST_SOURCES_TIMES_ARCS / arcs;
    return nodes <= Math.min(MOST_NODES, affordable)
        ? nodes
        : (int) Math.max(SMALLEST_SAMPLE, Math.min(LARGEST_SAMPLE, affordable / 2));
  }

  List<String> nodes() {
    return graph.nodes();
  }

  /**
   * What each of a metric's scores is of: a node, or an edge's source and target as they are
   * written.
   */
  List<List<String>> subjects(Measure metric) {
    return metric.isOfEdges()
        ? graph.edges().stream().map(this::ends).toList()
        : graph.nodes().stream().map(List::of).toList();
  }

  int sourceCount() {
    return sources.length;
  }

  double[] scores(Metric metric) {
    return scores(Measure.of(metric));
  }

  double[] scores(Measure metric) {
    return Objects.requireNonNull(scores.get(metric.with(Measure.Part.SCORE)));
  }

  /** What a ranking goes by. */
  double[] ranking(Measure metric) {
    return rankings.getOrDefault(metric, scores(metric));
  }

  /** The relative error that a score may have. */
  static double tolerance(Measure measure) {
    return measure.metric() == Metric.PAGERANK ? PAGERANK_TOLERANCE : TOLERANCE;
  }

  /** The absolute error that a score above 0 may have, whatever its relative error. */
  double slack(Measure measure) {
    Metric metric = measure.metric();
    double slack = BETWEENNESS_SLACK * Math.min(1, options.tables().heaviestPair());
    return OF_ALL_SOURCES.contains(metric) ? slack / betweennessScale(metric) : 0;
  }

  /** By how much {@code --error} lets an estimate be off. */
  double bound(Measure measure) {
    double ends = measure.isOfEdges() ? size : size - 1;
    return options.error() * (options.normalize() ? 1 : ends * (ends - 1) / ways());
  }

  private List<String> ends(Edge<Integer, Double> edge) {
    String source = graph.nodes().get(edge.getSource());
    String target = graph.nodes().get(edge.getTarget());
    boolean inOrder =
        options.directed()
            || Arrays.compare(source.codePoints().toArray(), target.codePoints().toArray()) < 0;
    return inOrder ? List.of(source, target) : List.of(target, source);
  }

  /**
   * A quarter are the nodes with the most edges, whose scores people look at; the rest are random.
   */
  private int[] sample(int count) {
    int[] degrees = new int[size];
    graph.edges().forEach(edge -> degrees[edge.getSource()]++);
    graph.edges().forEach(edge -> degrees[edge.getTarget()]++);
    List<Integer> nodes = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    nodes.sort(Comparator.comparingInt(node -> -degrees[node]));
    Collections.shuffle(nodes.subList(count / 4, size), new Random(size));
    return nodes.stream().limit(count).mapToInt(Integer::intValue).toArray();
  }

  private PathTotals search(Set<Metric> metrics, Consumer<String> progress) throws Exception {
    PathTotals totals = new PathTotals(graph, options);
    int batch = Math.max(SMALLEST_SAMPLE / 2, SOURCES_TIMES_NODES_IN_A_BATCH / Math.max(1, size));
    for (int from = 0; from < sources.length; from += batch) {
      int to = Math.min(sources.length, from + batch);
      progress.accept(
          String.format(
              Locale.ROOT,
              "Gelly searches from nodes %,d to %,d of %,d.",
              from + 1,
              to,
              sources.length));
      totals.add(Arrays.copyOfRange(sources, from, to), metrics);
    }
    return totals;
  }

  private void score(PathScores sums, Set<Metric> metrics, Radius radius) {
    double others = Math.max(1, size - 1);
    double scale = options.normalize() ? others : 1;
    IntToDoubleFunction raw = node -> sums.reach()[node] == 0 ? 0 : 1 / sums.farness()[node];
    IntToDoubleFunction normalized =
        node -> raw.applyAsDouble(node) * sums.reach()[node] * sums.reach()[node] / others;
    rankings.put(new Measure(Metric.CLOSENESS, radius), ofSources(normalized));
    for (Metric metric : metrics) {
      double[] column =
          switch (metric) {
            case CLOSENESS -> ofSources(options.normalize() ? normalized : raw);
            case HARMONIC -> ofSources(node -> sums.harmonic()[node] / scale);
            case REACH -> ofSources(node -> sums.reach()[node] / scale);
            default ->
                Arrays.stream(metric.isOfEdges() ? sums.ofEdges() : sums.ofNodes())
                    .map(sum -> sum / betweennessScale(metric))
                    .toArray();
          };
      scores.put(new Measure(metric, radius), column);
    }
  }

  private double[] ofSources(IntToDoubleFunction score) {
    double[] column = new double[size];
    Arrays.fill(column, Double.NaN);
    for (int node : sources) {
      column[node] = score.applyAsDouble(node);
    }
    return column;
  }

  private void scoreDegrees() {
    double[] degrees = scores(Metric.DEGREE);
    Arrays.fill(degrees, 0);
    boolean inward = options.direction() == CentralityOptions.Direction.IN;
    for (Edge<Integer, Double> edge : graph.edges()) {
      double weight = options.weights() == Weights.NONE ? 1 : edge.getValue();
      double share = weight / (options.normalize() ? size - 1 : 1);
      degrees[edge.getSource()] += options.directed() && inward ? 0 : share;
      degrees[edge.getTarget()] += options.directed() && !inward ? 0 : share;
    }
  }

  /**
   * With {@code --normalize}, the number of pairs: of all nodes for an edge, of the others for a
   * node.
   */
  private double betweennessScale(Metric metric) {
    double ends = metric.isOfEdges() ? size : size - 1;
    return options.normalize() && ends > 1 ? ends * (ends - 1) / ways() : 1;
  }

  /** How many ordered pairs of nodes count as one pair. */
  private int ways() {
    return options.directed() ? 1 : 2;
  }
}
