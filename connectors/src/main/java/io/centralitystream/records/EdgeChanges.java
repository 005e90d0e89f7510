package io.centralitystream.records;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Some of one window's edge changes. A weight of NaN means that the edge is gone.
 *
 * @param windowEnd in epoch milliseconds
 */
@Internal
public record EdgeChanges(
    long windowEnd, String[] sources, String[] targets, double[] weights, Occasion occasion)
    implements Occasion.Marked {
  public static final CodecType<EdgeChanges> TYPE = new CodecType<>(EdgeChanges.class, new Form());

  public EdgeChanges(long windowEnd, String[] sources, String[] targets, double[] weights) {
    this(windowEnd, sources, targets, weights, Occasion.WINDOW);
  }

  /** The start or the end of the edges' restatement. */
  public static EdgeChanges mark(long windowEnd, Occasion mark) {
    return new EdgeChanges(windowEnd, new String[0], new String[0], new double[0], mark);
  }

  public static final class Form implements Codec<EdgeChanges> {

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(EdgeChanges value, DataOutputView out) throws IOException {
      out.writeLong(value.windowEnd());
      Fields.writeStrings(value.sources(), out);
      Fields.writeStrings(value.targets(), out);
      Fields.writeDoubles(value.weights(), out);
      out.writeByte(value.occasion().ordinal());
    }

    @Override
    public EdgeChanges read(DataInputView in, int version) throws IOException {
      return new EdgeChanges(
          in.readLong(),
          Fields.readStrings(in),
          Fields.readStrings(in),
          Fields.readDoubles(in),
          version < 2 ? Occasion.WINDOW : Occasion.values()[in.readByte()]);
    }
  }
}
