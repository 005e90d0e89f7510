package io.centralitystream.pipeline.score;

import io.centralitystream.api.Measure;
import io.centralitystream.metrics.Centrality;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.metrics.GraphTotals;
import io.centralitystream.metrics.NodeSums;
import io.centralitystream.metrics.ScoreColumn;
import io.centralitystream.metrics.Sum;
import io.centralitystream.metrics.kernel.KernelReport;
import io.centralitystream.metrics.kernel.SumTable;
import io.centralitystream.pipeline.delta.NodeBlocks;
import io.centralitystream.pipeline.runtime.KeyGroups;
import io.centralitystream.pipeline.runtime.KeyedMap;
import io.centralitystream.records.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The sums and scores of one aggregator's nodes. A window costs the nodes that it touches, unless
 * it changes a total on which every score depends. For the metrics of edges, read edge for node.
 */
final class ScoreTable {
  private final ChosenMetrics metrics;

  private final NodeBlocks blocks;
  private final int owner;
  private final SumTable table;
  private final NodeSums sums;
  private final Set<Sum> keptSums;

  private final List<ScoreColumn> written;

  /** Of the written columns, and after them of their ranking forms once those are asked for. */
  private final List<ForwardedScores> columns = new ArrayList<>();

  private final BitSet live = new BitSet();
  private final BitSet changedBlocks = new BitSet();

  /** Whether any score may be out of date: none is wanted before the end, or they are restored. */
  private boolean lagging;

  private int reserved;

  // Of the last turn.
  private int touched;
  private boolean replaced;

  ScoreTable(ChosenMetrics metrics, int owner, int aggregators) {
    this.metrics = metrics;
    this.blocks = new NodeBlocks(aggregators);
    this.owner = owner;
    written = metrics.columns();
    written.forEach(column -> columns.add(new ForwardedScores(column, metrics.options())));
    table = new SumTable(metrics, blocks::indicesOf);
    sums = table.sums();
    keptSums = metrics.sums();
  }

  /** From now on, also forwards the forms by which rankings go. */
  void addRankingForms(GraphTotals totals) {

    for (ScoreColumn column : written) {
      ScoreColumn form = column.rankedBy(metrics.options());
      if (!form.equals(column)) {
        ForwardedScores ranks = new ForwardedScores(form, metrics.options());
        ranks.reserve(reserved);
        columns.add(ranks);
        // After a change of options, the sums may give no score until the next window.
        live.stream()
            .forEach(
                index -> {
                  double rank = ranks.centrality.score(sums, index, totals);
                  ranks.restore(index, isScore(rank) ? rank : Double.NaN);
                });
      }
    }
  }

  /** At the end of the input, makes every forwarded score exact. */
  void finish(GraphTotals totals) {
    for (ForwardedScores column : columns) {
      if (column.stopHoldingBack() || lagging) {
        scoreAll(column, totals);
      }
    }
    lagging = false;
  }

  /** A column's scores by index, with none held back. What has been forwarded stays as it is. */
  IntToDoubleFunction exact(ScoreColumn wanted, GraphTotals totals) {
    for (ForwardedScores column : columns) {
      if (column.column.equals(wanted) && !lagging && !column.holdsBack()) {
        return column::get;
      }
    }
    Centrality centrality = wanted.centrality(metrics.options());
    return index -> checked(centrality.score(sums, index, totals));
  }

  /** As {@link SumTable#apply}. Then call {@link #score} or {@link #leaveUnscored}. */
  GraphTotals apply(int nodes, int[] arrivals, int[] departures, List<KernelReport> reports) {
    GraphTotals after = table.apply(nodes, arrivals, departures, reports);
    admit(arrivals);
    for (int node : departures) {
      int index = blocks.indexOf(node);
      live.clear(index);
      columns.forEach(column -> column.remove(index));
    }
    int[] indices = table.touched();
    touched = indices.length;
    for (int index : indices) {
      changedBlocks.set(index / NodeBlocks.SIZE);
    }
    replaced = table.replaces(keptSums);
    if (replaced) {
      changedBlocks.set(0, Math.floorDiv(live.length() - 1, NodeBlocks.SIZE) + 1);
    }
    return after;
  }

  /** Scores the nodes that the last window has changed. */
  void score(GraphTotals before, GraphTotals after) {
    columns.forEach(column -> rescore(column, before, after));
    lagging = false;
  }

  void leaveUnscored() {
    lagging |= touched > 0 || replaced;
  }

  /** Makes nodes live, if they are not. */
  void admit(int[] nodes) {
    for (int node : nodes) {
      admit(node);
    }
  }

  int indexOf(int node) {
    return blocks.indexOf(node);
  }

  boolean isLive(int index) {
    return live.get(index);
  }

  int[] live() {
    return live.stream().toArray();
  }

  /** The live nodes but those that have arrived in a window that is not yet closed. */
  int[] scored(ScoreColumn column) {
    ForwardedScores scores = column(column);
    return live.stream().filter(index -> !Double.isNaN(scores.get(index))).toArray();
  }

