package io.centralitystream.file;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.records.EventStreams.EndingEvent;
import io.centralitystream.records.Rejected;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** The events and rejections of consecutive records. Batches spread Flink's cost per record. */
record EventBatch(List<EndingEvent> events, List<Rejected> rejected) {
  static final CodecType<EventBatch> TYPE = new CodecType<>(EventBatch.class, new Form());

  /** The binary form, needed only where operators are not chained. */
  public static final class Form implements Codec<EventBatch> {
    private static final Codec<EndingEvent> EVENT = new EndingEvent.Form();
    private static final Codec<Rejected> REJECTED = new Rejected.Form();

    @Override
    public void write(EventBatch value, DataOutputView out) throws IOException {
      writeAll(value.events, EVENT, out);
      writeAll(value.rejected, REJECTED, out);
    }

    @Override
    public EventBatch read(DataInputView in, int version) throws IOException {
      return new EventBatch(readAll(EVENT, in), readAll(REJECTED, in));
    }

    private static <T> void writeAll(List<T> values, Codec<T> codec, DataOutputView out)
        throws IOException {
      out.writeInt(codec.version());
      out.writeInt(values.size());
      for (T value : values) {
        codec.write(value, out);
      }
    }

    private static <T> List<T> readAll(Codec<T> codec, DataInputView in) throws IOException {
      int version = in.readInt();
      List<T> values = new ArrayList<>();
      for (int count = in.readInt(); count > 0; count--) {
        values.add(codec.read(in, version));
      }
      return values;
    }
  }
}
