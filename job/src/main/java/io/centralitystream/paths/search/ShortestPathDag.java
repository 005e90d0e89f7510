package io.centralitystream.paths.search;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Capacity;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.sums.EdgeSums;
import io.centralitystream.paths.sums.PathSums;
import java.util.Arrays;
import org.apache.flink.annotation.Internal;

/**
 * The part of a row's shortest-path graph that leads to some chosen targets.
 *
 * <p>Adding a target walks back to the source once, counting shortest paths (σ) on the way. Then
 * {@link #spread} shares out each target's demand over its paths, as in Brandes, "A Faster
 * Algorithm for Betweenness Centrality" (2001, doi:10.1080/0022250X.2001.9990249). The cost is the
 * degrees of the targets and their ancestors, however large the graph is.
 *
 * <p>Each node of the walk has a slot. Between uses, {@code slots} is all {@link #ABSENT}.
 */
@Internal
public final class ShortestPathDag implements PathsFromSource {
  private static final int ABSENT = -1;

  private final WorkCounter work;
  private final Margin margin;
  private final SecondLevel secondLevel = new SecondLevel();
  private Adjacency in = Graph.empty(false, false).in();
  private DistanceRow row = new DistanceRow();
  private int[] slots = {};

  // By slot. The predecessors of slot i are the slots in links[firstLink[i]..firstLink[i + 1]).
  private int[] nodes = {};
  private int[] firstLink = {0};
  private int[] nextLink = {};
  private double[] paths = {};
  private double[] demands = {};
  private double[] onward = {};
  private int[] links = {};
  private int size;
  private long scanned;

  /** Slots, each after all of its predecessors. */
  private int[] order = {};

  private int[] stack = {};

  public ShortestPathDag(WorkCounter work, Margin margin) {
    this.work = work;
    this.margin = margin;
  }

  /** Forgets the last walk, and starts one along a row of {@code graph}. */
  public void start(Graph graph, DistanceRow newRow) {
    for (int slot = 0; slot < size; slot++) {
      slots[nodes[slot]] = ABSENT;
    }
    size = 0;
    scanned = 0;
    in = graph.in();
    row = newRow;
    secondLevel.start(graph, newRow);
    if (slots.length < graph.size()) {
      allocate(Capacity.withHeadroom(graph.size()));
    }
  }

  /** Adds a reached node and its ancestors, and gives its slot. */
  public int add(int target) {
    if (slots[target] != ABSENT) {
      return slots[target];
    }
    int finished = size;
    int depth = 0;
    int slot = open(target);
    while (true) {
      int link = nextLink[slot];
      int end = firstLink[slot + 1];
      double count = paths[slot];
      for (; link < end; link++) {
        int before = slots[links[link]];
        if (before == ABSENT) {
          break;
        }
        links[link] = before;
        count += paths[before];
      }
      paths[slot] = count;
      if (link < end) {
        nextLink[slot] = link;
        stack[depth++] = slot;
        slot = open(links[link]);
        continue;
      }
      paths[slot] = firstLink[slot] == end ? 1 : Lengths.checkedCount(count);
      order[finished++] = slot;
      if (depth == 0) {
        return slot;
      }
      slot = stack[--depth];
    }
  }

  @Override
  public double pathsTo(int target) {
    return paths[add(target)];
  }

  @Override
  public void demand(int target, double amount) {
    demands[add(target)] += amount;
  }

  /** Credits edges, and nodes but the source, with the demand through them times a factor. */
  public void spread(double factor, PathSums into) {
    spread(factor, false, into);
  }

  /**
   * With {@code byDistance}, a credit grows with the distance of the node, or the edge's middle.
   */
  public void spread(double factor, boolean byDistance, PathSums into) {
    work.add(size, WorkCounter.DAG_NODE);
    work.add(scanned, in.weighted() ? WorkCounter.WEIGHTED_ARC : WorkCounter.ARC);
    for (int i = size - 1; i >= 0; i--) {
      int slot = order[i];
      int start = firstLink[slot];
      int end = firstLink[slot + 1];
      double through = paths[slot] * onward[slot];
      if (through != 0 && start < end) {
        into.dependencies()
            .add(nodes[slot], factor * through * (byDistance ? row.distance(nodes[slot]) : 1));
      }
      double perPath = onward[slot] + demands[slot] / paths[slot];
      for (int link = start; link < end; link++) {
        onward[links[link]] += perPath;
      }
      if (into.needs().edges()) {
        creditEdges(slot, factor * perPath, byDistance, into.edges());
      }
    }
  }

  private void creditEdges(int slot, double perPath, boolean byDistance, EdgeSums into) {
    int head = nodes[slot];
    for (int link = firstLink[slot]; link < firstLink[slot + 1]; link++) {
      int tail = nodes[links[link]];
      double scale = byDistance ? (row.distance(tail) + row.distance(head)) / 2 : 1;
      into.add(in, tail, head, perPath * paths[links[link]] * scale);
    }
    work.add(predecessorCount(slot), WorkCounter.EDGE);
  }

  public int node(int slot) {
    return nodes[slot];
  }

  public double paths(int slot) {
    return paths[slot];
  }

  public int predecessorCount(int slot) {
    return firstLink[slot + 1] - firstLink[slot];
  }

  public int predecessor(int slot, int i) {
    return links[firstLink[slot] + i];
  }

  private int open(int node) {
    int slot = size++;
    int start = firstLink[slot];
    if (start + in.degree(node) >= links.length) {
      links = Arrays.copyOf(links, 2 * (start + in.degree(node) + 1));
    }
    slots[node] = slot;
    nodes[slot] = node;
    paths[slot] = 0;
    demands[slot] = 0;
    onward[slot] = 0;
    nextLink[slot] = start;
    boolean listed = secondLevel.covers(node, in.degree(node));
    scanned += listed ? 0 : in.degree(node);
    firstLink[slot + 1] =
        listed
            ? secondLevel.predecessors(node, links, start)
            : row.predecessors(in, node, margin, links, start);
    return slot;
  }

  private void allocate(int capacity) {
    slots = Fill.ints(capacity, ABSENT);
    nodes = new int[capacity];
    firstLink = new int[capacity + 1];
    nextLink = new int[capacity];
    paths = new double[capacity];
    demands = new double[capacity];
    onward = new double[capacity];
    order = new int[capacity];
    stack = new int[capacity];
  }
}
