package io.centralitystream.pipeline.publish;

import io.centralitystream.codec.Codec;
import io.centralitystream.pipeline.delta.Delivery;
import io.centralitystream.pipeline.delta.Tally;
import io.centralitystream.pipeline.runtime.Turn;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * How far the sequencer has come.
 *
 * @param turn the last of a window
 * @param windowEnd of the last window that was written
 * @param windows how many were
 * @param ending whether the rows of a bounded input's end are among the results
 * @param finished whether its final scores have left
 * @param open what the pieces of a window that is not yet closed add up to
 * @param total of all turns; its removals and rejections correct the assembler's counts
 */
record Published(
    long turn,
    long windowEnd,
    long windows,
    boolean ending,
    boolean finished,
    Tally open,
    Tally total) {
  static final Published NOTHING = upTo(0, Long.MIN_VALUE, false);

  private static Published upTo(long number, long windowEnd, boolean finished) {
    long windows = finished ? number - 1 : number;
    return new Published(
        Turn.closing(windows), windowEnd, windows, finished, finished, new Tally(), new Tally());
  }

  /** After a turn of a window. */
  Published after(Delivery next) {
    boolean written = next.isLast() && next.isWritten();
    return new Published(
        next.turn(),
        written ? next.step().windowEnd() : windowEnd,
        written ? windows + 1 : windows,
        false,
        false,
        next.isLast() ? new Tally() : new Tally().add(open).add(next.tally()),
        new Tally()
            .add(Tally.Count.IGNORED_REMOVALS, sum(Tally.Count.IGNORED_REMOVALS, next))
            .add(Tally.Count.REJECTED, sum(Tally.Count.REJECTED, next)));
  }

  Published atEnd(boolean hasFinished) {
    return new Published(turn, windowEnd, windows, true, hasFinished, open, total);
  }

  private long sum(Tally.Count count, Delivery next) {
    return total.get(count) + next.tally().get(count);
  }

  public static final class Form implements Codec<Published> {

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(Published value, DataOutputView out) throws IOException {
      out.writeLong(value.turn);
      out.writeLong(value.windowEnd);
      out.writeLong(value.windows);
      out.writeBoolean(value.ending);
      out.writeBoolean(value.finished);
      value.open.write(out);
      value.total.write(out);
    }

    @Override
    public Published read(DataInputView in, int version) throws IOException {
      return version < 2
          ? upTo(in.readLong(), in.readLong(), in.readBoolean())
          : new Published(
              in.readLong(),
              in.readLong(),
              in.readLong(),
              in.readBoolean(),
              in.readBoolean(),
              Tally.read(in),
              Tally.read(in));
    }
  }
}
