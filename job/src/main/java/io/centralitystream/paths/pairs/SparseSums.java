package io.centralitystream.paths.pairs;

import io.centralitystream.graph.SparseNodeSet;
import io.centralitystream.paths.sums.CompensatedSums;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import org.apache.flink.annotation.Internal;

/** A window's changes of one sum. Draining them costs nothing for ids that were left alone. */
@Internal
public final class SparseSums {
  private final SparseNodeSet touched = new SparseNodeSet();
  private final DoubleDouble sum = new DoubleDouble();
  private double[] parts = {};

  public void reserve(int size) {
    parts = DoubleArrays.grow(parts, 2 * size);
  }

  public void add(int id, double term) {
    touched.add(id);
    sum.set(parts, id).add(term).store(parts, id);
  }

  void add(int id, int sign, DoubleDouble term) {
    touched.add(id);
    sum.set(parts, id).add(sign * term.high, sign * term.low).store(parts, id);
  }

  /** Empties the sums, and gives those whose terms have not cancelled. */
  public CompensatedSums.Drained drain() {
    int[] ids = touched.toArray();
    touched.clear();
    int count = 0;
    for (int id : ids) {
      ids[count] = id;
      count += parts[2 * id] == 0 ? 0 : 1;
    }
    double[] high = new double[count];
    double[] low = new double[count];
    for (int i = 0; i < count; i++) {
      high[i] = parts[2 * ids[i]];
      low[i] = parts[2 * ids[i] + 1];
      sum.set(0).store(parts, ids[i]);
    }
    return new CompensatedSums.Drained(Arrays.copyOf(ids, count), high, low);
  }
}
