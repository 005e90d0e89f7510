package io.centralitystream.report;

import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;

/** Picks the top nodes in one pass, without sorting the others. */
final class Highest {
  private Highest() {}

  /** The nodes with the highest values, highest first. Ties go by id, and NaN never ranks. */
  static int[] of(double[] values, int count, NodeIds ids) {
    IntComparator lowerFirst =
        (a, b) -> values[a] == values[b] ? ids.compare(b, a) : Double.compare(values[a], values[b]);
    IntHeapPriorityQueue best = new IntHeapPriorityQueue(lowerFirst);
    double bar = Double.NEGATIVE_INFINITY;
    for (int node = 0; node < values.length; node++) {
      if (values[node] >= bar) {
        best.enqueue(node);
        if (best.size() > count) {
          best.dequeueInt();
          bar = values[best.firstInt()];
        }
      }
    }
    int[] nodes = new int[best.size()];
    for (int place = nodes.length - 1; place >= 0; place--) {
      nodes[place] = best.dequeueInt();
    }
    return nodes;
  }
}
