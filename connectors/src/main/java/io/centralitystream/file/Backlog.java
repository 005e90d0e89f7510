package io.centralitystream.file;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * What the enumerator holds in a checkpoint.
 *
 * @param waiting the files that no reader has been given
 * @param taken the paths in a watched folder that must not be read again, with their sizes then
 * @param nextIndex the index that the next new file gets
 * @param snapshotMicros the time of the latest snapshot in a watched folder
 */
record Backlog(
    List<Split.OfFile> waiting, Map<String, Long> taken, int nextIndex, long snapshotMicros) {
  /** The size of a file that an earlier release took. */
  static final long UNKNOWN_SIZE = -1;

  Backlog(List<Split.OfFile> waiting) {
    this(waiting, Map.of(), 0, Long.MIN_VALUE);
  }

  /** The stored form. */
  static final class Form implements Codec<Backlog> {

    private static final Codec<Split> SPLIT = new Split.Form();

    /** Version 2 adds the latest snapshot's time, and version 3 the sizes. */
    @Override
    public int version() {
      return 3;
    }

    @Override
    public void write(Backlog value, DataOutputView out) throws IOException {
      Fields.writeAll(SPLIT, value.waiting, out);
      Fields.writeStrings(value.taken.keySet().toArray(String[]::new), out);
      for (long size : value.taken.values()) {
        out.writeLong(size);
      }
      out.writeInt(value.nextIndex);
      out.writeLong(value.snapshotMicros);
    }

    @Override
    public Backlog read(DataInputView in, int version) throws IOException {
      List<Split.OfFile> waiting =
          Fields.readAll(SPLIT, in).stream().map(Split.OfFile.class::cast).toList();
      Map<String, Long> taken = new HashMap<>();
      for (String path : Fields.readStrings(in)) {
        taken.put(path, version < 3 ? UNKNOWN_SIZE : in.readLong());
      }
      return new Backlog(
          waiting, taken, in.readInt(), version < 2 ? Long.MIN_VALUE : in.readLong());
    }
  }
}
