package io.centralitystream.paths.recompute;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.sums.EdgeSums;
import io.centralitystream.paths.sums.PathSums;
import io.centralitystream.paths.sums.RequiredSums;
import io.centralitystream.paths.sweep.Masses;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Reduces whole components of an undirected graph in O(n + m): its {@link HangingTrees} are peeled
 * off, and the {@link Twins} in what is left may be joined.
 *
 * <p>Each node of the result is a class of identical nodes, with the trees that hang from them.
 * Traversals find the pairs between different classes.
 */
final class Core {
  private final Graph whole;
  private final int[] nodes;
  private final HangingTrees trees;
  private final Graph graph;

  /** By original id: the class of the node, or of the root from which it hangs. */
  private final int[] classes;

  // By class.
  private final int[] counts;
  private final int[] masses;

  /** The distance between two of its members. */
  private final int[] spans;

  /**
   * @param core the nodes that the trees leave
   * @param twins for each of those, the first that is identical to it
   */
  private Core(Graph whole, int[] nodes, HangingTrees trees, Renumbered core, int[] twins) {
    this.whole = whole;
    this.nodes = nodes;
    this.trees = trees;
    int[] firsts = IntStream.range(0, twins.length).filter(i -> twins[i] == i).toArray();
    boolean joins = firsts.length < twins.length;
    Renumbered joined =
        joins ? Renumbered.of(core.graph(), firsts) : new Renumbered(core.graph(), firsts, firsts);
    graph = joined.graph();
    classes = trees.roots();
    counts = new int[graph.size()];
    masses = new int[graph.size()];
    spans = new int[graph.size()];
    for (int node : nodes) {
      classes[node] = joined.numbers()[twins[core.numbers()[classes[node]]]];
      masses[classes[node]]++;
      counts[classes[node]] += trees.isInCore(node) ? 1 : 0;
    }
    for (int first : firsts) {
      boolean adjacent = false;
      for (int neighbour : core.graph().out().neighbours(first)) {
        adjacent |= twins[neighbour] == first;
      }
      spans[joined.numbers()[first]] = adjacent ? 1 : 2;
    }
  }

  /** {@code joinsTwins} decides, from the graph without its trees, whether to look for twins. */
  static Reduction reduce(
      Graph graph, int[] nodes, RequiredSums required, Predicate<Graph> joinsTwins) {
    HangingTrees trees = new HangingTrees(graph.out(), nodes);
    Renumbered peeled =
        Renumbered.of(graph, Arrays.stream(nodes).filter(trees::isInCore).toArray());
    int[] all = IntStream.range(0, peeled.graph().size()).toArray();
    // The edges between two classes share its flow equally only if twins carry equal trees.
    IntUnaryOperator kinds = node -> required.edges() ? trees.mass(peeled.originals()[node]) : 0;
    int[] twins = joinsTwins.test(peeled.graph()) ? Twins.among(peeled.graph().out(), kinds) : all;
    Core core = new Core(graph, nodes, trees, peeled, twins);
    int size = core.graph.size();
    return new Reduction(
        core.graph,
        Arrays.copyOf(all, size),
        size < all.length ? core.counts : null,
        Masses.of(core.masses),
        (found, carried, factor, sums) -> core.expand(found, factor, sums));
  }

  /** Hands what traversals found for each class on to the nodes that it stands for. */
  private void expand(PathSums ofClasses, double factor, PathSums sums) {
    RequiredSums needs = ofClasses.needs();
    for (int node : nodes) {
      if (needs.farness()) {
        sums.addDistances(node, ofClasses, classes[node]);
      }
      if (needs.dependencies() && trees.isInCore(node)) {
        sums.dependencies().add(node, ofClasses.dependencies(), classes[node]);
      }
    }
    if (needs.edges()) {
      creditCoreEdges(sums, (a, b) -> ofClasses.edges().value(a, b) / counts[a] / counts[b]);
    }
    if (factor != 0) {
      creditClosedForms(sums, needs, factor);
    }
  }

  /** Credits the pairs within a class, and the parts of paths that lie in trees. */
  private void creditClosedForms(PathSums sums, RequiredSums needs, double sign) {
    trees.credit(sums, needs, sign);
    double[] innerPairs = new double[graph.size()];
    int[] roots = trees.roots();
    for (int node : nodes) {
      double withTwins = masses[classes[node]] - trees.mass(roots[node]);
      innerPairs[classes[node]] += withTwins / 2;
      if (needs.farness() && withTwins > 0) {
        sums.changeDistance(node, Lengths.UNREACHED, spans[classes[node]], sign * withTwins);
      }
    }
    if (needs.dependencies()) {
      double[] perMiddle = perMiddle(innerPairs);
      double[] shares = new double[graph.size()];
      for (int node = 0; node < graph.size(); node++) {
        for (int neighbour : graph.out().neighbours(node)) {
          shares[neighbour] += perMiddle[node];
        }
      }
      for (int node : nodes) {
        if (trees.isInCore(node) && shares[classes[node]] > 0) {
          sums.dependencies().add(node, sign * shares[classes[node]]);
        }
      }
      if (needs.edges()) {
        creditCoreEdges(
            sums,
            (a, b) ->
                sign
                    * (a == b
                        ? Math.pow((double) masses[a] / counts[a], 2)
                        : 2 * (perMiddle[a] / counts[a] + perMiddle[b] / counts[b])));
      }
    }
  }

  /** Gives each edge outside the trees an amount, by the classes of its ends. */
  private void creditCoreEdges(PathSums sums, EdgeSums.Amounts byClasses) {
    EdgeSums.Amounts amounts =
        (a, b) -> trees.isInCore(a) && trees.isInCore(b) ? byClasses.of(classes[a], classes[b]) : 0;
    sums.edges().addToEach(whole, nodes, amounts);
  }

  /**
   * By class, the pairs among its members divided by the number of their neighbours. Twins that are
   * not neighbours have one shortest path through each of those.
   */
  private double[] perMiddle(double[] innerPairs) {
    double[] shares = new double[graph.size()];
    for (int node = 0; node < graph.size(); node++) {
      if (spans[node] == 2 && innerPairs[node] > 0) {
        double middles = Arrays.stream(graph.out().neighbours(node)).map(i -> counts[i]).sum();
        shares[node] = innerPairs[node] / middles;
      }
    }
    return shares;
  }
}
