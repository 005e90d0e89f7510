package io.centralitystream.pipeline.assemble;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.IntConsumer;

/**
 * The edges at each node, as doubly linked lists in arrays. Link 2s+1 is the source's end of the
 * edge in slot s, link 2s+2 its target's, and 0 is none.
 */
final class Incidence {
  private int[] first = {};
  private int[] next = {};
  private int[] previous = {};

  void add(int slot, int source, int target) {
    first = IntArrays.grow(first, Math.max(source, target) + 1);
    next = IntArrays.grow(next, 2 * slot + 3);
    previous = IntArrays.grow(previous, 2 * slot + 3);
    link(2 * slot + 1, source);
    link(2 * slot + 2, target);
  }

  void remove(int slot, int source, int target) {
    unlink(2 * slot + 1, source);
    unlink(2 * slot + 2, target);
  }

  void forEachSlot(int node, IntConsumer action) {
    for (int link = first[node]; link != 0; link = next[link]) {
      action.accept((link - 1) / 2);
    }
  }

  private void link(int link, int node) {
    next[link] = first[node];
    previous[link] = 0;
    previous[first[node]] = link;
    first[node] = link;
  }

  private void unlink(int link, int node) {
    if (previous[link] == 0) {
      first[node] = next[link];
    } else {
      next[previous[link]] = next[link];
    }
    previous[next[link]] = previous[link];
  }
}
