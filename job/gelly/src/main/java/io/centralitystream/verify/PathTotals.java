package io.centralitystream.verify;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.Metric;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.graph.Edge;
import org.apache.flink.graph.Graph;
import org.apache.flink.graph.Vertex;
import org.apache.flink.types.NullValue;

/** Fills the sums behind the path metrics, by one Gelly job per batch of sources. */
final class PathTotals {
  private final Snapshot graph;
  private final CentralityOptions options;
  private final PathScores sums;

  /** Each edge's number, by the tail and head of the arcs that the searches follow along it. */
  private final Map<List<Integer>, Integer> edgeOfArc = new HashMap<>();

  PathTotals(Snapshot graph, CentralityOptions options) {
    this.graph = graph;
    this.options = options;
    sums = PathScores.ofSize(graph.nodes().size(), graph.edges().size());
    if (options.metrics().contains(Metric.EDGE_BETWEENNESS)) {
      numberArcs();
    }
  }

  private void numberArcs() {
    for (int i = 0; i < graph.edges().size(); i++) {
      Edge<Integer, Double> edge = graph.edges().get(i);
      if (!isTurned()) {
        edgeOfArc.put(List.of(edge.f0, edge.f1), i);
      }
      if (isTurned() || !options.directed()) {
        edgeOfArc.put(List.of(edge.f1, edge.f0), i);
      }
    }
  }

  void add(int[] sources, Set<Metric> metrics) throws Exception {
    // No shortest path has as many edges as there are nodes, so each iteration ends by itself.
    int supersteps = graph.nodes().size() + 1;
    LocalJob job = new LocalJob(graph);
    Graph<Integer, double[], Double> distances = Distances.from(sources, lengths(job), supersteps);
    List<double[]> terms =
        job.resultOf(distances.getVertices().map(PathTotals::terms).reduce(PathTotals::plus));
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
      sums.reach()[sources[slot]] = terms.get(0)[3 * slot];
      sums.farness()[sources[slot]] = terms.get(0)[3 * slot + 1];
      sums.harmonic()[sources[slot]] = terms.get(0)[3 * slot + 2];
    }
    int ways = options.directed() ? 1 : 2;
    onNodes.forEach(node -> sums.ofNodes()[node.f0] += node.f1 / ways);
    for (Tuple3<Integer, Integer, Double> arc : onEdges) {
      sums.ofEdges()[Objects.requireNonNull(edgeOfArc.get(List.of(arc.f0, arc.f1)))] +=
          arc.f2 / ways;
    }
  }

  PathScores sums() {
    return sums;
  }

  /** Turning every edge round gives the distances to a node, and leaves betweenness as it is. */
  private boolean isTurned() {
    return options.directed() && options.direction() == Direction.IN;
  }

  private Graph<Integer, NullValue, Double> lengths(LocalJob job) {
    DataSet<Edge<Integer, Double>> edges = job.edges();
    if (options.weights() == Weights.STRENGTH) {
      edges = edges.map(edge -> new Edge<>(edge.f0, edge.f1, 1 / edge.f2)).returns(LocalJob.EDGE);
    }
    Graph<Integer, NullValue, Double> lengths = Graph.fromDataSet(edges, job.env());
    if (!options.directed()) {
      return lengths.getUndirected();
    }
    return isTurned() ? lengths.reverse() : lengths;
  }

  /**
   * What one node adds to each source's reach, farness and harmonic sum: three numbers a source.
   */
  private static double[] terms(Vertex<Integer, double[]> node) {
    double[] terms = new double[3 * node.getValue().length];
    for (int slot = 0; slot < node.getValue().length; slot++) {
      double distance = node.getValue()[slot];
      if (distance > 0 && Double.isFinite(distance)) {
        terms[3 * slot] = 1;
        terms[3 * slot + 1] = distance;
        terms[3 * slot + 2] = 1 / distance;
      }
    }
    return terms;
  }

  private static double[] plus(double[] sums, double[] more) {
    Arrays.setAll(sums, i -> sums[i] + more[i]);
    return sums;
  }
}
