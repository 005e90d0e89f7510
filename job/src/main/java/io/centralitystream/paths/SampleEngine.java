package io.centralitystream.paths;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.LengthChanges;
import io.centralitystream.paths.repair.Drift;
import io.centralitystream.paths.repair.DriftBudget;
import io.centralitystream.paths.repair.Gate;
import io.centralitystream.paths.repair.SourceRepair;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.Decisions;
import io.centralitystream.paths.shard.Memory;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.Strategy;
import io.centralitystream.paths.shard.TaskQueue;
import io.centralitystream.paths.sums.Extent;
import io.centralitystream.paths.sweep.Masses;
import io.centralitystream.paths.sweep.Sweep;
import io.centralitystream.paths.sweep.SweepPlanner;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.flink.annotation.Internal;

/**
 * Keeps the sums over the pairs that start at a {@link SourceSample} of sources, with a row for
 * each. Distances are credited to the targets, so every node gets an estimate. With weights, a busy
 * window takes a {@link Sweep} instead where that is quicker.
 */
@Internal
public final class SampleEngine implements PathEngine {
  /** A window that changes more than one arc in this many is computed afresh. */
  private static final int ARCS_PER_REPAIR = 400;

  private static final int ALWAYS_REPAIRED = 8;

  private final ShardContext shard;
  private final Graph graph;
  private final TaskQueue tasks;
  private final SourceSample sample;
  private final SourceRepair repair;
  private final DriftBudget budget;

  /** The rows of this shard's sources whose pairs are in the sums. */
  private final Int2ObjectOpenHashMap<DistanceRow> rows = new Int2ObjectOpenHashMap<>();

  private final BitSet affected = new BitSet();

  /** After a restart, the sources whose pairs are in the sums, but whose rows are still missing. */
  private int[] unbuilt = {};

  /** Whether the sums were not added up along rows, and so cannot be taken out along them. */
  private boolean inDoubt;

  /** How many times quicker than building all rows the last sweep was. */
  private double sweepGain = 1;

  private boolean afresh;
  private int built;

  public SampleEngine(ShardContext shard, int size, long seed) {
    this.shard = shard;
    graph = shard.graph();
    tasks = shard.tasks();
    sample = new SourceSample(size, seed);
    repair = new SourceRepair(shard);
    budget = new DriftBudget(shard);
  }

  @Override
  public void restore(GraphDelta whole, LengthChanges changes, Drift drift) {
    budget.beginWindow(changes);
    budget.set(drift);
    inDoubt = drift.isInDoubt(graph.weighted());
    rows.clear();
    sample.apply(whole);
    unbuilt = ownMembers();
  }

  @Override
  public void plan(GraphDelta delta, LengthChanges changes, long memory) {
    sample.apply(delta);
    budget.beginWindow(changes);
    int[] own = ownMembers();
    Memory.requireForSample(graph, own.length, !budget.hasWholeLengths(), memory);
    affected.clear();
    built = 0;
    // A pair is always computed from its sampled end, so it is taken out with the rounding that it
    // went in with. Only the sums over the sources can drift.
    double size = sample.members().length;
    boolean busy = changes.size() > ALWAYS_REPAIRED + graph.arcs() / (ARCS_PER_REPAIR * sweepGain);
    afresh =
        inDoubt
            || busy
            || !budget.allows(
                new DriftBudget.Change(size, 1, Math.sqrt(graph.size()) * budget.longestEdge()),
                true);
    inDoubt = false;
    shard.decisions().note(afresh ? Strategy.AFRESH : Strategy.REPAIR);
    if (afresh) {
      changes.applyTo(graph);
      budget.set(Drift.NONE);
      rows.clear();
    } else {
      rows.values().forEach(row -> row.reserve(graph.size()));
      planRows(unbuilt, 0);
      tasks.then(() -> planLeaving(own), () -> new Repairs(changes).plan());
    }
    unbuilt = new int[0];
    if (busy && graph.weighted()) {
      planSweep(own, Memory.spare(graph, false, memory));
    } else {
      tasks.then(() -> planJoining(own));
    }
  }

  @Override
  public WindowWork work() {
    return new WindowWork(
        afresh ? Extent.SHARE_OF_SUMS : Extent.CHANGES,
        "sample",
        afresh ? "afresh" : "sample-repair",
        sample.members().length,
        (BitSet) affected.clone(),
        Math.max(0, affected.cardinality() - built),
        built);
  }

