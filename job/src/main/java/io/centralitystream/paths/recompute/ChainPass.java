package io.centralitystream.paths.recompute;

import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.Margin;
import io.centralitystream.paths.search.NodeHeap;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.Seat;
import io.centralitystream.paths.shard.TaskQueue;
import io.centralitystream.paths.sums.PathSums;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Computes the sums of an undirected graph that is mostly {@link Chains}, as road networks are. It
 * searches only from the junctions, and only among them. With j junctions and c chains that takes
 * O(j² log j + c·(c + j)), plus a step for each member whose ways to the two ends of another chain
 * leave in different directions.
 *
 * <p>A member leaves its chain by the left junction or the right one. For most target chains, all
 * members before some position leave to the left, and can be treated as one source at that
 * junction.
 */
final class ChainPass {
  /** What a pair of chains or junctions costs, in tests of a pair of nodes. */
  private static final int PAIR_STEPS = 5;

  /** Plain sums of this few terms lose no more than the rounding of the total. */
  private static final int JUNCTIONS_PER_FLUSH = 128;

  private final Chains chains;
  private final ChainSums sums;
  private final NodeHeap heap = new NodeHeap();
  private final PathSums found;
  private final int factor;
  private final Margin margin;

  /** The rows whose pairs have not been credited yet. */
  private final Int2ObjectOpenHashMap<JunctionRow> rows = new Int2ObjectOpenHashMap<>();

  private final Deque<JunctionRow> spareRows = new ArrayDeque<>();
  private final long mostRows;

  // By junction, for the chain in hand: the first member that does not leave by the left alone,
  // the first that leaves by the right alone, and for one between, the share of the left.
  private final int[] leftEnds;
  private final int[] rightStarts;
  private final double[] leftShares;

  /** By position in the chain in hand: the target mass for which members from there on go right. */
  private final double[] leavingFrom;

  ChainPass(Reduction reduction, int factor, PathSums found, Margin margin, long memory) {
    this.margin = margin;
    this.factor = factor;
    this.found = found;
    chains = new Chains(reduction.graph().out(), reduction.masses().targets(), margin);
    sums = new ChainSums(chains);
    int junctions = chains.junctions.size();
    mostRows = memory / (Double.BYTES * (5L * junctions + 2L * chains.count()) + 1) / 2;
    leftEnds = new int[junctions];
    rightStarts = new int[junctions];
    leftShares = new double[junctions];
    leavingFrom = new double[chains.nodes.length];
  }

  /** The work of all shards together. It is regular enough to need no counting. */
  double work() {
    double junctions = chains.junctions.size();
    double links = chains.skeleton.arcs();
    return junctions * (junctions * WorkCounter.HEAP_NODE + 2 * links * WorkCounter.WEIGHTED_ARC)
        + chains.count() * (chains.count() + 2 * junctions) * PAIR_STEPS * WorkCounter.PAIR;
  }

  /** Each shard takes a run of junctions. Those lie close together, and so share their rows. */
  void plan(TaskQueue tasks, Seat among) {
    int junctions = chains.junctions.size();
    int first = among.startOfRun(junctions);
    int count = among.endOfRun(junctions) - first;
    int[] chain = {0};
    tasks.thenEach(
        count,
        i -> {
          for (; chain[0] < chains.count() && chains.lefts[chain[0]] <= first + i; chain[0]++) {
            if (chains.lefts[chain[0]] == first + i) {
              leave(chain[0]);
            }
          }
          credit(first + i, true);
          if ((i + 1) % JUNCTIONS_PER_FLUSH == 0) {
            sums.flush(factor, found);
          }
          tasks.setProgress((double) i / count);
        });
    tasks.then(() -> tasks.thenEach(rows.keySet().toIntArray(), other -> credit(other, false)));
    tasks.then(() -> sums.flush(factor, found));
  }

  private JunctionRow rowOf(int junction) {
    JunctionRow row = rows.get(junction);
    if (row == null) {
      row = spareRows.isEmpty() ? new JunctionRow(chains) : spareRows.pop();
      row.search(chains.skeleton, junction, heap, found.needs().dependencies());
      rows.put(junction, row);
    }
    return row;
  }

  /** Takes the members of a chain as sources. */
  private void leave(int chain) {
    JunctionRow left = rowOf(chains.lefts[chain]);
    JunctionRow right = rowOf(chains.rights[chain]);
    int start = chains.starts[chain];
    int end = chains.end(chain);
    for (int junction = 0; junction < leftEnds.length; junction++) {
      if (left.distances[junction] != Lengths.UNREACHED) {
        leaveForJunction(start, end, junction, left, right);
      }
    }
    for (int other = 0; other < chains.count(); other++) {
      if (other != chain && left.distances[chains.lefts[other]] != Lengths.UNREACHED) {
        leaveForChain(end, other, left, right);
      }
    }
    for (int position = start; position < end; position++) {
      sums.leave(position, end, leavingFrom[position]);
      stay(chain, position, left, right);
    }
    if (rows.size() > mostRows && left != right) {
      credit(chains.rights[chain], false);
    }
  }

