package io.centralitystream.metrics;

import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.graph.Adjacency;
import io.centralitystream.paths.sums.CompensatedSums;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Some nodes' edges by neighbour, so that two opposite edges share an <em>entry</em>. Those nodes
 * are numbered densely, and their neighbours go by their ids. A node's entries are a run in arrays
 * that all nodes share, since millions of small arrays would keep the garbage collector busy.
 * Making room may move every run.
 */
@Internal
public final class Stars {
  public static final int NONE = -1;

  private static final int START = 0;
  private static final int END = 1;
  private static final int LIMIT = 2;
  private static final int BOUNDS = 3;

  /** From this degree on, {@link #indexIfHub} indexes a node. It stays a hub down to half of it. */
  private static final int HUB = 1024;

  /**
   * @param offsets by neighbour, its entry counted from the start of the run
   * @param strengths the sum of each of the {@link #stride} weights
   */
  private record Hub(Int2IntMap offsets, CompensatedSums strengths) {}

  private final Int2ObjectMap<Hub> hubs = new Int2ObjectOpenHashMap<>();
  private final boolean weighted;

  /** The weights in an entry: outgoing and incoming, one for both, or none if all are 1. */
  private final int stride;

  /** By node: where its run starts and ends, and how far it may grow. */
  private int[] bounds = {};

  private int[] neighbours = {};
  private double[] weights = {};

  /** In place of the weights, where each is 0 or 1. */
  private byte[] present = {};

  private int filled;

  /** Takes what {@link #prefetch} reads, since the JIT would drop reads that are never used. */
  private int sink;

  public Stars(boolean directed, boolean weighted) {
    this.weighted = weighted;
    stride = directed ? 2 : weighted ? 1 : 0;
  }

  public static int entryBytes(boolean directed, boolean weighted) {
    return Integer.BYTES + (weighted ? Double.BYTES : 1) * (directed ? 2 : weighted ? 1 : 0);
  }

  /** Makes room for the nodes below {@code size}, and for about so many more entries. */
  public void reserve(int size, int entries) {
    bounds = IntArrays.grow(bounds, BOUNDS * size);
    if (withSlack(entries) > neighbours.length - filled) {
      pack(withSlack(entries));
    }
  }

  /** Every node id is below this. */
  public int size() {
    return bounds.length / BOUNDS;
  }

  public int start(int node) {
    return bounds[BOUNDS * node + START];
  }

  public int end(int node) {
    return bounds[BOUNDS * node + END];
  }

  /** By entry. */
  public int[] neighbours() {
    return neighbours;
  }

  /** Brings the runs of some nodes into the cache, waiting for many misses at once. */
  public void prefetch(int[] nodes) {
    int read = 0;
    for (int i = 0; i < nodes.length && size() > Adjacency.CACHED_NODES; i++) {
      read += neighbours[start(nodes[i])] + neighbours[Math.max(0, end(nodes[i]) - 1)];
    }
    sink += read;
  }

  /** The weight between a node and one neighbour, in both directions together. */
  public double weight(int entry) {
    return !weighted ? 1 : stride == 1 ? part(entry) : part(2 * entry) + part(2 * entry + 1);
  }

  /** The sum of those weights. */
  public double strength(int node) {
    return weighted ? sum(stride * start(node), stride * end(node), 1) : end(node) - start(node);
  }

  /** The sum of the weights in one direction; of all, if the graph is undirected. */
  public double strength(int node, Direction direction) {
    int part = stride == 2 && direction == Direction.IN ? 1 : 0;
    Hub hub = hubOf(node);
    if (hub != null && stride > 0) {
      return hub.strengths().value(part);
    }
    return stride < 2 ? strength(node) : sum(2 * start(node) + part, 2 * end(node), 2);
  }

  /**
   * Lets {@link #find} and the strength in one direction take constant time at a node with many
   * neighbours, and says whether it is one.
   */
  public boolean indexIfHub(int node) {
    if (end(node) - start(node) >= HUB && !hubs.containsKey(node)) {
      Hub hub = new Hub(new Int2IntOpenHashMap(end(node) - start(node)), new CompensatedSums());
      hub.strengths().reserve(stride);
      for (int entry = start(node); entry < end(node); entry++) {
        hub.offsets().put(neighbours[entry], entry - start(node));
        for (int part = 0; part < stride; part++) {
          hub.strengths().add(part, part(stride * entry + part));
        }
      }
      hubs.put(node, hub);
    }
    return hubOf(node) != null;
  }

  /** Drops the hubs' running sums, with any trace of the weights that have gone. */
  public void forgetHubs() {
    hubs.clear();
  }

