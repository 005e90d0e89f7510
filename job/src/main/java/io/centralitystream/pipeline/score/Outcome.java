package io.centralitystream.pipeline.score;

import io.centralitystream.codec.Fields;
import io.centralitystream.paths.PairAnswer;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What a sender says of a delta beside the changes of sums.
 *
 * @param ofPaths whether it is a shard, rather than a partition of the Laplacian
 * @param senders how many of its kind there are
 * @param replaces whether a shard's changes are whole sums
 * @param energy a partition's share of the Laplacian energy
 */
record Outcome(
    boolean ofPaths,
    int senders,
    boolean replaces,
    int sampleSize,
    double energy,
    Effort effort,
    List<PairAnswer> pairs) {

  Outcome withoutPairs() {
    return new Outcome(ofPaths, senders, replaces, sampleSize, energy, effort, List.of());
  }

  void write(DataOutput out) throws IOException {
    out.writeBoolean(ofPaths);
    out.writeInt(senders);
    out.writeBoolean(replaces);
    out.writeInt(sampleSize);
    out.writeDouble(energy);
    effort.write(out);
    writePairs(pairs, out);
  }

  static Outcome read(DataInput in) throws IOException {
    return new Outcome(
        in.readBoolean(),
        in.readInt(),
        in.readBoolean(),
        in.readInt(),
        in.readDouble(),
        Effort.read(in),
        readPairs(in));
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
