package io.centralitystream.paths.sweep;

import io.centralitystream.graph.Fill;
import org.apache.flink.annotation.Internal;

/**
 * What the pairs of a {@link Sweep} count for, by node.
 *
 * @param targets how many nodes it stands for where a sweep reaches it
 * @param roots how many nodes it stands for as a root
 * @param offsets the sum of the distances from those to it
 * @param sampled whether the roots are a sample, which {@link
 *     io.centralitystream.paths.search.SampleCredit} says how to credit. If not, every node of an
 *     undirected graph must be a root.
 */
@Internal
public record Masses(int[] targets, int[] roots, double[] offsets, boolean sampled) {
  public static Masses ofSample(int nodes) {
    int[] ones = Fill.ints(nodes, 1);
    return new Masses(ones, ones, new double[nodes], true);
  }
}
