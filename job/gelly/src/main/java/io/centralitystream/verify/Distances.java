package io.centralitystream.verify;

import java.util.Arrays;
import java.util.BitSet;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.graph.Edge;
import org.apache.flink.graph.Graph;
import org.apache.flink.graph.Vertex;
import org.apache.flink.graph.spargel.GatherFunction;
import org.apache.flink.graph.spargel.MessageIterator;
import org.apache.flink.graph.spargel.ScatterFunction;
import org.apache.flink.types.NullValue;

/**
 * Distances from a batch of sources, by Bellman and Ford's relaxation as a scatter-gather
 * iteration. A vertex has a slot for each source, and passes on only the slots that just improved.
 */
final class Distances {
  private Distances() {}

  /** Gives each vertex its distance from each source, infinite where there is no path. */
  static Graph<Integer, double[], Double> from(
      int[] sources, Graph<Integer, NullValue, Double> lengths, int supersteps) {
    return LocalJob.map(
        lengths
            .mapVertices(new Start(sources))
            .runScatterGatherIteration(
                new Offer(), new KeepShortest(), supersteps, LocalJob.onHeap("distances")),
        vertex -> vertex.getValue().f0);
  }

  /** A vertex's value: its distances, and the slots that it has yet to pass on. */
  private record Start(int[] sources)
      implements MapFunction<Vertex<Integer, NullValue>, Tuple2<double[], int[]>> {
    @Override
    public Tuple2<double[], int[]> map(Vertex<Integer, NullValue> vertex) {
      double[] distances = new double[sources.length];
      Arrays.fill(distances, Double.POSITIVE_INFINITY);
      for (int slot = 0; slot < sources.length; slot++) {
        if (sources[slot] == vertex.getId()) {
          distances[slot] = 0;
          return Tuple2.of(distances, new int[] {slot});
        }
      }
      return Tuple2.of(distances, new int[0]);
    }
  }

  private static final class Offer
      extends ScatterFunction<Integer, Tuple2<double[], int[]>, Tuple2<int[], double[]>, Double> {

    @Override
    public void sendMessages(Vertex<Integer, Tuple2<double[], int[]>> vertex) {
      double[] distances = vertex.getValue().f0;
      int[] slots = vertex.getValue().f1;
      if (slots.length == 0) {
        return;
      }
      for (Edge<Integer, Double> edge : getEdges()) {
        double length = edge.getValue();
        double[] offers = new double[slots.length];
        Arrays.setAll(offers, i -> distances[slots[i]] + length);
        sendMessageTo(edge.getTarget(), Tuple2.of(slots, offers));
      }
    }
  }

  private static final class KeepShortest
      extends GatherFunction<Integer, Tuple2<double[], int[]>, Tuple2<int[], double[]>> {

    @Override
    public void updateVertex(
        Vertex<Integer, Tuple2<double[], int[]>> vertex,
        MessageIterator<Tuple2<int[], double[]>> offers) {
      double[] distances = vertex.getValue().f0.clone();
      BitSet improved = new BitSet();
      for (Tuple2<int[], double[]> offer : offers) {
        for (int i = 0; i < offer.f0.length; i++) {
          if (offer.f1[i] < distances[offer.f0[i]]) {
            distances[offer.f0[i]] = offer.f1[i];
            improved.set(offer.f0[i]);
          }
        }
      }
      if (!improved.isEmpty()) {
        setNewVertexValue(Tuple2.of(distances, improved.stream().toArray()));
      }
    }
  }
}
