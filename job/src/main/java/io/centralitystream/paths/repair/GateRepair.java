package io.centralitystream.paths.repair;

import io.centralitystream.graph.Graph;
import io.centralitystream.paths.search.Filter;
import io.centralitystream.paths.shard.Decisions;
import io.centralitystream.paths.shard.Seat;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.TaskQueue;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * The repair for one gate: it is surveyed, its changed pairs are credited, and the cached rows are
 * brought up to date. This is the convergence step of Wei and Carley, "Real Time Closeness and
 * Betweenness Centrality Calculations on Streaming Network Data" (2014): one pass over the affected
 * sources serves every path metric. It costs a row for each place of the {@link PairCover}, and the
 * walks back from their partners.
 *
 * <p>Shards that take a gate together all do the <em>common</em> work, of which one keeps the
 * credits. They split the rows of the cover's last round.
 */
@Internal
public final class GateRepair {
  /** Only sources have cached rows, so the targets are chosen only if they are this much fewer. */
  private static final int TRAVERSAL_HANDICAP = 8;

  /** What a place costs whose row is cached, against one that takes a traversal. */
  private static final double CACHED_SHARE = 0.25;

  private final RepairTools tools;
  private final ShardContext shard;
  private final TaskQueue tasks;
  private final AffectedPairs affected;
  private final PairCredit pairs;
  private final @Nullable CachedRows cached;

  private final Gate gate;
  private final Seat among;
  private final long turn;
  private final double limit;

  /** Closing a gate takes out exactly what opening it puts in. */
  private final double sign;

  /** The sign in the shard that keeps the credits of the common work, and 0 in the others. */
  private final double commonFactor;

  private double common;
  private double split;

  /**
   * @param among this shard's seat among those that work on the gate
   * @param turn counts such gates, so that work which cannot be split moves round the shards
   * @param limit the work for each of them beyond which the repair is given up
   */
  public GateRepair(RepairTools tools, Gate gate, Seat among, long turn, double limit) {
    this.tools = tools;
    this.gate = gate;
    this.among = among;
    this.turn = turn;
    this.limit = limit;
    shard = tools.shard;
    tasks = shard.tasks();
    affected = tools.affected;
    pairs = tools.pairs;
    cached = tools.cached;
    sign = gate.opens() ? 1 : -1;
    commonFactor = among.takes(turn) ? sign : 0;
  }

  /**
   * Queues the phases, which also apply the gate to the graph. Pairs are credited with the gate
   * closed, so cached rows follow a closing before that, and an opening after it.
   */
  public void plan() {
    tasks.then(
        this::survey,
        this::closeInRows,
        this::creditPorts,
        this::creditCover,
        this::creditSides,
        this::open);
  }

  /** False if it was given up, which leaves the sums and the cached rows wrong. */
  public boolean isComplete() {
    return common + split / among.count() <= limit;
  }

  /** The work that each shard did. */
  public double common() {
    return common;
  }

  /** An estimate of the other work, for all shards together. */
  public double split() {
    return split;
  }

  /** Bounds on what it has changed, until the next repair starts. */
  public DriftBudget.Change change() {
    return tools.bounds(gate, (double) pairs.cover().chosenNodes() * affected.sides().size());
  }

  /** Marks the sources whose shortest paths it has changed, before the next repair starts. */
  public void markSources(BitSet sources) {
    if (gate.isNode()) {
      sources.set(gate.node());
    }
    for (int place = 0; place < affected.sources(); place++) {
      sources.set(affected.sides().node(place));
    }
    for (int i = 0; i < tools.ownPairs.sources(); i++) {
      sources.set(tools.ownPairs.source(i));
    }
  }

  private void survey() {
    common += shard.work().measure(() -> tools.survey(gate));
  }

  private void closeInRows() {
    if (cached != null && !gate.opens()) {
      cached.planRepairs(tools.ownPairs);
    }
  }

  private void creditPorts() {
    common += shard.work().measure(() -> pairs.begin(commonFactor));
  }

  /** Takes one round of the cover, and queues the next. */
  private void creditCover() {
    PairCover cover = pairs.cover();
    if (cover.isFinished() || !isComplete()) {
      return;
    }
    Graph graph = shard.graph();
    int[] places;
    if (!shard.uses(Filter.SMALLER_SIDE)) {
      places = cover.finish(side -> -1);
    } else if (cached != null) {
      places = cover.finish(side -> graph.directed() && side == 1 ? TRAVERSAL_HANDICAP : 1);
    } else if (!shard.uses(Filter.COVER)) {
      places = cover.finish(side -> 1);
    } else {
      places = cover.next(shard.traversals(), graph);
    }
    if (!cover.isFinished()) {
      int batchSize = shard.traversals().batchSize(graph);
      tasks.thenEachBatch(
          places,
          batchSize,
          (start, batch) -> {
            if (isComplete()) {
              common += shard.work().measure(() -> traverse(batch, commonFactor));
            }
          });
      tasks.then(this::creditCover);
    } else if (places.length > 0) {
      planLastRound(places);
    }
  }

  /** All shards take the middle batch, to estimate the cost of the rest, which they then split. */
  private void planLastRound(int[] places) {
    int batchSize = shard.traversals().batchSize(shard.graph());
    boolean looksUp = cached != null && places[0] < affected.sources();
    int sampleSize = looksUp ? 1 : batchSize;
    int from = places.length / sampleSize / 2 * sampleSize;
    int to = Math.min(places.length, from + sampleSize);
    long sample =
        shard.work().measure(() -> traverse(Arrays.copyOfRange(places, from, to), commonFactor));
    int[] others = new int[places.length - (to - from)];
    Arrays.setAll(others, i -> places[i < from ? i : i + to - from]);
    common += sample;
    split = (double) sample * others.length / (to - from) * (looksUp ? CACHED_SHARE : 1);
    if (!isComplete()) {
      return;
    }
    if (among.count() > 1) {
      shard.decisions().note(Decisions.Kind.ROWS_TO_SPLIT, Arrays.hashCode(others));
    }
    if (cached != null && looksUp) {
      cached.planRows(others, (row, place) -> pairs.credit(place, row, sign));
      return;
    }
    tasks.thenEachBatch(
        others,
        batchSize,
        (start, batch) -> {
          if (among.takes(turn + 1 + start / batchSize)) {
            traverse(batch, sign);
          }
        });
  }

  private void traverse(int[] places, double factor) {
    Graph graph = pairs.graphOf(places[0]);
    if (shard.traversals().usesLanes(graph, places.length)) {
      pairs.credit(places, factor);
      return;
    }
    for (int place : places) {
      shard.traversals().fill(graph, affected.sides().node(place), tools.scratch);
      pairs.credit(place, tools.scratch, factor);
    }
  }

  private void creditSides() {
    pairs.finish();
    if (gate.isNode()) {
      tools.ownPairs.credit(gate, commonFactor);
    }
  }

  private void open() {
    if (gate.opens()) {
      gate.open(shard.graph());
      if (cached != null) {
        cached.planRepairs(tools.ownPairs);
      }
    }
  }
}
