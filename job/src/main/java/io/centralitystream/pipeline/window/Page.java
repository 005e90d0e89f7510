package io.centralitystream.pipeline.window;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import io.centralitystream.pipeline.names.Buckets;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Some events of one bucket of edges, in segments that each belong to one window.
 *
 * <p>An event is its op, its time and its order as differences from the event before it in the
 * segment, its two names, its weight if weights count, and for a spell the time until its end.
 *
 * @param windows of each segment, ascending
 * @param counts the events in each segment
 * @param starts where each segment begins in {@code bytes}, and last where the final one ends
 * @param lateSegments how many of the first segments were moved to a later window
 */
@Internal
public record Page(
    int bucket, long[] windows, int[] counts, int[] starts, byte[] bytes, int lateSegments) {
  public static final CodecType<Page> TYPE = new CodecType<>(Page.class, new Form());

  /** The op of an addition that has an end. */
  static final int SPELL = 16;

  public int key() {
    return Buckets.keyOf(bucket);
  }

  /** Moves what belongs before the first open window into it. */
  Page notBefore(long openWindow) {
    long[] moved = windows.clone();
    int late = 0;
    while (late < moved.length && moved[late] < openWindow) {
      moved[late++] = openWindow;
    }
    return new Page(bucket, moved, counts, starts, bytes, late);
  }

  public static final class Form implements Codec<Page> {

    @Override
    public void write(Page value, DataOutputView out) throws IOException {
      out.writeByte(value.bucket());
      Fields.writeLongs(value.windows(), out);
      Fields.writeInts(value.counts(), out);
      Fields.writeInts(value.starts(), out);
      Fields.writeBytes(value.bytes(), out);
      out.writeInt(value.lateSegments());
    }

    @Override
    public Page read(DataInputView in, int version) throws IOException {
      return new Page(
          in.readByte(),
          Fields.readLongs(in),
          Fields.readInts(in),
          Fields.readInts(in),
          Fields.readBytes(in),
          in.readInt());
    }
  }
}