  private void leaveForJunction(
      int start, int end, int junction, JunctionRow left, JunctionRow right) {
    double toLeft = left.distances[junction];
    double toRight = right.distances[junction];
    int split = chains.split(start, end, toLeft, toRight);
    double leftMass = chains.massBefore[split];
    double rightMass = chains.massBefore[end] - leftMass;
    sums.junctionReach[junction] += chains.massBefore[end];
    sums.junctionFarness[junction] +=
        leftMass * toLeft
            + chains.momentBefore[split]
            + rightMass * toRight
            + chains.momentAfter[split];
    double mass = chains.junctionMass(junction);
    leftEnds[junction] = split;
    rightStarts[junction] = split;
    leavingFrom[split] += mass;
    if (chains.ties(split, end, toLeft, toRight)) {
      double share = left.paths[junction] / (left.paths[junction] + right.paths[junction]);
      sums.junctionFarness[junction] -=
          chains.massAt(split) * chains.leadOfLeft(split, toLeft, toRight);
      leftShares[junction] = share;
      rightStarts[junction]++;
      leftMass += share * chains.massAt(split);
      rightMass -= share * chains.massAt(split);
      sums.leave(split, split + 1, -share * mass);
    }
    left.ending[junction] += leftMass * mass;
    right.ending[junction] += rightMass * mass;
  }

  private void leaveForChain(int end, int other, JunctionRow left, JunctionRow right) {
    int near = chains.lefts[other];
    int far = chains.rights[other];
    int from = Math.min(leftEnds[near], leftEnds[far]);
    int to = Math.max(rightStarts[near], rightStarts[far]);
    double mass = chains.massBefore[chains.end(other)];
    left.masses[other] += chains.massBefore[from];
    left.offsets[other] += chains.momentBefore[from];
    right.masses[other] += chains.massBefore[end] - chains.massBefore[to];
    right.offsets[other] += chains.momentAfter[to];
    leavingFrom[to] += mass;
    for (int position = from; position < to; position++) {
      double nearShare = leftShare(position, near);
      double farShare = leftShare(position, far);
      double nearPaths =
          (nearShare > 0 ? left.paths[near] : 0) + (nearShare < 1 ? right.paths[near] : 0);
      double farPaths =
          (farShare > 0 ? left.paths[far] : 0) + (farShare < 1 ? right.paths[far] : 0);
      double own = chains.massAt(position);
      double byNear =
          sums.arrive(
              chains.starts[other],
              chains.end(other),
              distance(position, near, left, right),
              distance(position, far, left, right),
              nearPaths / (nearPaths + farPaths),
              own,
              0);
      double byFar = mass - byNear;
      left.entering[near] += own * byNear * nearShare;
      right.entering[near] += own * byNear * (1 - nearShare);
      left.entering[far] += own * byFar * farShare;
      right.entering[far] += own * byFar * (1 - farShare);
      sums.leave(position, position + 1, byNear * (1 - nearShare) + byFar * (1 - farShare));
    }
  }

  private double leftShare(int position, int junction) {
    return position < leftEnds[junction]
        ? 1
        : position < rightStarts[junction] ? leftShares[junction] : 0;
  }

  private double distance(int position, int junction, JunctionRow left, JunctionRow right) {
    return Math.min(
        chains.fromLeft[position] + left.distances[junction],
        chains.toRight[position] + right.distances[junction]);
  }

  /** A member reaches the others of its chain along it, or round by both junctions. */
  private void stay(int chain, int position, JunctionRow left, JunctionRow right) {
    int end = chains.end(chain);
    double round = left.distances[chains.rights[chain]];
    double straightShare = 1 / (1 + left.paths[chains.rights[chain]]);
    double own = chains.massAt(position);
    double fromLeft = chains.fromLeft[position];
    double toRight = chains.toRight[position];
    double straight =
        sums.arrive(position + 1, end, -fromLeft, fromLeft + round, straightShare, own, 0);
    left.entering[chains.rights[chain]] +=
        own * (chains.massBefore[end] - chains.massBefore[position + 1] - straight);
    double roundByRight =
        sums.arrive(
            chains.starts[chain], position, toRight + round, -toRight, 1 - straightShare, own, 0);
    right.entering[chains.lefts[chain]] += own * roundByRight;
    sums.leave(position, position + 1, straight + roundByRight);
    sums.passing[chain] -= own * straight;
  }

  /** Credits all pairs that leave by a junction so far, with those that start at it if asked. */
  private void credit(int start, boolean asSource) {
    JunctionRow row = rowOf(start);
    spareRows.push(rows.remove(start));
    double own = asSource ? chains.junctionMass(start) : 0;
    double ownTargets = 0;
    for (int chain = 0; chain < chains.count(); chain++) {
      int near = chains.lefts[chain];
      int far = chains.rights[chain];
      double sources = own + row.masses[chain];
      if (sources > 0 && row.distances[near] != Lengths.UNREACHED) {
        double mass = chains.massBefore[chains.end(chain)];
        double share = row.paths[near] / (row.paths[near] + row.paths[far]);
        double byNear =
            sums.arrive(
                chains.starts[chain],
                chains.end(chain),
                row.distances[near],
                row.distances[far],
                share,
                sources,
                row.offsets[chain]);
        row.entering[near] += sources * byNear;
        row.entering[far] += sources * (mass - byNear);
        ownTargets += mass;
      }
    }
    for (int junction = 0; asSource && junction < leftEnds.length; junction++) {
      if (junction != start && row.distances[junction] != Lengths.UNREACHED) {
        sums.junctionReach[junction] += own;
        sums.junctionFarness[junction] += own * row.distances[junction];
        row.ending[junction] += own * chains.junctionMass(junction);
        ownTargets += chains.junctionMass(junction);
      }
    }
    if (found.needs().dependencies()) {
      double[] passing = row.spread(chains, margin, sums.passing);
      passing[start] -= own * ownTargets;
      for (int junction = 0; junction < passing.length; junction++) {
        sums.junctionPairs[junction] += passing[junction];
      }
    }
  }
}
