package io.centralitystream.paths.estimate;

import io.centralitystream.graph.NodeSet;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/**
 * The shortest paths of one sampled pair.
 *
 * @param scanned twice each node whose arcs out were scanned, and one more than twice each node
 *     whose arcs in were. No change of another arc can alter the paths.
 * @param users the nodes between the ends, and the complements of the edges' ids
 * @param shares of the paths, for each of those
 * @param steps the arcs that the search scanned
 * @param delta the number of the one after which they were searched
 */
record Routes(
    int source, int target, int[] scanned, int[] users, float[] shares, int steps, long delta) {
  /** The record, the headers of its arrays, and its ends in the race. */
  private static final int OVERHEAD = 128;

  boolean scannedAny(NodeSet marks) {
    for (int mark : scanned) {
      if (marks.contains(mark)) {
        return true;
      }
    }
    return false;
  }

  long bytes() {
    return OVERHEAD
        + (long) (Integer.BYTES + ScanIndex.BYTES) * scanned.length
        + (long) (Integer.BYTES + Float.BYTES) * users.length;
  }

  byte[] toBytes() {
    ByteBuffer out =
        ByteBuffer.allocate(Long.BYTES + Integer.BYTES * (5 + scanned.length + 2 * users.length));
    out.putLong(delta)
        .putInt(source)
        .putInt(target)
        .putInt(steps)
        .putInt(scanned.length)
        .putInt(users.length);
    IntStream.concat(IntStream.of(scanned), IntStream.of(users)).forEach(out::putInt);
    out.asFloatBuffer().put(shares);
    return out.array();
  }

  static Routes of(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    long delta = in.getLong();
    int source = in.getInt();
    int target = in.getInt();
    int steps = in.getInt();
    int[] scanned = new int[in.getInt()];
    int[] users = new int[in.getInt()];
    float[] shares = new float[users.length];
    in.asIntBuffer().get(scanned).get(users);
    in.position(bytes.length - Float.BYTES * shares.length).asFloatBuffer().get(shares);
    return new Routes(source, target, scanned, users, shares, steps, delta);
  }
}
