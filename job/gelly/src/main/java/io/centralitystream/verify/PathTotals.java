package io.centralitystream.verify;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.Metric;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.functions.ReduceFunction;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.graph.Edge;
import org.apache.flink.graph.Graph;
import org.apache.flink.graph.Vertex;
import org.apache.flink.types.NullValue;

/** The sums behind the path metrics for each node, filled by one Gelly job per batch of sources. */
final class PathTotals {
  private final double[] reach;
  private final double[] farness;
  private final double[] harmonic;

  /** Over ordered pairs. */
  private final double[] betweenness;

  /** Over ordered pairs, by the tail and head of each arc that the searches followed. */
  private final Map<List<Integer>, Double> arcBetweenness = new HashMap<>();

  private final Snapshot graph;
  private final CentralityOptions options;

  PathTotals(Snapshot graph, CentralityOptions options) {
    this.graph = graph;
    this.options = options;
    reach = new double[graph.nodes().size()];
    farness = new double[reach.length];
    harmonic = new double[reach.length];
    betweenness = new double[reach.length];
  }

  void add(int[] sources, Set<Metric> metrics) throws Exception {
    // No shortest path has as many edges as there are nodes, so each iteration ends by itself.
    int supersteps = reach.length + 1;
    LocalJob job = new LocalJob(graph);
    Graph<Integer, double[], Double> distances = Distances.from(sources, lengths(job), supersteps);
    List<Tuple3<double[], double[], double[]>> sums =
        job.resultOf(distances.getVertices().map(new Terms()).reduce(new SlotSums()));
    // Flink runs only what leads to a result.
    Dependencies dependencies = new Dependencies(distances, supersteps);
    List<Tuple2<Integer, Double>> onNodes =
        metrics.contains(Metric.BETWEENNESS)
            ? job.resultOf(dependencies.onNodes(sources))
            : List.of();
    List<Tuple3<Integer, Integer, Double>> onEdges =
        metrics.contains(Metric.EDGE_BETWEENNESS)
            ? job.resultOf(dependencies.onEdges())
            : List.of();
    job.run("Shortest paths");

    for (int slot = 0; slot < sources.length; slot++) {
      reach[sources[slot]] = sums.get(0).f0[slot];
      farness[sources[slot]] = sums.get(0).f1[slot];
      harmonic[sources[slot]] = sums.get(0).f2[slot];
    }
    onNodes.forEach(node -> betweenness[node.f0] += node.f1);
    onEdges.forEach(arc -> arcBetweenness.merge(List.of(arc.f0, arc.f1), arc.f2, Double::sum));
  }

  PathScores sums() {
    int ways = options.directed() ? 1 : 2;
    return new PathScores(
        reach,
        farness,
        harmonic,
        Arrays.stream(betweenness).map(sum -> sum / ways).toArray(),
        graph.edges().stream().mapToDouble(edge -> betweennessOf(edge) / ways).toArray());
  }

  /** Over ordered pairs. */
  private double betweennessOf(Edge<Integer, Double> edge) {
    double along = arcBetweenness.getOrDefault(List.of(edge.getSource(), edge.getTarget()), 0.0);
    double against = arcBetweenness.getOrDefault(List.of(edge.getTarget(), edge.getSource()), 0.0);
    if (!options.directed()) {
      return along + against;
    }
    return options.direction() == Direction.IN ? against : along;
  }

  /** Turning every edge round gives the distances to a node, and leaves betweenness as it is. */
  private Graph<Integer, NullValue, Double> lengths(LocalJob job) {
    Graph<Integer, NullValue, Double> lengths = Graph.fromDataSet(job.edges(), job.env());
    if (options.weights() == Weights.STRENGTH) {
      lengths = Graph.fromDataSet(lengths.getEdges().map(new InverseWeight()), job.env());
    }
    if (!options.directed()) {
      return lengths.getUndirected();
    }
    return options.direction() == Direction.IN ? lengths.reverse() : lengths;
  }

  private static final class InverseWeight
      implements MapFunction<Edge<Integer, Double>, Edge<Integer, Double>> {

    @Override
    public Edge<Integer, Double> map(Edge<Integer, Double> edge) {
      return new Edge<>(edge.getSource(), edge.getTarget(), 1 / edge.getValue());
    }
  }

  /** What one node adds to each source's reach, farness and harmonic sum. */
  private static final class Terms
      implements MapFunction<Vertex<Integer, double[]>, Tuple3<double[], double[], double[]>> {

    @Override
    public Tuple3<double[], double[], double[]> map(Vertex<Integer, double[]> node) {
      int slots = node.getValue().length;
      var terms = Tuple3.of(new double[slots], new double[slots], new double[slots]);
      for (int slot = 0; slot < slots; slot++) {
        double distance = node.getValue()[slot];
        if (distance > 0 && Double.isFinite(distance)) {
          terms.f0[slot] = 1;
          terms.f1[slot] = distance;
          terms.f2[slot] = 1 / distance;
        }
      }
      return terms;
    }
  }

  private static final class SlotSums
      implements ReduceFunction<Tuple3<double[], double[], double[]>> {

    @Override
    public Tuple3<double[], double[], double[]> reduce(
        Tuple3<double[], double[], double[]> sums, Tuple3<double[], double[], double[]> more) {
      for (int slot = 0; slot < sums.f0.length; slot++) {
        sums.f0[slot] += more.f0[slot];
        sums.f1[slot] += more.f1[slot];
        sums.f2[slot] += more.f2[slot];
      }
      return sums;
    }
  }
}
