package io.centralitystream.paths.search;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Capacity;
import io.centralitystream.graph.EdgeKey;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.NodeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Breadth-first search from up to 64 sources at once, with a bit (a lane) for each. It is MS-BFS of
 * Then et al., "The More the Merrier: Efficient Multi-Source Graph Traversal" (2014,
 * doi:10.14778/2735496.2735507), and costs O(n + m) for each level on which the lanes are spread.
 *
 * <p>The result is a list of visits, level by level. A visit is a node and the mask of the lanes
 * that reach it at that level, so each pair of lane and reached node is in exactly one visit. It
 * knows no metric.
 */
@Internal
public final class MultiSourceBfs {
  public static final int LANES = Long.SIZE;

  // What the steps of a level cost, in arcs read.
  private static final int PUSHED_ARC = 2;
  private static final int LOOP = 16;

  /** On a graph far beyond the cache, a read at random costs this many times more. */
  private static final int CACHE_MISS = 5;

  private final WorkCounter work;
  private final boolean bottomUp;
  private final SearchScope scope = new SearchScope();
  private final IntArrayList levelStarts = new IntArrayList();
  private final LongArrayList levelArcs = new LongArrayList();
  private int[] nodes = {};
  private long[] masks = {};
  private int visits;
  private long all;

  // Of the nodes that some lane has yet to see.
  private long openArcs;
  private int openNodes;

  // By node.
  private long[] seen = {};
  private long[] pending = {};

  public MultiSourceBfs(boolean bottomUp, WorkCounter work) {
    this.work = work;
    this.bottomUp = bottomUp;
  }

  /**
   * Searches from distinct sources; {@code sources[i]} gets lane i.
   *
   * @param targets the only dead ends that need a visit, or null to visit all of them
   */
  public void search(Graph graph, int[] sources, @Nullable NodeSet targets) {
    begin(graph, sources, targets);
    int scattered = graph.size() > 4 * Adjacency.CACHED_NODES ? CACHE_MISS : 1;
    for (int start = 0; start < visits; ) {
      int end = visits;
      long frontierArcs = markSeen(graph, start, end);
      levelStarts.add(start);
      levelArcs.add(frontierArcs);
      reserve(graph.size() + 1);
      long pushing = scattered * (PUSHED_ARC * frontierArcs + (long) LOOP * (end - start));
      long pulling = (scattered + 1) * openArcs / 2 + (long) LOOP * openNodes + scope.size();
      long sweeping = graph.arcs() > Adjacency.MOST_LISTED ? Long.MAX_VALUE : scope.costOfSweep();
      long cheapest = bottomUp ? Math.min(pushing, Math.min(pulling, sweeping)) : pushing;
      if (cheapest == pushing) {
        push(graph.out(), start, end);
      } else if (cheapest == pulling) {
        pull(graph.in());
      } else {
        sweep();
      }
      work.add(cheapest + (long) LOOP * (end - start) / 2, WorkCounter.LANE_ARC);
      start = end;
    }
    levelStarts.add(visits);
  }

  /** The lanes that have not reached a node, which must not be a dead end that was left out. */
  public long lanesThatMiss(int node) {
    return all & ~seen[node];
  }

  /** By node, the lanes that have seen it. The walk back changes it. */
  long[] seen() {
    return seen;
  }

  /** The sum of the degrees of the nodes on a level. */
  long arcsFrom(int level) {
    return levelArcs.getLong(level);
  }

  public int levels() {
    return levelStarts.size() - 1;
  }

  /** The first visit of a level; for {@code levels()}, the end of the last. */
  public int start(int level) {
    return levelStarts.getInt(level);
  }

  public int node(int visit) {
    return nodes[visit];
  }

  public long mask(int visit) {
    return masks[visit];
  }

