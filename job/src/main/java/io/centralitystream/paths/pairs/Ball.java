package io.centralitystream.paths.pairs;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.NodeHeap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The nodes within a radius of a root, with the arcs that are on, or nearly on, shortest paths to
 * them. Each node that is seen gets a <em>slot</em>, the root 0, so that a search costs nothing for
 * the rest of the graph.
 *
 * <p>Lengths are added without rounding. So a distance is the same double from whichever end it is
 * found, and a term that was put into a sum can be taken out again exactly.
 */
final class Ball {
  static final int UNSEEN = -1;

  /** Routes that differ by more than this share of a path's length tie from neither end. */
  static final double CLEAR_GAP = 1e-10;

  private final NodeRoles roles;
  private final double radius;
  private final NodeHeap heap = new NodeHeap();
  private final DoubleDouble route = new DoubleDouble();
  private int[] slots = {};
  private double slack;
  private @Nullable Ball goals;

  // By slot.
  private int[] nodes = {};
  private double[] distances = {};
  private boolean[] settled = {};
  private int seen;

  /** The settled slots, the nearest first. */
  private int[] order = {};

  private int size;

  // The links, in the order in which their tails were settled.
  private int[] tails = {};
  private int[] heads = {};
  private double[] lengths = {};
  private int links;

  Ball(NodeRoles roles, double radius) {
    this.roles = roles;
    this.radius = radius;
  }

  /** Makes room for a graph in which no shortest path is longer than {@code longestPath}. */
  void reserve(int graphSize, double longestPath) {
    int known = slots.length;
    slots = IntArrays.grow(slots, graphSize);
    Arrays.fill(slots, known, slots.length, UNSEEN);
    slack = CLEAR_GAP * Math.min(radius, longestPath);
  }

  /** Dijkstra's algorithm, which stops once it has settled so many wanted nodes. */
  void search(Adjacency arcs, int root, IntPredicate wanted, int count) {
    search(arcs, new int[] {root}, wanted, count);
  }

  /** Finds each node's distance from the nearest of some roots. */
  void searchAround(Adjacency arcs, int[] roots) {
    search(arcs, roots, node -> false, 1);
  }

  /**
   * Makes searches leave out the nodes from which no goal is left within the radius.
   *
   * @param goals has searched around them, against the arcs; null for no such limit
   */
  void aimAt(@Nullable Ball goals) {
    this.goals = goals;
  }

  private void search(Adjacency arcs, int[] roots, IntPredicate wanted, int count) {
    for (int slot = 0; slot < seen; slot++) {
      slots[nodes[slot]] = UNSEEN;
    }
    seen = 0;
    size = 0;
    links = 0;
    heap.clear();
    route.set(0);
    for (int root : roots) {
      reach(see(root), arcs.weighted());
    }
    int left = count;
    while (left > 0 && (arcs.weighted() ? !heap.isEmpty() : size < seen)) {
      int slot = arcs.weighted() ? heap.pop() : size;
      if (!settled[slot]) {
        settled[slot] = true;
        order[size++] = slot;
        left -= wanted.test(nodes[slot]) ? 1 : 0;
        if (left > 0 && (slot < roots.length || !roles.isClosed(nodes[slot]))) {
          scan(arcs, slot);
        }
      }
    }
  }

  /**
   * The nodes whose shortest paths from the root may begin with its arc to {@code first}, the
   * nearest first. It errs towards more nodes.
   */
  int[] behind(Adjacency arcs, int root, int first) {
    search(arcs, root, node -> false, 1);
    boolean[] behind = new boolean[seen];
    for (int link = 0; link < links; link++) {
      int head = heads[link];
      if (head != 0 && (tails[link] == 0 ? nodes[head] == first : behind[tails[link]])) {
        behind[head] |= gap(link) <= slack;
      }
    }
    return Arrays.stream(order, 0, size).filter(slot -> behind[slot]).map(this::node).toArray();
  }

  /** By slot, the nodes that may be on shortest paths to some nodes. It errs towards more. */
  boolean[] before(int[] ends) {
    boolean[] before = new boolean[seen];
    Arrays.stream(ends)
        .map(this::slotOf)
        .filter(slot -> slot != UNSEEN)
        .forEach(slot -> before[slot] = true);
    for (int link = links - 1; link >= 0; link--) {
      before[tails[link]] |= before[heads[link]] && gap(link) <= slack;
    }
    return before;
  }

  /** The most by which two routes that tie may differ. */
  double slack() {
    return slack;
  }

  /** No search goes further. */
  double horizon() {
    return radius * (1 + CLEAR_GAP);
  }

  /** Every slot is below this. */
  int seen() {
    return seen;
  }

  /** The number of settled nodes. */
  int size() {
    return size;
  }

  /** The slot of the settled node with so many nearer ones. */
  int nearest(int rank) {
    return order[rank];
  }

  int node(int slot) {
    return nodes[slot];
  }

  /** {@link #UNSEEN} unless the node is settled. */
  int slotOf(int node) {
    return slots[node] != UNSEEN && settled[slots[node]] ? slots[node] : UNSEEN;
  }

  boolean isSettled(int slot) {
    return settled[slot];
  }

  double distance(int slot) {
    return distances[2 * slot];
  }

  int links() {
    return links;
  }

  int tail(int link) {
    return tails[link];
  }

  int head(int link) {
    return heads[link];
  }

  double length(int link) {
    return lengths[link];
  }

  /** By how much the best route over a link is longer than the best one to its head. */
  double gap(int link) {
    return route.set(distances, tails[link]).add(lengths[link]).minus(distances, heads[link]);
  }

  private void scan(Adjacency arcs, int tail) {
    int node = nodes[tail];
    int[] neighbours = arcs.neighbours(node);
    double[] arcLengths = arcs.lengths(node);
    double distance = distance(tail);
    for (int i = 0, degree = arcs.degree(node); i < degree; i++) {
      int head = slots[neighbours[i]];
      double length = arcLengths[i];
      double best = head == UNSEEN ? farthestFor(neighbours[i]) : distance(head);
      if (distance + length > best + slack) {
        continue;
      }
      Lengths.extend(distance, length);
      route.set(distances, tail).add(length);
      if (head == UNSEEN) {
        head = see(neighbours[i]);
        reach(head, arcs.weighted());
      } else if (route.minus(distances, head) < 0) {
        reach(head, true);
      }
      link(tail, head, length);
    }
  }

  private double farthestFor(int node) {
    if (goals == null) {
      return radius;
    }
    int slot = goals.slots[node];
    return slot == UNSEEN ? -radius : radius - goals.distance(slot);
  }

  private int see(int node) {
    if (seen == nodes.length) {
      nodes = IntArrays.grow(nodes, seen + 1);
      order = Arrays.copyOf(order, nodes.length);
      settled = Arrays.copyOf(settled, nodes.length);
      distances = Arrays.copyOf(distances, 2 * nodes.length);
    }
    nodes[seen] = node;
    settled[seen] = false;
    slots[node] = seen;
    return seen++;
  }

  /** Without weights, the slots are in the order of their distances and need no heap. */
  private void reach(int slot, boolean weighted) {
    route.store(distances, slot);
    if (weighted) {
      heap.push(slot, route.high);
    }
  }

  private void link(int tail, int head, double length) {
    if (links == tails.length) {
      tails = IntArrays.grow(tails, links + 1);
      heads = Arrays.copyOf(heads, tails.length);
      lengths = Arrays.copyOf(lengths, tails.length);
    }
    tails[links] = tail;
    heads[links] = head;
    lengths[links++] = length;
  }
}
