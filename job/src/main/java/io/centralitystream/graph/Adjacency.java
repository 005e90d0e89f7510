package io.centralitystream.graph;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Each node's arcs in one direction, in no set order. A list has at most a third of spare room, so
 * an arc takes at most 5.4 bytes, or 16 with its length.
 *
 * <p>The arrays that it hands out are its own, valid up to the node's degree and until it changes.
 */
@Internal
public final class Adjacency {
  /** How many entries {@link #copyNeighbours} may write whatever the degree. */
  public static final int SHORT_LIST = 4;

  /** Up to this many nodes, an array with a long for each fits a core's own cache. */
  public static final int CACHED_NODES = 1 << 16;

  /** Only so many arcs may be put in the one array of {@link #arcList}. */
  public static final int MOST_LISTED = 1 << 25;

  /** How often {@link #arcList} is patched before it is rebuilt. Each patch worsens its order. */
  private static final int MOST_LIST_EDITS = 128;

  /** From this degree on, a node gets an index of its arcs as soon as one is looked for. */
  private static final int HUB = 1024;

  private static final int[] NO_NEIGHBOURS = {};
  private static final double[] NO_LENGTHS = {};

  private final boolean weighted;
  private int[][] neighbours = {};
  private double[][] lengths = {};
  private int[] degrees = {};

  /** Without weights, the lengths of any node's arcs. */
  private double[] ones = NO_LENGTHS;

  /** By hub, the index of each neighbour in its list. A hub stays one down to half the degree. */
  private final Int2ObjectMap<Int2IntMap> hubs = new Int2ObjectOpenHashMap<>();

  private int size;
  private long arcs;
  private long addedSincePacking;

  /** At least the number of entries in the hubs' indices, which are dropped beyond one per node. */
  private long indexed;

  private long[] arcList = {};

  /** How many more changes the list of arcs may follow; below 0 if it must be made anew. */
  private int listEditsLeft = -1;

  Adjacency(boolean weighted) {
    this.weighted = weighted;
  }

  /** Takes over finished lists. {@code lengths} is empty for a graph without weights. */
  public static Adjacency of(int[][] neighbours, double[][] lengths) {
    Adjacency adjacency = new Adjacency(lengths.length > 0);
    adjacency.neighbours = neighbours;
    adjacency.lengths = lengths;
    adjacency.size = neighbours.length;
    adjacency.degrees = new int[neighbours.length];
    for (int node = 0; node < neighbours.length; node++) {
      adjacency.degrees[node] = neighbours[node].length;
      adjacency.arcs += neighbours[node].length;
    }
    return adjacency;
  }

  public boolean weighted() {
    return weighted;
  }

  /** Every node id is below this. */
  public int size() {
    return size;
  }

  public long arcs() {
    return arcs;
  }

  public int degree(int node) {
    return degrees[node];
  }

  public int[] neighbours(int node) {
    return neighbours[node];
  }

  /**
   * Copies a node's neighbours to {@code into[start]} on, and gives the index after the last.
   *
   * <p>Most lists are short, and the processor mispredicts the end of a loop over each. So a short
   * list is copied as a fixed number of entries, and the next call overwrites the surplus.
   */
  public int copyNeighbours(int node, int[] into, int start) {
    int[] list = neighbours[node];
    int degree = degrees[node];
    if (degree <= SHORT_LIST && list.length >= SHORT_LIST) {
      for (int i = 0; i < SHORT_LIST; i++) {
        into[start + i] = list[i];
      }
    } else {
      System.arraycopy(list, 0, into, start, degree);
    }
    return start + degree;
  }

  /** The length of the arc to {@code neighbours(node)[index]}. */
  public double length(int node, int index) {
    return weighted ? lengths[node][index] : 1;
  }

  /** The lengths of the arcs to {@code neighbours(node)}. */
  public double[] lengths(int node) {
    if (weighted) {
      return lengths[node];
    }
    if (ones.length < degrees[node]) {
      ones = Fill.doubles(2 * degrees[node], 1);
    }
    return ones;
  }

  /**
   * Every arc as the {@link EdgeKey} of a node and its neighbour, in the first {@link #arcs}
   * entries. They go by blocks of neighbours and then by node, so that a sweep over them reads at
   * random only within one block. After many changes it costs O(n + m).
   */
  public long[] arcList() {
    if (listEditsLeft < 0) {
      arcList = LongArrays.grow(arcList, Math.toIntExact(arcs), 0);
      int[] next = new int[size / CACHED_NODES + 2];
      for (int node = 0; size > CACHED_NODES && node < size; node++) {
        for (int index = 0; index < degrees[node]; index++) {
          next[neighbours[node][index] / CACHED_NODES + 1]++;
        }
      }
      for (int block = 1; block < next.length; block++) {
        next[block] += next[block - 1];
      }
      for (int node = 0; node < size; node++) {
        list(node, next);
      }
      listEditsLeft = MOST_LIST_EDITS;
    }
    return arcList;
  }

  private void list(int node, int[] next) {
    int[] list = neighbours[node];
    for (int index = 0, degree = degrees[node]; index < degree; index++) {
      arcList[next[list[index] / CACHED_NODES]++] = EdgeKey.of(node, list[index]);
    }
  }

