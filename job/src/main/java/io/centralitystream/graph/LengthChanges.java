package io.centralitystream.graph;

import java.util.Arrays;
import org.apache.flink.annotation.Internal;

/** A window's edge changes, as lengths for a {@link Graph}. An absent edge has length 0. */
@Internal
public record LengthChanges(
    int[] sources, int[] targets, double[] oldLengths, double[] newLengths) {

  /**
   * @param inverted whether a length is 1/weight
   * @param turned whether each edge is turned round
   */
  public static LengthChanges of(GraphDelta.Edges edges, boolean inverted, boolean turned) {
    return new LengthChanges(
        turned ? edges.targets() : edges.sources(),
        turned ? edges.sources() : edges.targets(),
        inverted ? inverses(edges.oldWeights()) : edges.oldWeights(),
        inverted ? inverses(edges.newWeights()) : edges.newWeights());
  }

  public int size() {
    return sources.length;
  }

  public void applyTo(Graph graph) {
    for (int i = 0; i < size(); i++) {
      apply(i, graph);
    }
    graph.tidy();
  }

  public void apply(int i, Graph graph) {
    graph.change(sources[i], targets[i], oldLengths[i], newLengths[i]);
  }

  /** An edge's length before or after its change, whichever is shorter and not absent. */
  public double shorterLength(int i) {
    double before = oldLengths[i];
    double after = newLengths[i];
    return before == 0 || after == 0 ? before + after : Math.min(before, after);
  }

  /** How many of the edges are new. */
  public int additions() {
    int added = 0;
    for (double length : oldLengths) {
      added += length == 0 ? 1 : 0;
    }
    return added;
  }

  private static double[] inverses(double[] weights) {
    return Arrays.stream(weights).map(weight -> weight == 0 ? 0 : 1 / weight).toArray();
  }
}
