package io.centralitystream.paths.recompute;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import java.util.Arrays;

/**
 * Some nodes of a graph, numbered from 0 in breadth-first order. Then the 64 sources of a batch are
 * close together, and reach most nodes on the same few levels.
 *
 * @param originals each node's id in the graph that it came from
 * @param numbers for each original id, the new number or {@link #LEFT_OUT}
 */
record Renumbered(Graph graph, int[] originals, int[] numbers) {
  static final int LEFT_OUT = -1;
  private static final int WAITING = -2;

  /** The subgraph of {@code nodes}, in which the order starts from the one of highest degree. */
  static Renumbered of(Graph graph, int[] nodes) {
    int[] numbers = Fill.ints(graph.size(), LEFT_OUT);
    int hub = 0;
    for (int i = 0; i < nodes.length; i++) {
      numbers[nodes[i]] = WAITING;
      hub = graph.out().degree(nodes[i]) > graph.out().degree(nodes[hub]) ? i : hub;
    }
    int[] originals = new int[nodes.length];
    int count = 0;
    int expanded = 0;
    for (int i = 0; count < nodes.length; i++) {
      count = number(nodes[(hub + i) % nodes.length], numbers, originals, count);
      for (; expanded < count && count < nodes.length; expanded++) {
        int[] neighbours = graph.in().neighbours(originals[expanded]);
        for (int j = 0, degree = graph.in().degree(originals[expanded]); j < degree; j++) {
          count = number(neighbours[j], numbers, originals, count);
        }
      }
    }
    Adjacency out = translate(graph.out(), originals, numbers);
    Adjacency in = graph.directed() ? translate(graph.in(), originals, numbers) : out;
    return new Renumbered(new Graph(out, in), originals, numbers);
  }

  private static int number(int node, int[] numbers, int[] originals, int count) {
    if (numbers[node] != WAITING) {
      return count;
    }
    numbers[node] = count;
    originals[count] = node;
    return count + 1;
  }

  private static Adjacency translate(Adjacency adjacency, int[] originals, int[] numbers) {
    int[][] lists = new int[originals.length][];
    double[][] lengths = new double[adjacency.weighted() ? originals.length : 0][];
    int[] kept = new int[originals.length + 1];
    double[] keptLengths = new double[kept.length];
    for (int i = 0; i < originals.length; i++) {
      int[] neighbours = adjacency.neighbours(originals[i]);
      int degree = adjacency.degree(originals[i]);
      int count = 0;
      for (int j = 0; j < degree; j++) {
        int number = numbers[neighbours[j]];
        kept[count] = number;
        if (adjacency.weighted()) {
          keptLengths[count] = adjacency.length(originals[i], j);
        }
        count += ~number >>> 31; // 0 if it is left out.
      }
      lists[i] = Arrays.copyOf(kept, count);
      if (adjacency.weighted()) {
        lengths[i] = Arrays.copyOf(keptLengths, count);
      }
    }
    return Adjacency.of(lists, lengths);
  }
}
