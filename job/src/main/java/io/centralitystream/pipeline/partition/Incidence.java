package io.centralitystream.pipeline.partition;

import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.pipeline.names.NameTable;
import java.util.function.IntConsumer;

/**
 * The edges at each node, as doubly linked lists in arrays. Nodes whose names hash alike share a
 * list. Link 2s+1 is the source's end of the edge in slot s, link 2s+2 its target's, and 0 is none.
 */
final class Incidence {
  private final NameTable edges;
  private final Name end = new Name();
  private int[] first = {};
  private int[] next = {};
  private int[] previous = {};

  Incidence(NameTable edges) {
    this.edges = edges;
    rebuild();
  }

  /** Call it after the table has taken the edge. */
  void add(int slot) {
    if (2 * slot + 2 >= next.length) {
      rebuild();
    } else {
      link(slot);
    }
  }

  /** Call it before the table drops the edge. */
  void remove(int slot) {
    ByteReader ends = edges.name(slot).ends();
    for (int link = 2 * slot + 1; link <= 2 * slot + 2; link++) {
      int list = listOf(ends.readName(end));
      if (previous[link] == 0) {
        first[list] = next[link];
      } else {
        next[previous[link]] = next[link];
      }
      previous[next[link]] = previous[link];
    }
  }

  /** Returns whether the node has any edge. */
  boolean forEachSlot(Name node, IntConsumer action) {
    boolean found = false;
    for (int link = first[listOf(node)]; link != 0; link = next[link]) {
      ByteReader ends = edges.name((link - 1) / 2).ends();
      if (link % 2 == 0) {
        ends.skipName();
      }
      if (ends.readName(end).isSameAs(node)) {
        action.accept((link - 1) / 2);
        found = true;
      }
    }
    return found;
  }

  private void rebuild() {
    int slots = edges.slots() + edges.slots() / 2 + 8;
    first = new int[slots];
    next = new int[2 * slots + 1];
    previous = new int[next.length];
    for (int slot = edges.next(0); slot >= 0; slot = edges.next(slot + 1)) {
      link(slot);
    }
  }

  private void link(int slot) {
    ByteReader ends = edges.name(slot).ends();
    for (int link = 2 * slot + 1; link <= 2 * slot + 2; link++) {
      int list = listOf(ends.readName(end));
      next[link] = first[list];
      previous[link] = 0;
      previous[first[list]] = link;
      first[list] = link;
    }
  }

  private int listOf(Name node) {
    return Math.floorMod(node.hash(), first.length);
  }
}
