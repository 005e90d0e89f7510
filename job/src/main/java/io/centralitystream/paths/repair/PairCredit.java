package io.centralitystream.paths.repair;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.search.Filter;
import io.centralitystream.paths.search.Margin;
import io.centralitystream.paths.search.MultiSourceBrandes;
import io.centralitystream.paths.search.PathsFromSource;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.sums.PathSums;
import io.centralitystream.paths.sums.RequiredSums;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Objects;

/**
 * Credits the pairs whose shortest paths pass a gate, from rows with the gate closed. Closing a
 * gate undoes exactly what opening it does, so one sign tells the two apart.
 *
 * <p>With the gate open, a share f of a pair's shortest paths passes it: all of them if that way is
 * shorter, and σ(s,gate)·σ(gate,t) against σ(s,t) if it ties. The old paths lose that share, which
 * takes one walk back from the partners of each row. The new paths gain it; as they all run along
 * the sides, one sweep of the sides serves every pair.
 */
final class PairCredit {
  /** With fewer places outside the largest side, finding the block costs more than it saves. */
  private static final int FEWEST_FOR_BLOCK = 1024;

  private static final int FEWEST_FOR_WEIGHTED_BLOCK = 4;

  private final ShardContext shard;
  private final AffectedPairs affected;
  private final Sides sides;
  private final RequiredSums needs;
  private final Margin margin;
  private final BiconnectedComponent block = new BiconnectedComponent();
  private final Representatives representatives;
  private final PairCover cover;
  private final LanePartners lanes;

  /** The distances with the gate closed to the partners in hand, which are the cover's latest. */
  private final DoubleArrayList waysRound = new DoubleArrayList();

  /** By place: the changes for each node that it stands for. */
  private final PathSums distances;

  private Graph graph;
  private double passing;

  PairCredit(ShardContext shard, AffectedPairs affected) {
    this.shard = shard;
    this.affected = affected;
    sides = affected.sides();
    needs = shard.sums().needs();
    margin = shard.margin();
    graph = shard.graph();
    representatives = new Representatives(sides);
    cover = new PairCover(sides, representatives);
    lanes = new LanePartners(shard, sides, cover);
    distances = new PathSums(needs, graph);
  }

  /** Prepares for the surveyed gate, and credits the pairs of its ports times a factor. */
  void begin(double factor) {
    graph = shard.graph();
    passing = 0;
    distances.clear();
    distances.reserve(sides.size());
    representatives.reset();
    fold();
    int[] ports = affected.ports();
    cover.start(ports);
    for (int place : ports) {
      credit(place, Objects.requireNonNull(affected.rowOf(place)), factor);
    }
  }

  PairCover cover() {
    return cover;
  }

  /** The graph in which a place's row runs; perhaps only the block with the changed paths. */
  Graph graphOf(int place) {
    return place < affected.sources() ? graph : graph.reversed();
  }

  /** Credits the changed pairs of a chosen place, but for those with places chosen earlier. */
  void credit(int place, DistanceRow row, double factor) {
    int side = sides.sideOf(place);
    waysRound.clear();
    cover.startPartners(place);
    findPartners(place, row, factor, 0, sides.start(side));
    findPartners(place, row, factor, sides.start(side + 1), sides.size());
    if (needs.dependencies()) {
      shard.dag().start(graphOf(place), row);
      reroute(place, cover.firstPartner(place), shard.dag(), factor);
      shard.dag().spread(-1, shard.sums());
    }
    cover.releasePartners();
  }

  /**
   * As {@link #credit(int, DistanceRow, double)} for up to 64 places, by one search in lanes. They
   * come in the order of their turns.
   */
  void credit(int[] places, double factor) {
    Graph along = graphOf(places[0]);
    lanes.find(along, places, (int) affected.gate().span());
    waysRound.clear();
    for (int lane = 0; lane < places.length; lane++) {
      cover.startPartners(places[lane]);
      for (int i = 0; i < lanes.count(lane); i++) {
        addPair(places[lane], lanes.partner(lane, i), lanes.wayRound(lane, i), factor);
      }
    }
    shard.work().add(waysRound.size(), 2 * WorkCounter.PAIR);
    if (needs.dependencies() && !waysRound.isEmpty()) {
      rerouteLanes(along, places, factor);
    }
    cover.releasePartners();
  }

  /** Hands the gate's changes to the sums. */
  void finish() {
    PathSums sums = shard.sums();
    for (int place = 0; needs.distances() && place < affected.sources(); place++) {
      sums.addDistances(sides.node(place), distances, representatives.anchor(place));
    }
    if (needs.dependencies()) {
      Gate gate = affected.gate();
      sides.spreadCarried(gate, sums);
      if (gate.isNode()) {
        sums.dependencies().add(gate.node(), passing);
      } else if (needs.edges()) {
        sums.edges().add(gate.edges().get(0).source(), gate.edges().get(0).target(), passing);
      }
    }
  }

