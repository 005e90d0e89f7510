package io.centralitystream.pipeline.assemble;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * A block of the {@link EdgeTable} in keyed state.
 *
 * @param additions of each edge, as {@link Lifetimes} keeps them; empty without a TTL
 */
record EdgeBlock(
    int[] slots,
    int[] sources,
    int[] targets,
    double[] weights,
    byte[] buckets,
    long[][] additions) {

  /** The binary form. */
  public static final class Form implements Codec<EdgeBlock> {
    private static final long serialVersionUID = 1L;

    @Override
    public void write(EdgeBlock value, DataOutputView out) throws IOException {
      Fields.writeInts(value.slots(), out);
      Fields.writeInts(value.sources(), out);
      Fields.writeInts(value.targets(), out);
      Fields.writeDoubles(value.weights(), out);
      Fields.writeBytes(value.buckets(), out);
      out.writeInt(value.additions().length);
      for (long[] ofEdge : value.additions()) {
        Fields.writeLongs(ofEdge, out);
      }
    }

    @Override
    public EdgeBlock read(DataInputView in, int version) throws IOException {
      EdgeBlock block =
          new EdgeBlock(
              Fields.readInts(in),
              Fields.readInts(in),
              Fields.readInts(in),
              Fields.readDoubles(in),
              Fields.readBytes(in),
              new long[in.readInt()][]);
      for (int i = 0; i < block.additions().length; i++) {
        block.additions()[i] = Fields.readLongs(in);
      }
      return block;
    }
  }
}
