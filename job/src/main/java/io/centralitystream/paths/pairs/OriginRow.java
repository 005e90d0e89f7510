package io.centralitystream.paths.pairs;

import io.centralitystream.graph.LengthChanges;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/**
 * What a search from one origin of the demand found: a lower bound on the distance of every node,
 * which is exact on the routes of its trips. The bounds stay valid until a change {@linkplain
 * #isAffectedBy affects} the row, so a change away from the routes costs no search.
 *
 * @param bytes the bound of the nodes that were not settled, and then for the others by id: the id,
 *     whether it is on a route, and the distance
 */
record OriginRow(byte[] bytes) {
  private static final int ENTRY = Integer.BYTES + 1 + Double.BYTES;
  private static final int ON_ROUTE = Integer.BYTES;
  private static final int DISTANCE = ON_ROUTE + 1;

  /** A road that is opened again must not look shorter than it was for rounding alone. */
  private static final double ROUNDING = 1e-14;

  /** Reads the row off a ball that has just searched for the destinations. */
  static OriginRow of(Ball ball, int[] destinations) {
    boolean[] onRoute = ball.before(destinations);
    int[] nodes =
        IntStream.range(0, ball.size()).map(ball::nearest).map(ball::node).sorted().toArray();
    ByteBuffer row = ByteBuffer.allocate(Double.BYTES + ENTRY * nodes.length);
    boolean foundAll =
        IntStream.of(destinations).allMatch(node -> ball.slotOf(node) != Ball.UNSEEN);
    row.putDouble(foundAll ? ball.distance(ball.nearest(ball.size() - 1)) : ball.horizon());
    for (int node : nodes) {
      int slot = ball.slotOf(node);
      row.putInt(node).put((byte) (onRoute[slot] ? 1 : 0)).putDouble(ball.distance(slot));
    }
    return new OriginRow(row.array());
  }

  /** Whether a change may alter the routes or the bounds. Routes within {@code slack} may tie. */
  boolean isAffectedBy(LengthChanges changes, boolean directed, double slack) {
    for (int i = 0; i < changes.size(); i++) {
      double length = changes.shorterLength(i);
      int source = changes.sources()[i];
      int target = changes.targets()[i];
      if (isAffected(source, target, length, slack)
          || (!directed && isAffected(target, source, length, slack))) {
        return true;
      }
    }
    return false;
  }

  /** An arc must be a shortest way to a node on a route, or break the bound of another. */
  private boolean isAffected(int tail, int head, double length, double slack) {
    ByteBuffer row = ByteBuffer.wrap(bytes);
    int from = find(row, tail);
    if (from < 0) {
      return false;
    }
    int to = find(row, head);
    double offer = row.getDouble(from + DISTANCE) + length;
    double bound = row.getDouble(to < 0 ? 0 : to + DISTANCE);
    return to >= 0 && row.get(to + ON_ROUTE) == 1
        ? offer <= bound + slack
        : offer < bound * (1 - ROUNDING);
  }

  /** The offset of a node's entry, or -1. */
  private static int find(ByteBuffer row, int node) {
    int low = 0;
    int high = (row.capacity() - Double.BYTES) / ENTRY - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int found = row.getInt(Double.BYTES + middle * ENTRY);
      if (found == node) {
        return Double.BYTES + middle * ENTRY;
      }
      low = found < node ? middle + 1 : low;
      high = found > node ? middle - 1 : high;
    }
    return -1;
  }
}
