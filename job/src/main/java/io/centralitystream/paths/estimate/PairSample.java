package io.centralitystream.paths.estimate;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.GraphLimitException;
import io.centralitystream.graph.NodeSet;
import io.centralitystream.paths.pairs.EdgeIds;
import io.centralitystream.paths.pairs.SparseSums;
import io.centralitystream.paths.shard.Decisions;
import io.centralitystream.paths.shard.Memory;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.TaskQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the shares of sampled pairs current. A window searches again only the pairs that have a new
 * end, or whose last search scanned an end of a changed edge.
 *
 * <p>The sample is made of blocks that grow by an eighth, and has as many as {@link ErrorBound}
 * asks for. That depends on the variance in a pilot, a further block that every shard keeps whole,
 * so the shards agree without talking. The others' pairs are dealt out. Where the graph has no more
 * pairs than the sample would, each is taken once.
 */
@Internal
public final class PairSample {
  private static final int SMALLEST_BLOCK = 256;
  private static final int GROWTH = 8;
  private static final int PILOT = -1;
  private static final double MOST_PAIRS = 1e9;

  /** A hash, a sum, two slots and two lists of the index, with their room to grow. */
  private static final long NODE_BYTES = 60;

  /** About how many arcs the exact kernels cover in the time of one step here. */
  private static final int EXACT_SPEED = 20;

  /**
   * What a window left.
   *
   * @param pairs in all shards together
   * @param replaces whether its sums are a share of new ones, and not changes
   */
  public record Status(int pairs, boolean replaces) implements Serializable {
    public static final Status NONE = new Status(0, false);
  }

  /** Some pairs, whose ends come from a race unless they are all pairs of the graph. */
  private record Block(@Nullable EndRace race, IntUnaryOperator nodeAt, @Nullable Routes[] routes) {
    void follow(GraphDelta delta) {
      Objects.requireNonNull(race).follow(delta);
    }
  }

  private final ShardContext shard;
  private final Graph graph;
  private final TaskQueue tasks;
  private final ErrorBound bound;
  private final NodeHashes nodes;
  private final @Nullable EdgeIds edges;
  private final BalancedSearch search;
  private final SparseSums ofNodes = new SparseSums();
  private final SparseSums ofEdges = new SparseSums();
  private final List<Block> blocks = new ArrayList<>();
  private final NodeSet changed = new NodeSet();
  private final ScanIndex index = new ScanIndex();
  private final StoredPairs stored = new StoredPairs();

  /** The pairs that may have scanned an end of a changed edge. */
  private final BitSet suspects = new BitSet();

  private final BitSet searched = new BitSet();
  private @Nullable Block pilot;

  private PilotSums ofPilot = new PilotSums();
  private int pairs;

  /** The pairs below this number have been searched before. */
  private int known;

  private boolean restored;
  private boolean replaces;
  private long deltaNumber;

  /** {@code graph} is the shard's, with its edges in their true direction. */
  public PairSample(ShardContext shard, Graph graph, CentralityOptions options) {
    this.shard = shard;
    this.graph = graph;
    tasks = shard.tasks();
    bound = ErrorBound.of(options);
    nodes = new NodeHashes(options.sampleSeed());
    edges = bound.edges() ? new EdgeIds(graph.directed()) : null;
    search = new BalancedSearch(graph, edges);
  }

  /**
   * Takes up changes between windows. The next one then replaces the sums.
   *
   * @param asStored whether they lead to a graph that the stored pairs have seen
   */
  public void restore(GraphDelta piece, boolean asStored) {
    stored.restoredTo(asStored ? piece.number() : Long.MIN_VALUE);
    follow(piece);
    if (!restored) {
      blocks.clear();
      index.clear();
    }
    pilot = null;
    restored = true;
  }

  /** Queues the work for a delta that the graph has taken. */
  public void plan(GraphDelta delta, long memory) {
    deltaNumber = delta.number();
    follow(delta);
    markChanges(delta.edges());
    searched.clear();
    replaces = restored;
    restored = false;
    if (nodes.count() == 0) {
      dropBlocksFrom(0);
      pilot = null;
      pairs = 0;
      stored.keepBelow(0);
      return;
    }
    tasks.then(
        () -> followPilot(delta),
        () -> resize(delta, memory),
        () -> refreshBlocks(changesNodes(delta)));
  }

