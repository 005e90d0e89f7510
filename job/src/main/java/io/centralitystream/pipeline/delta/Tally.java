package io.centralitystream.pipeline.delta;

import io.centralitystream.pipeline.runtime.Census;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.annotation.Internal;

/** What the subtasks count for a turn. An {@link Inbox} adds up all that it gets. */
@Internal
public final class Tally {
  /** Stored state refers to the order of these constants. */
  public enum Count {
    /** Of the graph. It is whole only in a turn that closes a window, as is the next. */
    NODES,
    EDGES,
    ADDED,
    REMOVED,
    REWEIGHTED,
    IGNORED_REMOVALS,
    REJECTED
  }

  private static final int COUNTS = Count.values().length;

  private final long[] counts = new long[COUNTS];
  private double lightest = Double.POSITIVE_INFINITY;
  private double heaviest;
  private Census census = Census.NONE;

  public long get(Count count) {
    return counts[count.ordinal()];
  }

  public long changedEdges() {
    return get(Count.ADDED) + get(Count.REMOVED) + get(Count.REWEIGHTED);
  }

  /** At most the graph's least weight; infinite without edges. */
  public double lightest() {
    return lightest;
  }

  public double heaviest() {
    return heaviest;
  }

  public Census census() {
    return census;
  }

  public Tally add(Count count, long more) {
    counts[count.ordinal()] += more;
    return this;
  }

  public Tally add(Census more) {
    census = census.plus(more);
    return this;
  }

  public Tally addWeights(double least, double most) {
    lightest = Math.min(lightest, least);
    heaviest = Math.max(heaviest, most);
    return this;
  }

  public Tally add(Tally other) {
    for (int i = 0; i < counts.length; i++) {
      counts[i] += other.counts[i];
    }
    return addWeights(other.lightest, other.heaviest).add(other.census);
  }

  public void write(DataOutput out) throws IOException {
    for (long count : counts) {
      out.writeLong(count);
    }
    out.writeDouble(lightest);
    out.writeDouble(heaviest);
    census.write(out);
  }

  public static Tally read(DataInput in) throws IOException {
    Tally tally = new Tally();
    for (int i = 0; i < tally.counts.length; i++) {
      tally.counts[i] = in.readLong();
    }
    return tally.addWeights(in.readDouble(), in.readDouble()).add(Census.read(in));
  }
}
