package io.centralitystream.pipeline.assemble;

import io.centralitystream.codec.Codec;
import io.centralitystream.pipeline.delta.KernelSet;
import io.centralitystream.pipeline.window.EventCounts;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * How far the assembler has come.
 *
 * @param number of its last step
 * @param ended whether that step was the end of a bounded input
 * @param ttlShift by how much restores have made the TTL longer than the job's first
 * @param outdated the kernels whose sums are of other options, and that no step is to recompute yet
 */
record Position(
    long number,
    long windowEnd,
    boolean ended,
    EventCounts counts,
    long ttlShift,
    KernelSet outdated) {
  static final Position START =
      new Position(0, Long.MIN_VALUE, false, EventCounts.NONE, 0, KernelSet.NONE);

  /** After a window, which recomputes what is outdated. */
  Position next(long end, EventCounts more) {
    return new Position(number + 1, end, false, counts.plus(more), ttlShift, KernelSet.NONE);
  }

  Position at(long step, boolean isEnd) {
    return new Position(step, windowEnd, isEnd, counts, ttlShift, outdated);
  }

  Position with(long shift, KernelSet kernels) {
    return new Position(number, windowEnd, ended, counts, shift, kernels);
  }

  public static final class Form implements Codec<Position> {

    @Override
    public int version() {
      return 3;
    }

    @Override
    public void write(Position value, DataOutputView out) throws IOException {
      out.writeLong(value.number());
      out.writeLong(value.windowEnd());
      out.writeBoolean(value.ended());
      value.counts().write(out);
      out.writeLong(value.ttlShift());
      out.writeByte(value.outdated().bits());
    }

    @Override
    public Position read(DataInputView in, int version) throws IOException {
      return new Position(
          in.readLong(),
          in.readLong(),
          in.readBoolean(),
          EventCounts.read(in, version),
          version < 3 ? 0 : in.readLong(),
          version < 3 ? KernelSet.NONE : new KernelSet(in.readByte()));
    }
  }
}
