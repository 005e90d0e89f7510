package io.centralitystream.paths.search;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.apache.flink.annotation.Internal;

/**
 * An upper bound on the length of every shortest path, in O(m log n).
 *
 * <p>Within a strongly connected component, no shortest path is longer than the way to one of its
 * nodes and on from there. A path passes the components in topological order, which is the order in
 * which Kosaraju's algorithm finds them.
 */
@Internal
public final class Diameter {
  private static final int NONE = -1;

  private final Graph graph;
  private final NodeHeap heap = new NodeHeap();

  /** By node, the root of its component. */
  private final int[] roots;

  /** By root, the bound for paths that end in its component. */
  private final double[] bounds;

  private Diameter(Graph graph) {
    this.graph = graph;
    roots = Fill.ints(graph.size(), NONE);
    bounds = new double[graph.size()];
  }

  public static double upperBound(Graph graph) {
    Diameter diameter = new Diameter(graph);
    double[] toRoot = Fill.doubles(graph.size(), Lengths.UNREACHED);
    double[] fromRoot = Fill.doubles(graph.size(), Lengths.UNREACHED);
    IntArrayList order = diameter.postorder();
    while (!order.isEmpty()) {
      int root = order.popInt();
      if (diameter.roots[root] == NONE) {
        diameter.boundComponent(root, toRoot, fromRoot);
      }
    }
    return Arrays.stream(diameter.bounds).max().orElse(0);
  }

  private void boundComponent(int root, double[] toRoot, double[] fromRoot) {
    IntArrayList members = search(graph.in(), root, NONE, toRoot);
    for (int node : members) {
      roots[node] = root;
    }
    search(graph.out(), root, root, fromRoot);
    double entering = 0;
    double inward = 0;
    double outward = 0;
    for (int node : members) {
      inward = Math.max(inward, toRoot[node]);
      outward = Math.max(outward, fromRoot[node]);
      for (int i = 0; i < graph.in().degree(node); i++) {
        int earlier = roots[graph.in().neighbours(node)[i]];
        if (earlier != root) {
          entering = Math.max(entering, bounds[earlier] + graph.in().length(node, i));
        }
      }
    }
    bounds[root] = entering + inward + outward;
  }

  /** Dijkstra's algorithm among the nodes with one entry in {@link #roots}. Gives those reached. */
  private IntArrayList search(Adjacency arcs, int start, int within, double[] distances) {
    IntArrayList reached = new IntArrayList();
    distances[start] = 0;
    heap.push(start, 0);
    while (!heap.isEmpty()) {
      double distance = heap.nearestDistance();
      int node = heap.pop();
      if (distance == distances[node]) {
        reached.add(node);
        for (int i = 0; i < arcs.degree(node); i++) {
          int next = arcs.neighbours(node)[i];
          double route = distance + arcs.length(node, i);
          if (roots[next] == within && route < distances[next]) {
            distances[next] = route;
            heap.push(next, route);
          }
        }
      }
    }
    return reached;
  }

  /** All nodes, in the order in which a depth-first search finishes them. */
  private IntArrayList postorder() {
    IntArrayList order = new IntArrayList(graph.size());
    IntArrayList stack = new IntArrayList();
    boolean[] seen = new boolean[graph.size()];
    int[] nextArc = new int[graph.size()];
    for (int start = 0; start < seen.length; start++) {
      if (!seen[start]) {
        stack.push(start);
      }
      while (!stack.isEmpty()) {
        int node = stack.topInt();
        seen[node] = true;
        if (nextArc[node] == graph.out().degree(node)) {
          order.add(stack.popInt());
        } else {
          int next = graph.out().neighbours(node)[nextArc[node]++];
          if (!seen[next]) {
            stack.push(next);
          }
        }
      }
    }
    return order;
  }
}
