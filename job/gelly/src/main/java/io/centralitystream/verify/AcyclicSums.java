package io.centralitystream.verify;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.graph.Edge;
import org.apache.flink.graph.EdgeDirection;
import org.apache.flink.graph.EdgesFunctionWithVertexValue;
import org.apache.flink.graph.Graph;
import org.apache.flink.graph.Vertex;
import org.apache.flink.graph.spargel.GatherFunction;
import org.apache.flink.graph.spargel.MessageIterator;
import org.apache.flink.graph.spargel.ScatterFunction;
import org.apache.flink.util.Collector;

/**
 * Solves x(v) = seed(v) + Σ x(u) over the edges u→v, on many acyclic graphs at once.
 *
 * <p>Each graph has a slot in the vertices' arrays, and a bit in the values of its edges. A vertex
 * passes a slot on once, when all its edges have reported. Values are natural logarithms, since
 * numbers of paths overflow a double.
 */
final class AcyclicSums {
  static final double LOG_OF_ZERO = Double.NEGATIVE_INFINITY;

  private AcyclicSums() {}

  /** Takes the seeds as vertex values, and gives x. */
  static DataSet<Vertex<Integer, double[]>> over(
      Graph<Integer, double[], long[]> seeded, int supersteps) {
    Graph<Integer, Progress, long[]> done =
        Graph.fromDataSet(
                seeded.groupReduceOnEdges(new Start(), EdgeDirection.IN),
                seeded.getEdges(),
                seeded.getContext())
            .runScatterGatherIteration(
                new PassOn(), new AddUp(), supersteps, LocalJob.onHeap("sums"));
    return LocalJob.map(done, vertex -> finalSums(vertex.getValue())).getVertices();
  }

  private static double[] finalSums(Progress progress) {
    if (Arrays.stream(progress.waiting).anyMatch(edges -> edges != 0)) {
      throw new IllegalStateException("the iteration ended before every path was counted");
    }
    return progress.sums;
  }

  /** log(eᵃ + eᵇ), for a finite b. */
  private static double logOfSum(double a, double b) {
    return a == LOG_OF_ZERO ? b : Math.max(a, b) + Math.log(1 + Math.exp(-Math.abs(a - b)));
  }

  /** A vertex's value. Public, with public fields, so that Flink serializes it as a POJO. */
  public static final class Progress {
    public double[] sums = {};

    /** For each slot, the number of edges that have yet to report. */
    public int[] waiting = {};

    /** The slots that became complete in the last superstep. */
    public int[] complete = {};
  }

  private static final class Start
      implements EdgesFunctionWithVertexValue<
          Integer, double[], long[], Vertex<Integer, Progress>> {

    @Override
    public void iterateEdges(
        Vertex<Integer, double[]> vertex,
        Iterable<Edge<Integer, long[]>> incoming,
        Collector<Vertex<Integer, Progress>> out) {
      Progress start = new Progress();
      start.sums = vertex.getValue();
      start.waiting = new int[start.sums.length];
      for (Edge<Integer, long[]> edge : incoming) {
        BitSet.valueOf(edge.getValue()).stream().forEach(slot -> start.waiting[slot]++);
      }
      start.complete =
          IntStream.range(0, start.sums.length).filter(slot -> start.waiting[slot] == 0).toArray();
      out.collect(new Vertex<>(vertex.getId(), start));
    }
  }

  private static final class PassOn
      extends ScatterFunction<Integer, Progress, Tuple2<int[], double[]>, long[]> {

    @Override
    public void sendMessages(Vertex<Integer, Progress> vertex) {
      Progress progress = vertex.getValue();
      for (Edge<Integer, long[]> edge : getEdges()) {
        BitSet usesEdge = BitSet.valueOf(edge.getValue());
        int[] slots = Arrays.stream(progress.complete).filter(usesEdge::get).toArray();
        if (slots.length > 0) {
          double[] sums = new double[slots.length];
          Arrays.setAll(sums, i -> progress.sums[slots[i]]);
          sendMessageTo(edge.getTarget(), Tuple2.of(slots, sums));
        }
      }
    }
  }

  private static final class AddUp
      extends GatherFunction<Integer, Progress, Tuple2<int[], double[]>> {

    @Override
    public void updateVertex(
        Vertex<Integer, Progress> vertex, MessageIterator<Tuple2<int[], double[]>> reports) {
      Progress next = new Progress();
      next.sums = vertex.getValue().sums.clone();
      next.waiting = vertex.getValue().waiting.clone();
      IntStream.Builder complete = IntStream.builder();
      for (Tuple2<int[], double[]> report : reports) {
        for (int i = 0; i < report.f0.length; i++) {
          int slot = report.f0[i];
          next.sums[slot] = logOfSum(next.sums[slot], report.f1[i]);
          if (--next.waiting[slot] == 0) {
            complete.add(slot);
          }
        }
      }
      next.complete = complete.build().toArray();
      setNewVertexValue(next);
    }
  }
}
