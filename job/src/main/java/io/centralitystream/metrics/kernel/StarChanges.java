package io.centralitystream.metrics.kernel;

import io.centralitystream.metrics.StarCentrality;
import io.centralitystream.metrics.Stars;
import io.centralitystream.paths.sums.CompensatedSums;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A window's changes of the sum of one {@link StarCentrality}. Nodes come once, and ascend. */
final class StarChanges {
  private final StarCentrality metric;
  private IntArrayList nodes = new IntArrayList();
  private DoubleArrayList high = new DoubleArrayList();
  private DoubleArrayList low = new DoubleArrayList();
  private double before;

  StarChanges(StarCentrality metric) {
    this.metric = metric;
  }

  /** Notes a star's sum before its change. Without that, {@link #after} gives the whole sum. */
  void before(Stars stars, int star) {
    before = metric.measure(stars, star);
  }

  void after(Stars stars, int star, int node) {
    double after = metric.measure(stars, star);
    if (after != before) {
      nodes.add(node);
      high.add(after - before);
      low.add(CompensatedSums.roundingOf(after, -before, after - before));
    }
    before = 0;
  }

  SumChanges drain() {
    SumChanges changes =
        new SumChanges(metric.sum(), nodes.toIntArray(), high.toDoubleArray(), low.toDoubleArray());
    nodes = new IntArrayList();
    high = new DoubleArrayList();
    low = new DoubleArrayList();
    return changes;
  }
}
