package io.centralitystream.paths;

import io.centralitystream.graph.Graph;
import io.centralitystream.paths.repair.DriftBudget;
import io.centralitystream.paths.repair.Gate;
import io.centralitystream.paths.repair.GateRepair;
import io.centralitystream.paths.repair.RepairTools;
import io.centralitystream.paths.shard.Decisions;
import io.centralitystream.paths.shard.Seat;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.Strategy;
import io.centralitystream.paths.shard.TaskQueue;
import java.util.BitSet;
import java.util.List;

/**
 * Repairs a window gate by gate. Shards take the probes together, and deal out all other gates:
 * each shard applies every gate to its graph, but works out the effect of its own only.
 */
final class WindowRepair {
  /** How a window's repair has ended. */
  enum Ending {
    REPAIRED,
    /** This shard alone gave up: on a near tie, or an own gate too dear or too inexact. */
    FAILED_ALONE,
    /** All shards have given up. */
    FAILED
  }

  private final ShardContext shard;
  private final TaskQueue tasks;
  private final CostModel costs;
  private final DriftBudget budget;
  private final NearTies nearTies;
  private final RepairTools tools;

  private final List<Gate> gates;
  private final BitSet affected = new BitSet();
  private Ending ending;
  private int leavesLeft;
  private int othersLeft;

  WindowRepair(
      ShardContext shard,
      CostModel costs,
      DriftBudget budget,
      NearTies nearTies,
      RepairTools tools,
      List<Gate> gates) {
    this.shard = shard;
    this.costs = costs;
    this.budget = budget;
    this.nearTies = nearTies;
    this.tools = tools;
    this.gates = gates;
    tasks = shard.tasks();
    ending = nearTies.mayBeInSums() ? Ending.FAILED_ALONE : Ending.REPAIRED;
    for (Gate gate : gates) {
      leavesLeft += gate.isLeaf(shard.graph().directed()) ? 1 : 0;
    }
    othersLeft = gates.size() - leavesLeft;
  }

  /** The estimated work of the gates that are left. */
  double estimate() {
    return costs.repairs(leavesLeft, othersLeft);
  }

  /** Queues the gates. However the repair ends, the graph has all of them applied. */
  void plan() {
    tasks.thenEach(gates.size(), this::take);
  }

  Ending ending() {
    return ending;
  }

  /** The sources whose shortest paths this shard's gates have changed. */
  BitSet affected() {
    return affected;
  }

  private void take(int number) {
    tasks.setProgress((double) number / gates.size());
    Gate gate = gates.get(number);
    Graph graph = shard.graph();
    boolean leaf = gate.isLeaf(graph.directed());
    boolean tooDear = !isForced() && estimate() > costs.afresh();
    boolean probe = costs.wantsProbe(leaf, isForced() ? 0 : estimate());
    leavesLeft -= leaf ? 1 : 0;
    othersLeft -= leaf ? 0 : 1;
    if (ending == Ending.FAILED || (tooDear && !probe)) {
      ending = Ending.FAILED;
      gate.applyTo(graph);
      return;
    }
    costs.spend(tooDear ? 0 : costs.repairs(leaf ? 1 : 0, leaf ? 0 : 1));
    // Cached rows must follow every gate, so with them none is dealt out.
    boolean deals = !tools.keepsRows() && shard.seat().count() > 1;
    if (probe || !deals || !budget.allowsUnseen(graph.size(), gate.removes())) {
      repairTogether(gate, leaf, tooDear);
    } else if (shard.takesTurn(Decisions.Kind.DEALT_GATE) && ending == Ending.REPAIRED) {
      repairAlone(gate);
    } else if (ending == Ending.REPAIRED && nearTies.arePossible()) {
      checkTies(tools.applyAndSurvey(gate));
    } else {
      gate.applyTo(graph);
    }
  }

  private void repairTogether(Gate gate, boolean leaf, boolean wasted) {
    long turn = shard.decisions().nextTurn(Decisions.Kind.SHARED_GATE);
    double limit = unlessForced(costs.limitOfProbe(leaf, leavesLeft + othersLeft + 1));
    GateRepair repair = new GateRepair(tools, gate, shard.seat(), turn + 1, limit);
    repair.plan();
    tasks.then(
        () -> {
          costs.sawProbe(leaf, repair, wasted);
          DriftBudget.Change change = review(repair);
          if (!repair.isComplete() || !budget.allows(change, gate.removes())) {
            ending = Ending.FAILED;
          }
        });
  }

  private void repairAlone(Gate gate) {
    GateRepair repair = new GateRepair(tools, gate, Seat.ALONE, 0, unlessForced(costs.afresh(1)));
    repair.plan();
    tasks.then(
        () -> {
          DriftBudget.Change change = review(repair);
          if (!repair.isComplete()
              || !budget.allowsAlone(change, shard.seat().count(), gate.removes())) {
            ending = Ending.FAILED_ALONE;
          }
        });
  }

  private DriftBudget.Change review(GateRepair repair) {
    repair.markSources(affected);
    DriftBudget.Change change = repair.change();
    checkTies(change);
    return change;
  }

  private void checkTies(DriftBudget.Change change) {
    nearTies.sawPaths(change.longestPath());
    if (ending == Ending.REPAIRED && nearTies.mayBeInSums()) {
      ending = Ending.FAILED_ALONE;
    }
  }

  private double unlessForced(double limit) {
    return isForced() ? Double.POSITIVE_INFINITY : limit;
  }

  private boolean isForced() {
    return shard.tuning().strategy() == Strategy.REPAIR;
  }
}