  /** The heap of a shard that keeps nothing else, without the pairs. */
  public static long bytes(long nodes, long edges, boolean weighted, boolean directed) {
    return Memory.ofGraph(nodes, edges, weighted, directed) + NODE_BYTES * nodes;
  }

  public StoredPairs stored() {
    return stored;
  }

  public Status status() {
    return new Status(pairs, replaces);
  }

  /** The window's changes of the nodes' sums of shares. */
  public SparseSums ofNodes() {
    return ofNodes;
  }

  public SparseSums ofEdges() {
    return ofEdges;
  }

  /** The numbers of the pairs that this shard searched in the window. */
  public BitSet searched() {
    return (BitSet) searched.clone();
  }

  /** Whether searching all pairs of the sample takes longer than computing the exact scores. */
  public boolean isDearerThanExact() {
    return pairs * (ofPilot.stepsPerPair() + EXACT_SPEED) * EXACT_SPEED
        > (double) nodes.count() * graph.arcs();
  }

  private void follow(GraphDelta delta) {
    nodes.follow(delta);
    ofNodes.reserve(graph.size());
    if (edges != null) {
      edges.number(delta.edges());
      edges.forgetGone(delta.edges());
      ofEdges.reserve(edges.capacity());
    }
  }

  private void markChanges(GraphDelta.Edges changes) {
    changed.reserve(2 * graph.size());
    changed.clear();
    index.reserve(2 * graph.size());
    suspects.clear();
    for (int i = 0; i < changes.size(); i++) {
      mark(2 * changes.sources()[i]);
      mark(2 * changes.targets()[i] + 1);
      if (!graph.directed()) {
        mark(2 * changes.sources()[i] + 1);
        mark(2 * changes.targets()[i]);
      }
    }
  }

  private void mark(int mark) {
    changed.add(mark);
    index.take(mark, suspects);
  }

  private void followPilot(GraphDelta delta) {
    if (pilot == null) {
      pilot = newBlock(PILOT, bound.pilotPairs());
      ofPilot = new PilotSums();
    } else {
      pilot.follow(delta);
    }
    Block block = pilot;
    int[] stale =
        IntStream.range(0, block.routes.length)
            .filter(i -> isStale(block.routes[i], block, i, true))
            .toArray();
    tasks.thenEach(
        stale,
        pair -> {
          Routes before = block.routes[pair];
          if (before != null) {
            ofPilot.add(before, -1);
          }
          Routes after = routesOf(block, pair);
          block.routes[pair] = after;
          ofPilot.add(after, 1);
        });
  }

  private void resize(GraphDelta delta, long memory) {
    double wanted = sizeFor(bound);
    requireRoom(wanted, memory);
    pairs = (int) wanted;
    shard.decisions().note(Decisions.Kind.ROWS_TO_SPLIT, pairs);
    boolean hasAll = !blocks.isEmpty() && blocks.get(0).race == null;
    if (wanted == allPairs()) {
      if (!hasAll || changesNodes(delta)) {
        dropBlocksFrom(0);
        int[] all = nodes.toArray();
        IntUnaryOperator nodeAt =
            end -> all[end % 2 == 0 ? end / 2 / all.length : end / 2 % all.length];
        blocks.add(new Block(null, nodeAt, new Routes[pairs]));
      }
      return;
    }
    IntArrayList sizes = new IntArrayList();
    for (int total = 0; total < pairs; total += sizes.topInt()) {
      sizes.add((int) blockAfter(total));
    }
    dropBlocksFrom(hasAll ? 0 : sizes.size());
    tasks.thenEach(
        sizes.size(),
        i -> {
          if (i < blocks.size()) {
            blocks.get(i).follow(delta);
          } else {
            blocks.add(newBlock(i, sizes.getInt(i)));
          }
        });
  }

  /** The number of pairs that a bound takes: whole blocks, or all pairs of the graph. */
  private double sizeFor(ErrorBound wanted) {
    double least =
        Math.min(allPairs(), wanted.pairs(nodes.count(), bound.variance(ofPilot.meanSquare())));
    double total = 0;
    while (total < least) {
      total += blockAfter(total);
    }
    return Math.min(allPairs(), total);
  }

  private static double blockAfter(double total) {
    return Math.max(SMALLEST_BLOCK, Math.floor(total / GROWTH));
  }

