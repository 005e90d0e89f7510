package io.centralitystream.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.folder.RowScanner;
import io.centralitystream.report.reach.EdgeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Folds updates/ in one pass, and stops at each frame. It follows the nodes that its {@link
 * NodeIds} admit, and if that is all of them, edges/ too. Memory follows the live graph: the number
 * of a node that is gone is used again, unless the node was {@linkplain #keep kept}. NaN stands for
 * no score.
 */
final class Playback {
  /** Beyond the nodes that are followed anyway, for each centre of a drawing. */
  private static final int MOST_FURTHER_NEIGHBOURS = 20;

  final StoredRun stored;
  final NodeIds ids;
  final EdgeSet graph;
  final RankingForms forms;

  /** Whether it holds every node and edge. */
  final boolean whole;

  private final Set<String> listed;
  private final byte[][] metricNames;
  private final BitSet kept = new BitSet();
  private final double[][] scores;
  private final IntArrayList lastTop = new IntArrayList();
  private long lastTopEnd;

  Playback(StoredRun stored, NodeIds ids) {
    this.stored = stored;
    this.ids = ids;
    whole = ids.admitsAll();
    graph = new EdgeSet(stored.options.directed());
    forms = new RankingForms(stored, whole);
    listed = Set.copyOf(stored.options.nodes());
    scores = new double[stored.measures.size()][0];
    metricNames =
        stored.measures.stream().map(each -> each.label().getBytes(UTF_8)).toArray(byte[][]::new);
    kept.set(0, ids.admitsNone() ? ids.capacity() : 0);
    growArrays();
  }

  /** Plays from the start; the state at the last frame stays. */
  void play(IntConsumer atFrame) throws IOException {
    if (whole) {
      graph.clear();
    }
    lastTop.clear();
    clearScores();
    long[] frames = stored.timeline.frames();
    try (RowScanner edgeRows = new RowScanner(whole ? stored.edges : List.of(), 4);
        RowScanner updateRows = new RowScanner(stored.updates, 4)) {
      boolean moreEdges = edgeRows.next();
      boolean moreUpdates = updateRows.next();
      for (int frame = 0; frame < frames.length; frame++) {
        moreEdges = moreEdges && foldEdges(edgeRows, frames[frame]);
        forms.startCounting(graph);
        if (stored.isFinal(frames[frame])) {
          readFinalScores();
        } else {
          moreUpdates = moreUpdates && foldUpdates(updateRows, frames[frame]);
          if (stored.topOnly && lastTopEnd != frames[frame]) {
            leaveTop(); // With --nodes, a window may have no rows.
          }
        }
        deriveForms(frame);
        atFrame.accept(frame);
      }
    }
  }

  /**
   * For a playback that is not whole: takes the last graph's edges between these nodes and those
   * that it follows, and a few to others. Those have scores once it has played again.
   */
  void takeEdgesAt(IntStream nodes) throws IOException {
    // Every row is looked up, so the centres get a table that fits the processor's cache.
    NodeIds centres = NodeIds.none(stored.folder);
    nodes.forEach(node -> centres.adopt(ids, node));
    long until = stored.lastEnd();
    try (RowScanner row = new RowScanner(stored.edges, 4)) {
      while (row.next() && row.windowEnd() <= until) {
        int centre = centres.find(row, 1) >= 0 ? 1 : centres.find(row, 2) >= 0 ? 2 : 0;
        if (centre > 0
            && (ids.find(row, 3 - centre) >= 0
                || graph.degree(ids.find(row, centre)) < MOST_FURTHER_NEIGHBOURS)) {
          ensureRoom();
          graph.set(ids.add(row, 1), ids.add(row, 2), row.number(3));
        }
      }
    }
    deriveForms(frameCount() - 1);
  }

  int metricCount() {
    return scores.length;
  }

  <T> List<T> byMetric(IntFunction<T> value) {
    return IntStream.range(0, metricCount()).mapToObj(value).toList();
  }

  int frameCount() {
    return stored.frameCount();
  }

  /** Each node's score in the form by which it ranks. The array is valid until the next frame. */
  double[] scores(int metric) {
    return forms.isDerived(metric) ? forms.of(metric) : scores[metric];
  }

  /**
   * The scores by which the charts rank: none of a metric that cannot be ranked, and with {@code
   * --nodes} only those of the listed nodes, since no others have earlier ones.
   */
  double[] reported(int metric) {
    double[] all = scores(metric);
    boolean ranked = forms.isRanked(metric);
    if (ranked && listed.isEmpty()) {
      return all;
    }
    double[] some = new double[all.length];
    Arrays.setAll(
        some,
        node ->
            ranked && all[node] >= 0 && listed.contains(ids.text(node)) ? all[node] : Double.NaN);
    return some;
  }

  double scoreAsWritten(int metric, int node) {
    return scores[metric][node];
  }

  boolean hasScore(int node) {
    for (double[] ofMetric : scores) {
      if (!Double.isNaN(ofMetric[node])) {
        return true;
      }
    }
    return false;
  }

  /** Whether the node is in the last graph. A kept node of a table needs no edge for that. */
  boolean isPresent(int node) {
    return graph.degree(node) > 0 || hasScore(node);
  }

  /** Whether the folder shows that the node is not in the last graph. */
  boolean isGone(int node) {
    boolean hasAllScores = stored.endsWithRun() || !stored.topOnly;
    return !isPresent(node) && (whole || (hasAllScores && metricCount() > 0));
  }

  void keep(int node) {
    kept.set(node);
  }

  /** Follows the node in a cell from now on, whether it is admitted or not. */
  int follow(RowScanner row, int column) {
    ensureRoom();
    int node = ids.add(row, column);
    keep(node);
    return node;
  }

  /** Returns whether the scanner stands on a row of a later window. */
  private boolean foldEdges(RowScanner row, long until) throws IOException {
    while (row.windowEnd() <= until) {
      ensureRoom();
      graph.set(ids.add(row, 1), ids.add(row, 2), row.number(3));
      if (!row.next()) {
        return false;
      }
    }
    return true;
  }

  private boolean foldUpdates(RowScanner row, long until) throws IOException {
    for (long end = row.windowEnd(); end <= until; end = row.windowEnd()) {
      ensureRoom();
      int node = ids.numberOf(row, 1);
      if (node >= 0) {
        if (stored.topOnly) {
          enterTop(node, end);
        }
        int metric = metricOf(row);
        if (metric >= 0) {
          scores[metric][node] = row.number(3);
        }
      }
      if (!row.next()) {
        return false;
      }
    }
    return true;
  }

  /** -1 for one that a restore has dropped. */
  private int metricOf(RowScanner row) {
    for (int metric = 0; metric < metricNames.length; metric++) {
      if (row.holds(2, metricNames[metric])) {
        return metric;
      }
    }
    if (stored.folder.info().formerScores().contains(row.text(2))) {
      return -1;
    }
    throw row.damaged("its metric is not in run.json");
  }

  private void enterTop(int node, long windowEnd) {
    if (windowEnd != lastTopEnd) {
      leaveTop();
      lastTopEnd = windowEnd;
    }
    lastTop.add(node);
  }

  private void leaveTop() {
    for (double[] ofMetric : scores) {
      lastTop.forEach(former -> ofMetric[former] = Double.NaN);
    }
    lastTop.clear();
  }

  private void readFinalScores() throws IOException {
    clearScores();
    int[] columns = StoredRun.columnsIn(stored.finalScores.get(0), stored.measures);
    int width = 1 + Arrays.stream(columns).max().orElse(0);
    try (RowScanner row = new RowScanner(stored.finalScores, width)) {
      while (row.next()) {
        ensureRoom();
        int node = ids.numberOf(row, 0);
        for (int metric = 0; node >= 0 && metric < scores.length; metric++) {
          scores[metric][node] = columns[metric] < 0 ? Double.NaN : row.number(columns[metric]);
        }
      }
    }
  }

  private void deriveForms(int frame) {
    forms.derive(scores, stored.timeline.nodes()[frame], graph, ids::text);
  }

  private void clearScores() {
    for (double[] ofMetric : scores) {
      Arrays.fill(ofMetric, Double.NaN);
    }
  }

  private void ensureRoom() {
    if (ids.isFull()) {
      forms.awaitCounts();
      ids.makeRoom(node -> kept.get(node) || isPresent(node));
      growArrays();
    }
  }

  private void growArrays() {
    graph.growTo(ids.capacity());
    for (int metric = 0; metric < scores.length; metric++) {
      int before = scores[metric].length;
      scores[metric] = Arrays.copyOf(scores[metric], ids.capacity());
      Arrays.fill(scores[metric], before, ids.capacity(), Double.NaN);
    }
  }
}
