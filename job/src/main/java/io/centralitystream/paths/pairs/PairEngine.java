package io.centralitystream.paths.pairs;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Engine;
import io.centralitystream.api.Radius;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.LengthChanges;
import io.centralitystream.graph.SparseNodeSet;
import io.centralitystream.paths.PathEngine;
import io.centralitystream.paths.WindowWork;
import io.centralitystream.paths.repair.Drift;
import io.centralitystream.paths.repair.RowStore;
import io.centralitystream.paths.shard.Decisions;
import io.centralitystream.paths.shard.Memory;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.Strategy;
import io.centralitystream.paths.shard.TaskQueue;
import io.centralitystream.paths.sums.Extent;
import io.centralitystream.paths.sums.RequiredSums;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the sums over chosen pairs current, edge by edge.
 *
 * <p>The pairs between a changed edge's {@link EdgeSides} are taken out on the old graph, and put
 * back on the new one. That takes two searches for each node that counts on the smaller side, and
 * two to find the sides. With a radius, no search leaves its ball. A window that would take more
 * searches than a recomputation is recomputed.
 *
 * <p>All shards find the sides, and each searches from the nodes that it owns.
 *
 * <p>Where only a demand from few origins counts, finding the sides would be most of the work. Each
 * origin then keeps an {@link OriginRow} instead.
 */
@Internal
public final class PairEngine implements PathEngine {
  private static final int SEARCHES_FOR_SIDES = 2;

  /** A recomputation also scores every node again. So many cost about a search within a radius. */
  private static final int NODES_PER_SEARCH = 256;

  /** Rows pay up to this many origins. With more, an edge's smaller side mostly has fewer zones. */
  private static final int FEW_ORIGINS = 32;

  private final ShardContext shard;
  private final Graph graph;
  private final TaskQueue tasks;
  private final NodeRoles roles;
  private final Ball ball;
  private final BlockCredit credit;
  private final @Nullable OriginRows rows;
  private final BitSet affectedZones = new BitSet();
  private final boolean local;
  private final SparseNodeSet affected = new SparseNodeSet();

  /** Of all edges since the last recomputation. */
  private double longestEdge;

  private Strategy strategy = Strategy.REPAIR;
  private Drift drift = Drift.NONE;

  public PairEngine(
      ShardContext shard, CentralityOptions options, RequiredSums needs, RowStore store) {
    this.shard = shard;
    graph = shard.graph();
    tasks = shard.tasks();
    double[] radii = options.radii().stream().mapToDouble(Radius::limit).toArray();
    double widest = Arrays.stream(radii).max().orElseThrow();
    local = Double.isFinite(widest);
    roles = new NodeRoles(options, needs);
    ball = new Ball(roles, widest);
    credit = new BlockCredit(shard, roles, needs, ball, radii);
    boolean wantsRows =
        options.engine() == Engine.ROWS
            || (options.engine() == Engine.AUTO && roles.demand.origins() <= FEW_ORIGINS);
    rows = wantsRows && roles.hasDemand() && !needs.distances() ? new OriginRows(store) : null;
  }

  /** The window's changes, for each radius. */
  public List<PairSums> sums() {
    return credit.sums;
  }

  @Override
  public void restore(GraphDelta whole, LengthChanges changes, Drift drift) {
    admit(whole, changes);
    release(whole);
    this.drift = drift;
    if (rows != null) {
      rows.clear();
    }
  }

  /** This engine has no drift of its own, but a restore may say that the sums are lost. */
  @Override
  public Drift drift() {
    return drift;
  }

  @Override
  public void plan(GraphDelta delta, LengthChanges changes, long memory) {
    admit(delta, changes);
    affected.clear();
    strategy = Strategy.REPAIR;
    affectedZones.clear();
    Window window = new Window(changes);
    if (drift.isInDoubt(false)) {
      tasks.then(window::recompute);
    } else if (rows == null) {
      tasks.then(window::next);
    } else {
      planByOrigin(rows, delta, changes, Memory.forRows(graph, memory));
    }
    drift = Drift.NONE;
    tasks.then(() -> release(delta));
  }

  /**
   * Without rows, all shards know the affected sources, so it marks only as many bits, not their
   * ids.
   */
  @Override
  public WindowWork work() {
    boolean afresh = strategy == Strategy.AFRESH;
    BitSet sources = (BitSet) affectedZones.clone();
    sources.set(0, afresh ? roles.sources() : affected.toArray().length);
    Extent extent = afresh ? Extent.SHARE_OF_SUMS : Extent.CHANGES;
    return new WindowWork(
        extent, rows == null ? "lean" : "rows", strategy.label(rows != null), 0, sources, 0, 0);
  }

