package io.centralitystream.pipeline.score;

import io.centralitystream.codec.Fields;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.kernel.KernelReport;
import io.centralitystream.paths.PairAnswer;
import io.centralitystream.paths.estimate.PairSample;
import io.centralitystream.paths.sums.Extent;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * What a sender says of a window.
 *
 * @param sums on the way to an aggregator it has no changes, since those travel in pieces
 */
record Outcome(KernelReport sums, Effort effort, BitSet affected, List<PairAnswer> pairs)
    implements Report {
  Outcome(KernelReport sums, String strategy, long nanos) {
    this(sums, new Effort(strategy, 0, nanos), new BitSet(), List.of());
  }

  /**
   * Only the first aggregator gets the affected sources and the pairs, which are not split by node.
   */
  Outcome withoutChanges(boolean first) {
    return new Outcome(
        sums.withChanges(List.of()),
        effort,
        first ? affected : new BitSet(),
        first ? pairs : List.of());
  }

  /** Roughly, and without the changes. */
  int bytes() {
    return affected.length() / Byte.SIZE + bytesOf(pairs);
  }

  static int bytesOf(List<PairAnswer> pairs) {
    int bytes = 64;
    for (PairAnswer answer : pairs) {
      bytes += 32 * (1 + answer.route().size());
    }
    return bytes;
  }

  void write(DataOutput out) throws IOException {
    out.writeByte(sums.kernel().ordinal());
    out.writeByte(sums.extent().ordinal());
    out.writeInt(sums.sampleSize());
    out.writeDouble(sums.total());
    out.writeLong(sums.decisions());
    out.writeInt(sums.pairs().pairs());
    out.writeBoolean(sums.pairs().replaces());
    effort.write(out);
    Fields.writeLongs(affected.toLongArray(), out);
    writePairs(pairs, out);
  }

  static Outcome read(DataInput in) throws IOException {
    KernelReport sums =
        new KernelReport(
            Kernel.values()[in.readByte()],
            Extent.values()[in.readByte()],
            List.of(),
            in.readInt(),
            in.readDouble(),
            in.readLong(),
            new PairSample.Status(in.readInt(), in.readBoolean()));
    return new Outcome(sums, Effort.read(in), BitSet.valueOf(Fields.readLongs(in)), readPairs(in));
  }

  static void writePairs(List<PairAnswer> pairs, DataOutput out) throws IOException {
    out.writeInt(pairs.size());
    for (PairAnswer answer : pairs) {
      out.writeInt(answer.pair());
      out.writeDouble(answer.distance());
      out.writeDouble(answer.paths());
      Fields.writeStrings(answer.route().toArray(String[]::new), out);
    }
  }

  static List<PairAnswer> readPairs(DataInput in) throws IOException {
    List<PairAnswer> pairs = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      pairs.add(
          new PairAnswer(
              in.readInt(), in.readDouble(), in.readDouble(), List.of(Fields.readStrings(in))));
    }
    return pairs;
  }
}
