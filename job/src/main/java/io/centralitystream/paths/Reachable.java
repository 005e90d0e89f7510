package io.centralitystream.paths;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.LengthChanges;
import java.util.Arrays;

/** The filter for a whole window: a pair can change only if a changed edge leads to its target. */
final class Reachable {
  private Reachable() {}

  /** The nodes that the changed edges lead to, before or after. The graph is as before. */
  static int[] fromChanges(Graph graph, LengthChanges changes) {
    byte[] seen = new byte[graph.size()];
    int[] queue = new int[graph.size() + 1];
    int size = add(changes.targets(), changes.size(), seen, queue, 0);
    if (!graph.directed()) {
      size = add(changes.sources(), changes.size(), seen, queue, size);
    }
    for (int i = 0; i < size; i++) {
      size = add(graph.out().neighbours(queue[i]), graph.out().degree(queue[i]), seen, queue, size);
    }
    return Arrays.copyOf(queue, size);
  }

  /** Queues those of the first nodes that are not seen yet, and gives the queue's new size. */
  private static int add(int[] nodes, int count, byte[] seen, int[] queue, int size) {
    int end = size;
    for (int i = 0; i < count; i++) {
      queue[end] = nodes[i];
      end += 1 - seen[nodes[i]];
      seen[nodes[i]] = 1;
    }
    return end;
  }
}