  /** Takes out all trips of the origins whose rows the window affects, and puts them back. */
  private void planByOrigin(OriginRows rows, GraphDelta delta, LengthChanges changes, long room) {
    Demand demand = roles.demand;
    // A search ends at the last destination, so the row knows nothing of one that is new.
    for (int node : delta.arrivals().ids()) {
      demand.partners(demand.to(node)).forEach(rows::remove);
    }
    int[] origins = demand.nodes().filter(roles::isSource).filter(shard.seat()::owns).toArray();
    tasks.thenEach(
        origins,
        origin -> {
          OriginRow row = rows.get(origin);
          if (row == null || row.isAffectedBy(changes, graph.directed(), ball.slack())) {
            affectedZones.set(demand.zone(origin));
          }
        });
    tasks.then(
        () -> {
          int[] roots =
              IntStream.of(origins).filter(node -> affectedZones.get(demand.zone(node))).toArray();
          PairBlock block = new PairBlock(roots, demand.nodes().toArray(), true, false);
          credit.plan(block, -1, i -> {});
          tasks.then(() -> changes.applyTo(graph));
          credit.plan(
              block,
              1,
              i -> {
                int[] ends = demand.partners(demand.from(roots[i])).toArray();
                rows.put(roots[i], OriginRow.of(ball, ends), room);
                tasks.setProgress((i + 1.0) / roots.length);
              });
          tasks.then(() -> IntStream.of(delta.departures()).forEach(rows::remove));
        });
  }

  private void admit(GraphDelta delta, LengthChanges changes) {
    roles.reserve(graph.size());
    roles.arrive(delta.arrivals());
    credit.number(delta.edges());
    for (double length : changes.newLengths()) {
      longestEdge = Math.max(longestEdge, length);
    }
    ball.reserve(graph.size(), graph.size() * longestEdge);
  }

  private void release(GraphDelta delta) {
    roles.depart(delta.departures());
    credit.forgetGone(delta.edges());
  }

  /** All nodes in depth-first order, so that one ball is mostly in the cache from the last. */
  private int[] inOrderOfPlace() {
    IntArrayList order = new IntArrayList();
    IntArrayList open = new IntArrayList();
    boolean[] seen = new boolean[graph.size()];
    longestEdge = 0;
    for (int start = 0; start < graph.size(); start++) {
      for (open.push(start); !open.isEmpty(); ) {
        int node = open.popInt();
        if (!seen[node] && !graph.isIsolated(node)) {
          seen[node] = true;
          order.add(node);
          for (int i = 0; i < graph.out().degree(node); i++) {
            open.push(graph.out().neighbours(node)[i]);
            longestEdge = Math.max(longestEdge, graph.out().length(node, i));
          }
        }
      }
    }
    return order.toIntArray();
  }

  /** The changes of one window, and the searches that they have taken so far. */
  private final class Window {
    private final LengthChanges changes;
    private int done;
    private long searches;

    Window(LengthChanges changes) {
      this.changes = changes;
    }

    void next() {
      if (done == changes.size()) {
        return;
      }
      tasks.setProgress((double) done / changes.size());
      if (isTooDear(0)) {
        recompute();
        return;
      }
      EdgeSides sides = EdgeSides.of(changes, done, graph, ball);
      sides.sources(graph.directed()).filter(roles::isSource).forEach(affected::add);
      PairBlock block = sides.pairs(graph.directed(), roles);
      if (isTooDear(2 * block.roots().length)) {
        recompute();
        return;
      }
      shard.decisions().note(Decisions.Kind.SHARED_GATE, block.roots().length);
      searches += SEARCHES_FOR_SIDES + 2L * block.roots().length;
      PairBlock own = block.withRoots(shard.seat()::owns);
      credit.planAimed(own, -1);
      tasks.then(this::change);
      credit.planAimed(own, 1);
      tasks.then(this::next);
    }

    /** The changes after the next are taken to cost as much as those before it, on average. */
    private boolean isTooDear(int searchesForNext) {
      if (shard.tuning().strategy() != null) {
        return shard.tuning().strategy() == Strategy.AFRESH;
      }
      double each = done == 0 ? SEARCHES_FOR_SIDES : (double) searches / done;
      double afresh =
          Math.min(roles.sources(), roles.targets())
              + (local ? graph.size() / NODES_PER_SEARCH : 0);
      return searchesForNext + each * (changes.size() - done - 1) >= afresh;
    }

    private void change() {
      changes.apply(done++, graph);
    }

    private void recompute() {
      strategy = Strategy.AFRESH;
      shard.decisions().note(strategy);
      credit.sums.forEach(PairSums::clear);
      if (done == 0) {
        changes.applyTo(graph);
      } else {
        while (done < changes.size()) {
          change();
        }
      }
      int[] all = inOrderOfPlace();
      ball.reserve(graph.size(), graph.size() * longestEdge);
      PairBlock own = PairBlock.between(all, all, roles).withRoots(shard.seat()::owns);
      credit.plan(own, 1, index -> tasks.setProgress((index + 1.0) / own.roots().length));
    }
  }
}
