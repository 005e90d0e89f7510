package io.centralitystream.paths.search;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Capacity;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import java.util.Arrays;
import java.util.Set;
import org.apache.flink.annotation.Internal;

/**
 * Single-source shortest paths (SSSP) from nothing: fills rows by breadth-first search in O(n + m),
 * 64 at a time where that is quicker, or by Dijkstra's algorithm in O(m log n).
 */
@Internal
public final class Traversals {
  /** Below this many sources, separate searches beat lanes. */
  private static final int FEWEST_LANES = 5;

  /** What a search in lanes costs, in single searches. */
  private static final double LANES_COST = 5;

  /** Neighbours to gather at a time: enough for a long loop, few enough for the nearest cache. */
  private static final int GATHERED = 1024;

  /** How many neighbours {@link #pullShort} looks at. */
  private static final int SHORT = 4;

  private final WorkCounter work;
  private final boolean bottomUp;
  private final boolean useLanes;
  private final MultiSourceBfs lanes;
  private final NodeHeap heap = new NodeHeap();
  private int[] queue = {};
  private int[] gathered = {};
  private double[] distances = {};

  public Traversals(Set<Filter> filters, WorkCounter work) {
    this.work = work;
    this.bottomUp = filters.contains(Filter.DIRECTION);
    this.useLanes = filters.contains(Filter.LANES);
    this.lanes = new MultiSourceBfs(bottomUp, work);
  }

  /** How many sources are worth filling together. */
  public int batchSize(Graph graph) {
    return useLanes && !graph.weighted() ? MultiSourceBfs.LANES : 1;
  }

  /** Whether so many sources are better searched together than one by one. */
  public boolean usesLanes(Graph graph, int sources) {
    return sources >= FEWEST_LANES && batchSize(graph) > 1;
  }

  /** The search in lanes. It is shared, so its result lasts only until the next search. */
  public MultiSourceBfs lanes() {
    return lanes;
  }

  /** About the work of filling so many rows, as a multiple of that for one. */
  public double cost(Graph graph, int sources) {
    int batchSize = batchSize(graph);
    return usesLanes(graph, sources)
        ? LANES_COST * ((sources + batchSize - 1) / batchSize)
        : sources;
  }

  /** Fills {@code rows[i]} for {@code sources[i]}, for at most 64 distinct sources. */
  public void fill(Graph graph, int[] sources, DistanceRow[] rows) {
    if (!usesLanes(graph, sources.length)) {
      for (int i = 0; i < sources.length; i++) {
        fill(graph, sources[i], rows[i]);
      }
      return;
    }
    lanes.search(graph, sources, null);
    long values = 0;
    byte[][] narrow = new byte[sources.length][];
    Arrays.setAll(narrow, lane -> rows[lane].startAt(sources[lane], graph.size()));
    for (int level = 0; level < lanes.levels(); level++) {
      for (int visit = lanes.start(level); visit < lanes.start(level + 1); visit++) {
        int node = lanes.node(visit);
        values += Long.bitCount(lanes.mask(visit));
        for (long mask = lanes.mask(visit); mask != 0; mask &= mask - 1) {
          int lane = Long.numberOfTrailingZeros(mask);
          if (level <= DistanceRow.LONGEST_NARROW) {
            narrow[lane][node] = (byte) level;
          } else {
            rows[lane].set(node, level);
          }
        }
      }
    }
    work.add(values, 2 * WorkCounter.ARC);
  }

  public void fill(Graph graph, int source, DistanceRow row) {
    if (graph.weighted() || !breadthFirst(graph, source, row.startAt(source, graph.size()))) {
      fillUnlessNearer(graph, source, row, source, 0);
    }
  }

  /**
   * Fills a row by Dijkstra's algorithm, but gives up on finding a way to a node below a length.
   *
   * @return the length of the shortest way to that node that it has found
   */
  public double fillUnlessNearer(
      Graph graph, int source, DistanceRow row, int node, double length) {
    if (distances.length < graph.size()) {
      distances = new double[Capacity.withHeadroom(graph.size())];
    }
    Fill.first(distances, distances.length, Lengths.UNREACHED);
    distances[source] = 0;
    heap.clear();
    heap.push(source, 0);
    // Beyond the source, a node of at most this degree leads nowhere new.
    int deadEnd = graph.directed() ? 0 : 1;
    while (!heap.isEmpty()) {
      double distance = heap.nearestDistance();
      int nearest = heap.pop();
      if (distance == distances[nearest]) {
        relax(graph.out(), nearest, deadEnd);
        if (Lengths.shorter(distances[node], length)) {
          return distances[node];
        }
      }
    }
    row.load(distances, graph.size());
    return distances[node];
  }

