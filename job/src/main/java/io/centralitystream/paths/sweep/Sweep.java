package io.centralitystream.paths.sweep;

import static io.centralitystream.paths.sweep.Hierarchy.BLOCK;

import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.Pass;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.sums.CompensatedSums;
import io.centralitystream.paths.sums.PathSums;
import io.centralitystream.paths.sums.RequiredSums;
import io.centralitystream.paths.sweep.LaneTable.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Adds the pairs of a graph's roots to some sums, {@link #LANES} roots at a time, by a {@link
 * LaneSearch}. Each distance is credited to the node reached. {@link SweepPlanner} makes one.
 *
 * <p>Where every node of an undirected graph is a root, a batch takes only the pairs with the ranks
 * before it and credits both ends, which halves the work.
 */
@Internal
public final class Sweep implements Pass {
  public static final int LANES = LaneTable.LANES;

  /** Plain sums over this few batches lose no more than the rounding of the total. */
  private static final int BATCHES_PER_FLUSH = 32;

  /** One sum over distances, and its plain part since the last flush. */
  private record Total(Term term, double[] laneMasses, CompensatedSums into, double[] byRank) {}

  private final ShardContext shard;
  private final Hierarchy hierarchy;
  private final LaneTable table;
  private final LaneSearch search;
  private final Masses masses;
  private final PathSums sums;
  private final RequiredSums needs;
  private final boolean halves;
  private final List<Total> totals = new ArrayList<>();

  // By rank.
  private final double[] targetMasses;

  /** By node, the mass of the targets that it has reached as a root. */
  private final double[] carried;

  /** By node, its dependencies since the last flush. */
  private final double[] passing;

  // By step, since the last flush.
  private final double[] flows;
  private final double @Nullable [] moments;

  // By lane, and times the batch's factor.
  private final double[] rootMasses = new double[LANES];
  private final double[] rootOffsets = new double[LANES];

  private int unflushed;

  Sweep(ShardContext shard, LaneTable table, boolean directed, Masses masses, PathSums sums) {
    this.shard = shard;
    this.table = table;
    this.masses = masses;
    this.sums = sums;
    hierarchy = table.hierarchy;
    needs = sums.needs();
    halves = !directed && !masses.sampled();
    search = new LaneSearch(table, shard.work());
    targetMasses =
        Arrays.stream(hierarchy.nodes).mapToDouble(node -> masses.targets()[node]).toArray();
    carried = new double[hierarchy.size];
    passing = new double[hierarchy.size];
    flows = new double[hierarchy.arcs.length];
    moments = table.byDistance ? new double[flows.length] : null;
    // A directed graph's closed forms need the reach for dependencies too.
    addTotal(
        needs.distances() || (directed && !masses.sampled()), Term.ONE, rootMasses, sums.reach());
    addTotal(needs.farness(), Term.DISTANCE, rootMasses, sums.farness());
    addTotal(
        needs.farness() && Arrays.stream(masses.offsets()).anyMatch(offset -> offset != 0),
        Term.ONE,
        rootOffsets,
        sums.farness());
    addTotal(needs.harmonic(), Term.INVERSE, rootMasses, sums.harmonic());
  }

  /** Some roots in the order in which to take them, which keeps each batch close together. */
  public int[] inOrder(int[] roots) {
    return Arrays.stream(roots)
        .map(root -> hierarchy.ranks[root])
        .sorted()
        .map(rank -> hierarchy.nodes[rank])
        .toArray();
  }

  @Override
  public int batchSize() {
    return LANES;
  }

  /** Queues the crediting of a run of {@link #inOrder}, times a factor. */
  @Override
  public void plan(int[] roots, int factor) {
    plan(roots, factor, Long.MAX_VALUE);
  }

  /**
   * The same, but gives up in the core once the shard's work passes a limit, which leaves the sweep
   * unusable.
   */
  void plan(int[] roots, int factor, long limit) {
    int[] ranks = Arrays.stream(roots).map(root -> hierarchy.ranks[root]).toArray();
    for (int lane = 0; lane < LANES; lane++) {
      rootMasses[lane] = lane < roots.length ? factor * masses.roots()[roots[lane]] : 0;
      rootOffsets[lane] = lane < roots.length ? factor * masses.offsets()[roots[lane]] : 0;
    }
    search.climb(ranks, halves ? ranks[ranks.length - 1] + 1 : hierarchy.size);
    crossCore(ranks, factor, limit);
  }