  private void begin(Graph graph, int[] sources, @Nullable NodeSet targets) {
    if (seen.length < graph.size()) {
      seen = new long[Capacity.withHeadroom(graph.size())];
      pending = new long[seen.length];
    }
    all = Lanes.range(0, sources.length);
    Fill.first(pending, graph.size(), 0);
    scope.start(graph, targets, seen, all);
    openArcs = scope.arcsIn();
    openNodes = scope.size();
    visits = 0;
    levelStarts.clear();
    levelArcs.clear();
    reserve(sources.length);
    for (int lane = 0; lane < sources.length; lane++) {
      nodes[visits] = sources[lane];
      masks[visits++] = 1L << lane;
    }
    work.add(graph.size(), WorkCounter.LANE_ARC);
  }

  /** Marks the visits of a level as seen, and gives the sum of their degrees. */
  private long markSeen(Graph graph, int start, int end) {
    long arcsOut = 0;
    long arcsClosed = 0;
    int closed = 0;
    for (int visit = start; visit < end; visit++) {
      int node = nodes[visit];
      seen[node] |= masks[visit];
      arcsOut += graph.out().degree(node);
      int done = Lanes.any(seen[node] ^ all) - 1;
      arcsClosed += done & graph.in().degree(node);
      closed -= done;
    }
    openArcs -= arcsClosed;
    openNodes -= closed;
    return arcsOut;
  }

  private void push(Adjacency out, int start, int end) {
    int next = end;
    for (int visit = start; visit < end; visit++) {
      int[] neighbours = out.neighbours(nodes[visit]);
      int degree = out.degree(nodes[visit]);
      long mask = masks[visit];
      for (int i = 0; i < degree; i++) {
        int neighbour = neighbours[i];
        long fresh = mask & ~seen[neighbour];
        long before = pending[neighbour];
        pending[neighbour] = before | fresh;
        nodes[next] = neighbour;
        next += Lanes.any(fresh) & ~Lanes.any(before);
      }
    }
    for (int visit = end; visit < next; visit++) {
      masks[visit] = pending[nodes[visit]];
      pending[nodes[visit]] = 0;
    }
    visits = next;
  }

  /**
   * Finds the next level bottom-up: a node is new in each lane that has seen one of its neighbours
   * but not the node.
   */
  private void pull(Adjacency in) {
    int[] open = scope.nodes();
    long[] known = seen;
    long full = all;
    int next = visits;
    int kept = 0;
    for (int i = 0, count = scope.size(); i < count; i++) {
      int node = open[i];
      int[] neighbours = in.neighbours(node);
      int degree = in.degree(node);
      long around = known[node];
      for (int j = 0; j < degree && around != full; j++) {
        around |= known[neighbours[j]];
      }
      long fresh = around & ~known[node];
      nodes[next] = node;
      masks[next] = fresh;
      next += Lanes.any(fresh);
      open[kept] = node;
      kept += Lanes.any(around ^ full);
    }
    visits = next;
    scope.keepFirst(kept);
  }

  /**
   * As {@link #pull}, in one loop over all arcs. That wins where most nodes have few. It may leave
   * bits in {@link #pending}, but only at nodes that every lane has seen, which are not read again.
   */
  private void sweep() {
    spread(scope.arcs(seen, all), scope.arcCount());
    int[] open = scope.nodes();
    int next = visits;
    int kept = 0;
    for (int i = 0, count = scope.size(); i < count; i++) {
      int node = open[i];
      long unseen = all & ~seen[node];
      long fresh = pending[node] & unseen;
      pending[node] = 0;
      nodes[next] = node;
      masks[next] = fresh;
      next += Lanes.any(fresh);
      open[kept] = node;
      kept += Lanes.any(unseen ^ fresh);
    }
    visits = next;
    scope.keepFirst(kept);
  }

  /** Consecutive arcs have different heads, so the processor can overlap their updates. */
  private void spread(long[] arcs, int count) {
    long[] known = seen;
    long[] around = pending;
    for (int i = 0; i < count; i++) {
      around[EdgeKey.target(arcs[i])] |= known[EdgeKey.source(arcs[i])];
    }
  }

  private void reserve(int more) {
    if (visits + more > nodes.length) {
      nodes = Arrays.copyOf(nodes, visits + visits / 2 + more);
      masks = Arrays.copyOf(masks, nodes.length);
    }
  }
}
