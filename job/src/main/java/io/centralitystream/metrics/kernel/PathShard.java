package io.centralitystream.metrics.kernel;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.LengthChanges;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.Sum;
import io.centralitystream.paths.ExactEngine;
import io.centralitystream.paths.NoEngine;
import io.centralitystream.paths.PairWatch;
import io.centralitystream.paths.PathEngine;
import io.centralitystream.paths.SampleEngine;
import io.centralitystream.paths.WindowWork;
import io.centralitystream.paths.estimate.PairSample;
import io.centralitystream.paths.estimate.StoredPairs;
import io.centralitystream.paths.pairs.PairEngine;
import io.centralitystream.paths.pairs.PairSums;
import io.centralitystream.paths.repair.Drift;
import io.centralitystream.paths.repair.RowStore;
import io.centralitystream.paths.shard.Memory;
import io.centralitystream.paths.shard.Seat;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.TaskQueue;
import io.centralitystream.paths.shard.Tuning;
import io.centralitystream.paths.sums.EdgeSums;
import io.centralitystream.paths.sums.PathSums;
import io.centralitystream.paths.sums.RequiredSums;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * One shard's copy of the graph, and its part of the work on the metrics of shortest paths.
 *
 * <p>For each window: {@link #begin}, {@link #advance} until it is done, then {@link #report}. The
 * reports of all shards add up to the window's change. Shards choose their strategy without
 * talking, so all must start together and see the same deltas and the same memory.
 */
@Internal
public final class PathShard {
  private final boolean inverted;

  /** Whether the copy has every edge turned round, so that engines need know only one direction. */
  private final boolean turned;

  private final Set<Sum> chosen;
  private final ShardContext shard;
  private final PathEngine engine;
  private final PairWatch pairs;
  private final @Nullable PairSample sample;

  public PathShard(CentralityOptions options, Seat seat, RowStore store) {
    this(options, seat, store, Tuning.DEFAULT);
  }

  public PathShard(CentralityOptions options, Seat seat, RowStore store, Tuning tuning) {
    boolean sampled = options.sample() > 0;
    inverted = options.weights() == Weights.STRENGTH;
    // The exact engines sum the distances from a node, and a sample those to it.
    turned =
        options.countsAllPairs()
            && options.directed()
            && (options.direction() == Direction.IN) != sampled;
    Graph graph = Graph.empty(options.directed(), options.weights() != Weights.NONE);
    chosen = new ChosenMetrics(options).sums(Kernel.PATHS);
    RequiredSums needs =
        new RequiredSums(
            chosen.contains(Sum.FARNESS)
                || (chosen.contains(Sum.REACH) && !chosen.contains(Sum.HARMONIC)),
            chosen.contains(Sum.HARMONIC),
            chosen.contains(Sum.DEPENDENCIES) || chosen.contains(Sum.EDGE_DEPENDENCIES),
            chosen.contains(Sum.EDGE_DEPENDENCIES));
    // The engine for chosen pairs has its own sums.
    shard =
        ShardContext.of(
            graph, seat, options.countsAllPairs() ? needs : PathSums.NONE.needs(), tuning);
    if (!needs.any()) {
      engine = new NoEngine(shard);
    } else if (!options.countsAllPairs()) {
      engine = new PairEngine(shard, options, needs, store);
    } else if (sampled) {
      engine = new SampleEngine(shard, options.sample(), options.sampleSeed());
    } else {
      engine = new ExactEngine(shard, options.engine(), store);
    }
    Graph unturned = turned ? graph.reversed() : graph;
    pairs = new PairWatch(shard, unturned, options.pairs());
    boolean estimates = chosen.stream().anyMatch(Sum::isOfSampledPairs);
    sample = estimates ? new PairSample(shard, unturned, options) : null;
  }

  /**
   * The bytes of heap that one shard needs, without room for the garbage collector: its copy of the
   * graph, the scratch of its searches, and its rows of a sample. Sweeps and sampled pairs take
   * what is left.
   *
   * @param nodes the range of their ids
   */
  public static long bytes(long nodes, long edges, CentralityOptions options, int shards) {
    boolean weighted = options.weights() != Weights.NONE;
    Set<Sum> sums = new ChosenMetrics(options).sums(Kernel.PATHS);
    long edgeShares = sums.contains(Sum.EDGE_SHARES) ? EdgeSums.BYTES * edges : 0;
    sums.removeIf(Sum::isOfSampledPairs);
    if (sums.isEmpty() && options.error() > 0 && options.pairs().isEmpty()) {
      return PairSample.bytes(nodes, edges, weighted, options.directed()) + edgeShares;
    }
    boolean exact = options.sample() == 0 && options.countsAllPairs() && !sums.isEmpty();
    long furtherSums = 2L * Double.BYTES * Math.max(0, options.radii().size() - 1);
    long rows = sums.isEmpty() ? 0 : (Math.min(options.sample(), nodes) + shards - 1) / shards;
    return Memory.ofWork(nodes, edges, weighted, exact)
        + (sums.contains(Sum.EDGE_DEPENDENCIES)
            ? ((exact ? 2 : 1) * EdgeSums.BYTES + furtherSums) * edges
            : 0)
        + edgeShares
        + furtherSums * sums.size() * nodes
        + rows * nodes * (weighted ? Double.BYTES : 1);
  }

  /**
   * Takes up any changes between two windows, without working out their effect on the sums. A graph
   * may come in many such pieces, each in time linear in its size.
   *
   * @param drift of the sums that belong to the graph after the last piece, or {@link Drift#LOST}
   */
  public void restore(GraphDelta piece, Drift drift) {
    reserve(sizeAfter(piece));
    LengthChanges changes = LengthChanges.of(piece.edges(), inverted, turned);
    changes.applyTo(shard.graph());
    numberEdges(changes, piece.edges().ids());
    forgetEdges(changes);
    engine.restore(piece, changes, drift);
    pairs.restore(piece);
    if (sample != null) {
      sample.restore(piece, !drift.equals(Drift.LOST));
    }
  }

  /** Starts a window, with so many bytes of heap for the slot. */
  public void begin(GraphDelta delta, long memory) {
    LengthChanges changes = LengthChanges.of(delta.edges(), inverted, turned);
    TaskQueue tasks = shard.tasks();
    tasks.setProgress(0);
    tasks.then(
        () -> makeRoom(delta, changes, memory),
        () -> engine.plan(delta, changes, memory),
        () -> estimate(delta, memory),
        () -> forgetEdges(changes),
        () -> answerPairs(delta, memory));
  }

  /** Works until about the deadline, on the scale of {@link System#nanoTime}. True when done. */
  public boolean advance(long deadlineNanos) {
    try {
      return shard.tasks().runUntil(deadlineNanos);
    } catch (OutOfMemoryError e) {
      throw Memory.exhausted(shard.graph());
    }
  }

  /** A rough share of the window's work that is done. */
  public double progress() {
    return shard.tasks().progress();
  }

  /** Hands over the finished window's result, once. */
  public PathReport report() {
    PathSums sums = shard.sums();
    List<SumChanges> changes =
        new ArrayList<>(
            List.of(
                SumChanges.drain(Sum.REACH, sums.reach()),
                SumChanges.drain(Sum.FARNESS, sums.farness()),
                SumChanges.drain(Sum.HARMONIC, sums.harmonic()),
                SumChanges.drain(Sum.DEPENDENCIES, sums.dependencies()),
                SumChanges.drain(Sum.SAMPLED, sums.sampled()),
                SumChanges.drain(Sum.EDGE_DEPENDENCIES, sums.edges().byId())));
    if (engine instanceof PairEngine chosenPairs) {
      for (int radius = 0; radius < chosenPairs.sums().size(); radius++) {
        changes.addAll(drain(chosenPairs.sums().get(radius), radius));
      }
    }
    if (sample != null) {
      changes.add(SumChanges.of(Sum.SHARES, sample.ofNodes().drain()));
      changes.add(SumChanges.of(Sum.EDGE_SHARES, sample.ofEdges().drain()));
    }
    changes.removeIf(some -> some.nodes().length == 0 || !chosen.contains(some.sum()));
    WindowWork work = sample == null ? engine.work() : workOf(sample);
    return new PathReport(
        new KernelReport(
            Kernel.PATHS,
            work.extent(),
            changes,
            work.sampleSize(),
            0,
            shard.decisions().take(),
            sample == null ? PairSample.Status.NONE : sample.status()),
        pairs.changed(),
        work);
  }

  /** Empty without {@code --error}. */
  public Optional<StoredPairs> storedPairs() {
    return Optional.ofNullable(sample).map(PairSample::stored);
  }

  /** The one thing that a restored shard cannot work out from the graph. */
  public Drift drift() {
    return engine.drift();
  }

  /** Between windows, stores rows that are slow to build again, until the deadline. */
  public void storeRows(long deadlineNanos) {
    if (shard.tasks().isEmpty()) {
      engine.storeRows(deadlineNanos);
    }
  }

  private void makeRoom(GraphDelta delta, LengthChanges changes, long memory) {
    Graph graph = shard.graph();
    int size = sizeAfter(delta);
    long edges = graph.edges() + changes.additions();
    // Sampled pairs need far less, and check their own room.
    if (sample == null || !(engine instanceof NoEngine)) {
      Memory.requireForGraph(size, edges, graph.weighted(), engine instanceof ExactEngine, memory);
    }
    graph.tidy();
    reserve(size);
    numberEdges(changes, delta.edges().ids());
  }

  private void estimate(GraphDelta delta, long memory) {
    if (sample != null) {
      sample.plan(delta, memory);
    }
  }

  private void answerPairs(GraphDelta delta, long memory) {
    pairs.follow(delta);
    pairs.plan(LengthChanges.of(delta.edges(), inverted, false), memory);
  }

  /** Beside exact sums, the output shows the work on the pairs. */
  private WindowWork workOf(PairSample estimates) {
    WindowWork exact = engine.work();
    return new WindowWork(
        exact.extent(),
        estimates.isDearerThanExact() ? WindowWork.DEAR_PAIRS : WindowWork.PAIRS,
        estimates.status().pairs() + "-pairs",
        exact.sampleSize(),
        estimates.searched(),
        exact.cacheHits(),
        exact.cacheMisses());
  }

  private static List<SumChanges> drain(PairSums sums, int radius) {
    return List.of(
        SumChanges.of(Sum.REACH.within(radius), sums.reach().drain()),
        SumChanges.of(Sum.FARNESS.within(radius), sums.farness().drain()),
        SumChanges.of(Sum.HARMONIC.within(radius), sums.harmonic().drain()),
        SumChanges.of(Sum.DEPENDENCIES.within(radius), sums.dependencies().drain()),
        SumChanges.of(Sum.EDGE_DEPENDENCIES.within(radius), sums.edgeDependencies().drain()));
  }

  private void numberEdges(LengthChanges changes, int[] ids) {
    for (int i = 0; shard.sums().needs().edges() && i < changes.size(); i++) {
      shard.sums().edges().number(changes.sources()[i], changes.targets()[i], ids[i]);
    }
  }

  private void forgetEdges(LengthChanges changes) {
    for (int i = 0; shard.sums().needs().edges() && i < changes.size(); i++) {
      if (changes.newLengths()[i] == 0) {
        shard.sums().edges().forget(changes.sources()[i], changes.targets()[i]);
      }
    }
  }

  private int sizeAfter(GraphDelta delta) {
    int size = shard.graph().size();
    for (int node : delta.arrivals().ids()) {
      size = Math.max(size, node + 1);
    }
    return size;
  }

  private void reserve(int size) {
    shard.graph().reserve(size);
    shard.sums().reserve(shard.sums().needs().any() ? size : 0);
  }
}
