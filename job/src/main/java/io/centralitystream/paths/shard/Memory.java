package io.centralitystream.paths.shard;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Capacity;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphLimitException;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.flink.annotation.Internal;

/** How a shard divides its heap. */
@Internal
public final class Memory {
  // The graph's copy. With direction or weights, a node has more than one list.
  private static final long LIST = 75;
  private static final long EDGE = 11;
  private static final long WEIGHTED_EDGE = 32;

  /** Traversals, sides, walks and sums. */
  private static final long SEARCHES_PER_NODE = 350;

  /** The arcs on one source's shortest paths. */
  private static final long SEARCHES_PER_EDGE = 8;

  /** A reduced copy, and without weights the links of the lanes. */
  private static final long EXACT_PER_EDGE = 40;

  /** The rest is for Flink, the other operators and the garbage collector. */
  private static final double SHARE = 0.6;

  /** A smaller setting only limits the cache of rows. The graph is assumed to have this much. */
  private static final long SMALLEST_HEAP = 64L << 20;

  private Memory() {}

  /** The bytes of a shard's copy of the graph. */
  public static long ofGraph(long nodes, long edges, boolean weighted, boolean directed) {
    return (directed || weighted ? 2 : 1) * LIST * nodes
        + (weighted ? WEIGHTED_EDGE : EDGE) * edges;
  }

  /** The bytes of that copy and its searches' scratch; {@code exact} if every node is a source. */
  public static long ofWork(long nodes, long edges, boolean weighted, boolean exact) {
    long listed = weighted ? 0 : Math.min(2 * edges, Adjacency.MOST_LISTED) * Long.BYTES;
    return ofGraph(nodes, edges, weighted, true)
        + SEARCHES_PER_NODE * nodes
        + SEARCHES_PER_EDGE * edges
        + (exact ? EXACT_PER_EDGE * edges : listed);
  }

  /** Stops early if a graph of this size cannot be worked on at all. */
  public static void requireForGraph(
      int nodes, long edges, boolean weighted, boolean exact, long memory) {
    require(
        ofWork(nodes, edges, weighted, exact),
        memory,
        () -> String.format(Locale.ROOT, "a graph of %,d nodes", nodes),
        GraphLimitException.MORE_HEAP_FOR_SLOTS);
  }

  /** Stops early if the rows of a sample do not fit. */
  public static void requireForSample(Graph graph, int rows, boolean wide, long memory) {
    require(
        ofWork(graph, false) + ofRows(graph, rows, wide),
        memory,
        () -> String.format(Locale.ROOT, "a sample's %,d rows of %,d nodes", rows, graph.size()),
        GraphLimitException.MORE_HEAP
            + "; or use more TaskManagers, or start anew with fewer sampled sources");
  }

  /** What to tell the user if the estimates here were too low. */
  public static GraphLimitException exhausted(Graph graph) {
    return new GraphLimitException(
        String.format(
            Locale.ROOT,
            "the heap ran out on a graph of %,d nodes; %s",
            graph.size(),
            GraphLimitException.MORE_HEAP_FOR_SLOTS));
  }

  public static long ofRows(Graph graph, int rows, boolean wide) {
    return (long) rows * Capacity.withHeadroom(graph.size()) * (wide ? Double.BYTES : 1);
  }

  public static long forRows(Graph graph, long memory) {
    return Math.min((long) (SHARE * memory), spare(graph, true, memory));
  }

  /** What the graph and its work leave over. */
  public static long spare(Graph graph, boolean exact, long memory) {
    return Math.max(0, usable(memory) - ofWork(graph, exact));
  }

  public static long usable(long memory) {
    return (long) (SHARE * Math.max(memory, SMALLEST_HEAP));
  }

  private static long ofWork(Graph graph, boolean exact) {
    return ofWork(graph.size(), graph.edges(), graph.weighted(), exact);
  }

  private static void require(long needed, long memory, Supplier<String> what, String waysOut) {
    if (needed > usable(memory)) {
      throw new GraphLimitException(
          String.format(
              Locale.ROOT,
              "each slot needs about %,d MB of heap for %s, and has %,d MB; %s",
              (long) (needed / SHARE) >> 20,
              what.get(),
              memory >> 20,
              waysOut));
    }
  }
}
