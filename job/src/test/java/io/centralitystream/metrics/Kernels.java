package io.centralitystream.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.metrics.kernel.LocalKernels;
import io.centralitystream.metrics.kernel.PathReport;
import io.centralitystream.paths.PairAnswer;
import io.centralitystream.paths.WindowWork;
import io.centralitystream.paths.repair.RowStore;
import io.centralitystream.paths.shard.Tuning;
import io.centralitystream.paths.sums.Extent;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A graph with named nodes, whose windows go through the kernels. */
final class Kernels {
  record Edge(String source, String target) {
    String name() {
      return source + "~" + target;
    }
  }

  final Map<Edge, Double> edges = new LinkedHashMap<>();
  final Map<Integer, PairAnswer> answers = new HashMap<>();
  final MapStore store = new MapStore();
  long memory = 1L << 30;
  Tuning tuning = Tuning.DEFAULT;
  WindowWork work;
  int affectedSources;

  /** Of each shard's report on the last window. */
  List<Extent> extents;

  private final CentralityOptions options;
  private final Map<String, Integer> ids = new TreeMap<>();
  private final Deque<Integer> freeIds = new ArrayDeque<>();
  private LocalKernels kernels;
  private Map<Edge, Double> applied = Map.of();
  private long number;

  Kernels(CentralityOptions options) {
    this.options = options;
  }

  /** Starts, or starts again as after a failure, with a number of shards. */
  Kernels start(int count) {
    if (kernels == null) {
      kernels = new LocalKernels(options, count, store, tuning);
    } else {
      kernels.restart(count, delta(Map.of(), applied, List.copyOf(ids.keySet()), List.of()));
    }
    return this;
  }

  Kernels put(Object source, Object target, double weight) {
    edges.put(edge(source, target), options.weights() == Weights.NONE ? 1 : weight);
    return this;
  }

  Kernels remove(Object source, Object target) {
    edges.remove(edge(source, target));
    return this;
  }

  Kernels closeWindow() {
    Set<String> nodes = new TreeSet<>(options.tables().kept().keys());
    edges.keySet().forEach(edge -> nodes.addAll(List.of(edge.source, edge.target)));
    List<String> arrivals = nodes.stream().filter(node -> !ids.containsKey(node)).toList();
    List<String> departures = ids.keySet().stream().filter(node -> !nodes.contains(node)).toList();
    arrivals.forEach(node -> ids.put(node, freeIds.isEmpty() ? ids.size() : freeIds.pop()));
    number++;
    GraphDelta delta = delta(applied, edges, arrivals, departures);
    applied = new LinkedHashMap<>(edges);
    List<PathReport> reports = kernels.apply(delta, memory);
    reports.forEach(report -> report.pairs().forEach(answer -> answers.put(answer.pair(), answer)));
    extents = reports.stream().map(report -> report.work().extent()).toList();
    BitSet affected = new BitSet();
    reports.forEach(report -> affected.or(report.work().affectedSources()));
    affectedSources = affected.cardinality();
    work =
        reports.stream()
            .map(PathReport::work)
            .max(Comparator.comparing(WindowWork::extent))
            .orElse(null);
    for (String node : departures) {
      freeIds.push(ids.remove(node));
    }
    return this;
  }

  /** By the name of each node or edge. */
  Map<String, Double> scores(Metric metric) {
    return scores(Measure.of(metric));
  }

  Map<String, Double> scores(Measure metric) {
    if (metric.isOfEdges()) {
      Map<String, Double> scores = new TreeMap<>();
      applied
          .keySet()
          .forEach(
              edge ->
                  scores.put(edge.name(), kernels.score(metric, id(edge.source), id(edge.target))));
      return scores;
    }
    double[] values = kernels.scores(metric, ids.values().stream().mapToInt(id -> id).toArray());
    Map<String, Double> scores = new TreeMap<>();
    ids.keySet().forEach(node -> scores.put(node, values[scores.size()]));
    return scores;
  }

  /** Another graph's edges, for a start from nothing. */
  Kernels with(Map<Edge, Double> others) {
    edges.putAll(others);
    return this;
  }

  Set<String> sample() {
    Set<String> sample = new TreeSet<>(ids.keySet());
    sample.removeIf(
        node ->
            options.sample() > 0 && kernels.table().sums().get(Sum.SAMPLED, ids.get(node)) == 0);
    return sample;
  }

  /** Whether one shard gave its repair up, while another did not. */
  boolean recomputedUnnoticed() {
    return extents.contains(Extent.WHOLE_SUMS) && extents.contains(Extent.CHANGES);
  }

  List<Integer> touched() {
    return Arrays.stream(kernels.table().touched()).boxed().toList();
  }

  int id(String node) {
    return ids.get(node);
  }

  /** Compares every score with a computation from nothing, more closely than is promised. */
  void check(String where) {
    check(where, 1e-8, 0);
  }

  /** For lengths so far apart that the drift may use up its whole budget. */
  void checkAsPromised(String where) {
    check(where, 1e-7, 1e-6);
  }

  private void check(String where, double relative, double ofBetweenness) {
    StaticScores expected = new StaticScores(edges, options, sample());
    for (Metric metric : options.metrics()) {
      Map<String, Double> scores = scores(metric);
      assertThat(scores.keySet()).isEqualTo(expected.names(metric));
      double share = metric == Metric.PAGERANK ? 5e-6 : relative;
      double absolute = metric == Metric.BETWEENNESS || metric.isOfEdges() ? ofBetweenness : 0;
      scores.forEach(
          (node, score) -> {
            double right = expected.score(metric, node);
            if (!(Math.abs(score - right) <= Math.max(absolute, share * right))) {
              throw new AssertionError(
                  "%s, %s: %s of %s is %s, not %s"
                      .formatted(where, work, metric, node, score, right));
            }
          });
    }
  }

  private Edge edge(Object source, Object target) {
    String a = source.toString();
    String b = target.toString();
    return options.directed() || a.compareTo(b) < 0 ? new Edge(a, b) : new Edge(b, a);
  }

  private GraphDelta delta(
      Map<Edge, Double> before,
      Map<Edge, Double> after,
      List<String> arrivals,
      List<String> departures) {
    List<Edge> changed =
        Stream.concat(before.keySet().stream(), after.keySet().stream())
            .distinct()
            .filter(edge -> !before.getOrDefault(edge, 0.0).equals(after.get(edge)))
            .toList();
    return new GraphDelta(
        number,
        new GraphDelta.Edges(
            changed.stream().mapToInt(edge -> ids.get(edge.source)).toArray(),
            changed.stream().mapToInt(edge -> ids.get(edge.target)).toArray(),
            changed.stream().mapToDouble(edge -> before.getOrDefault(edge, 0.0)).toArray(),
            changed.stream().mapToDouble(edge -> after.getOrDefault(edge, 0.0)).toArray()),
        new GraphDelta.Arrivals(
            arrivals.stream().mapToInt(ids::get).toArray(), arrivals.toArray(String[]::new)),
        departures.stream().mapToInt(ids::get).toArray());
  }

  static final class MapStore implements RowStore {
    private final Map<Integer, byte[]> rows = new HashMap<>();
    int reads;

    @Override
    public void put(int source, byte[] row) {
      rows.put(source, row);
    }

    @Override
    public byte[] get(int source) {
      reads += rows.containsKey(source) ? 1 : 0;
      return rows.get(source);
    }

    @Override
    public void remove(int source) {
      rows.remove(source);
    }
  }
}
