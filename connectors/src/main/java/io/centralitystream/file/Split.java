package io.centralitystream.file;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.Fields;
import io.centralitystream.format.EventReader;
import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** What a reader holds in a checkpoint. */
sealed interface Split extends SourceSplit, Serializable {

  /** What a file is to its snapshot. The names are stored. */
  enum Part {
    FIRST,
    FURTHER,
    /** It came after a later snapshot, or has no time. */
    LEFT_OUT
  }

  /**
   * A whole file, and the number of its records already emitted. Unlike a byte offset, a count also
   * works in a compressed file.
   */
  record OfFile(StoredFile file, int index, long timeMicros, long recordsDone, Part part)
      implements Split {
    OfFile(StoredFile file, int index, long timeMicros, long recordsDone) {
      this(file, index, timeMicros, recordsDone, Part.FIRST);
    }

    OfFile after(long records) {
      return new OfFile(file, index, timeMicros, records, part);
    }

    OfFile as(long snapshotMicros, Part ofSnapshot) {
      return new OfFile(file, index, snapshotMicros, recordsDone, ofSnapshot);
    }

    EventReader.Place place() {
      return new EventReader.Place(index, timeMicros, part == Part.FURTHER);
    }

    @Override
    public String splitId() {
      return "file-" + index;
    }
  }

  /** The state of a {@link WatchClock}, stored as a split so that it survives between files. */
  record OfClock(long latestMillis, long watermark) implements Split {
    OfClock max(OfClock other) {
      return new OfClock(
          Math.max(latestMillis, other.latestMillis), Math.max(watermark, other.watermark));
    }

    @Override
    public String splitId() {
      return "clock";
    }
  }

  /** The stored form. */
  final class Form implements Codec<Split> {

    /** Version 2 adds a file's folders and its part in a snapshot. */
    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(Split value, DataOutputView out) throws IOException {
      out.writeBoolean(value instanceof OfFile);
      if (value instanceof OfFile split) {
        Fields.writeString(split.file.name(), out);
        Fields.writeString(split.file.path(), out);
        out.writeLong(split.file.bytes());
        out.writeLong(split.file.modifiedMillis());
        out.writeInt(split.index);
        out.writeLong(split.timeMicros);
        out.writeLong(split.recordsDone);
        Fields.writeString(split.file.folders(), out);
        Fields.writeString(split.part.name(), out);
      } else if (value instanceof OfClock clock) {
        out.writeLong(clock.latestMillis);
        out.writeLong(clock.watermark);
      }
    }

    @Override
    public Split read(DataInputView in, int version) throws IOException {
      if (!in.readBoolean()) {
        return new OfClock(in.readLong(), in.readLong());
      }
      String name = Fields.readString(in);
      String path = Fields.readString(in);
      long bytes = in.readLong();
      long modifiedMillis = in.readLong();
      int index = in.readInt();
      long timeMicros = in.readLong();
      long recordsDone = in.readLong();
      String folders = version < 2 ? "" : Fields.readString(in);
      Part part = version < 2 ? Part.FIRST : Part.valueOf(Fields.readString(in));
      return new OfFile(
          new StoredFile(name, path, bytes, modifiedMillis, folders),
          index,
          timeMicros,
          recordsDone,
          part);
    }
  }
}
