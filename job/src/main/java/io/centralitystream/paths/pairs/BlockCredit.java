package io.centralitystream.paths.pairs;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.TaskQueue;
import io.centralitystream.paths.sums.RequiredSums;
import it.unimi.dsi.fastutil.booleans.BooleanArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/**
 * Puts the pairs of a {@link PairBlock} into the sums, or takes them out, on the graph as it is.
 *
 * <p>Which routes tie is defined by a search from the pair's source. A search from its target
 * stands in for that only if it meets no near tie. So a pair always counts the same on the same
 * graph, and near ties leave no trace.
 */
final class BlockCredit {
  private final Graph graph;
  private final TaskQueue tasks;
  private final NodeRoles roles;
  private final RequiredSums needs;
  private final Ball ball;
  private final Ball aroundOthers;
  private final BallFlows flows;
  private final double[] radii;
  private final EdgeIds edgeIds;
  private final DoubleDouble term = new DoubleDouble();

  /** By radius. */
  final List<PairSums> sums;

  // By node: whether it is among the others of the block, and of the root's partners in the demand.
  private boolean[] isOther = {};
  private boolean[] isPartner = {};

  BlockCredit(ShardContext shard, NodeRoles roles, RequiredSums needs, Ball ball, double[] radii) {
    aroundOthers = new Ball(roles, Arrays.stream(radii).max().orElseThrow());
    this.roles = roles;
    this.needs = needs;
    this.ball = ball;
    this.radii = radii;
    graph = shard.graph();
    tasks = shard.tasks();
    edgeIds = new EdgeIds(graph.directed());
    flows = new BallFlows(ball);
    sums = Stream.generate(PairSums::new).limit(radii.length).toList();
  }

  /** Makes room for the graph's nodes, and learns the ids of a window's edges. */
  void number(GraphDelta.Edges edges) {
    if (needs.edges()) {
      edgeIds.number(edges);
    }
    sums.forEach(each -> each.reserve(needs, graph.size(), edgeIds.capacity()));
    isOther = BooleanArrays.grow(isOther, graph.size());
    isPartner = BooleanArrays.grow(isPartner, graph.size());
  }

  void forgetGone(GraphDelta.Edges edges) {
    edgeIds.forgetGone(edges);
  }

  /** Queues the work for a shard's own roots of a block whose others lie close together. */
  void planAimed(PairBlock block, int sign) {
    if (block.roots().length > 1 && Double.isFinite(ball.horizon())) {
      tasks.then(
          () -> {
            aroundOthers.reserve(graph.size(), Double.POSITIVE_INFINITY);
            aroundOthers.searchAround(block.outward() ? graph.in() : graph.out(), block.others());
            ball.aimAt(aroundOthers);
          });
    }
    plan(block, sign, index -> {});
  }

  /**
   * Queues the work for a shard's own roots of a block.
   *
   * @param searched gets the index of each root, while the ball still holds its search
   */
  void plan(PairBlock block, int sign, IntConsumer searched) {
    if (block.roots().length == 0) {
      return;
    }
    IntArrayList unclear = new IntArrayList();
    tasks.then(() -> mark(block.others(), true));
    tasks.thenEach(
        block.roots().length,
        i -> {
          if (!credit(block.roots()[i], block, sign)) {
            unclear.add(block.roots()[i]);
          }
          searched.accept(i);
        });
    tasks.then(
        () -> {
          mark(block.others(), false);
          ball.aimAt(null);
          if (!unclear.isEmpty()) {
            PairBlock rest = new PairBlock(block.others(), unclear.toIntArray(), true, false);
            plan(rest.withRoots(roles::isSource), sign, index -> {});
          }
        });
  }