  private void findPartners(int place, DistanceRow row, double factor, int from, int to) {
    double toGate = sides.distance(place) + affected.gate().span();
    long tested = 0;
    for (int other = from; other < to; tested++) {
      if (representatives.count(other) == 0) {
        // Undirected, a folded place's whole subtree is folded too. Directed, it may not be.
        other = graph.directed() ? other + 1 : sides.subtreeEnd(other);
        continue;
      }
      if (cover.isClosed(other)) {
        other = sides.subtreeEnd(other);
        continue;
      }
      double through = toGate + sides.distance(other);
      double round = row.distance(sides.node(other));
      if (needs.dependencies() ? margin.atMost(through, round) : Lengths.improves(through, round)) {
        addPair(place, other++, round, factor);
      } else {
        other = sides.subtreeEnd(other);
      }
    }
    shard.work().add(tested, 2 * WorkCounter.PAIR);
  }

  /** Tells the cover of a changed pair and credits its distance, unless the other end does that. */
  private void addPair(int place, int other, double round, double factor) {
    if (cover.turn(other) > cover.turn(place)) {
      cover.addPartner(place, other);
      waysRound.add(round);
      double through = sides.distance(place) + affected.gate().span() + sides.distance(other);
      if (needs.distances() && Lengths.improves(through, round)) {
        shorten(place, other, round, through, factor);
        shorten(other, place, round, through, factor);
      }
    }
  }

  /** A distance counts for the node where it starts. */
  private void shorten(int source, int target, double round, double through, double factor) {
    if (source < affected.sources()) {
      distances.changeDistance(source, round, through, factor * representatives.count(target));
    }
  }

  private void rerouteLanes(Graph along, int[] places, double factor) {
    MultiSourceBrandes brandes = shard.brandes();
    brandes.start(along, null, -1, shard.sums());
    for (int lane = 0; lane < places.length; lane++) {
      for (int i = cover.firstPartner(places[lane]); i < cover.partnersEnd(places[lane]); i++) {
        brandes.want(sides.node(cover.partner(i)), 1L << lane);
      }
    }
    int together = brandes.lanesPerWalk();
    for (int lane = 0; lane < places.length; lane++) {
      if (lane % together == 0) {
        brandes.walk(lane, Math.min(places.length, lane + together));
      }
      if (cover.firstPartner(places[lane]) < cover.partnersEnd(places[lane])) {
        brandes.select(lane);
        reroute(places[lane], cover.firstPartner(places[0]), brandes, factor);
        brandes.spread();
      }
    }
    brandes.finish();
  }

  /**
   * Moves the share of each partner's paths that passes the gate from the old paths to the sides.
   *
   * @param first the partner with which {@link #waysRound} starts
   */
  private void reroute(int place, int first, PathsFromSource oldPaths, double factor) {
    double toGate = sides.distance(place) + affected.gate().span();
    double carried = 0;
    for (int i = cover.firstPartner(place); i < cover.partnersEnd(place); i++) {
      int other = cover.partner(i);
      int node = sides.node(other);
      double round = waysRound.getDouble(i - first);
      double pairs = factor * representatives.count(place) * representatives.count(other);
      if (!Lengths.shorter(toGate + sides.distance(other), round)) {
        double paths = Lengths.checkedCount(sides.paths(place) * sides.paths(other));
        pairs *= paths / (paths + oldPaths.pathsTo(node));
      }
      if (round != Lengths.UNREACHED) {
        oldPaths.demand(node, pairs);
      }
      sides.carry(other, pairs);
      carried += pairs;
    }
    sides.carry(place, carried);
    passing += carried;
    shard.work().add(cover.partnersEnd(place) - cover.firstPartner(place), 2 * WorkCounter.PAIR);
  }

  private void fold() {
    int largest = 0;
    for (int side = 0; side < sides.count(); side++) {
      largest = Math.max(largest, sides.start(side + 1) - sides.start(side));
    }
    int others = sides.size() - largest;
    // A change of d to d' shifts the farness of all that a node stands for alike, but not each 1/d.
    if (others < 2
        || needs.harmonic()
        || !shard.uses(Filter.BICONNECTED)
        || !affected.hasWayRound()) {
      return;
    }
    boolean isEdge = !affected.gate().isNode();
    boolean blockPays =
        graph.weighted()
            ? others >= FEWEST_FOR_WEIGHTED_BLOCK
            : needs.dependencies() && others >= FEWEST_FOR_BLOCK;
    if (graph.directed() && isEdge) {
      representatives.foldFunnels(graph);
    } else if (!graph.directed() && isEdge && !blockPays) {
      representatives.foldTrees(graph.out());
    } else if (!graph.directed() && blockPays) {
      block.find(graph, affected.gate().exits(false));
      representatives.foldHanging(block, graph.size());
      graph = block.of(graph);
      shard.work().add(graph.size(), WorkCounter.DAG_NODE);
      shard.work().add(graph.arcs(), 2 * WorkCounter.ARC);
    }
  }
}
