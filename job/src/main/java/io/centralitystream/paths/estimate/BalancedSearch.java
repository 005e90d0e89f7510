package io.centralitystream.paths.estimate;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.pairs.EdgeIds;
import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds all shortest paths of a pair from both ends, always widening the side with fewer arcs to
 * scan (Borassi and Natale, "KADABRA is an adaptive algorithm for betweenness via random
 * approximation", 2019, doi:10.1145/3284359). Each node gets its share of the paths, not of one
 * drawn path (Riondato and Upfal, "ABRA", 2018, doi:10.1145/3208351).
 */
final class BalancedSearch {
  private final Frontier forward;
  private final Frontier backward;
  private final @Nullable EdgeIds edges;
  private final Int2DoubleOpenHashMap shares = new Int2DoubleOpenHashMap();

  /** {@code edges} is null unless edges are scored. */
  BalancedSearch(Graph graph, @Nullable EdgeIds edges) {
    this.edges = edges;
    forward = new Frontier(graph.out());
    backward = new Frontier(graph.in());
  }

  Routes between(int source, int target, long delta) {
    forward.start(source);
    backward.start(target);
    double shortest = source == target ? 0 : Lengths.UNREACHED;
    while (forward.radius() + backward.radius() < shortest) {
      boolean forwards = forward.volume() <= backward.volume();
      shortest = forwards ? forward.widen(backward, shortest) : backward.widen(forward, shortest);
    }
    shares.clear();
    shares.trim(Hash.DEFAULT_INITIAL_SIZE * 4);
    if (source != target && shortest != Lengths.UNREACHED) {
      share(shortest);
      shares.remove(target);
    }
    int[] users = shares.keySet().toIntArray();
    float[] amounts = new float[users.length];
    for (int i = 0; i < users.length; i++) {
      amounts[i] = (float) shares.get(users[i]);
    }
    return new Routes(
        source, target, scanned(), users, amounts, forward.steps() + backward.steps(), delta);
  }

  /** Each path is counted at its first node that the forward side has not scanned. */
  private void share(double shortest) {
    IntArrayList cut = new IntArrayList();
    for (int node : forward.nodes(false)) {
      double rest = backward.distanceTo(node);
      if (rest != Lengths.UNREACHED && Lengths.atMost(forward.distanceTo(node) + rest, shortest)) {
        cut.add(node);
      }
    }
    forward.countPaths();
    backward.countPaths();
    double paths = 0;
    for (int i = 0; i < cut.size(); i++) {
      paths += forward.pathsTo(cut.getInt(i)) * backward.pathsTo(cut.getInt(i));
    }
    Lengths.checkedCount(paths);
    for (int i = 0; i < cut.size(); i++) {
      forward.seed(cut.getInt(i), backward.pathsTo(cut.getInt(i)) / paths);
      backward.seed(cut.getInt(i), forward.pathsTo(cut.getInt(i)) / paths);
    }
    forward.walkBack(this::addArc);
    backward.walkBack((near, far, share) -> addArc(far, near, share));
  }

  /** A node's share is that of the arcs that lead to it. */
  private void addArc(int tail, int head, double share) {
    shares.addTo(head, share);
    if (edges != null) {
      shares.addTo(~edges.of(tail, head), share);
    }
  }

  private int[] scanned() {
    int[] out = forward.nodes(true);
    int[] in = backward.nodes(true);
    int[] marks = new int[out.length + in.length];
    Arrays.setAll(marks, i -> i < out.length ? 2 * out[i] : 2 * in[i - out.length] + 1);
    return marks;
  }
}
