package io.centralitystream.metrics.kernel;

import io.centralitystream.graph.EdgeKey;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.NodeSet;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * A window's changes, grouped by their ends. Each edge is there once for each end that a partition
 * owns. They are dealt to blocks of node ids as they come, so that the counting sort of one block
 * stays within the cache.
 */
final class ChangesByNode {
  private static final int BLOCK = 1 << 14;

  // The flags of a change.
  private static final int OUTGOING = 1;
  private static final int ARRIVES = 2;
  private static final int STAYS = 4;
  private static final int FLAG_BITS = 3;

  /**
   * @param changes each an {@link EdgeKey} of the neighbour, and of the node within its block with
   *     the flags
   * @param newWeights empty without weights
   */
  private record Block(LongArrayList changes, DoubleArrayList newWeights) {}

  private final int partition;
  private final int partitions;
  private final boolean weighted;
  private final List<Block> blocks = new ArrayList<>();
  private final NodeSet ends = new NodeSet();

  /** By node within a block, and all 0 between blocks. */
  private final int[] counts = new int[BLOCK];

  private int size;
  private int arrivals;

  // Of the block in hand. The changes of its i-th node are from starts[i] up to starts[i + 1].
  private int[] starts = {0};
  private long[] changes = {};
  private double[] newWeights = {};

  /** A partition's node is numbered by its id divided by the number of partitions. */
  ChangesByNode(int partition, int partitions, boolean weighted) {
    this.partition = partition;
    this.partitions = partitions;
    this.weighted = weighted;
    ends.reserve(BLOCK);
  }

  /** Takes up some of the window's edges. */
  void add(GraphDelta.Edges edges) {
    for (int i = 0; i < edges.size(); i++) {
      size = Math.max(size, Math.max(edges.sources()[i], edges.targets()[i]) + 1);
    }
    while ((long) blocks.size() * BLOCK * partitions < size) {
      blocks.add(new Block(new LongArrayList(), new DoubleArrayList()));
    }
    deal(edges, edges.sources(), edges.targets(), OUTGOING);
    deal(edges, edges.targets(), edges.sources(), 0);
  }

  /** Every id in the window is below this. */
  int size() {
    return size;
  }

  int blocks() {
    return blocks.size();
  }

  /** Takes a block in hand, and gives its nodes in order. */
  int[] group(int number) {
    Block block = blocks.get(number);
    long[] dealt = block.changes().elements();
    int count = block.changes().size();
    if (count == 0) {
      return IntArrays.EMPTY_ARRAY;
    }
    for (int i = 0; i < count; i++) {
      ends.add(nodeOf(dealt[i]));
      counts[nodeOf(dealt[i])]++;
    }
    int[] nodes = ends.toArray();
    ends.clear();
    starts = new int[nodes.length + 1];
    for (int i = 0; i < nodes.length; i++) {
      starts[i + 1] = starts[i] + counts[nodes[i]];
      counts[nodes[i]] = starts[i];
    }
    changes = new long[count];
    newWeights = new double[weighted ? count : 0];
    for (int i = 0; i < count; i++) {
      int change = counts[nodeOf(dealt[i])]++;
      changes[change] = dealt[i];
      if (weighted) {
        newWeights[change] = block.newWeights().getDouble(i);
      }
    }
    for (int i = 0; i < nodes.length; i++) {
      counts[nodes[i]] = 0;
      nodes[i] += number * BLOCK;
    }
    return nodes;
  }

  /** Ends the window. */
  void clear() {
    blocks.clear();
    size = 0;
    arrivals = 0;
  }

  /** The first change of the i-th node; for the number of nodes, the end of the last. */
  int start(int i) {
    return starts[i];
  }

  int neighbour(int change) {
    return EdgeKey.source(changes[change]);
  }

  boolean isOutgoing(int change) {
    return (changes[change] & OUTGOING) != 0;
  }

  /** Whether the edge was absent. */
  boolean arrives(int change) {
    return (changes[change] & ARRIVES) != 0;
  }

  /** How many of the window's changes bring an edge that was absent. */
  int arrivals() {
    return arrivals;
  }

  int arrivals(int from, int to) {
    int count = 0;
    for (int change = from; change < to; change++) {
      count += ((int) changes[change] & ARRIVES) / ARRIVES;
    }
    return count;
  }

  double newWeight(int change) {
    return weighted ? newWeights[change] : (changes[change] & STAYS) != 0 ? 1 : 0;
  }

  private static int nodeOf(long change) {
    return EdgeKey.target(change) >>> FLAG_BITS;
  }

  /** Ownership is tested in a loop of its own, which then has no branch to mispredict. */
  private void deal(GraphDelta.Edges edges, int[] nodes, int[] others, int direction) {
    int[] own = new int[nodes.length];
    int count = 0;
    for (int edge = 0; edge < nodes.length; edge++) {
      own[count] = edge;
      count += nodes[edge] % partitions == partition ? 1 : 0;
    }
    for (int i = 0; i < count; i++) {
      int edge = own[i];
      double newWeight = edges.newWeights()[edge];
      int arrives = isAbsent(edges.oldWeights()[edge]);
      int flags = direction | arrives * ARRIVES | (1 - isAbsent(newWeight)) * STAYS;
      int node = nodes[edge] / partitions;
      Block block = blocks.get(node / BLOCK);
      block.changes().add(EdgeKey.of(others[edge], node % BLOCK << FLAG_BITS | flags));
      if (weighted) {
        block.newWeights().add(newWeight);
      }
      arrivals += arrives;
    }
  }

  /** 1 or 0, without a branch. Weights are never negative. */
  private static int isAbsent(double weight) {
    return (int) (Double.doubleToRawLongBits(weight) - 1 >>> Long.SIZE - 1);
  }
}
