package io.centralitystream.paths;

import io.centralitystream.graph.Graph;

/**
 * Estimates, in rough nanoseconds for each shard, what the ways of handling a window cost.
 *
 * <p>Shards must choose alike without talking, so it goes by counts that all of them have, never by
 * a clock.
 */
final class CostModel {
  /** On real graphs: the smaller side of a change as a share of the nodes, and of their pairs. */
  private static final double USUAL_SOURCES = 0.02;

  private static final double USUAL_PAIRS = 0.008;

  /** How fast the estimates follow what is seen. */
  private static final double LEARNING = 0.05;

  /** Any repair this short is fine, and keeps the rows. */
  private static final double NEGLIGIBLE = 200_000;

  private final Graph graph;
  private final Needs needs;
  private final int shards;
  private double sourceShare = USUAL_SOURCES;
  private double pairShare = USUAL_PAIRS;
  private double reducedShare = 0.5;

  CostModel(Workbench bench) {
    graph = bench.graph();
    needs = bench.sums().needs();
    shards = bench.place().count();
  }

  /** The work of a traversal from every node, in steps. */
  static double volume(Graph graph) {
    return graph.size() * (graph.arcs() + 4.0 * graph.size());
  }

  double afresh() {
    double perSource;
    if (graph.weighted()) {
      perSource = search() + (needs.dependencies() ? 3 : 0.5) * steps();
    } else {
      double perStep = needs.dependencies() ? 0.8 : 0.08;
      perSource = (perStep * reducedShare + (needs.harmonic() ? 0.08 : 0)) * steps();
    }
    return NEGLIGIBLE + 25 * steps() + graph.size() * perSource / shards;
  }

  /**
   * Taking out and putting back the pairs that end in {@code nodes} nodes with {@code arcs} arcs.
   */
  double region(int nodes, long arcs) {
    double share = (double) nodes / graph.size();
    double reached = graph.directed() ? 1 : (arcs + 4.0 * nodes) / steps();
    double unreduced = graph.weighted() ? 1 : 1 / Math.max(reducedShare, 0.01);
    return 2
        * (30.0 * graph.size() + 25 * reached * steps() + share * reached * unreduced * afresh());
  }

  /** Repairing a number of edges one by one, as far as can be told beforehand. */
  double repairs(int edges, boolean cached) {
    double size = graph.size();
    return edges * (survey() + credit(sourceShare * size, pairShare * size * size, cached));
  }

  /** What is left of repairing a surveyed gate. */
  double repair(Crossing crossing, boolean cached) {
    return credit(crossing.smallerSize(), pairs(crossing), cached);
  }

  void sawRepair(Crossing crossing) {
    double size = graph.size();
    learn(crossing.smallerSize() / size, pairs(crossing) / (size * size), LEARNING);
  }

  /** Without repairs nothing is learnt, so a dear spell must fade or they would never resume. */
  void sawRecomputation(double newReducedShare) {
    reducedShare = newReducedShare;
    learn(USUAL_SOURCES, USUAL_PAIRS, LEARNING);
  }

  private void learn(double sources, double pairs, double rate) {
    sourceShare += rate * (sources - sourceShare);
    pairShare += rate * (pairs - pairShare);
  }

  private static double pairs(Crossing crossing) {
    return (double) crossing.smallerSize() * crossing.largerSize();
  }

  /** Every shard surveys for itself. */
  private double survey() {
    return (graph.directed() ? 4 : 2) * search() + 2 * steps();
  }

  private double credit(double sources, double pairs, boolean cached) {
    double row = graph.weighted() ? search() : 0.15 * steps();
    return (sources * row * (cached ? 0.2 : 1) + pairs * (needs.dependencies() ? 2 : 1)) / shards;
  }

  private double search() {
    return (graph.weighted() ? 8 : 0.8) * steps();
  }

  private double steps() {
    return graph.arcs() + 4.0 * graph.size();
  }
}
