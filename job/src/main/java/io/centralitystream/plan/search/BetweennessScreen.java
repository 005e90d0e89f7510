package io.centralitystream.plan.search;

import io.centralitystream.api.Metric;
import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.metrics.GraphTotals;
import io.centralitystream.metrics.NodeSums;
import io.centralitystream.metrics.Sum;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.EditedGraph;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.plan.trial.Team;
import java.util.Arrays;
import java.util.List;

/**
 * Bounds the gain of each addition at a node whose betweenness is to rise. A round costs about one
 * static betweenness, where trying every edge would cost a repair for each node.
 */
final class BetweennessScreen implements Screen {
  private final EditedGraph graph;
  private final int node;
  private final List<Change> share;
  private final Team team;

  /** The length of the shortest candidate at the node. A longer edge gains no more. */
  private final double length;

  /** The score of one pair. */
  private final double unit;

  BetweennessScreen(Goal goal, EditedGraph graph, List<Change> candidates, Team team) {
    this.graph = graph;
    this.team = team;
    node = goal.nodes()[0];
    share = team.shareOf(candidates);
    Network network = graph.network();
    length =
        candidates.stream()
            .filter(this::isBounded)
            .mapToDouble(change -> network.lengthOf(change.weight()))
            .min()
            .orElse(1);
    NodeSums onePair = new NodeSums();
    onePair.add(Sum.DEPENDENCIES, 0, 1, 0);
    unit =
        goal.centrality(network)
            .score(onePair, 0, new GraphTotals(Math.max(3, network.size()), 0, 0));
  }

  /** With few additions at the node, trying each is quicker. */
  static boolean suits(Goal goal, Network network, List<Change> candidates) {
    return goal.kind() == Goal.Kind.RAISE
        && goal.metric() == Metric.BETWEENNESS
        && candidates.stream()
                .filter(change -> change.isNewEdgeAt(goal.nodes()[0], network))
                .count()
            > network.size() / 16;
  }

  @Override
  public List<Prospect> prospects(List<Change> plan) {
    Graph lengths = graph.lengths();
    double[] outward = lengths.directed() ? bounds(lengths, ones()) : boundsWithoutLeaves(lengths);
    double[] inward = lengths.directed() ? bounds(lengths.reversed(), ones()) : outward;
    return share.stream()
        .map(
            change ->
                isBounded(change)
                    ? new Prospect(
                        change,
                        unit
                            * (change.source() == node
                                ? outward[change.target()]
                                : inward[change.source()]))
                    : Prospect.unbounded(change))
        .toList();
  }

  private boolean isBounded(Change change) {
    return change.isNewEdgeAt(node, graph.network());
  }

  /**
   * Folds leaves into their neighbours. An edge to a leaf gains at most as much as one to its
   * neighbour, plus one for each pair that ends in the leaf.
   */
  private double[] boundsWithoutLeaves(Graph lengths) {
    Adjacency edges = lengths.out();
    int[] standsFor = ones();
    for (int leaf = 0; leaf < standsFor.length; leaf++) {
      if (edges.degree(leaf) == 1 && leaf != node) {
        int neighbour = edges.neighbours(leaf)[0];
        if (neighbour != node && edges.degree(neighbour) > 1) {
          standsFor[leaf] = 0;
          standsFor[neighbour]++;
        }
      }
    }
    double[] bounds =
        bounds(lengths.within(v -> standsFor[v] > 0, v -> standsFor[v] > 1), standsFor);
    for (int leaf = 0; leaf < standsFor.length; leaf++) {
      if (standsFor[leaf] == 0) {
        bounds[leaf] = bounds[edges.neighbours(leaf)[0]] + standsFor.length;
      }
    }
    return bounds;
  }

  private double[] bounds(Graph lengths, int[] standsFor) {
    BetweennessBounds sweep = new BetweennessBounds(lengths, node, length, standsFor);
    double[] own = new double[lengths.size()];
    team.deal("weighing the candidates", own.length, target -> sweep.addTarget(target, own));
    double[] bounds = new double[own.length];
    for (double[] part : team.gather(own)) {
      Arrays.setAll(bounds, end -> bounds[end] + part[end]);
    }
    return bounds;
  }

  private int[] ones() {
    return Fill.ints(graph.network().size(), 1);
  }
}
