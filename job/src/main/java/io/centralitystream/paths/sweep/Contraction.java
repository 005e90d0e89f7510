package io.centralitystream.paths.sweep;

import static io.centralitystream.paths.sweep.Shortcuts.back;

import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.Margin;
import io.centralitystream.paths.search.NodeHeap;
import io.centralitystream.paths.search.WorkCounter;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Removes a graph's nodes one by one, and keeps all distances and numbers of shortest paths among
 * the others by {@link Shortcuts}. It is the method of Geisberger, Sanders, Schultes and Delling,
 * "Contraction Hierarchies: Faster and Simpler Hierarchical Routing in Road Networks" (2008,
 * doi:10.1007/978-3-540-68552-4_24), with one change: a way past the removed node needs a shortcut
 * unless another, a <em>witness</em>, is strictly shorter. Ways that tie add their counts.
 *
 * <p>It may stop at any time, and leaves the nodes that would add more arcs than they take away.
 * What is left is the <em>core</em>. A witness that a search misses only costs a needless shortcut.
 */
final class Contraction {
  /** It stops once shortcuts join so many pairs of arcs per node, which keeps the memory linear. */
  static final int TRIANGLES_PER_NODE = 6;

  /** A node with more ways past it stays in the core, without a search for witnesses. */
  private static final int MOST_WAYS = 200;

  /** How many arcs a search for witnesses reads. */
  private static final int SEARCHED_ARCS = 100;

  /** What a level counts for in a node's priority, beside its ways for each arc. */
  private static final double LEVEL = 0.25;

  private static final int NONE = -1;

  final Shortcuts arcs = new Shortcuts();

  /** Each node's arcs to the others that are left. A removed node keeps those that it had then. */
  final ArcLists out;

  /** The same for the arcs that come in, each as its way back. It is {@link #out} if undirected. */
  final ArcLists in;

  private final int size;
  private final Margin margin;
  private final WorkCounter work;
  private final boolean[] removed;

  /** By node, the longest run of removed nodes below it. Low ones go first, to keep runs short. */
  private final int[] levels;

  private final NodeHeap queue = new NodeHeap();

  /** By node, the priority of its valid entry in the queue, or NaN. */
  private final double[] queued;

  private int pruned;
  private int removals;

  // Of the last search.
  private final NodeHeap heap = new NodeHeap();
  private final IntArrayList reached = new IntArrayList();
  private final double[] distances;

  /** By node, the arc to it from the start, or {@link #NONE}. */
  private final int[] direct;

  /** Triples for the node in hand: an arc to it, one from it, and the arc that joins their ends. */
  private final IntArrayList ways = new IntArrayList();

  Contraction(Graph graph, Margin margin, WorkCounter work) {
    this.margin = margin;
    this.work = work;
    size = graph.size();
    out = new ArcLists(size);
    in = graph.directed() ? new ArcLists(size) : out;
    removed = new boolean[size];
    levels = new int[size];
    queued = Fill.doubles(size, Double.NaN);
    direct = Fill.ints(size, NONE);
    distances = Fill.doubles(size, Lengths.UNREACHED);
    for (int node = 0; node < size; node++) {
      int[] neighbours = graph.out().neighbours(node);
      for (int i = 0; i < graph.out().degree(node); i++) {
        if (graph.directed() || node < neighbours[i]) {
          link(arcs.addEdge(node, neighbours[i], graph.out().length(node, i)));
        }
      }
    }
  }

  int size() {
    return size;
  }

  double removedShare() {
    return (double) removals / size;
  }

  boolean isInCore(int node) {
    return !removed[node];
  }

  /** Takes one short step, and says whether there may be another. */
  boolean advance() {
    if (pruned < size) {
      prune(pruned++);
      for (int node = 0; pruned == size && node < size; node++) {
        enqueue(node);
      }
      return true;
    }
    if (queue.isEmpty() || arcs.triangles() > (long) TRIANGLES_PER_NODE * size) {
      return false;
    }
    double priority = queue.nearestDistance();
    int node = queue.pop();
    work.add(1, WorkCounter.HEAP_NODE);
    if (priority == queued[node]) {
      queued[node] = Double.NaN;
      int degree = out.degree(node) + (in == out ? 0 : in.degree(node));
      if (findWays(node) <= degree) {
        remove(node);
      }
    }
    return true;
  }

  /** Drops those of a node's arcs that are no shortest paths. */
  private void prune(int node) {
    if (out.degree(node) < 2) {
      return;
    }
    int[] own = out.of(node);
    search(node, NONE, longest(node, 0), (int) Math.min(size, Math.pow(out.degree(node), 2)));
    for (int i = out.degree(node) - 1; i >= 0; i--) {
      if (margin.shorter(distances[arcs.head(own[i])], arcs.length(own[i]))) {
        unlink(own[i]);
      }
    }
  }

