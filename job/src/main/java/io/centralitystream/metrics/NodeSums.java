package io.centralitystream.metrics;

import io.centralitystream.paths.sums.CompensatedSums;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import org.apache.flink.annotation.Internal;

/** The running, compensated sums of some nodes, by any dense index. A sum starts at 0. */
@Internal
public final class NodeSums {
  /** For each kind of sum, a high and a low part for each node. Unused kinds take no room. */
  private double[][] parts = {};

  public void add(Sum sum, int node, double high, double low) {
    add(reserve(sum, node + 1), node, high, low);
  }

  /** Adds to ascending nodes. An empty {@code low} stands for 0 each. */
  public void addAll(Sum sum, int[] nodes, double[] high, double[] low) {
    double[] sums = reserve(sum, nodes[nodes.length - 1] + 1);
    for (int i = 0; i < nodes.length; i++) {
      add(sums, nodes[i], high[i], low.length == 0 ? 0 : low[i]);
    }
  }

  /** The sum, rounded to a double. */
  public double get(Sum sum, int node) {
    return part(sum, 2 * node);
  }

  /** What {@link #get} rounds away. Adding both to an empty instance restores the sum. */
  public double remainder(Sum sum, int node) {
    return part(sum, 2 * node + 1);
  }

  /** Forgets one sum of all nodes, before a report that replaces it. */
  public void clear(Sum sum) {
    Arrays.fill(reserve(sum, 0), 0);
  }

  /** Forgets a node that is gone, after the changes of its last window. */
  public void clear(int node) {
    for (double[] sums : parts) {
      if (2 * node + 1 < sums.length) {
        sums[2 * node] = 0;
        sums[2 * node + 1] = 0;
      }
    }
  }

  private double[] reserve(Sum sum, int size) {
    int known = parts.length;
    if (sum.ordinal() >= known) {
      parts = Arrays.copyOf(parts, sum.ordinal() + 1);
      Arrays.fill(parts, known, parts.length, DoubleArrays.EMPTY_ARRAY);
    }
    if (2 * size > parts[sum.ordinal()].length) {
      parts[sum.ordinal()] = Arrays.copyOf(parts[sum.ordinal()], 2 * (size + size / 4));
    }
    return parts[sum.ordinal()];
  }

  private static void add(double[] sums, int node, double high, double low) {
    double rough = sums[2 * node] + high;
    double rest =
        CompensatedSums.roundingOf(sums[2 * node], high, rough) + low + sums[2 * node + 1];
    sums[2 * node] = rough + rest;
    sums[2 * node + 1] = CompensatedSums.roundingOf(rough, rest, rough + rest);
  }

  private double part(Sum sum, int index) {
    double[] sums = sum.ordinal() < parts.length ? parts[sum.ordinal()] : DoubleArrays.EMPTY_ARRAY;
    return index < sums.length ? sums[index] : 0;
  }
}
