package io.centralitystream.paths.repair;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Capacity;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.search.Margin;
import io.centralitystream.paths.search.NodeHeap;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.sums.EdgeSums;
import io.centralitystream.paths.sums.PathSums;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Searches outwards from a closed gate, and stops wherever the way through the gate loses against
 * the way round. This is the level filter of Sarıyüce, Kaya, Saule and Çatalyürek, "Incremental
 * Algorithms for Network Management and Analysis based on Closeness Centrality" (2013,
 * doi:10.48550/arXiv.1303.0422), for any gate. It costs the degrees of the nodes found.
 *
 * <p>If a shortest path to a node passes the gate, then so does one from the port where it came in.
 * So it is enough to compare, for each such port, the way through with the way round.
 *
 * <p>Each node found gets a slot, after those of its predecessors. The slots of several searches
 * follow each other.
 */
final class LevelFilter {
  static final int NONE = -1;

  /** A port on the other side: how far it is from the gate's far end, and its row. */
  record WayRound(double length, DistanceRow row) {}

  /** The slots of one search, and those of the ports that it reached straight from the gate. */
  private record Search(Graph graph, int first, int end, int[] ports) {}

  private final WorkCounter work;
  private final Margin margin;
  private final List<Search> searches = new ArrayList<>();

  /** Whether ties count too, and paths are counted. */
  private final boolean countsPaths;

  private final NodeHeap heap = new NodeHeap();
  private int size;

  // By node. Between searches, no node has a slot or a tentative distance.
  private int[] slots = {};
  private double[] tentative = {};

  /** The longest way round in hops; for a node that is found, the way through. */
  private byte[] limits = {};

  // By slot. The successors of slot i are the slots in links[firstLink[i]..firstLink[i + 1]).
  private int[] nodes = {};
  private int[] parents = {};
  private double[] distances = {};
  private double[] paths = {};
  private double[] demands = {};
  private int[] firstLink = {0};
  private int[] links = {};

  LevelFilter(ShardContext shard) {
    work = shard.work();
    margin = shard.margin();
    countsPaths = shard.sums().needs().dependencies();
  }

  /** Forgets all slots, and makes room for a search in each direction. */
  void clear(Graph graph) {
    size = 0;
    searches.clear();
    if (slots.length < graph.size()) {
      int capacity = Capacity.withHeadroom(graph.size());
      slots = Fill.ints(capacity, NONE);
      tentative = Fill.doubles(capacity, Lengths.UNREACHED);
      limits = new byte[capacity];
      nodes = new int[graph.directed() ? 2 * capacity : capacity];
      parents = new int[nodes.length];
      distances = new double[nodes.length];
      paths = new double[nodes.length];
      demands = new double[nodes.length];
      firstLink = new int[nodes.length + 1];
    }
  }

  /**
   * @param graph runs away from the gate
   * @param ways empty to find every node that the ports reach
   */
  void search(Graph graph, List<Gate.Port> ports, List<WayRound> ways) {
    int first = size;
    boolean narrow = !graph.weighted();
    for (WayRound way : ways) {
      narrow &= !way.row().isWide();
    }
    if (!narrow || !searchByHops(graph.out(), ports, ways)) {
      release(first);
      size = first;
      searchByLengths(graph.out(), ports, ways);
    }
    searches.add(new Search(graph, first, size, straightFromGate(ports)));
    release(first);
    work.add(size - first, countsPaths ? WorkCounter.DAG_NODE : 2 * WorkCounter.QUEUED_NODE);
  }

  /** Adds a port that is known to be alone on its side. */
  void addAlone(int port) {
    int slot = open(port, NONE, 0);
    paths[slot] = 1;
    firstLink[slot + 1] = firstLink[slot];
    release(slot);
  }

  int size() {
    return size;
  }

  int node(int slot) {
    return nodes[slot];
  }

  /** One of a slot's predecessors, or {@link #NONE} for a port reached straight from the gate. */
  int parent(int slot) {
    return parents[slot];
  }

  /** The distance between the gate and the node. */
  double distance(int slot) {
    return distances[slot];
  }

  /** The number of shortest paths between the gate and the node. */
  double paths(int slot) {
    return paths[slot];
  }

  /** Asks for an amount to be shared equally among those paths. */
  void demand(int slot, double amount) {
    demands[slot] += amount;
  }

  /** Credits each node and edge with the demand through it, as in Brandes' algorithm. */
  void spread(Gate gate, PathSums into) {
    for (int slot = size - 1; slot >= 0; slot--) {
      double onward = 0;
      for (int link = firstLink[slot]; link < firstLink[slot + 1]; link++) {
        onward += demands[links[link]];
      }
      if (onward != 0) {
        into.dependencies().add(nodes[slot], paths[slot] * onward);
      }
      // From here on, the demand on each single path to the node.
      demands[slot] = onward + demands[slot] / paths[slot];
    }
    if (into.needs().edges()) {
      searches.forEach(search -> creditEdges(search, gate, into.edges()));
    }
  }

  private void creditEdges(Search search, Gate gate, EdgeSums into) {
    Adjacency in = search.graph().in();
    for (int slot = search.first(); slot < search.end(); slot++) {
      for (int link = firstLink[slot]; link < firstLink[slot + 1]; link++) {
        if (demands[links[link]] != 0) {
          into.add(in, nodes[slot], nodes[links[link]], paths[slot] * demands[links[link]]);
        }
      }
    }
    for (int i = 0; gate.isNode() && i < search.ports().length; i++) {
      into.add(in, gate.node(), nodes[search.ports()[i]], demands[search.ports()[i]]);
    }
  }

