package io.centralitystream.paths;

import io.centralitystream.graph.Graph;
import io.centralitystream.paths.recompute.Recomputation;
import io.centralitystream.paths.repair.GateRepair;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.ShardContext;

/**
 * Estimates what each strategy would cost one shard, from the work that it took before.
 *
 * <p>Shards must choose alike without talking, so it learns only from work that all of them did and
 * counted: a few pieces of each recomputation, and a few gates, the <em>probes</em>. Probes may add
 * a small share to the work. When measuring a repair is free, every repair is measured.
 */
final class CostModel {
  /** The share of all work that may go into probes. */
  private static final double PROBING_SHARE = 0.03;

  /** Until it has seen this many, probes may also cost a few recomputations. */
  private static final int FIRST_PROBES = 16;

  private static final double FIRST_RECOMPUTATIONS = 2;

  /** That extra does not apply where repairing looks this many times dearer than recomputing. */
  private static final double FAR_DEARER = 4;

  /** The share of a recomputation that any probe may take. */
  private static final double LEAST_LIMIT = 0.1;

  /** The mean follows about this many of the latest gates, whose work has a long tail. */
  private static final int GATES_REMEMBERED = 256;

  /** A recomputation's estimate is good until the graph's volume has changed by this factor. */
  private static final double MOST_GROWTH = 2;

  /** The fixed cost of any window. A repair that costs less is always chosen. */
  private static final double NEGLIGIBLE = 200_000;

  /** About 0.1 s. One shard may recompute this long alone, while the others go on. */
  private static final double BRIEF = 100e6;

  /** One in so many brief recomputations is shared all the same, to keep the estimate current. */
  private static final int SHARED_ONE_IN = 16;

  /** Until the first probe, a gate is assumed to cost three traversals. */
  private static final double UNSEEN_GATE = 3 * 2 * WorkCounter.ARC;

  /** The mean work of one kind of gate, divided by the size of the graph. */
  private static final class Mean {
    private double value = UNSEEN_GATE;
    private int seen;

    void add(double work) {
      seen = Math.min(seen + 1, GATES_REMEMBERED);
      value += (work - value) / seen;
    }
  }

  private final Graph graph;
  private final int shards;
  private final Mean leaves = new Mean();
  private final Mean others = new Mean();
  private Recomputation.Work recomputation = new Recomputation.Work(0, 0, 0);
  private double volumeThen;
  private double stepsThen;

  /** What further probes may add to the work of a shard. */
  private double allowance;

  private double firstAllowance;
  private double spentOnFirst;

  /** The recomputations dealt out since the last shared one. */
  private int dealt;

  CostModel(ShardContext shard) {
    graph = shard.graph();
    shards = shard.seat().count();
  }

  /** Whether {@link #afresh} rests on a graph of about this size. */
  boolean knowsRecomputation() {
    return volumeThen * MOST_GROWTH >= graph.volume() && volumeThen <= MOST_GROWTH * graph.volume();
  }

  void sawRecomputation(Recomputation.Work work) {
    boolean first = volumeThen == 0;
    dealt = 0;
    // Only a few batches were counted, so average with the last estimate if that still applies.
    double split = knowsRecomputation() ? (work.split() + split()) / 2 : work.split();
    recomputation = new Recomputation.Work(work.common(), split, work.dearestRoot());
    volumeThen = graph.volume();
    stepsThen = steps();
    if (first) {
      firstAllowance = FIRST_RECOMPUTATIONS * afresh();
    }
  }

  double afresh() {
    return afresh(shards);
  }

  /** What it costs each of so many shards to compute everything afresh. */
  double afresh(int among) {
    return NEGLIGIBLE + common() / (isBrief() ? among : 1) + split() / among;
  }

  /** Leaves a brief recomputation to one shard, so that the others need not reduce the graph. */
  boolean tryToDealRecomputation() {
    boolean deals = shards > 1 && isBrief() && dealt + 1 < SHARED_ONE_IN;
    dealt += deals ? 1 : 0;
    return deals;
  }

  /** The work of taking out and putting back the pairs that end in so many nodes and arcs. */
  double batch(int nodes, long arcs) {
    if (graph.directed()) {
      // Changed edges mostly lead to nodes that many others reach, which cost the most.
      return 2 * (common() + nodes * recomputation.dearestRoot() * growth() / shards);
    }
    double reached = Math.min(1, Graph.steps(nodes, arcs) / steps());
    return 2 * reached * (common() + split() * nodes / graph.size() / shards);
  }

  /** The work of repairing so many gates. */
  double repairs(int leafGates, int otherGates) {
    return (leafGates * mean(true) + otherGates * mean(false)) / shards;
  }

  /** Whether the next gate should be a probe, given the estimate for the rest of its window. */
  boolean wantsProbe(boolean leaf, double estimate) {
    Mean mean = leaf ? leaves : others;
    if (estimate > FAR_DEARER * afresh()) {
      // More probes would hardly change the choice, so the first ones count as any others.
      allowance -= spentOnFirst;
      spentOnFirst = 0;
      return allowance > 0;
    }
    return mean.seen == 0 || allowance > 0 || isAmongFirst(mean);
  }

  /**
   * The work at which each shard gives up a probe. Where the first ones are far beyond their share
   * of a window, that says enough.
   */
  double limitOfProbe(boolean leaf, int gatesLeft) {
    boolean first = isAmongFirst(leaf ? leaves : others);
    return afresh() * (first ? Math.min(1, LEAST_LIMIT + FAR_DEARER / gatesLeft) : 1);
  }

  /**
   * Learns from a probe, which is {@code wasted} if the window will probably be recomputed anyway.
   */
  void sawProbe(boolean leaf, GateRepair probe, boolean wasted) {
    double split = probe.isComplete() ? probe.split() : 0;
    double work = probe.common() + split;
    Mean mean = leaf ? leaves : others;
    boolean first = isAmongFirst(mean);
    // A gate that is given up also costs the recomputation that follows.
    mean.add((work + (probe.isComplete() ? 0 : afresh(1))) / steps());
    double spent = probe.common() + split / shards;
    double added = wasted || !probe.isComplete() ? spent : spent - work / shards;
    if (first) {
      firstAllowance -= added;
      spentOnFirst += added;
    } else {
      allowance -= added;
    }
  }

  /** Notes useful work. A share of it is added to the allowance for probes. */
  void spend(double work) {
    allowance = Math.min(allowance + PROBING_SHARE * work, PROBING_SHARE * afresh(1));
  }

  private boolean isBrief() {
    return knowsRecomputation() && common() + split() < BRIEF;
  }

  private boolean isAmongFirst(Mean mean) {
    return mean.seen < FIRST_PROBES && firstAllowance > 0;
  }

  private double mean(boolean leaf) {
    return steps() * (leaf ? leaves : others).value;
  }

  private double common() {
    return recomputation.common() * growth();
  }

  private double growth() {
    return steps() / Math.max(1, stepsThen);
  }

  private double split() {
    return recomputation.split() * graph.volume() / Math.max(1, volumeThen);
  }

  private double steps() {
    return Graph.steps(graph.size(), graph.arcs());
  }
}