  /** Repacks the lists and drops the hubs' indices when that is due, in O(1) per change. */
  void tidy() {
    // Lists that grew side by side lie all over the heap, and copies lie in the order of scans.
    if (2 * addedSincePacking >= arcs && addedSincePacking >= size) {
      addedSincePacking = 0;
      for (int node = 0; node < size; node++) {
        if (degrees[node] > 0) {
          resize(node, weighted ? degrees[node] : Math.max(SHORT_LIST, degrees[node]));
        }
      }
    }
    if (indexed > size) {
      hubs.clear();
      indexed = 0;
    }
  }

  private void resize(int node, int capacity) {
    neighbours[node] = Arrays.copyOf(neighbours[node], capacity);
    if (weighted) {
      lengths[node] = Arrays.copyOf(lengths[node], capacity);
    }
  }

  /** The entries that even the shortest list gets. */
  private int leastRoom() {
    return weighted ? 2 : SHORT_LIST;
  }

  void setLength(int node, int neighbour, double length) {
    lengths[node][indexOf(node, neighbour)] = length;
  }

  void reserve(int newSize) {
    int known = degrees.length;
    if (newSize > known) {
      int capacity = newSize + newSize / 4;
      degrees = Arrays.copyOf(degrees, capacity);
      neighbours = Arrays.copyOf(neighbours, capacity);
      Arrays.fill(neighbours, known, capacity, NO_NEIGHBOURS);
      if (weighted) {
        lengths = Arrays.copyOf(lengths, capacity);
        Arrays.fill(lengths, known, capacity, NO_LENGTHS);
      }
    }
    size = Math.max(size, newSize);
  }

  void add(int node, int neighbour, double length) {
    int index = degrees[node]++;
    if (index == neighbours[node].length) {
      resize(node, index + index / 4 + leastRoom());
    }
    addedSincePacking++;
    neighbours[node][index] = neighbour;
    Int2IntMap indices = indicesOfHub(node);
    if (indices != null) {
      indices.put(neighbour, index);
      indexed++;
    }
    if (weighted) {
      lengths[node][index] = length;
    }
    if (listFollows()) {
      arcList = LongArrays.grow(arcList, (int) arcs + 1);
      arcList[(int) arcs] = EdgeKey.of(node, neighbour);
    }
    arcs++;
  }

  /** The node's last arc moves into the gap. */
  void remove(int node, int neighbour) {
    int[] list = neighbours[node];
    int index = indexOf(node, neighbour);
    Int2IntMap indices = indicesOfHub(node);
    int last = --degrees[node];
    list[index] = list[last];
    if (indices != null) {
      indices.put(list[index], index);
      indices.remove(neighbour);
      if (last < HUB / 2) {
        hubs.remove(node);
      }
    }
    if (weighted) {
      lengths[node][index] = lengths[node][last];
    }
    if (last == 0) {
      forget(node);
    } else if (list.length > last + last / 3 + leastRoom()) {
      resize(node, last + last / 8 + leastRoom());
    }
    arcs--;
    if (listFollows()) {
      long arc = EdgeKey.of(node, neighbour);
      int listed = (int) arcs;
      while (arcList[listed] != arc) {
        listed--;
      }
      arcList[listed] = arcList[(int) arcs];
    }
  }

  private boolean listFollows() {
    listEditsLeft = Math.max(-1, listEditsLeft - 1);
    return listEditsLeft >= 0;
  }

  /** See {@link Graph#within}. */
  Adjacency within(IntPredicate inside, IntPredicate onBorder) {
    Adjacency part = new Adjacency(weighted);
    part.reserve(size);
    for (int node = 0; node < size; node++) {
      if (onBorder.test(node)) {
        for (int index = 0; index < degrees[node]; index++) {
          if (inside.test(neighbours[node][index])) {
            part.add(node, neighbours[node][index], length(node, index));
          }
        }
      } else if (inside.test(node)) {
        part.neighbours[node] = neighbours[node];
        part.degrees[node] = degrees[node];
        part.arcs += degrees[node];
        if (weighted) {
          part.lengths[node] = lengths[node];
        }
      }
    }
    return part;
  }

  private @Nullable Int2IntMap indicesOfHub(int node) {
    return degrees[node] < HUB / 2 ? null : hubs.get(node);
  }

  private int indexOf(int node, int neighbour) {
    Int2IntMap indices = indicesOfHub(node);
    if (indices == null && degrees[node] >= HUB) {
      indices = new Int2IntOpenHashMap(degrees[node]);
      for (int i = 0; i < degrees[node]; i++) {
        indices.put(neighbours[node][i], i);
      }
      hubs.put(node, indices);
      indexed += degrees[node];
    }
    if (indices != null) {
      return indices.get(neighbour);
    }
    int index = degrees[node] - 1;
    while (neighbours[node][index] != neighbour) {
      index--;
    }
    return index;
  }

  private void forget(int node) {
    neighbours[node] = NO_NEIGHBOURS;
    if (weighted) {
      lengths[node] = NO_LENGTHS;
    }
  }
}
