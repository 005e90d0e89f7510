package io.centralitystream.paths.repair;

import io.centralitystream.graph.Capacity;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.graph.NodeSet;
import io.centralitystream.paths.search.MultiSourceBfs;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.ShardContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Finds the partners of up to 64 places by one search in lanes. A node is a partner if the search,
 * with the gate closed, reaches it no sooner than the way through the gate would. One mask tests
 * that for all lanes of a visit.
 */
final class LanePartners {
  private static final int FAR = Integer.MAX_VALUE;

  private final MultiSourceBfs search;
  private final WorkCounter work;
  private final Sides sides;
  private final PairCover cover;

  /** By how many hops the way through must win. Ties change no distance, but the path counts. */
  private final int lead;

  /** The places that may be partners. */
  private final IntArrayList candidates = new IntArrayList();

  private final NodeSet targets = new NodeSet();

  // By node.
  private int[] placeOf = {};

  /** A candidate's distance from the gate; between uses, {@link #FAR} for all. */
  private int[] depths = {};

  /** By lane: a partner, the level on which the lane reaches it, the next partner, and so on. */
  private final IntArrayList[] found = new IntArrayList[MultiSourceBfs.LANES];

  LanePartners(ShardContext shard, Sides sides, PairCover cover) {
    search = shard.traversals().lanes();
    work = shard.work();
    this.sides = sides;
    this.cover = cover;
    lead = shard.sums().needs().dependencies() ? 0 : 1;
    Arrays.setAll(found, lane -> new IntArrayList());
  }

  /**
   * @param along the graph in which the places' rows run
   * @param span the length of the gate
   */
  void find(Graph along, int[] places, int span) {
    markCandidates(along, places[0]);
    int[] nodes = new int[places.length];
    int[] toGate = new int[places.length];
    for (int lane = 0; lane < places.length; lane++) {
      nodes[lane] = sides.node(places[lane]);
      toGate[lane] = (int) sides.distance(places[lane]) + span + lead;
      found[lane].clear();
    }
    search.search(along, nodes, along.directed() ? candidateNodes() : null);
    long[] within = lanesWithin(toGate);
    int nearest = 0;
    while (within[nearest] == 0) {
      nearest++;
    }
    for (int level = nearest; level < search.levels(); level++) {
      testLevel(level, nearest, within);
    }
    for (int i = 0; i < candidates.size(); i++) {
      int node = sides.node(candidates.getInt(i));
      depths[node] = FAR;
      add(node, FAR, search.lanesThatMiss(node));
    }
    work.add(search.start(search.levels()), WorkCounter.ARC);
    work.add(candidates.size(), WorkCounter.PAIR);
  }

  int count(int lane) {
    return found[lane].size() / 2;
  }

  int partner(int lane, int i) {
    return found[lane].getInt(2 * i);
  }

  /** The distance to that partner with the gate closed. */
  double wayRound(int lane, int i) {
    int level = found[lane].getInt(2 * i + 1);
    return level == FAR ? Lengths.UNREACHED : level;
  }

  /** On an undirected graph, places of one side are nearer to each other than through the gate. */
  private void markCandidates(Graph along, int first) {
    if (depths.length < along.size()) {
      placeOf = new int[Capacity.withHeadroom(along.size())];
      depths = Fill.ints(placeOf.length, FAR);
    }
    int other = 1 - sides.sideOf(first);
    int from = along.directed() ? sides.start(other) : 0;
    int to = along.directed() ? sides.start(other + 1) : sides.size();
    cover.listLater(first, from, to, candidates);
    for (int i = 0; i < candidates.size(); i++) {
      int place = candidates.getInt(i);
      int node = sides.node(place);
      placeOf[node] = place;
      depths[node] = (int) sides.distance(place);
    }
  }

  private NodeSet candidateNodes() {
    targets.reserve(placeOf.length);
    targets.clear();
    for (int i = 0; i < candidates.size(); i++) {
      targets.add(sides.node(candidates.getInt(i)));
    }
    return targets;
  }

  /** For each number of hops up to the most, the lanes that have no more. */
  private static long[] lanesWithin(int[] hops) {
    long[] within = new long[Arrays.stream(hops).max().orElse(0) + 1];
    for (int lane = 0; lane < hops.length; lane++) {
      within[hops[lane]] |= 1L << lane;
    }
    for (int i = 1; i < within.length; i++) {
      within[i] |= within[i - 1];
    }
    return within;
  }

  private void testLevel(int level, int nearest, long[] within) {
    for (int visit = search.start(level), end = search.start(level + 1); visit < end; visit++) {
      int spare = level - depths[search.node(visit)];
      if (spare >= nearest) {
        long lanes = search.mask(visit) & within[Math.min(spare, within.length - 1)];
        add(search.node(visit), level, lanes);
      }
    }
  }

  private void add(int node, int level, long lanes) {
    for (long rest = lanes; rest != 0; rest &= rest - 1) {
      IntArrayList ofLane = found[Long.numberOfTrailingZeros(rest)];
      ofLane.add(placeOf[node]);
      ofLane.add(level);
    }
  }
}
