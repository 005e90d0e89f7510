package io.centralitystream.paths.sums;

import io.centralitystream.graph.NodeSet;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import org.apache.flink.annotation.Internal;

/**
 * A compensated sum for each node, which knows the nodes that it has touched.
 *
 * <p>A sum is a high and a low double, together about 32 digits, so a term that is added and later
 * taken out again leaves no trace at the precision of the scores.
 */
@Internal
public final class CompensatedSums {
  /**
   * The sums of some nodes, which ascend.
   *
   * @param low what {@code high} rounds away; empty where that is 0 throughout
   */
  public record Drained(int[] nodes, double[] high, double[] low) {}

  private final NodeSet touched = new NodeSet();
  private double[] parts = new double[0];

  /** Makes room for the nodes below {@code size}. */
  public void reserve(int size) {
    touched.reserve(size);
    parts = DoubleArrays.grow(parts, 2 * size);
  }

  public void add(int node, double term) {
    add(node, term, 0);
  }

  public void add(int node, double high, double low) {
    touched.add(node);
    double before = parts[2 * node];
    double after = before + high;
    parts[2 * node] = after;
    parts[2 * node + 1] += low + roundingOf(before, high, after);
  }

  /** Takes one term out and puts another in, without rounding their difference. */
  public void replace(int node, double oldTerm, double newTerm) {
    double difference = newTerm - oldTerm;
    add(node, difference, roundingOf(newTerm, -oldTerm, difference));
  }

  /** Adds the sum that {@code other} holds at {@code index}. */
  public void add(int node, CompensatedSums other, int index) {
    if (other.touched.contains(index)) {
      add(node, other.high(index), other.low(index));
    }
  }

  public double high(int node) {
    return parts[2 * node];
  }

  public double low(int node) {
    return parts[2 * node + 1];
  }

  public double value(int node) {
    return high(node) + low(node);
  }

  /** Empties the sums, and gives those whose terms have not cancelled. */
  public Drained drain() {
    touched.removeIf(this::resetIfZero);
    int[] nodes = touched.toArray();
    double[] high = new double[nodes.length];
    double[] low = {};
    for (int i = 0; i < nodes.length; i++) {
      int node = nodes[i];
      high[i] = value(node);
      if (low(node) != 0) {
        low = low.length == 0 ? new double[nodes.length] : low;
        low[i] = roundingOf(high(node), low(node), high[i]);
      }
      reset(node);
    }
    touched.clear();
    return new Drained(nodes, high, low);
  }

  private boolean resetIfZero(int node) {
    boolean zero = value(node) == 0;
    if (zero) {
      reset(node);
    }
    return zero;
  }

  private void reset(int node) {
    parts[2 * node] = 0;
    parts[2 * node + 1] = 0;
  }

  /** Costs a step for each touched node, and for each 64 others. */
  public void clear() {
    for (int node : touched.toArray()) {
      reset(node);
    }
    touched.clear();
  }

  /** Exactly what {@code sum = a + b} lost to rounding (Knuth's two-sum). */
  public static double roundingOf(double a, double b, double sum) {
    double shareOfB = sum - a;
    return (a - (sum - shareOfB)) + (b - shareOfB);
  }
}