  private void enqueue(int node) {
    double ways = (double) in.degree(node) * out.degree(node);
    double priority = ways / Math.max(1, in.degree(node) + out.degree(node)) + LEVEL * levels[node];
    if (ways > MOST_WAYS) {
      queued[node] = Double.NaN;
    } else if (priority != queued[node]) {
      queued[node] = priority;
      queue.push(node, priority);
    }
  }

  /** Lists the ways past a node that have no witness, and counts those that need a new arc. */
  private int findWays(int node) {
    ways.clear();
    int[] entries = in.of(node);
    int[] exits = out.of(node);
    if (in == out) {
      moveBusiestLast(exits, out.degree(node));
    }
    int added = 0;
    for (int i = 0; i < in.degree(node); i++) {
      int first = back(entries[i]);
      int start = arcs.tail(first);
      // An undirected way serves both directions.
      int from = in == out ? i + 1 : 0;
      if (from == out.degree(node)) {
        break;
      }
      search(start, node, arcs.length(first) + longest(node, from), SEARCHED_ARCS);
      for (int j = from; j < out.degree(node); j++) {
        int end = arcs.head(exits[j]);
        if (end != start
            && margin.atMost(arcs.length(first) + arcs.length(exits[j]), distances[end])) {
          boolean joined = direct[end] != NONE;
          ways.add(first);
          ways.add(exits[j]);
          ways.add(joined ? direct[end] : NONE);
          added += joined ? 0 : 1;
        }
      }
    }
    return added;
  }

  /** No search starts from the last neighbour, and one from a hub would be the dearest. */
  private void moveBusiestLast(int[] list, int degree) {
    for (int i = 0; i < degree - 1; i++) {
      if (out.degree(arcs.head(list[i])) > out.degree(arcs.head(list[degree - 1]))) {
        int busier = list[i];
        list[i] = list[degree - 1];
        list[degree - 1] = busier;
      }
    }
  }

  private void remove(int node) {
    removed[node] = true;
    removals++;
    for (int i = 0; i < ways.size(); i += 3) {
      int first = ways.getInt(i);
      int second = ways.getInt(i + 1);
      int known = ways.getInt(i + 2);
      if (known != NONE
          && !margin.shorter(arcs.length(first) + arcs.length(second), arcs.length(known))) {
        arcs.addPaths(known, first, second);
        continue;
      }
      if (known != NONE) {
        unlink(known);
      }
      link(arcs.addShortcut(first, second));
    }
    leave(node, out, in);
    if (in != out) {
      leave(node, in, out);
    }
  }

  private void leave(int node, ArcLists own, ArcLists theirs) {
    for (int i = 0; i < own.degree(node); i++) {
      int arc = own.of(node)[i];
      int neighbour = arcs.head(arc);
      work.add(theirs.degree(neighbour), WorkCounter.ARC);
      theirs.remove(neighbour, back(arc));
      levels[neighbour] = Math.max(levels[neighbour], levels[node] + 1);
      enqueue(neighbour);
    }
  }

  private void link(int arc) {
    out.add(arcs.tail(arc), arc);
    in.add(arcs.head(arc), back(arc));
  }

  private void unlink(int arc) {
    out.remove(arcs.tail(arc), arc);
    in.remove(arcs.head(arc), back(arc));
  }

  /** The longest of a node's arcs from an index on. */
  private double longest(int node, int from) {
    double longest = 0;
    for (int i = from; i < out.degree(node); i++) {
      longest = Math.max(longest, arcs.length(out.of(node)[i]));
    }
    return longest;
  }

  /** Dijkstra's algorithm up to a length. Beyond the start's own arcs it reads only so many. */
  private void search(int start, int avoided, double limit, int mostArcs) {
    for (int i = 0; i < reached.size(); i++) {
      distances[reached.getInt(i)] = Lengths.UNREACHED;
      direct[reached.getInt(i)] = NONE;
    }
    reached.clear();
    heap.clear();
    reached.add(start);
    distances[start] = 0;
    for (int i = 0; i < out.degree(start); i++) {
      direct[arcs.head(out.of(start)[i])] = out.of(start)[i];
    }
    relax(start, avoided, limit);
    int left = mostArcs;
    int settled = 1;
    for (; !heap.isEmpty() && left > 0; settled++) {
      double distance = heap.nearestDistance();
      int node = heap.pop();
      left--;
      if (distance == distances[node] && out.degree(node) <= left) {
        left -= out.degree(node);
        relax(node, avoided, limit);
      }
    }
    work.add(settled, WorkCounter.HEAP_NODE / 2);
    work.add(2L * out.degree(start) + mostArcs - left, 2 * WorkCounter.WEIGHTED_ARC);
  }

  private void relax(int node, int avoided, double limit) {
    int[] list = out.of(node);
    double distance = distances[node];
    for (int i = 0, degree = out.degree(node); i < degree; i++) {
      int head = arcs.head(list[i]);
      double route = distance + arcs.length(list[i]);
      if (route < distances[head]) {
        if (distances[head] == Lengths.UNREACHED) {
          reached.add(head);
        }
        distances[head] = route;
        if (route < limit && head != avoided) {
          heap.push(head, route);
        }
      }
    }
  }
}
