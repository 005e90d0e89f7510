package io.centralitystream.verify;

import java.util.List;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.graph.Edge;
import org.apache.flink.graph.EdgeDirection;
import org.apache.flink.graph.Graph;
import org.apache.flink.graph.NeighborsFunctionWithVertexValue;
import org.apache.flink.graph.Vertex;
import org.apache.flink.graph.utils.Tuple2ToVertexMap;
import org.apache.flink.util.Collector;

/**
 * Laplacian centrality (Qi et al. 2012) by Gelly's neighbourhood functions.
 *
 * @param drops for each node, s(v)² + Σ w·(w + 2·s(u)), where s is the sum of a node's weights
 * @param energy Σ s² + 2·Σ w²
 */
record GellyLaplacian(double[] drops, double energy) {
  static GellyLaplacian of(Snapshot graph, boolean weighted) throws Exception {
    LocalJob job = new LocalJob(graph);
    Graph<Integer, ?, Double> bothWays = Graph.fromDataSet(job.edges(), job.env()).getUndirected();
    DataSet<Edge<Integer, Double>> merged =
        weighted ? bothWays.getEdges().groupBy(0, 1).sum(2) : bothWays.getEdges().distinct(0, 1);
    DataSet<Vertex<Integer, Double>> strengths =
        Graph.fromDataSet(merged, job.env())
            .reduceOnEdges(Double::sum, EdgeDirection.OUT)
            .map(new Tuple2ToVertexMap<>());
    List<Tuple3<Integer, Double, Double>> nodes =
        job.resultOf(
            Graph.fromDataSet(strengths, merged, job.env())
                .groupReduceOnNeighbors(new DropAndEnergy(), EdgeDirection.OUT));
    job.run("Laplacian");

    double[] drops = new double[graph.nodes().size()];
    nodes.forEach(node -> drops[node.f0] = node.f1);
    return new GellyLaplacian(drops, nodes.stream().mapToDouble(node -> node.f2).sum());
  }

  /** Gives a node, its score, and its part of the graph's energy. */
  private static final class DropAndEnergy
      implements NeighborsFunctionWithVertexValue<
          Integer, Double, Double, Tuple3<Integer, Double, Double>> {

    @Override
    public void iterateNeighbors(
        Vertex<Integer, Double> node,
        Iterable<Tuple2<Edge<Integer, Double>, Vertex<Integer, Double>>> neighbours,
        Collector<Tuple3<Integer, Double, Double>> out) {
      double energy = node.getValue() * node.getValue();
      double lostByNeighbours = 0;
      for (Tuple2<Edge<Integer, Double>, Vertex<Integer, Double>> neighbour : neighbours) {
        double weight = neighbour.f0.getValue();
        energy += weight * weight;
        lostByNeighbours += 2 * weight * neighbour.f1.getValue();
      }
      out.collect(Tuple3.of(node.getId(), energy + lostByNeighbours, energy));
    }
  }
}
