package io.centralitystream.kafka;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEventType;
import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import io.centralitystream.format.FieldUse;
import io.centralitystream.records.Rejected;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * A record of the topic or the base graph, with its place: an event, a rejection, or neither.
 *
 * @param resumesAt negative for a record. Otherwise the message reports a gap: {@code offset} was
 *     to be read next but is gone, and reading resumes at this offset.
 * @param use if not null, the message is no record, but says how the one at this place was read
 */
@Internal
public record Message(
    int partition,
    long offset,
    @Nullable EdgeEvent event,
    @Nullable Rejected rejected,
    long resumesAt,
    @Nullable FieldUse use) {
  static final CodecType<Message> TYPE = new CodecType<>(Message.class, new Form());

  /** The partition of the base graph, whose last message has no event. */
  static final int BASE = -1;

  /**
   * Marks a gap in the binary form, ahead of the partition. A new form version would not do, since
   * unaligned checkpoints store in-flight messages without one.
   */
  private static final int GAP = -2;

  /** Marks a {@link #use} in the same way. */
  private static final int USE = -3;

  Message(int partition, long offset, @Nullable EdgeEvent event, @Nullable Rejected rejected) {
    this(partition, offset, event, rejected, -1, null);
  }

  static Message gap(int partition, long wanted, long resumesAt) {
    return new Message(partition, wanted, null, null, resumesAt, null);
  }

  static Message news(int partition, long offset, FieldUse use) {
    return new Message(partition, offset, null, null, -1, use);
  }

  boolean isGap() {
    return resumesAt >= 0;
  }

  public static final class Form implements Codec<Message> {
    private static final Codec<EdgeEvent> EVENT = new EdgeEventType.Form();
    private static final Codec<Rejected> REJECTED = new Rejected.Form();

    @Override
    public void write(Message value, DataOutputView out) throws IOException {
      if (value.isGap()) {
        out.writeInt(GAP);
        out.writeLong(value.resumesAt);
      } else if (value.use != null) {
        out.writeInt(USE);
        writeUse(value.use, out);
      }
      out.writeInt(value.partition);
      out.writeLong(value.offset);
      Fields.writeOptional(EVENT, value.event, out);
      Fields.writeOptional(REJECTED, value.rejected, out);
    }

    @Override
    public Message read(DataInputView in, int version) throws IOException {
      int first = in.readInt();
      long resumesAt = first == GAP ? in.readLong() : -1;
      FieldUse use = first == USE ? readUse(in) : null;
      int partition = first == GAP || first == USE ? in.readInt() : first;
      return new Message(
          partition,
          in.readLong(),
          Fields.readOptional(EVENT, in),
          Fields.readOptional(REJECTED, in),
          resumesAt,
          use);
    }

    private static void writeUse(FieldUse use, DataOutputView out) throws IOException {
      out.writeInt(use.labels().size());
      for (Map.Entry<String, String> label : use.labels().entrySet()) {
        Fields.writeString(label.getKey(), out);
        Fields.writeString(label.getValue(), out);
      }
      Fields.writeString(use.names(), out);
      Fields.writeString(use.remark(), out);
    }

    private static FieldUse readUse(DataInputView in) throws IOException {
      Map<String, String> labels = new HashMap<>();
      for (int left = in.readInt(); left > 0; left--) {
        labels.put(Fields.readString(in), Fields.readString(in));
      }
      return new FieldUse(labels, Fields.readString(in), Fields.readString(in));
    }
  }
}
