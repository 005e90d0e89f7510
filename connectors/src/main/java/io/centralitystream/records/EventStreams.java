package io.centralitystream.records;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEventType;
import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * What a source gives the job.
 *
 * @param stream of {@link EdgeEvent} or {@link EndingEvent}, with watermarks in epoch milliseconds;
 *     a bounded source needs only its last one
 * @param once whether the source has no end, but turns idle when it has read what is there now
 */
@Internal
public record EventStreams(DataStream<?> stream, DataStream<Rejected> rejected, boolean once) {
  public EventStreams(DataStream<?> stream, DataStream<Rejected> rejected) {
    this(stream, rejected, false);
  }

  /** For those that cannot take spells. */
  @SuppressWarnings("unchecked")
  public DataStream<EdgeEvent> events() {
    if (stream.getType().equals(EndingEvent.TYPE)) {
      throw new BadInputException(
          "edges with an end cannot be read here; write each end as a row with the op remove");
    }
    return (DataStream<EdgeEvent>) stream;
  }

  /** The source's rejected records, and those of a later stage. */
  @SuppressWarnings("unchecked")
  public DataStream<Rejected> rejectedAnd(DataStream<Rejected> more) {
    return rejected.union(more);
  }

  /**
   * An event that may be a spell: an addition that counts in the windows that end by its own end.
   *
   * @param endMillis {@link #NEVER} for any other event
   */
  public record EndingEvent(EdgeEvent event, long endMillis) {
    public static final long NEVER = Long.MAX_VALUE;
    public static final CodecType<EndingEvent> TYPE =
        new CodecType<>(EndingEvent.class, new Form());

    /** The binary form, needed only where operators are not chained. */
    public static final class Form implements Codec<EndingEvent> {
      private static final Codec<EdgeEvent> EVENT = new EdgeEventType.Form();

      @Override
      public void write(EndingEvent value, DataOutputView out) throws IOException {
        EVENT.write(value.event, out);
        out.writeLong(value.endMillis);
      }

      @Override
      public EndingEvent read(DataInputView in, int version) throws IOException {
        return new EndingEvent(EVENT.read(in, EVENT.version()), in.readLong());
      }
    }
  }
}
