package io.centralitystream.paths.recompute;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.search.Pass;
import io.centralitystream.paths.search.ShortestPathDag;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.sums.PathSums;

/** Traverses a reduced graph from one root at a time, with Brandes' algorithm on each row. */
record RowPass(
    ShardContext shard, Reduction reduction, PathSums found, double[] carried, DistanceRow row)
    implements Pass {
  @Override
  public int batchSize() {
    return 1;
  }

  @Override
  public void plan(int[] roots, int factor) {
    int root = roots[0];
    Graph graph = reduction.graph();
    ShortestPathDag dag = shard.dag();
    shard.traversals().fill(graph, root, row);
    dag.start(graph, row);
    int[] targets = reduction.masses().targets();
    double mass = factor * reduction.masses().roots()[root];
    double offset = factor * reduction.masses().offsets()[root];
    for (int node = 0; node < graph.size(); node++) {
      if (node != root && row.reaches(node)) {
        found.changeDistance(node, Lengths.UNREACHED, row.distance(node), mass);
        if (offset != 0) {
          found.farness().add(node, offset);
        }
        // On an undirected graph, a later node's own row finds the same pair.
        if (found.needs().dependencies() && (graph.directed() || node < root)) {
          dag.demand(node, targets[node]);
        }
        if (graph.directed()) {
          carried[root] += factor * targets[node];
        }
      }
    }
    shard.work().add(graph.size(), WorkCounter.PAIR);
    dag.spread(mass, found);
  }
}
