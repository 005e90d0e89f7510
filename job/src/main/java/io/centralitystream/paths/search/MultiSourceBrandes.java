package io.centralitystream.paths.search;

import io.centralitystream.graph.Capacity;
import io.centralitystream.graph.EdgeKey;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.sums.CompensatedSums;
import io.centralitystream.paths.sums.PathSums;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Brandes' two passes for the lanes of a {@link MultiSourceBfs}, after Then, Günnemann, Kemper and
 * Neumann (2017).
 *
 * <p>The lanes share one walk back, which lists their {@link LaneLinks}. Then each lane runs over
 * its own links alone, in loops without branches and on arrays that fit the cache.
 *
 * <p>Counts and masses come as doubles: on Java 17, converting an int makes each step of a loop
 * wait for the one before.
 */
@Internal
public final class MultiSourceBrandes implements PathsFromSource {
  private static final int LANES = MultiSourceBfs.LANES;

  /** A walk may scan so many arcs, or so many times the graph's, before its lanes are split up. */
  private static final int MOST_ARCS = 1 << 22;

  private static final int MOST_SCANS = 4;

  /** With more than one link per this many nodes, clearing whole arrays beats clearing by link. */
  private static final int DENSE = 16;

  private final MultiSourceBfs search;
  private final WorkCounter work;
  private final LaneLinks links;
  private Graph graph = Graph.empty(false, false);
  private PathSums sums = PathSums.NONE;
  private double factor;

  /** By node, how many identical nodes it stands for. Null for 1 each, which saves a look-up. */
  private double @Nullable [] counts;

  // By node, and all 0 between uses.
  /** The shortest paths to the node, summed over the identical nodes that it stands for. */
  private double[] paths = {};

  /** The demand on each of those paths. */
  private double[] shares = {};

  private double[] flows = {};

  /** By link, what all lanes send over it, if edges are scored. All 0 between walks. */
  private double[] linkFlows = {};

  /** The links of the lane in hand. */
  private long[] own = {};

  private int ownSize;
  private final IntArrayList targets = new IntArrayList();

  /** How many of the targets, from the first, each lane has. */
  private final int[] targetsOfLane = new int[LANES];

  private int selected;
  private int root;
  private boolean demandsAll;

  public MultiSourceBrandes(MultiSourceBfs search, WorkCounter work) {
    this.search = search;
    this.work = work;
    links = new LaneLinks(search, work);
  }

  /**
   * Starts on the last search, with no target yet.
   *
   * @param identical by node, how many identical nodes it stands for; null for 1 each
   * @param times multiplies every credit
   */
  public void start(Graph searched, double @Nullable [] identical, double times, PathSums into) {
    graph = searched;
    counts = identical;
    factor = times;
    sums = into;
    links.start(graph);
    if (paths.length < graph.size()) {
      paths = new double[Capacity.withHeadroom(graph.size())];
      shares = new double[paths.length];
      flows = new double[paths.length];
    }
  }

  /**
   * Makes every node that is reached a target. On an undirected graph the roots must ascend, and
   * each lane leaves out the nodes after its root: their own lanes find the same pairs.
   */
  public void wantAll() {
    int lanes = search.start(1);
    targets.clear();
    for (int node = 0, first = 0; node < graph.size() && first < lanes; node++) {
      if (!graph.directed() && search.node(first) == node) {
        targetsOfLane[first++] = targets.size();
      }
      long reaching = first < lanes ? search.seen()[node] & -1L << first : 0;
      if (reaching != 0) {
        links.want(node, reaching);
        targets.add(node);
      }
    }
    if (graph.directed()) {
      Arrays.fill(targetsOfLane, targets.size());
    }
    work.add((long) lanes * targets.size(), WorkCounter.ARC);
  }

  /** Makes a node a target of some lanes. */
  public void want(int target, long lanes) {
    links.want(target, lanes);
  }

  /** How many lanes fit one walk in linear memory: all, unless the graph is long and thin. */
  public int lanesPerWalk() {
    long arcs = 0;
    for (int level = 0; level < search.levels(); level++) {
      arcs += search.arcsFrom(level);
    }
    long walks = 1 + arcs / (MOST_ARCS + MOST_SCANS * graph.arcs());
    return (int) Math.max(1, (LANES + walks - 1) / walks);
  }

