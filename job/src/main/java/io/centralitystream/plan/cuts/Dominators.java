package io.centralitystream.plan.cuts;

import static io.centralitystream.plan.cuts.DepthFirst.NONE;

import io.centralitystream.graph.Fill;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/**
 * The dominator tree: d dominates v if every path from the root to v passes d. All nodes here are
 * places in one depth-first tree.
 *
 * <p>Lengauer and Tarjan, "A fast algorithm for finding dominators in a flowgraph", 1979, with path
 * compression alone: O(m log n).
 */
final class Dominators {
  /** The nearest dominator of each place but the root's. */
  final int[] parent;

  /** The places that each dominates, with itself. */
  final int[] size;

  /** Where each place's subtree starts in a preorder of this tree. */
  private final int[] first;

  private final int[] semi;
  private final int[] ancestor;
  private final int[] least;
  private final IntArrayList path = new IntArrayList();

  Dominators(DepthFirst tree, Arcs inward) {
    int count = tree.count;
    parent = new int[count];
    semi = IntStream.range(0, count).toArray();
    least = semi.clone();
    ancestor = Fill.ints(count, NONE);
    findParents(tree, inward);
    size = Fill.ints(count, 1);
    for (int place = count - 1; place > 0; place--) {
      size[parent[place]] += size[place];
    }
    first = new int[count];
    int[] taken = new int[count];
    for (int place = 1; place < count; place++) {
      first[place] = first[parent[place]] + 1 + taken[parent[place]];
      taken[parent[place]] += size[place];
    }
  }

  boolean dominates(int place, int other) {
    return first[place] <= first[other] && first[other] < first[place] + size[place];
  }

  private void findParents(DepthFirst tree, Arcs inward) {
    // For each place, a list of those whose semidominator it is.
    int[] waiting = ancestor.clone();
    int[] next = new int[tree.count];
    for (int place = tree.count - 1; place > 0; place--) {
      for (int tail : inward.of(tree.nodeAt[place])) {
        if (tree.placeOf[tail] != NONE) {
          semi[place] = Math.min(semi[place], semi[evaluate(tree.placeOf[tail])]);
        }
      }
      next[place] = waiting[semi[place]];
      waiting[semi[place]] = place;
      int above = tree.parent[place];
      ancestor[place] = above;
      for (int other = waiting[above]; other != NONE; other = next[other]) {
        int best = evaluate(other);
        parent[other] = semi[best] < semi[other] ? best : above;
      }
      waiting[above] = NONE;
    }
    for (int place = 1; place < tree.count; place++) {
      if (parent[place] != semi[place]) {
        parent[place] = parent[parent[place]];
      }
    }
  }

  /** The place with the least semidominator on the linked path up from this one. */
  private int evaluate(int place) {
    for (int at = place;
        ancestor[at] != NONE && ancestor[ancestor[at]] != NONE;
        at = ancestor[at]) {
      path.add(at);
    }
    while (!path.isEmpty()) {
      int at = path.popInt();
      if (semi[least[ancestor[at]]] < semi[least[at]]) {
        least[at] = least[ancestor[at]];
      }
      ancestor[at] = ancestor[ancestor[at]];
    }
    return least[place];
  }
}
