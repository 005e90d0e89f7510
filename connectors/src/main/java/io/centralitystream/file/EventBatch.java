package io.centralitystream.file;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import io.centralitystream.records.EventStreams.EndingEvent;
import io.centralitystream.records.Rejected;
import java.io.IOException;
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
      Fields.writeAll(EVENT, value.events, out);
      Fields.writeAll(REJECTED, value.rejected, out);
    }

    @Override
    public EventBatch read(DataInputView in, int version) throws IOException {
      return new EventBatch(Fields.readAll(EVENT, in), Fields.readAll(REJECTED, in));
    }
  }
}