  /**
   * Direction-optimizing, after Beamer, Asanović and Patterson (2012, doi:10.1109/SC.2012.50).
   * Gives up if a distance does not fit a byte.
   */
  private boolean breadthFirst(Graph graph, int source, byte[] hops) {
    if (queue.length <= graph.size()) {
      queue = new int[Capacity.withHeadroom(graph.size())];
      gathered = new int[GATHERED + queue.length + Adjacency.SHORT_LIST];
    }
    queue[0] = source;

    long unseenArcs = graph.arcs();
    int start = 0;
    int end = 1;
    // Beyond the source, a node of at most this degree leads nowhere new.
    int deadEnd = 0;
    for (int level = 1; start < end; level++) {
      if (level > DistanceRow.LONGEST_NARROW) {
        return false;
      }
      long frontierArcs = 0;
      int kept = start;
      for (int i = start; i < end; i++) {
        int degree = graph.out().degree(queue[i]);
        frontierArcs += degree;
        unseenArcs -= graph.in().degree(queue[i]);
        queue[kept] = queue[i];
        kept += (deadEnd - degree) >>> 31;
      }
      work.add(end - start, WorkCounter.QUEUED_NODE);
      work.add(Math.min(frontierArcs, unseenArcs + graph.size()), WorkCounter.ARC);
      deadEnd = graph.directed() ? 0 : 1;
      int next =
          bottomUp && 2 * frontierArcs > unseenArcs + graph.size()
              ? pull(graph.in(), hops, level, kept)
              : push(graph.out(), hops, level, start, kept);
      start = kept;
      end = next;
    }
    return true;
  }

  /** Gathers the frontier's neighbours, and marks them in a long loop that has no branches. */
  private int push(Adjacency out, byte[] hops, int level, int start, int end) {
    int next = end;
    for (int i = start; i < end; ) {
      int count = 0;
      for (; i < end && count < GATHERED; i++) {
        count = out.copyNeighbours(queue[i], gathered, count);
      }
      for (int j = 0; j < count; j++) {
        int node = gathered[j];
        int known = hops[node] & 0xff;
        int isNew = (known + 1) >>> Byte.SIZE;
        hops[node] = (byte) (known ^ ((known ^ level) & -isNew));
        queue[next] = node;
        next += isNew;
      }
    }
    return next;
  }

  /** Each unreached node looks for a neighbour on the frontier. */
  private int pull(Adjacency in, byte[] hops, int level, int end) {
    int[] open = gathered;
    int count = 0;
    for (int node = 0; node < in.size(); node++) {
      open[count] = node;
      count += isAt(hops[node], DistanceRow.FAR & 0xff) & Integer.signum(in.degree(node));
    }
    int next = end;
    int undecided = 0;
    for (int i = 0; i < count; i++) {
      int node = open[i];
      int found = pullShort(in.neighbours(node), in.degree(node) - 1, hops, level - 1);
      queue[next] = node;
      next += found;
      open[undecided] = node;
      undecided += (SHORT - in.degree(node)) >>> 31 & ~found;
    }
    for (int i = 0; i < undecided; i++) {
      int[] neighbours = in.neighbours(open[i]);
      for (int j = SHORT, degree = in.degree(open[i]); j < degree; j++) {
        if (hops[neighbours[j]] == (byte) (level - 1)) {
          queue[next++] = open[i];
          break;
        }
      }
    }
    for (int i = end; i < next; i++) {
      hops[queue[i]] = (byte) level;
    }
    return next;
  }

  /** 1 if one of a node's first four neighbours is on the level, else 0. That settles most. */
  private static int pullShort(int[] neighbours, int last, byte[] hops, int level) {
    return isAt(hops[neighbours[0]], level)
        | isAt(hops[neighbours[Math.min(1, last)]], level)
        | isAt(hops[neighbours[Math.min(2, last)]], level)
        | isAt(hops[neighbours[Math.min(3, last)]], level);
  }

  private static int isAt(byte hops, int level) {
    return ((hops & 0xff ^ level) - 1) >>> 31;
  }

  private void relax(Adjacency out, int node, int deadEnd) {
    double[] known = distances;
    double distance = known[node];
    int[] neighbours = out.neighbours(node);
    double[] lengths = out.lengths(node);
    int degree = out.degree(node);
    for (int i = 0; i < degree; i++) {
      double route = Lengths.extend(distance, lengths[i]);
      int neighbour = neighbours[i];
      if (route < known[neighbour]) {
        known[neighbour] = route;
        if (out.degree(neighbour) > deadEnd) {
          heap.push(neighbour, route);
        }
      }
    }
    work.add(1, WorkCounter.HEAP_NODE);
    work.add(degree, WorkCounter.WEIGHTED_ARC);
  }
}
