package io.centralitystream.paths.recompute;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.search.Filter;
import io.centralitystream.paths.search.Pass;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.Seat;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.TaskQueue;
import io.centralitystream.paths.sums.PathSums;
import io.centralitystream.paths.sums.RequiredSums;
import io.centralitystream.paths.sweep.Sweep;
import io.centralitystream.paths.sweep.SweepPlanner;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;

/**
 * Computes from nothing what all pairs that end in some nodes add to the sums, in O(n·m) at worst.
 * The shards take turns at the batches.
 *
 * <p>It traverses backwards and credits each distance to the node reached, so that one visit of a
 * node serves all lanes.
 */
@Internal
public final class Recomputation {
  /** Of the batches that a shard has to do, about one in this many is done by all, and counted. */
  private static final int BATCHES_PER_SAMPLE = 16;

  private static final int MOST_SAMPLES = 8;

  // From these shares of nodes of degree 2 on, searching among junctions beats the other ways.
  private static final double CHAINS_BEAT_ROWS = 0.2;
  private static final double CHAINS_BEAT_LANES = 0.75;
  private static final double CHAINS_BEAT_SWEEPS = 0.88;

  /**
   * Only a search notices an edge that vanishes in the tolerance, and reductions skip searches. So
   * a graph is reduced only if its total length is at most this many times its shortest edge.
   */
  private static final double WIDEST_RANGE = 1e11;

  /**
   * What a recomputation takes, as every shard counts it.
   *
   * @param common done by each shard
   * @param split estimated, for all shards together
   * @param dearestRoot the most that one root took, among those that were counted
   */
  public record Work(double common, double split, double dearestRoot) {}

  private final ShardContext shard;
  private final TaskQueue tasks;
  private final int[] ends;
  private final int sign;
  private final Seat among;
  private final long memory;

  private double common;
  private double split;
  private double dearestRoot;

  /**
   * @param ends must include every node that one of them leads to
   * @param sign 1 to add the pairs to the sums, and -1 to take them out
   * @param among this shard's seat among those that share the work
   * @param memory the bytes that it may take
   */
  public Recomputation(ShardContext shard, int[] ends, int sign, Seat among, long memory) {
    this.shard = shard;
    this.ends = ends;
    this.sign = sign;
    this.among = among;
    this.memory = memory;
    tasks = shard.tasks();
  }

  /** The work that it took, once it has finished. */
  public Work work() {
    return new Work(common, split, dearestRoot);
  }

  /** Queues the work, on the graph as it is now. */
  public void plan() {
    Graph graph = shard.graph().reversed();
    RequiredSums needs = shard.sums().needs();
    boolean reduces = isReducible(graph, ends);
    // Sums of 1/d have no closed form. Only lanes find them quickly enough to pay for two passes.
    boolean twoPasses = reduces && needs.harmonic() && needs.dependencies() && !graph.weighted();
    RequiredSums first = twoPasses ? new RequiredSums(needs.farness(), true, false, false) : needs;
    RequiredSums last = twoPasses ? new RequiredSums(false, false, true, needs.edges()) : needs;
    if (needs.harmonic() || !reduces) {
      int[] nodes = graph.directed() ? IntStream.range(0, graph.size()).toArray() : ends;
      tasks.then(() -> planPass(Reduction.none(graph, nodes, ends), first, false));
    }
    if (reduces && !last.harmonic()) {
      tasks.then(() -> planReduced(graph, last));
    }
  }

  private void planReduced(Graph graph, RequiredSums needs) {
    if (graph.directed()) {
      planPass(Funnels.reduce(graph), needs, false);
      return;
    }
    boolean[] chained = {false};
    Reduction core =
        Core.reduce(
            graph,
            ends,
            needs,
            peeled -> {
              chained[0] = Chains.shareIn(peeled) >= leastChainShare(peeled);
              return !chained[0] && !graph.weighted() && shard.uses(Filter.IDENTICAL);
            });
    planPass(core, needs, chained[0]);
  }

