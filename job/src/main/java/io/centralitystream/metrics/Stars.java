package io.centralitystream.metrics;

import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.graph.Adjacency;
import io.centralitystream.paths.sums.CompensatedSums;
import it.unimi.dsi.fastutil.ints.IntArrays;
import org.apache.flink.annotation.Internal;

/**
 * Each node's edges by neighbour, so that two opposite edges share a <em>place</em>. A node's
 * places are a run in arrays that all nodes share, since millions of small arrays would keep the
 * garbage collector busy. Making room may move every run.
 */
@Internal
public final class Stars {
  private static final int START = 0;
  private static final int END = 1;
  private static final int LIMIT = 2;
  private static final int BOUNDS = 3;

  private final boolean weighted;

  /** The weights in a place: outgoing and incoming, one for both, or none if all are 1. */
  private final int stride;

  /** By node: where its run starts and ends, and how far it may grow. */
  private int[] bounds = {};

  private int[] neighbours = {};
  private double[] weights = {};
  private int filled;

  /** The JIT would drop reads that are never used. */
  private int sink;

  public Stars(boolean directed, boolean weighted) {
    this.weighted = weighted;
    stride = directed ? 2 : weighted ? 1 : 0;
  }

  /** Makes room for the nodes below {@code size}, and for about so many more places. */
  public void reserve(int size, int places) {
    bounds = IntArrays.grow(bounds, BOUNDS * size);
    if (withSlack(places) > neighbours.length - filled) {
      pack(withSlack(places));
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

  /** By place. */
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
  public double weight(int place) {
    return !weighted
        ? 1
        : stride == 1 ? weights[place] : weights[2 * place] + weights[2 * place + 1];
  }

  /** The sum of those weights. */
  public double strength(int node) {
    return weighted ? sum(stride * start(node), stride * end(node), 1) : end(node) - start(node);
  }

  /** The sum of the weights in one direction; of all, if the graph is undirected. */
  public double strength(int node, Direction direction) {
    int first = 2 * start(node) + (direction == Direction.IN ? 1 : 0);
    return stride < 2 ? strength(node) : sum(first, 2 * end(node), 2);
  }

  /** Compensated, so that a restored star, in another order, gives the same terms. */
  private double sum(int from, int to, int step) {
    double sum = 0;
    double lost = 0;
    for (int i = from; i < to; i += step) {
      lost += CompensatedSums.roundingOf(sum, weights[i], sum + weights[i]);
      sum += weights[i];
    }
    return sum + lost;
  }

  /** The sum of the squared weights. */
  public double squares(int node) {
    if (!weighted) {
      return end(node) - start(node);
    }
    double sum = 0;
    for (int place = start(node); place < end(node); place++) {
      sum += weight(place) * weight(place);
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
      moveToEnd(node, room, neighbours, weights);
    }
  }

  /** Adds a neighbour with no weight yet, and gives its place. */
  public int append(int node, int neighbour) {
    int place = bounds[BOUNDS * node + END]++;
    neighbours[place] = neighbour;
    for (int i = stride * place; i < stride * (place + 1); i++) {
      weights[i] = 0;
    }
    return place;
  }

  /**
   * Sets the weight of one edge, and says whether the neighbour has any left. If not, the node's
   * last neighbour takes the place.
   */
  public boolean set(int node, int place, boolean outgoing, double weight) {
    if (stride > 0) {
      weights[stride == 1 || outgoing ? stride * place : 2 * place + 1] = weight;
    }
    if (weight != 0 || (stride == 2 && weights[2 * place] + weights[2 * place + 1] != 0)) {
      return true;
    }
    int last = --bounds[BOUNDS * node + END];
    neighbours[place] = neighbours[last];
    for (int i = 0; i < stride; i++) {
      weights[stride * place + i] = weights[stride * last + i];
    }
    return false;
  }

  private static int withSlack(int places) {
    return places + (places + 3) / 4;
  }

  /** Closes the gaps that runs have left, and keeps room for half as many places again. */
  private void pack(int more) {
    long needed = 0;
    for (int node = 0; node < size(); node++) {
      needed += withSlack(end(node) - start(node));
    }
    int[] oldNeighbours = neighbours;
    double[] oldWeights = weights;
    neighbours = new int[Math.toIntExact((needed + more) * 3 / 2 + size())];
    weights = new double[Math.multiplyExact(stride, neighbours.length)];
    filled = 0;
    for (int node = 0; node < size(); node++) {
      moveToEnd(node, withSlack(end(node) - start(node)), oldNeighbours, oldWeights);
    }
  }

  private void moveToEnd(int node, int room, int[] fromNeighbours, double[] fromWeights) {
    int degree = end(node) - start(node);
    if (degree > 0) {
      System.arraycopy(fromNeighbours, start(node), neighbours, filled, degree);
      System.arraycopy(
          fromWeights, stride * start(node), weights, stride * filled, stride * degree);
    }
    bounds[BOUNDS * node + START] = filled;
    bounds[BOUNDS * node + END] = filled + degree;
    bounds[BOUNDS * node + LIMIT] = filled + room;
    filled += room;
  }
}
