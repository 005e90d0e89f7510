package io.centralitystream.pipeline.score;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.metrics.Centrality;
import io.centralitystream.metrics.GraphTotals;
import io.centralitystream.metrics.NodeSums;
import io.centralitystream.metrics.Sum;
import io.centralitystream.metrics.SumChanges;
import io.centralitystream.pipeline.score.ScoreChunk.Scores;
import io.centralitystream.records.BadInputException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/**
 * The sums and scores of one aggregator's nodes. A window costs the nodes that it touches, unless
 * it changes a total on which every score depends.
 */
final class ScoreTable {
  private static final int EVERY_SUM = -1;

  private final CentralityOptions options;
  private final NodeBlocks blocks;
  private final int owner;
  private final NodeSums sums = new NodeSums();
  private final Sum[] keptSums;

  /** The chosen metrics, and after them the closeness ranks once they are asked for. */
  private final List<ScoreColumn> columns = new ArrayList<>();

  private final BitSet live = new BitSet();
  private final BitSet changedBlocks = new BitSet();
  private final IntArrayList touched = new IntArrayList();

  /** For each node, a bit for each sum that the window has touched. */
  private byte[] touchedSums = {};

  private int clearedSums;

  ScoreTable(CentralityOptions options, int owner, int aggregators) {
    this.options = options;
    this.blocks = new NodeBlocks(aggregators);
    this.owner = owner;
    for (Metric metric : options.metrics()) {
      columns.add(new ScoreColumn(metric.ordinal(), Centrality.of(metric, options)));
    }
    keptSums =
        columns.stream()
            .flatMap(column -> column.centrality.sums().stream())
            .distinct()
            .sorted()
            .toArray(Sum[]::new);
  }

  /** From now on, also forwards the form of closeness by which rankings go. */
  void addClosenessRanks(GraphTotals totals) {
    if (options.metrics().contains(Metric.CLOSENESS)
        && columns.size() == options.metrics().size()) {
      ScoreColumn ranks =
          new ScoreColumn(
              ScoreChunk.CLOSENESS_RANK,
              Centrality.of(Metric.CLOSENESS, options.withNormalize(true)));
      ranks.reserve(touchedSums.length);
      columns.add(ranks);
      scoreAll(ranks, totals);
    }
  }

  void arrive(int node) {
    if (blocks.ownerOf(node) == owner) {
      live.set(touch(node, EVERY_SUM));
    }
  }

  /** Forgets the sums of the shards, or of the Laplacian, before reports that replace them. */
  void clear(boolean ofPaths) {
    for (Sum sum : keptSums) {
      if (sum.isOfPaths() == ofPaths) {
        sums.clear(sum);
        clearedSums |= ScoreColumn.bit(sum);
      }
    }
    changedBlocks.set(0, Math.floorDiv(live.length() - 1, NodeBlocks.SIZE) + 1);
  }

  void add(SumChanges changes) {
    int bit = ScoreColumn.bit(changes.sum());
    for (int i = 0; i < changes.nodes().length; i++) {
      sums.add(changes.sum(), touch(changes.nodes()[i], bit), changes.high()[i], changes.low()[i]);
    }
  }

  /** How many nodes the window has touched so far. */
  int touched() {
    return touched.size();
  }

  /** Call it after the window's changes have been added. */
  void depart(int node) {
    if (blocks.ownerOf(node) == owner) {
      int index = touch(node, EVERY_SUM);
      live.clear(index);
      sums.clear(index);
      columns.forEach(column -> column.set(index, Double.NaN));
    }
  }

  /** Ends a window. */
  void score(GraphTotals before, GraphTotals after) {
    for (ScoreColumn column : columns) {
      if ((clearedSums & column.sumMask) != 0 || column.centrality.rescales(before, after)) {
        scoreAll(column, after);
        continue;
      }
      for (int i = 0; i < touched.size(); i++) {
        int index = touched.getInt(i);
        if ((touchedSums[index] & column.sumMask) != 0 && live.get(index)) {
          score(column, index, after);
        }
      }
    }
    for (int i = 0; i < touched.size(); i++) {
      touchedSums[touched.getInt(i)] = 0;
      changedBlocks.set(touched.getInt(i) / NodeBlocks.SIZE);
    }
    touched.clear();
    clearedSums = 0;
  }

  /** Hands over the scores that have changed, or been restored, since the last call. */
  void forward(Consumer<Scores> out) {
    columns.forEach(column -> column.forward(index -> blocks.nodeAt(owner, index), out));
  }

  /** The numbers of the blocks that have changed since the last call. */
  int[] takeChangedBlocks() {
    int[] changed =
        changedBlocks.stream()
            .map(local -> blocks.nodeAt(owner, local * NodeBlocks.SIZE) / NodeBlocks.SIZE)
            .toArray();
    changedBlocks.clear();
    return changed;
  }

  SumBlock block(int number) {
    int firstNode = number * NodeBlocks.SIZE;
    int first = blocks.indexOf(firstNode);
    int[] nodes = live.get(first, first + NodeBlocks.SIZE).stream().toArray();
    int metrics = options.metrics().size();
    double[] values = new double[nodes.length * (2 * keptSums.length + metrics)];
    int next = 0;
    for (int i = 0; i < nodes.length; i++) {
      int index = first + nodes[i];
      nodes[i] += firstNode;
      for (Sum sum : keptSums) {
        values[next++] = sums.get(sum, index);
        values[next++] = sums.remainder(sum, index);
      }
      for (int column = 0; column < metrics; column++) {
        values[next++] = columns.get(column).get(index);
      }
    }
    return new SumBlock(Arrays.stream(keptSums).mapToInt(Sum::ordinal).toArray(), nodes, values);
  }

  void restore(SumBlock block) {
    Sum[] kinds = Sum.values();
    double[] values = block.values();
    int next = 0;
    for (int node : block.nodes()) {
      int index = reserve(node);
      live.set(index);
      for (int sum : block.sums()) {
        sums.add(kinds[sum], index, values[next], values[next + 1]);
        next += 2;
      }
      for (int column = 0; column < options.metrics().size(); column++) {
        columns.get(column).set(index, values[next++]);
      }
    }
  }

  private void scoreAll(ScoreColumn column, GraphTotals totals) {
    for (int index = live.nextSetBit(0); index >= 0; index = live.nextSetBit(index + 1)) {
      if (score(column, index, totals)) {
        changedBlocks.set(index / NodeBlocks.SIZE);
      }
    }
  }

  private boolean score(ScoreColumn column, int index, GraphTotals totals) {
    double score = column.centrality.score(sums, index, totals);
    if (!(score >= 0 && score < Double.POSITIVE_INFINITY)) {
      throw new BadInputException(
          "a score came out as %s: the weights are too large or too small; rescale them"
              .formatted(score));
    }
    return column.offer(index, score);
  }

  private int touch(int node, int sumBits) {
    int index = reserve(node);
    if (touchedSums[index] == 0) {
      touched.add(index);
    }
    touchedSums[index] |= (byte) sumBits;
    return index;
  }

  private int reserve(int node) {
    int index = blocks.indexOf(node);
    if (index >= touchedSums.length) {
      int capacity = index + index / 2 + 1;
      touchedSums = Arrays.copyOf(touchedSums, capacity);
      columns.forEach(column -> column.reserve(capacity));
    }
    return index;
  }
}
