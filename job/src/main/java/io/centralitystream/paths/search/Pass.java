package io.centralitystream.paths.search;

import org.apache.flink.annotation.Internal;

/**
 * A way to traverse a graph from some roots, and to add their pairs to the sums that it was made
 * with. Each distance is credited to the node reached.
 */
@Internal
public interface Pass {
  /** The most roots to take at once. */
  int batchSize();

  /** Credits the pairs of some roots times a factor, or queues that. */
  void plan(int[] roots, int factor);

  /** Adds what it has held back. */
  default void flush() {}
}