  ForwardedScores column(ScoreColumn wanted) {
    for (ForwardedScores column : columns) {
      if (column.column.equals(wanted)) {
        return column;
      }
    }
    throw new IllegalArgumentException(wanted + " is not kept");
  }

  double[] scores(ScoreColumn column, int[] indices) {
    ForwardedScores scores = column(column);
    double[] found = new double[indices.length];
    for (int i = 0; i < found.length; i++) {
      found[i] = scores.get(indices[i]);
    }
    return found;
  }

  void forgetChanges() {
    columns.forEach(ForwardedScores::forgetChanges);
  }

  /** How many nodes the last window touched. */
  int touched() {
    return touched;
  }

  /** Writes the blocks that have changed, and deletes those that have become empty. */
  void snapshot(KeyedMap<SumBlock> state) throws Exception {
    for (int local : changedBlocks.stream().toArray()) {
      int number = blocks.nodeAt(owner, local * NodeBlocks.SIZE) / NodeBlocks.SIZE;
      int key = KeyGroups.keyOf(NodeBlocks.keyGroupOf(number));
      SumBlock block = block(number);
      if (block.values().length == 0) {
        state.remove(key, number);
      } else {
        state.put(key, number, block);
      }
    }
    changedBlocks.clear();
  }

  private SumBlock block(int number) {
    int firstNode = number * NodeBlocks.SIZE;
    int first = blocks.indexOf(firstNode);
    int[] nodes = live.get(first, first + NodeBlocks.SIZE).stream().toArray();
    int scores = written.size();
    double[] values = new double[nodes.length * (2 * keptSums.size() + scores)];
    int next = 0;
    for (int i = 0; i < nodes.length; i++) {
      int index = first + nodes[i];
      nodes[i] += firstNode;
      for (Sum sum : keptSums) {
        values[next++] = sums.get(sum, index);
        values[next++] = sums.remainder(sum, index);
      }
      for (int column = 0; column < scores; column++) {
        values[next++] = columns.get(column).get(index);
      }
    }
    return new SumBlock(ordinals(), nodes, values);
  }

  /**
   * Takes those of a block's sums and scores that it still has a use for.
   *
   * @param held the measures that the block has scores of; null if they are not known
   */
  void restore(SumBlock block, @Nullable List<Measure> held) {
    lagging = true;
    double[] values = block.values();
    int stored = values.length / block.nodes().length - 2 * block.sums().length;
    boolean sameSums = Arrays.equals(block.sums(), ordinals());
    List<Measure> measures = held == null && sameSums ? metrics.list() : held;
    // Earlier releases also stored the ends of intervals, after all scores.
    int[] places =
        metrics.list().stream()
            .mapToInt(
                own -> measures != null && measures.size() <= stored ? measures.indexOf(own) : -1)
            .toArray();
    Sum[] wanted =
        Arrays.stream(block.sums())
            .mapToObj(Sum::of)
            .map(sum -> keptSums.contains(sum) ? sum : null)
            .toArray(Sum[]::new);
    int next = 0;
    for (int node : block.nodes()) {
      int index = admit(node);
      for (Sum sum : wanted) {
        if (sum != null) {
          sums.add(sum, index, values[next], values[next + 1]);
        }
        next += 2;
      }
      for (int column = 0; column < places.length; column++) {
        columns
            .get(column)
            .restore(index, places[column] < 0 ? Double.NaN : values[next + places[column]]);
      }
      next += stored;
    }
    if (!sameSums || stored != places.length || !metrics.list().equals(measures)) {
      changedBlocks.set(indexOf(block.nodes()[0]) / NodeBlocks.SIZE);
    }
  }

  private int[] ordinals() {
    return keptSums.stream().mapToInt(Sum::ordinal).toArray();
  }

  private void rescore(ForwardedScores column, GraphTotals before, GraphTotals after) {
    if (lagging
        || table.replaces(column.centrality.sums())
        || column.centrality.rescales(before, after)) {
      scoreAll(column, after);
      return;
    }
    for (int index : table.touched(column.centrality.sums())) {
      if (live.get(index)) {
        score(column, index, after);
      }
    }
  }

  private void scoreAll(ForwardedScores column, GraphTotals totals) {
    for (int index = live.nextSetBit(0); index >= 0; index = live.nextSetBit(index + 1)) {
      if (score(column, index, totals)) {
        changedBlocks.set(index / NodeBlocks.SIZE);
      }
    }
  }

  private boolean score(ForwardedScores column, int index, GraphTotals totals) {
    return column.offer(index, checked(column.centrality.score(sums, index, totals)));
  }

  private static boolean isScore(double score) {
    return score >= 0 && score < Double.POSITIVE_INFINITY;
  }

  private static double checked(double score) {
    if (!isScore(score)) {
      throw new BadInputException(
          "a score came out as %s: the weights are too large or too small; rescale them"
              .formatted(score));
    }
    return score;
  }

  /** Makes a node live, and gives its index. */
  private int admit(int node) {
    int index = blocks.indexOf(node);
    live.set(index);
    if (index >= reserved) {
      reserved = index + NodeBlocks.SIZE;
      columns.forEach(column -> column.reserve(reserved));
    }
    return index;
  }
}
