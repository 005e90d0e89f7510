package io.centralitystream.paths;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.LengthChanges;
import io.centralitystream.paths.recompute.Recomputation;
import io.centralitystream.paths.repair.Drift;
import io.centralitystream.paths.repair.DriftBudget;
import io.centralitystream.paths.repair.Gate;
import io.centralitystream.paths.repair.RepairTools;
import io.centralitystream.paths.repair.RowCache;
import io.centralitystream.paths.repair.RowStore;
import io.centralitystream.paths.shard.Decisions;
import io.centralitystream.paths.shard.Memory;
import io.centralitystream.paths.shard.Seat;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.Strategy;
import io.centralitystream.paths.shard.TaskQueue;
import io.centralitystream.paths.sums.Extent;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the sums over all pairs. For each window it carries out the {@link Strategy} that the
 * {@link CostModel} finds cheapest.
 *
 * <p>The lean engine traverses for the rows that a repair needs, in memory linear in the graph. The
 * rows engine keeps them, in memory quadratic in the nodes.
 */
@Internal
public final class ExactEngine implements PathEngine {
  /** With fewer changes, finding where they lead costs about as much as repairing them. */
  private static final int FEWEST_FOR_BATCH = 16;

  private final ShardContext shard;
  private final Graph graph;
  private final boolean cached;
  private final RowCache cache;

  private final CostModel costs;
  private final DriftBudget budget;
  private final NearTies nearTies;
  private final RepairTools tools;

  // Of the last window.
  private final BitSet affected = new BitSet();

  private Strategy strategy = Strategy.AFRESH;
  private Extent extent = Extent.CHANGES;
  private long deltaNumber;

  /** Whether the restored sums must be replaced, which all shards know. */
  private boolean restoredInDoubt;

  /** Whether the cache has followed a window since the last restore, so the next must clear it. */
  private boolean hasOwnRows;

  public ExactEngine(ShardContext shard, CentralityOptions.Engine choice, RowStore store) {
    this.shard = shard;
    graph = shard.graph();
    cached = choice == CentralityOptions.Engine.ROWS;
    cache = new RowCache(store);

    costs = new CostModel(shard);
    budget = new DriftBudget(shard);
    nearTies = new NearTies(shard, budget);
    tools = new RepairTools(shard, cached ? cache : null);
  }

  @Override
  public void restore(GraphDelta whole, LengthChanges changes, Drift drift) {
    deltaNumber = whole.number();
    budget.beginWindow(changes);
    budget.set(drift);
    nearTies.set(drift);
    restoredInDoubt = drift.isInDoubt(graph.weighted());
    if (hasOwnRows) {
      cache.clear();
      hasOwnRows = false;
    }
    cache.inherit(Arrays.stream(whole.arrivals().ids()).filter(shard.seat()::owns), deltaNumber);
  }

  @Override
  public void plan(GraphDelta delta, LengthChanges changes, long memory) {
    deltaNumber = delta.number();
    strategy = Strategy.REPAIR;
    extent = Extent.CHANGES;
    affected.clear();
    budget.beginWindow(changes);

    hasOwnRows = cached;
    if (cached) {
      cache.beginWindow(graph.size(), Memory.forRows(graph, memory));
    } else if (!cache.isEmpty()) {
      cache.clear();
    }
    if (changes.size() == 0 && !restoredInDoubt) {
      return;
    }
    boolean allInDoubt = restoredInDoubt || (shard.seat().count() == 1 && nearTies.mayBeInSums());
    restoredInDoubt = false;
    Window window = new Window(delta, changes, Memory.spare(graph, true, memory));
    if (allInDoubt || graph.arcs() == 0 || shard.tuning().strategy() == Strategy.AFRESH) {
      shard.tasks().then(window::applyChanges, window::recompute);
    } else {
      shard.tasks().then(window::measureRecomputation, window::choose);
    }
  }

  @Override
  public WindowWork work() {
    return new WindowWork(
        extent,
        cached ? "rows" : "lean",
        strategy.label(cached),
        0,
        (BitSet) affected.clone(),
        cache.hits(),
        cache.misses());
  }

  @Override
  public Drift drift() {
    return budget.drift().withMargin(nearTies.margin());
  }

  @Override
  public void storeRows(long deadlineNanos) {
    // Lanes build a row without weights faster than the store reads one.
    if (graph.weighted()) {
      cache.storeUntil(deadlineNanos, deltaNumber);
    }
  }

  private int[] nodes() {
    return IntStream.range(0, graph.size()).filter(node -> !graph.isIsolated(node)).toArray();
  }

  /** The phases from which each strategy puts one window together. */
  private final class Window {
    private final GraphDelta delta;
    private final LengthChanges changes;
    private final long memory;
    private final TaskQueue tasks = shard.tasks();

    Window(GraphDelta delta, LengthChanges changes, long memory) {
      this.delta = delta;
      this.changes = changes;
      this.memory = memory;
    }

