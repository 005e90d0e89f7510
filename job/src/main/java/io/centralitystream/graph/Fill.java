package io.centralitystream.graph;

import java.util.Arrays;
import org.apache.flink.annotation.Internal;

/** Arrays that hold one value throughout. */
@Internal
public final class Fill {
  private static final int FIRST_RUN = 16;

  private Fill() {}

  public static int[] ints(int count, int value) {
    int[] values = new int[count];
    Arrays.fill(values, value);
    return values;
  }

  public static double[] doubles(int count, double value) {
    double[] values = new double[count];
    Arrays.fill(values, value);
    return values;
  }

  public static void first(byte[] values, int count, byte value) {
    Arrays.fill(values, 0, Math.min(count, FIRST_RUN), value);
    repeat(values, count);
  }

  public static void first(long[] values, int count, long value) {
    Arrays.fill(values, 0, Math.min(count, FIRST_RUN), value);
    repeat(values, count);
  }

  public static void first(double[] values, int count, double value) {
    Arrays.fill(values, 0, Math.min(count, FIRST_RUN), value);
    repeat(values, count);
  }

  /**
   * Copies ever longer runs. That uses wide stores whether or not the JIT vectorizes loops, which
   * {@link Arrays#fill} depends on.
   */
  private static void repeat(Object values, int count) {
    for (int filled = FIRST_RUN; filled < count; filled += Math.min(filled, count - filled)) {
      System.arraycopy(values, 0, values, filled, Math.min(filled, count - filled));
    }
  }
}
