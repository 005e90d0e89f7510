package io.centralitystream.records;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * The new answer for a watched pair. The route is empty where the target cannot be reached.
 *
 * @param windowEnd in epoch milliseconds
 * @param paths the number of shortest paths
 * @param route one of them, with both of its ends
 */
@Internal
public record PathUpdate(
    long windowEnd, String source, String target, double distance, double paths, String[] route) {
  public static final CodecType<PathUpdate> TYPE = new CodecType<>(PathUpdate.class, new Form());

  public static final class Form implements Codec<PathUpdate> {

    @Override
    public void write(PathUpdate value, DataOutputView out) throws IOException {
      out.writeLong(value.windowEnd());
      Fields.writeString(value.source(), out);
      Fields.writeString(value.target(), out);
      out.writeDouble(value.distance());
      out.writeDouble(value.paths());
      Fields.writeStrings(value.route(), out);
    }

    @Override
    public PathUpdate read(DataInputView in, int version) throws IOException {
      return new PathUpdate(
          in.readLong(),
          Fields.readString(in),
          Fields.readString(in),
          in.readDouble(),
          in.readDouble(),
          Fields.readStrings(in));
    }
  }
}
