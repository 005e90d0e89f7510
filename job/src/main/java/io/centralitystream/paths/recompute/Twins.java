package io.centralitystream.paths.recompute;

import io.centralitystream.graph.Adjacency;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.function.IntUnaryOperator;

/**
 * Finds identical nodes of an undirected graph (Sarıyüce et al.): those with the same neighbours,
 * and those that are neighbours and otherwise have the same. No node has twins of both kinds.
 */
final class Twins {
  private static final int NONE = -1;

  private Twins() {}

  /**
   * For each node, its first twin, or itself. It takes O(n + m).
   *
   * @param kinds only nodes of one kind are twins
   */
  static int[] among(Adjacency adjacency, IntUnaryOperator kinds) {
    Long2IntOpenHashMap firstByHash = new Long2IntOpenHashMap(2 * adjacency.size());
    firstByHash.defaultReturnValue(NONE);
    int[] first = new int[adjacency.size()];
    int[] marks = new int[adjacency.size()];
    for (int i = 0; i < adjacency.size(); i++) {
      long open = hash(-2 - kinds.applyAsInt(i));
      int[] neighbours = adjacency.neighbours(i);
      for (int j = 0; j < adjacency.degree(i); j++) {
        open += hash(neighbours[j]);
      }
      int candidate = firstByHash.putIfAbsent(open, i);
      if (candidate == NONE) {
        candidate = firstByHash.putIfAbsent(open + hash(i), i);
      }
      boolean same =
          candidate != NONE
              && kinds.applyAsInt(candidate) == kinds.applyAsInt(i)
              && areTwins(adjacency, candidate, i, marks);
      first[i] = same ? first[candidate] : i;
    }
    return first;
  }

  private static long hash(int node) {
    return HashCommon.murmurHash3(node + 1L);
  }

  /** {@code marks} is scratch space by node, whose entries must all be below {@code b}. */
  private static boolean areTwins(Adjacency adjacency, int a, int b, int[] marks) {
    int degree = adjacency.degree(a);
    if (degree == 0 || degree != adjacency.degree(b)) {
      return false;
    }
    marks[b] = b; // Lets a's arc to b match b's arc to a, if the two are neighbours.
    for (int i = 0; i < degree; i++) {
      marks[adjacency.neighbours(b)[i]] = b;
    }
    int shared = 0;
    while (shared < degree && marks[adjacency.neighbours(a)[shared]] == b) {
      shared++;
    }
    return shared == degree;
  }
}
