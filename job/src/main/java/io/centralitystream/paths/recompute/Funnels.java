package io.centralitystream.paths.recompute;

import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.paths.sums.EdgeSums;
import io.centralitystream.paths.sums.PathSums;
import io.centralitystream.paths.sums.RequiredSums;
import io.centralitystream.paths.sweep.Masses;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Reduces a directed graph in O(n + m). A node with one way in, below which there are only such
 * nodes, <em>hangs</em> from its predecessor and leaves the graph. A node with one way out, which
 * no cycle leads to, <em>feeds</em> its successor and needs no traversal of its own.
 */
final class Funnels {
  private final Graph graph;

  // Each node comes before the one that it hangs from, or feeds.
  private final IntArrayList hanging = new IntArrayList();
  private final IntArrayList feeding = new IntArrayList();

  private final BitSet hangs = new BitSet();
  private final BitSet feeds = new BitSet();

  /** The feeding nodes that no traversal reaches. */
  private final BitSet unvisited = new BitSet();

  private final int[] targetMasses;
  private final int[] rootMasses;
  private final double[] offsets;
  private final Renumbered kept;

  private Funnels(Graph graph) {
    this.graph = graph;
    targetMasses = Fill.ints(graph.size(), 1);
    rootMasses = Fill.ints(graph.size(), 1);
    offsets = new double[graph.size()];
    hang();
    feed();
    kept =
        Renumbered.of(
            graph,
            IntStream.range(0, graph.size())
                .filter(node -> !hangs.get(node) && !unvisited.get(node))
                .toArray());
  }

  static Reduction reduce(Graph graph) {
    Funnels funnels = new Funnels(graph);
    Graph reduced = funnels.kept.graph();
    int[] originals = funnels.kept.originals();
    return new Reduction(
        reduced,
        IntStream.range(0, originals.length)
            .filter(node -> reduced.out().degree(node) > 0 && !funnels.feeds.get(originals[node]))
            .toArray(),
        null,
        new Masses(
            Arrays.stream(originals).map(node -> funnels.targetMasses[node]).toArray(),
            Arrays.stream(originals).map(node -> funnels.rootMasses[node]).toArray(),
            Arrays.stream(originals).mapToDouble(node -> funnels.offsets[node]).toArray(),
            false),
        funnels::expand);
  }

  private void hang() {
    int[] waysOut = new int[graph.size()];
    Arrays.setAll(waysOut, graph.out()::degree);
    for (int start = 0; start < waysOut.length; start++) {
      for (int node = start;
          waysOut[node] == 0 && graph.in().degree(node) == 1 && !hangs.get(node);
          node = predecessor(node)) {
        hangs.set(node);
        hanging.add(node);
        targetMasses[predecessor(node)] += targetMasses[node];
        waysOut[predecessor(node)]--;
      }
    }
  }

  /** Goes through the nodes that no cycle leads to, in topological order. */
  private void feed() {
    int[] waysIn = new int[graph.size()];
    Arrays.setAll(waysIn, graph.in()::degree);
    BitSet visited = new BitSet();
    IntArrayList order =
        IntArrayList.toList(IntStream.range(0, waysIn.length).filter(node -> waysIn[node] == 0));
    for (int i = 0; i < order.size(); i++) {
      int node = order.getInt(i);
      if (graph.out().degree(node) == 1 && !hangs.get(successor(node))) {
        feeds.set(node);
        feeding.add(node);
        unvisited.set(node, !visited.get(node));
        rootMasses[successor(node)] += rootMasses[node];
        offsets[successor(node)] += offsets[node] + rootMasses[node] * graph.out().length(node, 0);
      }
      for (int j = 0; j < graph.out().degree(node); j++) {
        int next = graph.out().neighbours(node)[j];
        if (!unvisited.get(node)) {
          visited.set(next);
        }
        if (--waysIn[next] == 0 && !hangs.get(next)) {
          order.add(next);
        }
      }
    }
  }

  private void expand(PathSums found, double[] carried, double factor, PathSums sums) {
    RequiredSums needs = found.needs();
    // By node: the nodes that reach it, their distances, and the nodes that it reaches but for
    // those that hang from it.
    double[] reach = new double[graph.size()];
    double[] farness = new double[graph.size()];
    double[] beyond = new double[graph.size()];
    for (int node = 0; node < reach.length; node++) {
      reach[node] = factor * (rootMasses[node] - 1);
      farness[node] = factor * offsets[node];
      int number = kept.numbers()[node];
      if (number != Renumbered.LEFT_OUT) {
        reach[node] += found.reach().value(number);
        farness[node] += found.farness().value(number);
        beyond[node] = carried[number];
        sums.dependencies().add(node, found.dependencies(), number);
      }
    }
    for (int i = hanging.size() - 1; i >= 0; i--) {
      int node = hanging.getInt(i);
      reach[node] = reach[predecessor(node)] + factor;
      farness[node] = farness[predecessor(node)] + reach[node] * graph.in().length(node, 0);
    }
    for (int i = feeding.size() - 1; i >= 0; i--) {
      int node = feeding.getInt(i);
      beyond[node] = beyond[successor(node)] + factor * targetMasses[successor(node)];
    }
    for (int node = 0; node < reach.length; node++) {
      if (needs.farness() && reach[node] != 0) {
        sums.reach().add(node, reach[node]);
        sums.farness().add(node, farness[node]);
      }
      double passing =
          reach[node] * (targetMasses[node] - 1) + beyond[node] * (rootMasses[node] - 1);
      if (needs.dependencies() && passing != 0) {
        sums.dependencies().add(node, passing);
      }
    }
    if (needs.edges()) {
      EdgeSums.Amounts amounts =
          (tail, head) ->
              found.edges().value(kept.numbers()[tail], kept.numbers()[head])
                  + (hangs.get(head) ? reach[head] * targetMasses[head] : 0)
                  + (feeds.get(tail) ? rootMasses[tail] * beyond[tail] : 0);
      sums.edges().addToEach(graph, IntStream.range(0, graph.size()).toArray(), amounts);
    }
  }

  private int predecessor(int node) {
    return graph.in().neighbours(node)[0];
  }

  private int successor(int node) {
    return graph.out().neighbours(node)[0];
  }
}
