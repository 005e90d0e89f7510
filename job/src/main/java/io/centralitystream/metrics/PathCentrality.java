package io.centralitystream.metrics;

/** A metric over shortest paths. */
interface PathCentrality extends Centrality {
  boolean normalized();

  @Override
  default Kernel kernel() {
    return Kernel.PATHS;
  }

  @Override
  default boolean rescales(GraphTotals before, GraphTotals after) {
    return after.rescalesPaths(before, normalized());
  }
}
