package io.centralitystream.paths.sweep;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.Diameter;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.search.Filter;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.TaskQueue;
import io.centralitystream.paths.sums.PathSums;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Contracts a graph, and finds out whether a {@link Sweep} beats Dijkstra's algorithm on it. It
 * goes by counted work, so all shards find the same.
 */
@Internal
public final class SweepPlanner {
  /** A JVM without its optimizing compiler calls itself a client, and is slow with vectors. */
  private static final boolean HAS_VECTORS =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
          && !System.getProperty("java.vm.info", "").contains("client");

  /** Vectors are far slower than plain loops until compiled, which takes about this much work. */
  private static final double WORTH_COMPILING = 1e9;

  /** What the contraction may take of the work that the searches would. */
  private static final double CONTRACTING_SHARE = 0.04;

  /** The contraction may always take this much work, which is less than any window costs. */
  private static final double LEAST_CONTRACTING = 200_000;

  /** Up to here, an int can number all lanes and arcs. */
  private static final long MOST_BYTES = 64L << 30;

  /** A trial is given up once it cannot be this many times quicker than searches. */
  private static final double LEAST_GAIN = 2;

  /** With fewer roots per shard, a trial that fails would add more than a tenth to the work. */
  private static final int FEWEST_ROOTS = 256;

  /** Taking a node or an arc into the contraction, and from there into the hierarchy. */
  private static final double COPYING = 4 * WorkCounter.COPY;

  private static final int MEASURED_SEARCHES = 4;
  private static final int STEPS_PER_TASK = 1024;

  private final ShardContext shard;
  private final TaskQueue tasks;
  private final WorkCounter work;
  private final Graph graph;
  private final int[] roots;
  private final Masses masses;
  private final PathSums sums;

  /** What one root takes without a sweep. */
  private double search;

  /** What this shard's roots take without a sweep. */
  private double searches;

  private long start;
  private double gain = 1;
  private @Nullable Sweep sweep;

  /**
   * @param roots those of all shards
   * @param sums of the graph; the sweep will add to them
   */
  public SweepPlanner(ShardContext shard, Graph graph, int[] roots, Masses masses, PathSums sums) {
    this.shard = shard;
    this.graph = graph;
    this.roots = roots;
    this.masses = masses;
    this.sums = sums;
    work = shard.work();
    tasks = shard.tasks();
  }

  /** An upper bound on the heap that a contraction and its sweep take. */
  public static long bytes(long nodes, long edges) {
    return 600 * nodes + 150 * (edges + Contraction.TRIANGLES_PER_NODE * nodes);
  }

  /** Whether sweeps are switched on, and one of this graph fits so many bytes. */
  public static boolean isPossible(ShardContext shard, Graph graph, long memory) {
    return shard.uses(Filter.CONTRACTION)
        && bytes(graph.size(), graph.edges()) <= Math.min(memory, MOST_BYTES);
  }

  /** Queues the planning, for so many shards that share the roots and so many spare bytes. */
  public void plan(int shards, long memory) {
    if (roots.length > Math.min((long) FEWEST_ROOTS * shards, graph.size() / 2)
        && isPossible(shard, graph, memory)
        && !mayLoseAnEdge()) {
      tasks.then(() -> measureSearches(shards), this::contract);
    }
  }

  /** Once the work is done: the sweep, unless searches are quicker. */
  public Optional<Sweep> sweep() {
    return Optional.ofNullable(sweep);
  }

  /** How many times quicker than searches the sweep is, with its planning; 1 without one. */
  public double gain() {
    return gain;
  }

  /** Only a search notices an edge that vanishes in the tolerance for ties, and refuses it. */
  private boolean mayLoseAnEdge() {
    DoubleSummaryStatistics lengths = new DoubleSummaryStatistics();
    for (int node = 0; node < graph.size(); node++) {
      for (int i = 0; i < graph.out().degree(node); i++) {
        lengths.accept(graph.out().length(node, i));
      }
    }
    return Lengths.vanishes(lengths.getMin(), 2 * lengths.getSum())
        && Lengths.vanishes(lengths.getMin(), 2 * Diameter.upperBound(graph));
  }

  private void measureSearches(int shards) {
    DistanceRow row = new DistanceRow();
    start = work.total();
    for (int i = 0; i < MEASURED_SEARCHES; i++) {
      int root = roots[(int) ((i + 0.5) * roots.length / MEASURED_SEARCHES)];
      shard.traversals().fill(graph, root, row);
    }
    double walks = sums.needs().dependencies() ? 1.5 : 1;
    search = walks * (work.total() - start) / MEASURED_SEARCHES + graph.size() * WorkCounter.PAIR;
    searches = search * roots.length / shards;
  }

  private void contract() {
    if (COPYING * (graph.size() + graph.arcs()) <= allowance(0)) {
      long base = work.total();
      work.add(graph.size() + graph.arcs(), COPYING);
      advance(new Contraction(graph, shard.margin(), work), base);
    }
  }

  /** Once most nodes are gone, the graph has shown that it contracts well, and may take longer. */
  private double allowance(double removedShare) {
    return Math.max(LEAST_CONTRACTING, searches * Math.max(CONTRACTING_SHARE, removedShare - 0.5));
  }

  private void advance(Contraction contraction, long base) {
    for (int step = 0; step < STEPS_PER_TASK; step++) {
      if (work.total() - base > allowance(contraction.removedShare()) || !contraction.advance()) {
        trySweep(new Hierarchy(contraction));
        return;
      }
    }
    tasks.then(() -> advance(contraction, base));
  }

  private void trySweep(Hierarchy hierarchy) {
    boolean byDistance = masses.sampled() && !graph.directed();
    LaneTable table =
        HAS_VECTORS && work.total() + searches >= WORTH_COMPILING
            ? new VectorLanes(hierarchy, shard.margin(), byDistance)
            : new ScalarLanes(hierarchy, shard.margin(), byDistance);
    Sweep tried = new Sweep(shard, table, graph.directed(), masses, sums);
    int from = roots.length / Sweep.LANES / 2 * Sweep.LANES;
    int[] batch =
        Arrays.copyOfRange(tried.inOrder(roots), from, Math.min(roots.length, from + Sweep.LANES));
    long before = work.total();
    long limit = before + (long) (search * Sweep.LANES / LEAST_GAIN);
    tried.plan(batch, 0, limit);
    tasks.then(
        () -> {
          if (work.total() <= limit) {
            double share = (work.total() - before) / (search * Sweep.LANES);
            gain = Math.max(1, searches / (work.total() - start + share * searches));
            sweep = tried;
          }
        });
  }
}
