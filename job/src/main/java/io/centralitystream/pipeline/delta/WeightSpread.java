package io.centralitystream.pipeline.delta;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.graph.Lengths;
import io.centralitystream.graph.WeightRange;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Counts edges by the binary exponent of their length, to tell whether they can be scored together.
 *
 * <p>They can if the shortest does not vanish on the longest path that they could form, which has
 * one edge fewer than there are nodes. That bound also holds for every subset of the edges, so no
 * removal can break it.
 */
@Internal
public final class WeightSpread {
  /** The class of the length 1. Lengths from 1e-100 to 1e100 have exponents within ±333. */
  public static final int ONE = 335;

  public static final int CLASSES = 2 * ONE;

  private final CentralityOptions options;
  private final long[] counts = new long[CLASSES];

  // The classes that have not been cut off.
  private int low;
  private int high = CLASSES - 1;

  public WeightSpread(CentralityOptions options) {
    this.options = options;
  }

  public int classOf(double weight) {
    double length = options.weights() == Weights.STRENGTH ? 1 / weight : weight;
    return Math.max(0, Math.min(CLASSES - 1, Math.getExponent(length) + ONE));
  }

  /** Passes over an absent edge's 0, and over weights that can never be scored. */
  public void count(double weight, int change) {
    if (WeightRange.holds(weight)) {
      counts[classOf(weight)] += change;
    }
  }

  public void add(LongList more) {
    Arrays.setAll(counts, i -> counts[i] + more.getLong(i));
  }

  public LongList counts() {
    return LongList.of(counts.clone());
  }

  public long edges() {
    return Arrays.stream(counts).sum();
  }

  /** At most the least weight, and within a factor of 2; infinite without edges. */
  public double lightest() {
    int first = first();
    return first > high
        ? Double.POSITIVE_INFINITY
        : Math.min(weightAt(first), weightAt(last() + 1));
  }

  /** Likewise, or 0. */
  public double heaviest() {
    int first = first();
    return first > high ? 0 : Math.max(weightAt(first), weightAt(last() + 1));
  }

  public boolean admits(Step.@Nullable Admitted range, double weight) {
    return range == null
        || (WeightRange.holds(weight)
            && classOf(weight) >= range.low()
            && classOf(weight) <= range.high());
  }

  /** The median class, or of two the one nearer to {@link #ONE}; that itself without edges. */
  public int median() {
    long edges = edges();
    return edges == 0 ? ONE : Math.max(classAt((edges - 1) / 2), Math.min(ONE, classAt(edges / 2)));
  }

  /** Whether the edges that were not cut off can be scored together with {@code others}. */
  private boolean fitsWith(WeightSpread others, long nodes) {
    double longestPath = 0;
    long edgesLeft = nodes - 1;
    int shortest = CLASSES;
    for (int i = CLASSES - 1; i >= 0; i--) {
      long edges = others.counts[i] + (i >= low && i <= high ? counts[i] : 0);
      if (edges > 0) {
        longestPath += Math.scalb((double) Math.min(edges, edgesLeft), i + 1 - ONE);
        edgesLeft -= Math.min(edges, edgesLeft);
        shortest = i;
      }
    }
    // A repair may join two paths.
    return !Lengths.vanishes(Math.scalb(1.0, shortest - ONE), 2 * longestPath);
  }

  public boolean fits(long nodes) {
    return fitsWith(new WeightSpread(options), nodes);
  }

  /** Cuts off the classes farthest from {@code centre}, until the rest fits with {@code kept}. */
  public void trim(WeightSpread kept, int centre, long nodes) {
    while (first() <= last() && !fitsWith(kept, nodes)) {
      if (last() - centre >= centre - first()) {
        high = last() - 1;
      } else {
        low = first() + 1;
      }
    }
  }

  /** The lowest class that has edges and was not cut off. Above {@link #last} if there is none. */
  public int first() {
    int first = low;
    while (first <= high && counts[first] == 0) {
      first++;
    }
    return first;
  }

  public int last() {
    int last = high;
    while (last >= low && counts[last] == 0) {
      last--;
    }
    return last;
  }

  private double weightAt(int startOfClass) {
    return Math.scalb(1.0, (startOfClass - ONE) * (options.weights() == Weights.STRENGTH ? -1 : 1));
  }

  private int classAt(long rank) {
    int found = 0;
    for (long seen = counts[0]; seen <= rank; seen += counts[found]) {
      found++;
    }
    return found;
  }
}
