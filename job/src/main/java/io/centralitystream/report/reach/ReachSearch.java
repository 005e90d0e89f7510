package io.centralitystream.report.reach;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.Radius;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.NodeHeap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;

/**
 * Keeps each node's reach under a radius, node weights or closed nodes, by Dijkstra's algorithm.
 *
 * <p>A node's reach can change only if the end of a changed edge is within its radius. So only
 * those nodes are searched from again.
 */
@Internal
public final class ReachSearch {
  private final CentralityOptions options;
  private final double radius;
  private final NodeRules rules;
  private double[] reach = {};

  public ReachSearch(CentralityOptions options, Radius radius, NodeRules rules) {
    this.options = options;
    this.radius = radius.limit();
    this.rules = rules;
  }

  /**
   * @param changed the ends of the edges that have changed since the last call
   * @return by node; valid until the next call
   */
  public double[] update(EdgeSet graph, BitSet changed, IntFunction<String> ids) {
    boolean inward = options.direction() == Direction.IN;
    Arcs arcs = arcsOf(graph, inward);
    Search back = new Search(graph.directed() ? arcsOf(graph, !inward) : arcs, new BitSet());
    IntList stale = back.from(changed.stream().toArray());
    double[] weights = new double[graph.capacity()];
    BitSet closed = new BitSet();
    for (int node = 0; node < weights.length; node++) {
      if (graph.degree(node) > 0) {
        weights[node] = rules.weightOf(ids.apply(node));
        closed.set(node, rules.isClosed(ids.apply(node)));
      }
    }
    reach = Arrays.copyOf(reach, weights.length);
    int[] leaders = leadersOf(graph, closed);
    int[] roots = stale.intStream().map(node -> leaders[node]).distinct().toArray();
    int threads = Runtime.getRuntime().availableProcessors();
    IntStream.range(0, threads)
        .parallel()
        .forEach(
            thread -> {
              Search search = new Search(arcs, closed);
              for (int i = thread; i < roots.length; i += threads) {
                reach[roots[i]] =
                    search.from(roots[i]).intStream().skip(1).mapToDouble(n -> weights[n]).sum();
              }
            });
    stale.forEach(
        node -> reach[node] = reach[leaders[node]] + (weights[leaders[node]] - weights[node]));
    return reach;
  }

  /**
   * For each node, the one whose search serves it. Without a radius, open nodes that reach each
   * other reach the same nodes.
   */
  private int[] leadersOf(EdgeSet graph, BitSet closed) {
    int[] leaders = IntStream.range(0, graph.capacity()).toArray();
    if (Double.isInfinite(radius)) {
      EdgeSet open = new EdgeSet(true);
      open.growTo(leaders.length);
      forEachArc(
          graph,
          false,
          (tail, head, weight) ->
              open.set(tail, head, closed.get(tail) || closed.get(head) ? Double.NaN : 1));
      Condensation dag = new Condensation(open, false);
      dag.members.forEach(
          node ->
              leaders[node] = dag.members.getInt(dag.firstMember.getInt(dag.componentOf[node])));
    }
    return leaders;
  }

  /** Those of node v are from {@code first[v]} up to {@code first[v + 1]}. */
  private record Arcs(int[] first, int[] heads, double[] lengths) {}

  private Arcs arcsOf(EdgeSet graph, boolean reversed) {
    int[] first = new int[graph.capacity() + 1];
    forEachArc(graph, reversed, (tail, head, weight) -> first[tail]++);
    Arrays.parallelPrefix(first, Integer::sum);
    int count = first[graph.capacity()];
    Arcs arcs = new Arcs(first, new int[count], new double[count]);
    Weights kind = options.weights();
    forEachArc(
        graph,
        reversed,
        (tail, head, weight) -> {
          arcs.heads[--first[tail]] = head;
          arcs.lengths[first[tail]] =
              kind == Weights.NONE ? 1 : kind == Weights.STRENGTH ? 1 / weight : weight;
        });
    return arcs;
  }

  private static void forEachArc(EdgeSet graph, boolean reversed, EdgeSet.Visitor visitor) {
    graph.forEach(
        (source, target, weight) -> {
          if (!reversed || !graph.directed()) {
            visitor.visit(source, target, weight);
          }
          if (reversed || !graph.directed()) {
            visitor.visit(target, source, weight);
          }
        });
  }

  private final class Search {
    private final Arcs arcs;
    private final BitSet closed;
    private final double[] distances;
    private final NodeHeap heap = new NodeHeap();
    private final IntArrayList found = new IntArrayList();

    Search(Arcs arcs, BitSet closed) {
      this.arcs = arcs;
      this.closed = closed;
      distances = Fill.doubles(arcs.first.length, Lengths.UNREACHED);
    }

    /** The roots, and then the other nodes within the radius of one of them. */
    IntList from(int... roots) {
      found.forEach(node -> distances[node] = Lengths.UNREACHED);
      found.clear();
      Arrays.stream(roots).forEach(root -> offer(root, 0));
      while (!heap.isEmpty()) {
        double distance = heap.nearestDistance();
        int node = heap.pop();
        if (distance == distances[node] && (distance == 0 || !closed.get(node))) {
          for (int arc = arcs.first[node]; arc < arcs.first[node + 1]; arc++) {
            offer(arcs.heads[arc], distance + arcs.lengths[arc]);
          }
        }
      }
      return found;
    }

    private void offer(int node, double distance) {
      if (distance < distances[node] && Lengths.atMost(distance, radius)) {
        if (distances[node] == Lengths.UNREACHED) {
          found.add(node);
        }
        distances[node] = distance;
        heap.push(node, distance);
      }
    }
  }
}