  @Override
  public void flush() {
    for (Total total : totals) {
      for (int rank = 0; rank < hierarchy.size; rank++) {
        if (total.byRank[rank] != 0) {
          total.into.add(hierarchy.nodes[rank], total.byRank[rank]);
        }
      }
      Fill.first(total.byRank, hierarchy.size, 0);
    }
    if (needs.dependencies()) {
      flushFlows();
    }
    unflushed = 0;
  }

  /** On a directed graph, the mass of the targets that a root has reached, times its factor. */
  public double carried(int root) {
    return carried[root];
  }

  private void addTotal(boolean needed, Term term, double[] laneMasses, CompensatedSums into) {
    if (needed) {
      totals.add(new Total(term, laneMasses, into, new double[hierarchy.size]));
    }
  }

  private void crossCore(int[] roots, int factor, long limit) {
    if (shard.work().total() <= limit) {
      boolean again = search.crossCore();
      shard
          .tasks()
          .then(again ? () -> crossCore(roots, factor, limit) : () -> finish(roots, factor));
    }
  }

  private void finish(int[] roots, int factor) {
    // Pairs with the ranks before this are the batch's alone. Those within it come up twice.
    int own = halves ? roots[0] : hierarchy.size;
    int end = halves ? roots[roots.length - 1] + 1 : hierarchy.size;
    for (int from = 0; from < search.end(); from += BLOCK) {
      search.fall(from / BLOCK, needs.dependencies());
      for (Total total : totals) {
        sum(total, from, Math.min(own, from + BLOCK), roots, factor);
      }
    }
    for (Total total : totals) {
      table.sum(
          total.term, own, end, total.laneMasses, targetMasses, new double[LANES], total.byRank);
    }
    shard.work().add((long) end * (totals.size() + 1), WorkCounter.SWEPT_ARC);
    if (needs.dependencies()) {
      search.countClimbs();
      for (int from = 0; from < search.end(); from += BLOCK) {
        search.countFalls(from / BLOCK);
        demand(from, Math.min(own, from + BLOCK), rootMasses);
      }
      demand(own, end, Arrays.stream(rootMasses).map(mass -> mass / 2).toArray());
      Arrays.fill(table.shares, end * LANES, search.end() * LANES, 0);
      spread(roots);
    }
    if (++unflushed == BATCHES_PER_FLUSH) {
      flush();
    }
  }

  private void sum(Total total, int from, int to, int[] roots, int factor) {
    double[] byLane = new double[LANES];
    table.sum(total.term, from, to, total.laneMasses, targetMasses, byLane, total.byRank);
    for (int lane = 0; lane < roots.length; lane++) {
      int root = hierarchy.nodes[roots[lane]];
      if (halves) {
        total.into.add(root, factor * byLane[lane]);
      } else if (total.into == sums.reach()) {
        carried[root] += factor * byLane[lane];
      }
    }
  }

  private void demand(int from, int to, double[] laneMasses) {
    if (!table.demand(from, to, laneMasses, targetMasses)) {
      throw Lengths.tooManyPaths();
    }
    shard.work().add(Math.max(0, to - from), WorkCounter.SWEPT_LINK);
  }

  private void spread(int[] roots) {
    for (int lane = 0; lane < roots.length; lane++) {
      table.shares[roots[lane] * LANES + lane] = 0;
    }
    search.spread(flows, moments);
    // Each step credits its tail, but a root does not lie between. Its moments are 0 anyway.
    for (int lane = 0; moments == null && lane < roots.length; lane++) {
      passing[hierarchy.nodes[roots[lane]]] -= table.shares[roots[lane] * LANES + lane];
    }
  }

  private void flushFlows() {
    double[] credits = new double[hierarchy.shortcuts.arcs()];
    double[] slopes = moments == null ? null : new double[credits.length];
    double[] atTails = moments == null ? flows : moments;
    for (int step = 0; step < flows.length; step++) {
      if (flows[step] != 0) {
        credits[hierarchy.arcs[step]] = atTails[step];
        passing[hierarchy.nodes[hierarchy.tails[step]]] += atTails[step] * hierarchy.paths[step];
        if (slopes != null) {
          slopes[hierarchy.arcs[step]] = flows[step];
        }
        atTails[step] = 0;
        flows[step] = 0;
      }
    }
    hierarchy.shortcuts.unpack(credits, slopes, passing, sums);
    for (int node = 0; node < passing.length; node++) {
      if (passing[node] != 0) {
        sums.dependencies().add(node, passing[node]);
        passing[node] = 0;
      }
    }
  }
}
