package io.centralitystream.verify;

import static io.centralitystream.verify.AcyclicSums.LOG_OF_ZERO;

import java.util.Arrays;
import java.util.BitSet;
import org.apache.flink.api.common.functions.JoinFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.api.java.tuple.Tuple4;
import org.apache.flink.graph.Edge;
import org.apache.flink.graph.EdgeDirection;
import org.apache.flink.graph.Graph;
import org.apache.flink.graph.NeighborsFunctionWithVertexValue;
import org.apache.flink.graph.Vertex;
import org.apache.flink.util.Collector;

/**
 * What a batch of sources adds to the betweenness of each node and each edge (Brandes 2001).
 *
 * <p>On a source's shortest-path edges, σ(v) = Σ σ(u) over the predecessors counts the paths, and
 * ψ(v) = 1/σ(v) + Σ ψ(w) over the successors gives the dependency σ(v)·ψ(v) − 1 on a node, and
 * σ(u)·ψ(v) on an edge from u to v.
 */
final class Dependencies {
  /** Path lengths within this relative distance are equal. */
  private static final double TIE = 1e-12;

  private final DataSet<Edge<Integer, long[]>> edges;
  private final DataSet<Vertex<Integer, double[]>> sigmas;
  private final DataSet<Vertex<Integer, double[]>> psis;

  Dependencies(Graph<Integer, double[], Double> distances, int supersteps) {
    Graph<Integer, double[], long[]> forward =
        Graph.fromDataSet(
            LocalJob.map(distances, Dependencies::onePathToTheSource).getVertices(),
            distances.groupReduceOnNeighbors(new ShortestPathEdges(), EdgeDirection.OUT),
            distances.getContext());
    edges = forward.getEdges();
    sigmas = AcyclicSums.over(forward, supersteps);
    Graph<Integer, double[], long[]> backward =
        LocalJob.map(
                Graph.fromDataSet(sigmas, edges, distances.getContext()), Dependencies::inverse)
            .reverse();
    psis = AcyclicSums.over(backward, supersteps);
  }

  /** Gives each node with the sum of the sources' dependencies on it. */
  DataSet<Tuple2<Integer, Double>> onNodes(int[] sources) {
    return sigmas
        .join(psis)
        .where(0)
        .equalTo(0)
        .with((sigma, psi) -> Tuple2.of(sigma.f0, onNode(sigma.f0, sources, sigma.f1, psi.f1)))
        .returns(Types.TUPLE(Types.INT, Types.DOUBLE));
  }

  /**
   * Gives the tail and head of each edge on a shortest path, with the sum of the dependencies on
   * it.
   */
  DataSet<Tuple3<Integer, Integer, Double>> onEdges() {
    return edges
        .join(sigmas)
        .where(0)
        .equalTo(0)
        .with(new PathsAlong())
        .join(psis)
        .where(1)
        .equalTo(0)
        .with(new EdgeTotal());
  }

  /** Marks each edge with the sources on whose shortest paths it lies. */
  private static final class ShortestPathEdges
      implements NeighborsFunctionWithVertexValue<
          Integer, double[], Double, Edge<Integer, long[]>> {

    @Override
    public void iterateNeighbors(
        Vertex<Integer, double[]> tail,
        Iterable<Tuple2<Edge<Integer, Double>, Vertex<Integer, double[]>>> heads,
        Collector<Edge<Integer, long[]>> out) {
      double[] near = tail.getValue();
      for (Tuple2<Edge<Integer, Double>, Vertex<Integer, double[]>> head : heads) {
        double length = head.f0.getValue();
        double[] far = head.f1.getValue();
        BitSet slots = new BitSet();
        for (int slot = 0; slot < near.length; slot++) {
          if (near[slot] < far[slot] && near[slot] + length <= far[slot] * (1 + TIE)) {
            slots.set(slot);
          }
        }
        if (!slots.isEmpty()) {
          out.collect(new Edge<>(tail.getId(), head.f1.getId(), slots.toLongArray()));
        }
      }
    }
  }

  private static double[] onePathToTheSource(Vertex<Integer, double[]> distances) {
    return Arrays.stream(distances.getValue()).map(d -> d == 0 ? 0 : LOG_OF_ZERO).toArray();
  }

  private static double[] inverse(Vertex<Integer, double[]> counts) {
    return Arrays.stream(counts.getValue()).map(log -> log == LOG_OF_ZERO ? log : -log).toArray();
  }

  /** Gives an edge's ends, the slots that use it, and for each of those the σ of its tail. */
  private static final class PathsAlong
      implements JoinFunction<
          Edge<Integer, long[]>,
          Vertex<Integer, double[]>,
          Tuple4<Integer, Integer, int[], double[]>> {

    @Override
    public Tuple4<Integer, Integer, int[], double[]> join(
        Edge<Integer, long[]> edge, Vertex<Integer, double[]> sigma) {
      int[] slots = BitSet.valueOf(edge.getValue()).stream().toArray();
      double[] counts = Arrays.stream(slots).mapToDouble(slot -> sigma.getValue()[slot]).toArray();
      return Tuple4.of(edge.getSource(), edge.getTarget(), slots, counts);
    }
  }

  private static final class EdgeTotal
      implements JoinFunction<
          Tuple4<Integer, Integer, int[], double[]>,
          Vertex<Integer, double[]>,
          Tuple3<Integer, Integer, Double>> {

    @Override
    public Tuple3<Integer, Integer, Double> join(
        Tuple4<Integer, Integer, int[], double[]> edge, Vertex<Integer, double[]> psi) {
      double total = 0;
      for (int i = 0; i < edge.f2.length; i++) {
        total += Math.exp(edge.f3[i] + psi.getValue()[edge.f2[i]]);
      }
      return Tuple3.of(edge.f0, edge.f1, total);
    }
  }

  private static double onNode(int node, int[] sources, double[] sigma, double[] psi) {
    double total = 0;
    for (int slot = 0; slot < sources.length; slot++) {
      if (sources[slot] != node && sigma[slot] != LOG_OF_ZERO) {
        total += Math.expm1(sigma[slot] + psi[slot]);
      }
    }
    return total;
  }
}
