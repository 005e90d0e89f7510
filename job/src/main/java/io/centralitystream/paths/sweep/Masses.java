package io.centralitystream.paths.sweep;

import io.centralitystream.graph.Fill;
import org.apache.flink.annotation.Internal;

/**
 * What the pairs of a {@link Sweep} count for, by node.
 *
 * @param targets how many nodes it stands for where a sweep reaches it
 * @param roots how many nodes it stands for as a root
 * @param offsets the sum of the distances from those to it
 * @param sampled whether the roots are a sample, credited as by {@code SourceRepair}. If not, every
 *     node of an undirected graph must be a root.
 */
@Internal
public record Masses(int[] targets, int[] roots, double[] offsets, boolean sampled) {
  /** Each node stands for as many at both ends, all at distance 0. */
  public static Masses of(int[] masses) {
    return new Masses(masses, masses, new double[masses.length], false);
  }

  public static Masses ofSample(int nodes) {
    int[] ones = Fill.ints(nodes, 1);
    return new Masses(ones, ones, new double[nodes], true);
  }
}