  private double leastChainShare(Graph graph) {
    if (!graph.weighted()) {
      return CHAINS_BEAT_LANES;
    }
    return SweepPlanner.isPossible(shard, graph, memory) ? CHAINS_BEAT_SWEEPS : CHAINS_BEAT_ROWS;
  }

  private void planPass(Reduction reduction, RequiredSums needs, boolean chained) {
    Graph graph = reduction.graph();
    common += Graph.steps(shard.graph().size(), shard.graph().arcs()) * WorkCounter.COPY;
    PathSums found = new PathSums(needs, graph);
    found.reserve(graph.size());
    if (needs.edges()) {
      found.edges().numberAll();
    }
    double[] carried = new double[graph.size()];
    if (chained) {
      ChainPass pass = new ChainPass(reduction, sign, found, shard.margin(), memory);
      split += pass.work();
      pass.plan(tasks, among);
    } else if (!graph.weighted()) {
      planBatches(new LanePass(shard, reduction, found, carried), reduction.roots());
    } else {
      planWeighted(reduction, found, carried);
    }
    double closedForms = among.takes(among.count() - 1) ? sign : 0;
    tasks.then(() -> reduction.expansion().expand(found, carried, closedForms, shard.sums()));
  }

  private void planWeighted(Reduction reduction, PathSums found, double[] carried) {
    int[] roots = reduction.roots();
    SweepPlanner planner =
        new SweepPlanner(shard, reduction.graph(), roots, reduction.masses(), found);
    long before = shard.work().total();
    planner.plan(among.count(), memory);
    tasks.then(
        () -> {
          common += shard.work().total() - before;
          Sweep sweep = planner.sweep().orElse(null);
          if (sweep == null) {
            planBatches(new RowPass(shard, reduction, found, carried, new DistanceRow()), roots);
          } else {
            planBatches(sweep, sweep.inOrder(roots));
            tasks.then(() -> Arrays.setAll(carried, sweep::carried));
          }
        });
  }

  private void planBatches(Pass pass, int[] roots) {
    int size = pass.batchSize();
    int batches = (roots.length + size - 1) / size;
    int samples = Math.max(1, Math.min(MOST_SAMPLES, batches / among.count() / BATCHES_PER_SAMPLE));
    int stride = (batches + samples - 1) / samples;
    DoubleSummaryStatistics perRoot = new DoubleSummaryStatistics();
    DoubleSummaryStatistics perBatch = new DoubleSummaryStatistics();
    // On an undirected graph, later roots have more targets. Taking batches from both ends in turn
    // keeps the progress even.
    tasks.thenEach(
        batches,
        step -> {
          int number = step % 2 == 0 ? step / 2 : batches - 1 - step / 2;
          int[] batch =
              Arrays.copyOfRange(roots, number * size, Math.min(roots.length, (number + 1) * size));
          int fromLast = batches - 1 - number;
          boolean sampled = number % stride == (stride - 1) / 2;
          boolean own = among.takesFalling(fromLast);
          long before = shard.work().total();
          if (sampled || own) {
            pass.plan(batch, own ? sign : 0);
            tasks.setProgress(Math.min(2.0 * number, 2.0 * fromLast + 1) / batches);
          }
          if (sampled) {
            tasks.then(
                () -> {
                  double work = shard.work().total() - before;
                  perBatch.accept(work);
                  perRoot.accept(work / batch.length);
                });
          }
        });
    tasks.then(
        () -> {
          pass.flush();
          split += perBatch.getAverage() * batches;
          dearestRoot += Math.max(0, perRoot.getMax());
        });
  }

  /** A directed graph is reduced only as a whole. */
  private static boolean isReducible(Graph graph, int[] ends) {
    long arcs = 0;
    double total = 0;
    double shortest = Lengths.UNREACHED;
    for (int node : ends) {
      arcs += graph.in().degree(node);
      for (int i = 0; graph.weighted() && i < graph.out().degree(node); i++) {
        total += graph.out().length(node, i);
        shortest = Math.min(shortest, graph.out().length(node, i));
      }
    }
    return total <= WIDEST_RANGE * shortest && (!graph.directed() || arcs == graph.arcs());
  }
}
