package io.centralitystream.paths.recompute;

import io.centralitystream.paths.search.MultiSourceBfs;
import io.centralitystream.paths.search.MultiSourceBrandes;
import io.centralitystream.paths.search.Pass;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.sums.CompensatedSums;
import io.centralitystream.paths.sums.PathSums;
import io.centralitystream.paths.sums.RequiredSums;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** Traverses a reduced graph without weights from 64 roots at a time. */
final class LanePass implements Pass {
  private final ShardContext shard;
  private final Reduction reduction;
  private final PathSums found;
  private final double[] carried;
  private final RequiredSums needs;
  private final MultiSourceBfs search;
  private final MultiSourceBrandes brandes;

  private final double @Nullable [] counts;
  private final double[] targetMasses;

  // By node. Whole numbers need no compensation.
  private final long[] reach;
  private final long[] farness;

  LanePass(ShardContext shard, Reduction reduction, PathSums found, double[] carried) {
    this.shard = shard;
    this.reduction = reduction;
    this.found = found;
    this.carried = carried;
    needs = found.needs();
    search = shard.traversals().lanes();
    brandes = shard.brandes();
    int[] identical = reduction.counts();
    counts = identical == null ? null : doubles(identical);
    targetMasses = doubles(reduction.masses().targets());
    reach = new long[reduction.graph().size()];
    farness = new long[reach.length];
  }

  @Override
  public int batchSize() {
    return MultiSourceBfs.LANES;
  }

  @Override
  public void plan(int[] roots, int factor) {
    search.search(reduction.graph(), roots, null);
    // A directed graph's closed forms need the reach for dependencies too.
    if (needs.distances() || reduction.graph().directed()) {
      long[] masses = digitsOf(roots, root -> reduction.masses().roots()[root]);
      long[] offsets = digitsOf(roots, root -> (long) reduction.masses().offsets()[root]);
      for (int level = 1; level < search.levels(); level++) {
        creditLevel(level, masses, offsets, factor, found.harmonic());
      }
      shard.work().add(search.start(search.levels()), WorkCounter.PAIR);
    }
    if (needs.dependencies()) {
      planDependencies(roots, factor);
    }
  }

  private void planDependencies(int[] roots, int factor) {
    brandes.start(reduction.graph(), counts, factor, found);
    brandes.wantAll();
    int together = brandes.lanesPerWalk();
    shard.tasks().thenEach(roots.length, lane -> takeLane(roots, lane, together, factor));
    shard.tasks().then(brandes::finish);
  }

  private void takeLane(int[] roots, int lane, int together, int factor) {
    if (lane % together == 0) {
      brandes.walk(lane, Math.min(roots.length, lane + together));
    }
    // With a factor of 0 only the work is wanted, and the walk has counted it.
    if (factor != 0) {
      int mass = reduction.masses().roots()[roots[lane]];
      brandes.select(lane);
      brandes.demandAll(targetMasses, mass);
      carried[roots[lane]] = factor * Math.rint(brandes.spread() / mass);
    }
  }

  @Override
  public void flush() {
    for (int node = 0; node < reach.length; node++) {
      if (reach[node] != 0) {
        found.reach().add(node, reach[node]);
        if (needs.farness()) {
          found.farness().add(node, farness[node]);
        }
      }
    }
  }

  private void creditLevel(
      int level, long[] masses, long[] offsets, int factor, CompensatedSums harmonic) {
    int end = search.start(level + 1);
    for (int visit = search.start(level); visit < end; visit++) {
      int node = search.node(visit);
      long mass = factor * sum(masses, search.mask(visit));
      reach[node] += mass;
      farness[node] += mass * level + factor * sum(offsets, search.mask(visit));
      if (needs.harmonic()) {
        harmonic.add(node, (double) mass / level);
      }
    }
  }

  private static double[] doubles(int[] values) {
    double[] converted = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      converted[i] = values[i];
    }
    return converted;
  }

  /** Transposes the roots' values: entry i has the lanes whose value has bit i set. */
  private static long[] digitsOf(int[] roots, IntToLongFunction values) {
    long[] lanes = new long[Long.SIZE];
    int digits = 0;
    for (int lane = 0; lane < roots.length; lane++) {
      long value = values.applyAsLong(roots[lane]);
      for (int digit = 0; value >> digit > 0; digit++) {
        lanes[digit] |= (value >> digit & 1) << lane;
        digits = Math.max(digits, digit + 1);
      }
    }
    return Arrays.copyOf(lanes, digits);
  }

  private static long sum(long[] digits, long lanes) {
    long sum = 0;
    for (int digit = 0; digit < digits.length; digit++) {
      sum += (long) Long.bitCount(lanes & digits[digit]) << digit;
    }
    return sum;
  }
}