  /** Returns false if it left out the pairs that end at the root, because of a near tie. */
  private boolean credit(int root, PairBlock block, int sign) {
    search(root, block);
    boolean clear = !needs.dependencies() || flows.countPaths();
    boolean backward = block.backward() && clear;
    if (block.outward()) {
      addPairs(root, true, sign);
    }
    if (backward) {
      addPairs(root, false, sign);
    }
    for (int i = 0; needs.dependencies() && i < radii.length; i++) {
      SparseSums ofEdges = sums.get(i).edgeDependencies();
      BallFlows.ArcCredit arcs =
          (tail, head, flow) ->
              ofEdges.add(
                  block.outward() ? edgeIds.of(tail, head) : edgeIds.of(head, tail), sign, flow);
      flows.walkBack(radii[i], sign, sums.get(i).dependencies(), needs.edges() ? arcs : null);
    }
    return backward == block.backward();
  }

  /** Where only the demand counts, the search ends at the last of the root's own partners. */
  private void search(int root, PairBlock block) {
    Adjacency arcs = block.outward() ? graph.out() : graph.in();
    if (needs.distances() || !roles.hasDemand()) {
      ball.search(arcs, root, node -> isOther[node], block.others().length);
      return;
    }
    IntArrayList partners = new IntArrayList();
    if (block.outward()) {
      markPartners(roles.demand.from(root), partners);
    }
    if (block.backward()) {
      markPartners(roles.demand.to(root), partners);
    }
    ball.search(arcs, root, node -> node == root || isPartner[node], partners.size() + 1);
    partners.forEach(node -> isPartner[node] = false);
  }

  private void markPartners(Demand.Trips trips, IntArrayList partners) {
    for (int node : roles.demand.partners(trips).toArray()) {
      if (isOther[node] && !isPartner[node]) {
        isPartner[node] = true;
        partners.add(node);
      }
    }
  }

  /** Credits the distances of the pairs from or to the root, and gives the flows their weights. */
  private void addPairs(int root, boolean fromRoot, int sign) {
    for (int i = 0; needs.distances() && i < radii.length; i++) {
      addDistances(root, fromRoot, sign, i);
    }
    if (needs.dependencies() && roles.hasDemand()) {
      weighTrips(fromRoot ? roles.demand.from(root) : roles.demand.to(root));
    } else if (needs.dependencies()) {
      weighNodes(root, fromRoot);
    }
  }

  private void addDistances(int root, boolean fromRoot, int sign, int radius) {
    PairSums within = sums.get(radius);
    boolean forRoot = fromRoot != roles.inward;
    for (int rank = 1; rank < ball.size(); rank++) {
      int node = ball.node(ball.nearest(rank));
      double distance = ball.distance(ball.nearest(rank));
      if (!Lengths.atMost(distance, radii[radius])) {
        return;
      }
      int scored = forRoot ? root : node;
      int other = forRoot ? node : root;
      double weight = roles.inward ? roles.sourceWeight(other) : roles.targetWeight(other);
      if (isOther[node] && weight > 0) {
        within.reach().add(scored, sign, term.set(weight));
        if (needs.farness()) {
          within.farness().add(scored, sign, term.set(weight * distance));
        }
        if (needs.harmonic()) {
          within.harmonic().add(scored, sign, term.set(weight / distance));
        }
      }
    }
  }

  private void weighNodes(int root, boolean fromRoot) {
    double share = graph.directed() ? 1 : 0.5;
    for (int rank = 1; rank < ball.size(); rank++) {
      int node = ball.node(ball.nearest(rank));
      if (isOther[node]) {
        double weight =
            roles.sourceWeight(fromRoot ? root : node) * roles.targetWeight(fromRoot ? node : root);
        flows.addWeight(ball.nearest(rank), share * weight);
      }
    }
  }

  private void weighTrips(Demand.Trips trips) {
    for (int i = 0; i < trips.size(); i++) {
      int node = roles.demand.partner(trips, i);
      if (node != Demand.NONE && isOther[node] && ball.slotOf(node) != Ball.UNSEEN) {
        flows.addWeight(ball.slotOf(node), trips.weights().getDouble(i));
      }
    }
  }

  private void mark(int[] nodes, boolean on) {
    for (int node : nodes) {
      isOther[node] = on;
    }
  }
}