  private static boolean changesNodes(GraphDelta delta) {
    return delta.arrivals().ids().length + delta.departures().length > 0;
  }

  private double allPairs() {
    return (double) nodes.count() * nodes.count();
  }

  private void requireRoom(double wanted, long memory) {
    long spare =
        Math.max(
            0,
            Memory.usable(memory)
                - bytes(graph.size(), graph.edges(), graph.weighted(), graph.directed()));
    double room = Math.min(MOST_PAIRS, spare / ofPilot.bytesPerPair() * shard.seat().count());
    if (wanted > room) {
      BigDecimal fits = BigDecimal.valueOf(bound.error());
      while (fits.doubleValue() < 1 && sizeFor(bound.withError(fits.doubleValue())) > room) {
        fits = fits.multiply(new BigDecimal("1.01"), new MathContext(2, RoundingMode.UP));
      }
      throw new GraphLimitException(
          String.format(
              Locale.ROOT,
              "this --error takes %,.0f pairs, and the slots have room for %,.0f; start anew with --error %s or more, or %s",
              wanted,
              room,
              fits.stripTrailingZeros().toPlainString(),
              GraphLimitException.MORE_HEAP));
    }
  }

  /** Ends move only when nodes come or go. */
  private void refreshBlocks(boolean endsMayMove) {
    forEachBlock((block, first) -> refresh(block, first, endsMayMove));
    tasks.then(
        () -> {
          known = pairs;
          stored.keepBelow(pairs);
          if (index.isCluttered()) {
            index.clear();
            forEachBlock(this::addToIndex);
          }
        });
  }

  /** Queues a task for each block, which gets the number of its first pair in the sample. */
  private void forEachBlock(ObjIntConsumer<Block> task) {
    int before = 0;
    for (Block block : blocks) {
      int first = before;
      tasks.then(() -> task.accept(block, first));
      before += block.routes.length;
    }
  }

  private void refresh(Block block, int first, boolean endsMayMove) {
    BitSet own = suspects.get(first, first + block.routes.length);
    int[] stale =
        (endsMayMove || first >= known ? IntStream.range(0, block.routes.length) : own.stream())
            .filter(
                i -> shard.seat().owns(first + i) && isStale(block.routes[i], block, i, own.get(i)))
            .toArray();
    tasks.thenEach(
        stale,
        pair -> {
          drop(block.routes[pair]);
          Routes routes = stored.takeInherited(first + pair);
          if (routes == null || isStale(routes, block, pair, true)) {
            routes = routesOf(block, pair);
            stored.searched(first + pair, routes);
            searched.set(first + pair);
          }
          block.routes[pair] = routes;
          credit(routes, 1);
          index.add(first + pair, routes);
          tasks.setProgress((first + pair + 1.0) / pairs);
        });
  }

  private void addToIndex(Block block, int first) {
    for (int i = 0; i < block.routes.length; i++) {
      Routes routes = block.routes[i];
      if (routes != null) {
        index.add(first + i, routes);
      }
    }
  }

  private boolean isStale(@Nullable Routes routes, Block block, int pair, boolean suspect) {
    return routes == null
        || routes.source() != block.nodeAt.applyAsInt(2 * pair)
        || routes.target() != block.nodeAt.applyAsInt(2 * pair + 1)
        || (suspect && routes.scannedAny(changed));
  }

  private Routes routesOf(Block block, int pair) {
    return search.between(
        block.nodeAt.applyAsInt(2 * pair), block.nodeAt.applyAsInt(2 * pair + 1), deltaNumber);
  }

  private Block newBlock(int number, int size) {
    EndRace race = new EndRace(nodes, number, size);
    return new Block(race, race::nodeAt, new Routes[size]);
  }

  private void dropBlocksFrom(int number) {
    while (blocks.size() > number) {
      for (Routes routes : blocks.remove(blocks.size() - 1).routes) {
        drop(routes);
      }
    }
    known = blocks.stream().mapToInt(block -> block.routes.length).sum();
  }

  private void drop(@Nullable Routes routes) {
    if (routes != null) {
      credit(routes, -1);
      index.leaveBehind(routes);
    }
  }

  private void credit(Routes routes, int sign) {
    for (int i = 0; i < routes.users().length; i++) {
      int user = routes.users()[i];
      (user < 0 ? ofEdges : ofNodes).add(user < 0 ? ~user : user, sign * routes.shares()[i]);
    }
  }
}