  private int[] straightFromGate(List<Gate.Port> ports) {
    IntArrayList found = new IntArrayList();
    for (Gate.Port port : ports) {
      int slot = slots[port.node()];
      if (slot != NONE && margin.atMost(port.length(), distances[slot])) {
        found.add(slot);
      }
    }
    return found.toIntArray();
  }

  /** Breadth-first. False if it gave up, because a distance does not fit a byte. */
  private boolean searchByHops(Adjacency out, List<Gate.Port> ports, List<WayRound> ways) {
    loadLimits(ways, out.size());
    // The far end of the gate is one hop from the port, and without ties the way must win by one.
    int lead = countsPaths ? 1 : 2;
    int first = size;
    for (Gate.Port port : ports) {
      int needed = (int) port.length() + lead;
      if (needed <= (limits[port.node()] & 0xff)) {
        paths[open(port.node(), NONE, port.length())] = 1;
        limits[port.node()] = (byte) needed;
      }
    }
    long arcs = 0;
    for (int slot = first; slot < size; slot++) {
      int needed = (int) distances[slot] + 1 + lead;
      if (needed > DistanceRow.LONGEST_NARROW) {
        return false;
      }
      arcs += out.degree(nodes[slot]);
      expand(out, slot, needed);
    }
    work.add(arcs + out.size(), WorkCounter.ARC);
    return true;
  }

  private void expand(Adjacency out, int slot, int needed) {
    int[] neighbours = out.neighbours(nodes[slot]);
    int degree = out.degree(nodes[slot]);
    int start = firstLink[slot];
    int[] found = linksWithRoom(start + degree);
    byte[] known = limits;
    int end = start;
    for (int i = 0; i < degree; i++) {
      found[end] = neighbours[i];
      end += (needed - 1 - (known[neighbours[i]] & 0xff)) >>> 31;
    }
    double count = countsPaths ? Lengths.checkedCount(paths[slot]) : 0;
    for (int link = start; link < end; link++) {
      int node = found[link];
      int next = slots[node];
      if (next == NONE) {
        next = open(node, slot, distances[slot] + 1);
        known[node] = (byte) (countsPaths ? needed : 0);
      }
      found[link] = next;
      paths[next] += count;
    }
    firstLink[slot + 1] = countsPaths ? end : start;
  }

  private void loadLimits(List<WayRound> ways, int count) {
    if (ways.isEmpty()) {
      Fill.first(limits, count, DistanceRow.FAR);
      return;
    }
    System.arraycopy(ways.get(0).row().hops(), 0, limits, 0, count);
    for (WayRound way : ways.subList(1, ways.size())) {
      byte[] hops = way.row().hops();
      for (int node = 0; node < count; node++) {
        int gain = (hops[node] & 0xff) - (limits[node] & 0xff);
        limits[node] += (byte) (gain & ~(gain >> 31));
      }
    }
  }

  private void searchByLengths(Adjacency out, List<Gate.Port> ports, List<WayRound> ways) {
    int first = size;
    WayRound[] rounds = ways.toArray(WayRound[]::new);
    ports.forEach(port -> offer(port.node(), port.length(), rounds));
    long arcs = 0;
    while (!heap.isEmpty()) {
      double distance = heap.nearestDistance();
      int node = heap.pop();
      if (slots[node] == NONE) {
        open(node, NONE, distance);
        int[] neighbours = out.neighbours(node);
        double[] lengths = out.lengths(node);
        for (int i = 0; i < out.degree(node); i++) {
          offer(neighbours[i], Lengths.extend(distance, lengths[i]), rounds);
        }
        arcs += out.degree(node);
      }
    }
    for (int slot : straightFromGate(ports)) {
      paths[slot] = 1;
    }
    for (int slot = first; slot < size; slot++) {
      link(out, slot);
    }
    work.add(size - first, WorkCounter.HEAP_NODE);
    work.add(2 * arcs, WorkCounter.WEIGHTED_ARC);
  }

  private void offer(int node, double distance, WayRound[] ways) {
    if (distance < tentative[node] && wins(node, distance, ways)) {
      tentative[node] = distance;
      heap.push(node, distance);
    }
  }

  private boolean wins(int node, double distance, WayRound[] ways) {
    for (WayRound way : ways) {
      double through = way.length() + distance;
      double round = way.row().distance(node);
      if (countsPaths ? margin.atMost(through, round) : Lengths.improves(through, round)) {
        return true;
      }
    }
    return ways.length == 0;
  }

  private void link(Adjacency out, int slot) {
    int[] neighbours = out.neighbours(nodes[slot]);
    double[] lengths = out.lengths(nodes[slot]);
    int degree = out.degree(nodes[slot]);
    int end = firstLink[slot];
    int[] found = linksWithRoom(end + degree);
    double count = countsPaths ? Lengths.checkedCount(paths[slot]) : 0;
    for (int i = 0; i < degree; i++) {
      int next = slots[neighbours[i]];
      if (next > slot && margin.atMost(distances[slot] + lengths[i], distances[next])) {
        found[end++] = next;
        parents[next] = slot;
        paths[next] += count;
      }
    }
    firstLink[slot + 1] = end;
  }

  private int open(int node, int parent, double distance) {
    slots[node] = size;
    nodes[size] = node;
    parents[size] = parent;
    distances[size] = distance;
    paths[size] = 0;
    demands[size] = 0;
    return size++;
  }

  private int[] linksWithRoom(int count) {
    if (links.length <= count) {
      links = Arrays.copyOf(links, 2 * count + 1);
    }
    return links;
  }

  private void release(int first) {
    for (int slot = first; slot < size; slot++) {
      slots[nodes[slot]] = NONE;
      tentative[nodes[slot]] = Lengths.UNREACHED;
    }
  }
}
