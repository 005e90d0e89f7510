package io.centralitystream.metrics.kernel;

import io.centralitystream.graph.NodeSet;
import io.centralitystream.metrics.Stars;
import io.centralitystream.metrics.Sum;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/** Without weights, all terms are whole numbers, and a node's neighbours all get the same. */
final class WholeDrops implements EnergyDrops {
  /** From one term for so many nodes on, looking at every node beats noting the touched ones. */
  private static final int NODES_PER_TERM = 4;

  private final NodeSet touched = new NodeSet();
  private long[] sums = {};
  private int[] changed = {};
  private int size;
  private long terms;

  /** Whether {@link #touched} has fallen behind. */
  private boolean dense;

  @Override
  public void reserve(int newSize) {
    size = Math.max(size, newSize);
    touched.reserve(size);
    sums = LongArrays.grow(sums, size);
  }

  @Override
  public void replace(int node, double oldTerm, double newTerm) {
    sums[node] += (long) newTerm - (long) oldTerm;
    if (notes(1)) {
      touched.add(node);
    }
  }

  @Override
  public void announce(Stars stars, int node, double before, double after) {
    int[] neighbours = stars.neighbours();
    int start = stars.start(node);
    int end = stars.end(node);
    long[] into = sums;
    long change = 2 * (long) (after - before);
    for (int place = start; place < end; place++) {
      into[neighbours[place]] += change;
    }
    if (notes(end - start)) {
      for (int place = start; place < end; place++) {
        touched.add(neighbours[place]);
      }
    }
  }

  @Override
  public SumChanges drain() {
    int[] nodes = dense ? allChanged() : touchedChanged();
    double[] amounts = new double[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      amounts[i] = sums[nodes[i]];
      sums[nodes[i]] = 0;
    }
    touched.clear();
    terms = 0;
    dense = false;
    return new SumChanges(Sum.ENERGY_DROP, nodes, amounts, new double[0]);
  }

  /** Counts some terms, and says whether their nodes must be noted. */
  private boolean notes(int more) {
    terms += more;
    dense |= terms * NODES_PER_TERM > size;
    return !dense;
  }

  private int[] touchedChanged() {
    touched.removeIf(node -> sums[node] == 0);
    return touched.toArray();
  }

  private int[] allChanged() {
    changed = IntArrays.grow(changed, size);
    int count = 0;
    for (int node = 0; node < size; node++) {
      changed[count] = node;
      count += Long.signum(sums[node]) & 1;
    }
    return Arrays.copyOf(changed, count);
  }
}