    /** If its cost is not known, runs the few batches of a recomputation that are counted. */
    void measureRecomputation() {
      if (!costs.knowsRecomputation()) {
        learnFrom(planPairs(nodes(), 1, shard.seat().onlooker()));
      }
    }

    void choose() {
      // A gate takes at least two traversals, and a recomputation at most one for each node.
      boolean hopeless = 2L * changes.size() >= graph.size();
      Strategy fixed = shard.tuning().strategy();
      boolean repairs = fixed == Strategy.REPAIR || (fixed == null && !hopeless);
      List<Gate> gates =
          repairs ? Gate.stepsOf(changes, delta.arrivals().ids(), delta.departures()) : List.of();
      WindowRepair repair = new WindowRepair(shard, costs, budget, nearTies, tools, gates);
      int[] ends =
          endsOfBatch(repairs ? Math.min(repair.estimate(), costs.afresh()) : costs.afresh());
      if (ends != null) {
        tasks.then(
            () -> takeOut(ends),
            nearTies::sawAllPaths,
            this::applyChanges,
            () -> putBack(ends),
            nearTies::sawAllPaths,
            this::checkTies);
      } else if (repairs) {
        tasks.then(repair::plan, () -> review(repair));
      } else {
        tasks.then(this::applyChanges, this::recompute);
      }
    }

    void applyChanges() {
      changes.applyTo(graph);
    }

    /** All shards replace the sums: each with a share, or one for all if that is brief. */
    void recompute() {
      shard.decisions().note(Strategy.AFRESH);
      budget.set(Drift.NONE);
      if (!costs.tryToDealRecomputation()) {
        learnFrom(planWhole(Extent.SHARE_OF_SUMS, shard.seat()));
      } else if (shard.takesTurn(Decisions.Kind.DEALT_RECOMPUTATION)) {
        planWhole(Extent.WHOLE_SUMS, Seat.ALONE);
      } else {
        forget(Extent.SHARE_OF_SUMS);
      }
      tasks.then(() -> costs.spend(costs.afresh()));
    }

    /** Books a batch and gives the nodes where its pairs end, or null if it is not the best way. */
    private int @Nullable [] endsOfBatch(double toBeat) {
      Strategy fixed = shard.tuning().strategy();
      if (fixed == null ? changes.size() < FEWEST_FOR_BATCH : fixed != Strategy.BATCH) {
        return null;
      }
      int[] ends = Reachable.fromChanges(graph, changes);
      long arcs = changes.size() + Arrays.stream(ends).mapToLong(graph.out()::degree).sum();
      double reached = graph.directed() ? graph.size() : ends.length;
      double cost = costs.batch(ends.length, arcs);
      DriftBudget.Change change =
          new DriftBudget.Change(
              ends.length * reached, ends.length, reached * budget.longestEdge());
      if ((fixed == null && cost >= toBeat) || !budget.allows(change, true)) {
        return null;
      }
      costs.spend(cost);
      return ends;
    }

    private void takeOut(int[] ends) {
      strategy = Strategy.BATCH;
      shard.decisions().note(strategy);
      Arrays.stream(ends).forEach(affected::set);
      cache.clear();
      planPairs(ends, -1, shard.seat());
    }

    private void putBack(int[] ends) {
      planPairs(ends, 1, shard.seat());
    }

    private void checkTies() {
      if (nearTies.mayBeInSums()) {
        recomputeAlone();
      }
    }

    private void review(WindowRepair repair) {
      switch (repair.ending()) {
        case REPAIRED -> affected.or(repair.affected());
        case FAILED_ALONE -> recomputeAlone();
        case FAILED -> recompute();
      }
    }

    /** The aggregators then drop what the other shards report on this window. */
    private void recomputeAlone() {
      budget.forgetOwn();
      planWhole(Extent.WHOLE_SUMS, Seat.ALONE);
    }

    private Recomputation planWhole(Extent replacing, Seat among) {
      forget(replacing);
      int[] nodes = nodes();
      for (int node : nodes) {
        affected.set(node);
      }
      Recomputation recomputation = planPairs(nodes, 1, among);
      tasks.then(nearTies::sawAllPaths);
      return recomputation;
    }

    private Recomputation planPairs(int[] ends, int sign, Seat among) {
      Recomputation recomputation = new Recomputation(shard, ends, sign, among, memory);
      recomputation.plan();
      return recomputation;
    }

    private void learnFrom(Recomputation shared) {
      tasks.then(() -> costs.sawRecomputation(shared.work()));
    }

    /** Drops what the window's repairs have found so far. */
    private void forget(Extent replacing) {
      strategy = Strategy.AFRESH;
      extent = replacing;
      shard.sums().clear();
      nearTies.set(Drift.NONE);
      cache.clear();
      affected.clear();
    }
  }
}
