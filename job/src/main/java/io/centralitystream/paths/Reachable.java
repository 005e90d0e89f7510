package io.centralitystream.paths;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.LengthChanges;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/** The filter for a whole window: a pair can change only if a changed edge leads to its target. */
final class Reachable {
  private Reachable() {}

  /**
   * The nodes that the changed edges lead to, before or after the changes; given the graph before.
   */
  static int[] fromChanges(Graph graph, LengthChanges changes) {
    BitSet seen = new BitSet(graph.size());
    Arrays.stream(changes.targets()).forEach(seen::set);
    if (!graph.directed()) {
      Arrays.stream(changes.sources()).forEach(seen::set);
    }
    IntArrayList queue = IntArrayList.toList(seen.stream());
    for (int i = 0; i < queue.size(); i++) {
      int node = queue.getInt(i);
      int[] neighbours = graph.out().neighbours(node);
      for (int j = 0; j < graph.out().degree(node); j++) {
        if (!seen.get(neighbours[j])) {
          seen.set(neighbours[j]);
          queue.add(neighbours[j]);
        }
      }
    }
    return queue.toIntArray();
  }
}
