package io.centralitystream.export;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.api.Radius;
import io.centralitystream.attributes.AttributeStore;
import io.centralitystream.export.HistoryExport.Subject;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.MissingParts;
import io.centralitystream.folder.RowScanner;
import io.centralitystream.folder.Table;
import io.centralitystream.graph.Fill;
import io.centralitystream.metrics.Centrality;
import io.centralitystream.report.reach.EdgeSet;
import io.centralitystream.report.reach.NodeRules;
import io.centralitystream.report.reach.ReachCounts;
import io.centralitystream.report.reach.ReachSearch;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Ranks the scores of one window after another. Raw closeness ranks by r²/S, so it needs the number
 * r of nodes reached: from the metric reach, or else from the graph.
 */
final class Ranks implements Closeable {
  private static final double TIE = 1e-7;
  private static final long REACH_STEPS = 10_000_000_000L;

  private final FolderReader folder;
  private final CentralityOptions options;
  private final List<Measure> measures;
  private final Consumer<String> notes;
  private final EdgeSet graph;
  private final Object2IntMap<String> numbers = new Object2IntOpenHashMap<>();
  private final List<String> names = new ArrayList<>();
  private final @Nullable NodeRules rules;
  private final Map<Measure, ReachSearch> searches = new HashMap<>();
  private final RowScanner edges;
  private boolean moreEdges;

  Ranks(
      FolderReader folder,
      AttributeStore store,
      List<Measure> measures,
      long lastEnd,
      Consumer<String> notes)
      throws IOException {
    this.folder = folder;
    this.measures = measures;
    this.notes = notes;
    options = folder.info().options();
    graph = new EdgeSet(options.directed());
    rules = NodeRules.read(options, store).orElse(null);
    boolean counts =
        rules != null && measures.stream().anyMatch(any -> needsReach(any) && reachColumn(any) < 0);
    if (counts) {
      new MissingParts(folder).requireGraph(lastEnd);
    }
    edges = new RowScanner(counts ? folder.parts(Table.EDGES) : List.of(), 4);
    moreEdges = edges.next();
  }

  /** By column, and then in the order of the map. NaN where the run wrote too little to tell. */
  double[][] at(long end, SortedMap<Subject, double[]> scores) throws IOException {
    for (; moreEdges && edges.windowEnd() <= end; moreEdges = edges.next()) {
      int source = number(folder.textOf(edges.text(1)));
      graph.set(source, number(folder.textOf(edges.text(2))), edges.number(3));
    }
    BitSet changed = graph.takeChanged();
    double[][] ranks = new double[measures.size()][];
    for (int column = 0; column < ranks.length; column++) {
      double[] keys = column(scores, column);
      if (!options.nodes().isEmpty()) {
        notes.accept("The run wrote only the scores of its --nodes, so the ranks are empty");
        Arrays.fill(keys, Double.NaN);
      } else if (needsReach(measures.get(column))) {
        double[] reach = reach(measures.get(column), changed, scores);
        Arrays.setAll(keys, i -> keys[i] * reach[i] * reach[i]);
      }
      ranks[column] = of(keys);
    }
    return ranks;
  }

  /** 1 for the highest. Keys that tie share the better rank. */
  static double[] of(double[] keys) {
    int[] order = IntStream.range(0, keys.length).filter(i -> !Double.isNaN(keys[i])).toArray();
    DoubleArrays.quickSortIndirect(order, keys, 0, order.length);
    double[] ranks = Fill.doubles(keys.length, Double.NaN);
    int higher = 0;
    for (int place = order.length - 1; place >= 0; place--) {
      while (keys[order[order.length - 1 - higher]] * (1 - TIE) > keys[order[place]]) {
        higher++;
      }
      ranks[order[place]] = 1 + higher;
    }
    return ranks;
  }

  private boolean needsReach(Measure measure) {
    return measure.metric() == Metric.CLOSENESS
        && Centrality.of(measure, options).rankingForm().isPresent();
  }

  private int reachColumn(Measure closeness) {
    return measures.indexOf(new Measure(Metric.REACH, closeness.radius()));
  }

  private static double[] column(SortedMap<Subject, double[]> scores, int column) {
    return scores.values().stream().mapToDouble(values -> values[column]).toArray();
  }

  private double[] reach(Measure closeness, BitSet changed, SortedMap<Subject, double[]> scores) {
    if (reachColumn(closeness) >= 0) {
      return column(scores, reachColumn(closeness));
    }
    if (rules == null) {
      notes.accept(
          "Closeness ranks by the nodes reached, so its ranks are empty; run again with reach among --metrics");
      return scores.keySet().stream().mapToDouble(node -> Double.NaN).toArray();
    }
    IntToDoubleFunction reach;
    if (rules.areNone() && closeness.radius().equals(Radius.ALL)) {
      ReachCounts counted = ReachCounts.of(graph, options.direction() == Direction.IN, REACH_STEPS);
      if (!counted.exact()) {
        notes.accept(
            "The ranks of closeness are estimates; for exact ones, add reach to --metrics");
      }
      reach = node -> counted.counts()[node];
    } else {
      searches.putIfAbsent(closeness, new ReachSearch(options, closeness.radius(), rules));
      double[] found = searches.get(closeness).update(graph, changed, names::get);
      reach = node -> found[node];
    }
    return scores.keySet().stream()
        .mapToInt(node -> numbers.getOrDefault(node.source(), -1))
        .mapToDouble(node -> node < 0 ? 0 : reach.applyAsDouble(node))
        .toArray();
  }

  private int number(String node) {
    int number = numbers.computeIfAbsent(node, unseen -> numbers.size());
    if (number == names.size()) {
      names.add(node);
    }
    if (number >= graph.capacity()) {
      graph.growTo(2 * number + 1);
    }
    return number;
  }

  @Override
  public void close() throws IOException {
    edges.close();
  }
}
