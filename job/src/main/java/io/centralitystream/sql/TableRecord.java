package io.centralitystream.sql;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEventType;
import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** A row of the table of edges, on its way to becoming an event. */
@Internal
public sealed interface TableRecord {
  CodecType<TableRecord> TYPE = new CodecType<>(TableRecord.class, new Form());

  /**
   * A row that comes or goes.
   *
   * @param event the row's values. Its order is the row's number, once the clock has given it one.
   * @param identity a hash of the columns that tell it from other rows of its pair
   * @param changeMillis an estimate of when it went, for a retraction that has its row's old time
   * @param openMillis the start of the first window that was open when it passed the clock
   */
  record RowChange(
      boolean retraction, EdgeEvent event, long identity, long changeMillis, long openMillis)
      implements TableRecord {

    RowChange changedAt(long millis) {
      return new RowChange(retraction, event, identity, millis, openMillis);
    }

    RowChange numbered(long number, long open) {
      return new RowChange(retraction, event.withOrder(number), identity, changeMillis, open);
    }

    /** The latest time at which it may take effect. */
    long latestMillis() {
      return Math.max(event.timeMillis(), changeMillis);
    }
  }

  /** A row that is no edge. */
  record BadRow(String reason, String text) implements TableRecord {}

  final class Form implements Codec<TableRecord> {
    private static final Codec<EdgeEvent> EVENT = new EdgeEventType.Form();

    @Override
    public void write(TableRecord value, DataOutputView out) throws IOException {
      out.writeBoolean(value instanceof RowChange);
      if (value instanceof RowChange change) {
        out.writeBoolean(change.retraction());
        EVENT.write(change.event(), out);
        out.writeLong(change.identity());
        out.writeLong(change.changeMillis());
        out.writeLong(change.openMillis());
      } else if (value instanceof BadRow bad) {
        Fields.writeString(bad.reason(), out);
        Fields.writeString(bad.text(), out);
      }
    }

    @Override
    public TableRecord read(DataInputView in, int version) throws IOException {
      return in.readBoolean()
          ? new RowChange(
              in.readBoolean(), EVENT.read(in, 1), in.readLong(), in.readLong(), in.readLong())
          : new BadRow(Fields.readString(in), Fields.readString(in));
    }
  }
}