  @Override
  public Drift drift() {
    return inDoubt ? budget.drift().withMargin(0) : budget.drift();
  }

  private int[] ownMembers() {
    return Arrays.stream(sample.members()).filter(shard.seat()::owns).toArray();
  }

  /** A sweep leaves no rows. The next window builds them, unless it is busy too. */
  private void planSweep(int[] own, long memory) {
    SweepPlanner planner =
        new SweepPlanner(
            shard, graph, sample.members(), Masses.ofSample(graph.size()), shard.sums());
    planner.plan(shard.seat().count(), memory);
    tasks.then(
        () -> {
          sweepGain = planner.gain();
          planner.sweep().ifPresentOrElse(this::sweep, () -> planJoining(own));
        });
  }

  private void sweep(Sweep sweep) {
    inDoubt = true;
    int[] sources = sweep.inOrder(sample.members());
    shard.decisions().note(Decisions.Kind.ROWS_TO_SPLIT, Arrays.hashCode(sources));
    tasks.thenEachBatch(
        sources,
        Sweep.LANES,
        (start, batch) -> {
          if (shard.seat().takes(start / Sweep.LANES)) {
            sweep.plan(batch, 1);
            for (int source : batch) {
              shard.sums().sampled().add(source, 1);
              affected.set(source);
            }
            built += batch.length;
            tasks.setProgress((double) start / sources.length);
          }
        });
    tasks.then(sweep::flush);
  }

  /** Builds rows, and credits their pairs {@code times} times. */
  private void planRows(int[] sources, int times) {
    tasks.thenEachBatch(
        sources,
        shard.traversals().batchSize(graph),
        (start, batch) -> {
          DistanceRow[] fresh = DistanceRow.many(batch.length);
          shard.traversals().fill(graph, batch, fresh);
          built += batch.length;
          tasks.thenEach(
              batch.length,
              i -> {
                rows.put(batch[i], fresh[i]);
                if (times != 0) {
                  credit(batch[i], fresh[i], times);
                }
                tasks.setProgress((double) (start + i) / sources.length);
              });
        });
  }

  /** Puts in the pairs of the members that have no row. */
  private void planJoining(int[] members) {
    planRows(Arrays.stream(members).filter(source -> !rows.containsKey(source)).toArray(), 1);
  }

  /** Takes out the pairs of all other sources, and drops their rows. */
  private void planLeaving(int[] staying) {
    IntOpenHashSet leaving = new IntOpenHashSet(rows.keySet());
    Arrays.stream(staying).forEach(leaving::remove);
    tasks.thenEach(leaving.toIntArray(), source -> credit(source, rows.remove(source), -1));
  }

  /** A window's gates, one after another, for each of this shard's sources. */
  private final class Repairs {
    private final List<Gate> gates;
    private final long workBefore = shard.work().total();
    private int[] sources = rows.keySet().toIntArray();

    Repairs(LengthChanges changes) {
      gates = Gate.stepsOf(changes, new int[0], new int[0]);
    }

    void plan() {
      tasks.thenEach(gates.size(), this::planGate);
    }

    private void planGate(int number) {
      Gate gate = gates.get(number);
      if (sources.length > 0 && isDearerThanRebuilding(number)) {
        sources = new int[0];
        planLeaving(sources);
      }
      tasks.then(() -> repairRows(gate));
      tasks.setProgress((double) number / gates.size());
    }

    private void repairRows(Gate gate) {
      if (!gate.opens()) {
        gate.close(graph);
      }
      tasks.thenEach(sources, source -> repairRow(source, gate));
      if (gate.opens()) {
        tasks.then(() -> gate.open(graph));
      }
    }

    private void repairRow(int source, Gate gate) {
      if (repair.repair(rows.get(source), gate)) {
        affected.set(source);
      }
    }

    /**
     * Whether the gates so far, and those to come if they are alike, each cost more than taking out
     * all pairs and putting them back. That happens where every walk scans a hub.
     */
    private boolean isDearerThanRebuilding(int done) {
      double spent = shard.work().total() - workBefore;
      double perRow =
          graph.size() * (WorkCounter.HEAP_NODE + 2 * WorkCounter.DAG_NODE)
              + 3 * graph.arcs() * WorkCounter.WEIGHTED_ARC;
      double rebuilding = sources.length * perRow;
      return spent > rebuilding && spent / done * (gates.size() - done) > rebuilding;
    }
  }

  private void credit(int source, DistanceRow row, int sign) {
    repair.credit(source, row, sign);
    affected.set(source);
  }
}
