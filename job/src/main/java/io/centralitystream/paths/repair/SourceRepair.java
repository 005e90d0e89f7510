package io.centralitystream.paths.repair;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Capacity;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.search.NodeHeap;
import io.centralitystream.paths.search.ShortestPathDag;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.sums.PathSums;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;

/**
 * Repairs one source's row for one edge, and credits what changes for that source's pairs (Wei and
 * Carley, "Real Time Closeness and Betweenness Centrality Calculations on Streaming Network Data",
 * 2014). It needs no other row, and its cost follows the changed targets, not the graph's size.
 *
 * <p>A repaired row equals a new one to the last bit, since both add each path up from the source.
 * So paths are taken out with the very ties that they went in with, and near ties leave no trace.
 */
@Internal
public final class SourceRepair {
  private final ShardContext shard;
  private final RowRepair repair = new RowRepair();
  private final NodeHeap heap = new NodeHeap();
  private final IntArrayList targets = new IntArrayList();
  private final DoubleArrayList oldDistances = new DoubleArrayList();

  /** By target, its distance with the gate open; all unreached between repairs. */
  private double[] through = {};

  public SourceRepair(ShardContext shard) {
    this.shard = shard;
  }

  /** Puts all pairs of a source into the sums, or with a sign of -1 takes them out. */
  public void credit(int source, DistanceRow row, int sign) {
    PathSums sums = shard.sums();
    int size = shard.graph().size();
    for (int node = 0; sums.needs().distances() && node < size; node++) {
      if (node != source && row.reaches(node)) {
        sums.changeDistance(node, Lengths.UNREACHED, row.distance(node), sign);
      }
    }
    if (sums.needs().dependencies()) {
      spread(row, IntStream.range(0, size), sign);
    }
    sums.sampled().add(source, sign);
  }

  /** Says whether the gate affects the row's source. The gate is closed before and after. */
  public boolean repair(DistanceRow row, Gate gate) {
    Graph graph = shard.graph();
    Gate.Edge edge = gate.edges().get(0);
    if (through.length < graph.size()) {
      through = Fill.doubles(Capacity.withHeadroom(graph.size()), Lengths.UNREACHED);
    }
    offer(row, edge.target(), row.distance(edge.source()), edge.length());
    if (!graph.directed()) {
      offer(row, edge.source(), row.distance(edge.target()), edge.length());
    }
    if (heap.isEmpty()) {
      return false;
    }
    findTargets(row);
    creditDependencies(row, gate, !gate.opens(), -1);
    if (!gate.opens()) {
      repair.resettle(graph, row, targets);
    }
    for (int i = 0; i < targets.size(); i++) {
      int target = targets.getInt(i);
      if (gate.opens()) {
        row.set(target, through[target]);
      }
      through[target] = Lengths.UNREACHED;
      if (shard.sums().needs().distances() && row.distance(target) != oldDistances.getDouble(i)) {
        shard.sums().changeDistance(target, oldDistances.getDouble(i), row.distance(target), 1);
      }
    }
    creditDependencies(row, gate, gate.opens(), 1);
    return true;
  }

  /** Walks out from the edge, and stops where the way through it loses. */
  private void findTargets(DistanceRow row) {
    Adjacency out = shard.graph().out();
    targets.clear();
    oldDistances.clear();
    while (!heap.isEmpty()) {
      double distance = heap.nearestDistance();
      int node = heap.pop();
      if (distance == through[node]) {
        targets.add(node);
        oldDistances.add(row.distance(node));
        shard.work().add(1, WorkCounter.HEAP_NODE);
        shard.work().add(out.degree(node), WorkCounter.WEIGHTED_ARC);
        for (int i = 0; i < out.degree(node); i++) {
          offer(row, out.neighbours(node)[i], distance, out.length(node, i));
        }
      }
    }
  }

  private void offer(DistanceRow row, int node, double before, double length) {
    if (before != Lengths.UNREACHED) {
      double route = Lengths.extend(before, length);
      double distance = Math.min(route, row.distance(node));
      if (Lengths.atMost(route, distance) && distance < through[node]) {
        through[node] = distance;
        heap.push(node, distance);
      }
    }
  }

  private void creditDependencies(DistanceRow row, Gate gate, boolean withEdge, double sign) {
    if (!shard.sums().needs().dependencies()) {
      return;
    }
    Graph graph = shard.graph();
    if (withEdge) {
      gate.open(graph);
    }
    spread(row, targets.intStream(), sign);
    if (withEdge) {
      gate.close(graph);
    }
  }

  /**
   * Credits the nodes and edges between a sampled source and some targets.
   *
   * <p>An undirected pair can be met from both ends, and each end gives a node the part
   * d(s,v)/d(s,t) of its share (Geisberger, Sanders and Schultes, "Better Approximation of
   * Betweenness Centrality", 2008, doi:10.1137/1.9781611972887.9). Half from each end would be
   * unbiased too, but would greatly overrate the nodes that happen to lie next to a source.
   */
  private void spread(DistanceRow row, IntStream ends, double sign) {
    ShortestPathDag dag = shard.dag();
    boolean directed = shard.graph().directed();
    dag.start(shard.graph(), row);
    ends.filter(node -> row.reaches(node) && row.distance(node) > 0)
        .forEach(node -> dag.demand(node, directed ? 1 : 1 / row.distance(node)));
    dag.spread(sign, !directed, shard.sums());
  }
}