  /**
   * Lists the links that lead to the targets of the lanes from one up to another. It also counts
   * the work that those lanes will take, so that an estimate need not run them.
   */
  public void walk(int from, int to) {
    creditEdges();
    links.walk(Lanes.range(from, to));
    int size = links.size();
    own = LongArrays.grow(own, size + LANES, 0);
    work.add(size + links.uses() + (long) (to - from) * size / LANES, WorkCounter.LINK);
    if (sums.needs().edges()) {
      linkFlows = DoubleArrays.grow(linkFlows, size);
      work.add(links.uses(), WorkCounter.WEIGHTED_ARC);
    }
  }

  /** Takes up one lane of the walk, and counts the paths to its targets. */
  public void select(int lane) {
    selected = lane;
    root = search.node(lane);
    ownSize = links.gather(lane, own);
    double[] sigma = paths;
    long[] arcs = own;
    double[] identical = counts;
    sigma[root] = 1;
    for (int i = ownSize - 1; i >= 0; i--) {
      int head = EdgeKey.target(arcs[i]);
      double before = sigma[EdgeKey.source(arcs[i])];
      sigma[head] += identical == null ? before : identical[head] * before;
    }
  }

  @Override
  public double pathsTo(int target) {
    return Lengths.checkedCount(paths[target]);
  }

  @Override
  public void demand(int target, double amount) {
    shares[target] += amount / pathsTo(target);
  }

  /** After {@link #wantAll}, makes each target's demand its mass times a factor. */
  public void demandAll(double[] masses, double factor) {
    int[] nodes = targets.elements();
    for (int i = targetsOfLane[selected] - 1; i >= 0; i--) {
      int node = nodes[i];
      // A node that is not reached is on no link, so its infinite share is never read.
      shares[node] = factor * masses[node] / Lengths.checkedCount(paths[node]);
    }
    demandsAll = true;
  }

  /** Shares the lane's demands out over its paths, and gives their sum. */
  public double spread() {
    double[] sigma = paths;
    double[] share = shares;
    double[] flow = flows;
    long[] arcs = own;
    double[] identical = counts;
    double before = flow[root];
    flow[root] = 0;
    for (int i = 0; i < ownSize; i++) {
      int head = EdgeKey.target(arcs[i]);
      int tail = EdgeKey.source(arcs[i]);
      double onward = identical == null ? share[head] : identical[head] * share[head];
      share[tail] += onward;
      flow[tail] += sigma[tail] * onward;
    }
    double sum = flow[root];
    flow[root] = before;
    if (sums.needs().edges()) {
      addLinkFlows();
    }
    clearLane();
    return sum;
  }

  /** Credits each node and edge with the demands of all lanes that pass through it. */
  public void finish() {
    creditEdges();
    CompensatedSums into = sums.dependencies();
    for (int node = 0; node < graph.size(); node++) {
      if (flows[node] != 0) {
        into.add(node, factor * flows[node] / (counts == null ? 1 : counts[node]));
        flows[node] = 0;
      }
    }
    work.add(graph.size(), WorkCounter.PAIR);
  }

  private void addLinkFlows() {
    double[] flow = linkFlows;
    for (int block = 0; block < links.size(); block += LANES) {
      for (long rest = links.usedBy(selected, block); rest != 0; rest &= rest - 1) {
        int link = block + Long.numberOfTrailingZeros(rest);
        long arc = links.link(link);
        flow[link] += paths[EdgeKey.source(arc)] * shares[EdgeKey.target(arc)];
      }
    }
  }

  /** Ends a walk. Its lanes share the look-up of each link's edge. */
  private void creditEdges() {
    if (sums.needs().edges()) {
      for (int link = 0; link < links.size(); link++) {
        int head = EdgeKey.target(links.link(link));
        double flow = factor * linkFlows[link] * (counts == null ? 1 : counts[head]);
        sums.edges().add(graph.in(), EdgeKey.source(links.link(link)), head, flow);
        linkFlows[link] = 0;
      }
      work.add(links.size(), WorkCounter.EDGE);
    }
  }

  private void clearLane() {
    if (demandsAll || ownSize > graph.size() / DENSE) {
      demandsAll = false;
      Fill.first(paths, graph.size(), 0);
      Fill.first(shares, graph.size(), 0);
      return;
    }
    for (int i = 0; i < ownSize; i++) {
      paths[EdgeKey.target(own[i])] = 0;
      shares[EdgeKey.target(own[i])] = 0;
    }
    paths[root] = 0;
    shares[root] = 0;
  }
}