  /** A neighbour's entry, or {@link #NONE}. */
  public int find(int node, int neighbour) {
    Hub hub = hubOf(node);
    if (hub != null) {
      int offset = hub.offsets().getOrDefault(neighbour, NONE);
      return offset == NONE ? NONE : start(node) + offset;
    }
    // Backwards, since the latest edges are the likeliest to go.
    for (int entry = end(node) - 1, first = start(node); entry >= first; entry--) {
      if (neighbours[entry] == neighbour) {
        return entry;
      }
    }
    return NONE;
  }

  private @Nullable Hub hubOf(int node) {
    return end(node) - start(node) < HUB / 2 ? null : hubs.get(node);
  }

  /** Compensated, so that a restored star, in another order, gives the same terms. */
  private double sum(int from, int to, int step) {
    double sum = 0;
    double lost = 0;
    for (int i = from; i < to; i += step) {
      lost += CompensatedSums.roundingOf(sum, part(i), sum + part(i));
      sum += part(i);
    }
    return sum + lost;
  }

  /** The sum of the squared weights. */
  public double squares(int node) {
    if (!weighted) {
      return end(node) - start(node);
    }
    double sum = 0;
    for (int entry = start(node); entry < end(node); entry++) {
      sum += weight(entry) * weight(entry);
    }
    return sum;
  }

  /** Lets a node take so many more neighbours. */
  public void makeRoom(int node, int more) {
    if (end(node) + more > bounds[BOUNDS * node + LIMIT]) {
      int room = withSlack(end(node) - start(node) + more);
      if (room > neighbours.length - filled) {
        pack(room);
      }
      moveToEnd(node, room, neighbours, parts());
    }
  }

  /** Adds a neighbour with no weight yet, and gives its entry. */
  public int append(int node, int neighbour) {
    int entry = bounds[BOUNDS * node + END]++;
    neighbours[entry] = neighbour;
    for (int i = stride * entry; i < stride * (entry + 1); i++) {
      setPart(i, 0);
    }
    Hub hub = hubOf(node);
    if (hub != null) {
      hub.offsets().put(neighbour, entry - start(node));
    }
    return entry;
  }

  /**
   * Sets the weight of one edge, and says whether the neighbour has any left. If not, the node's
   * last neighbour takes the entry.
   */
  public boolean set(int node, int entry, boolean outgoing, double weight) {
    Hub hub = hubOf(node);
    if (stride > 0) {
      int part = stride == 1 || outgoing ? 0 : 1;
      if (hub != null) {
        hub.strengths().replace(part, part(stride * entry + part), weight);
      }
      setPart(stride * entry + part, weight);
    }
    if (weight != 0 || (stride == 2 && part(2 * entry) + part(2 * entry + 1) != 0)) {
      return true;
    }
    int last = --bounds[BOUNDS * node + END];
    if (hub != null) {
      hub.offsets().put(neighbours[last], entry - start(node));
      hub.offsets().remove(neighbours[entry]);
      if (last - start(node) < HUB / 2) {
        hubs.remove(node);
      }
    }
    neighbours[entry] = neighbours[last];
    for (int i = 0; i < stride; i++) {
      setPart(stride * entry + i, part(stride * last + i));
    }
    return false;
  }

  private double part(int index) {
    return weighted ? weights[index] : present[index];
  }

  private void setPart(int index, double weight) {
    if (weighted) {
      weights[index] = weight;
    } else {
      present[index] = (byte) weight;
    }
  }

  private Object parts() {
    return weighted ? weights : present;
  }

  private static int withSlack(int entries) {
    return entries + (entries + 3) / 4;
  }

  /** Closes the gaps that runs have left, and keeps room for half as many entries again. */
  private void pack(int more) {
    long needed = 0;
    for (int node = 0; node < size(); node++) {
      needed += withSlack(end(node) - start(node));
    }
    int[] oldNeighbours = neighbours;
    Object oldParts = parts();
    neighbours = new int[Math.toIntExact((needed + more) * 3 / 2 + size())];
    int parts = Math.multiplyExact(stride, neighbours.length);
    weights = new double[weighted ? parts : 0];
    present = new byte[weighted ? 0 : parts];
    filled = 0;
    for (int node = 0; node < size(); node++) {
      moveToEnd(node, withSlack(end(node) - start(node)), oldNeighbours, oldParts);
    }
  }

  private void moveToEnd(int node, int room, int[] fromNeighbours, Object fromParts) {
    int degree = end(node) - start(node);
    if (degree > 0) {
      System.arraycopy(fromNeighbours, start(node), neighbours, filled, degree);
      System.arraycopy(fromParts, stride * start(node), parts(), stride * filled, stride * degree);
    }
    bounds[BOUNDS * node + START] = filled;
    bounds[BOUNDS * node + END] = filled + degree;
    bounds[BOUNDS * node + LIMIT] = filled + room;
    filled += room;
  }
}
