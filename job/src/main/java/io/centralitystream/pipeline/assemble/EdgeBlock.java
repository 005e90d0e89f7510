package io.centralitystream.pipeline.assemble;

import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.codec.Codec;
import io.centralitystream.codec.Fields;
import io.centralitystream.pipeline.window.LiveAdditions;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * A block of edges, as release 0.1.0 stored them.
 *
 * @param remainders what each summed weight rounds away; may be empty, for 0 each
 * @param additions of each edge, its {@link LiveAdditions#entries}, or where the latest weight wins
 *     its expiry; empty without a TTL
 */
record EdgeBlock(
    int[] slots,
    int[] sources,
    int[] targets,
    double[] weights,
    double[] remainders,
    byte[] buckets,
    long[][] additions) {

  /** The {@link LiveAdditions#entries} of the i-th edge. */
  long[] lifeOf(int i, Repeat repeat) {
    if (additions.length == 0) {
      return LiveAdditions.entry(
          LiveAdditions.NEVER, weights[i], remainders.length == 0 ? 0 : remainders[i]);
    }
    if (repeat == Repeat.REPLACE) {
      return LiveAdditions.entry(additions[i][0], weights[i], 0);
    }
    // Version 1 also kept the additions that can no longer decide the weight.
    LiveAdditions life = new LiveAdditions(repeat, LongArrays.EMPTY_ARRAY);
    for (int at = 0; at < additions[i].length; at += LiveAdditions.ENTRY) {
      life.add(repeat, additions[i][at], LiveAdditions.weightAt(additions[i], at).value());
    }
    return repeat == Repeat.SUM ? additions[i] : life.entries();
  }

  public static final class Form implements Codec<EdgeBlock> {

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(EdgeBlock value, DataOutputView out) throws IOException {
      Fields.writeInts(value.slots(), out);
      Fields.writeInts(value.sources(), out);
      Fields.writeInts(value.targets(), out);
      Fields.writeDoubles(value.weights(), out);
      Fields.writeDoubles(value.remainders(), out);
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
              version < 2 ? new double[0] : Fields.readDoubles(in),
              Fields.readBytes(in),
              new long[in.readInt()][]);
      for (int i = 0; i < block.additions().length; i++) {
        block.additions()[i] =
            version < 2 ? withRemainders(Fields.readLongs(in)) : Fields.readLongs(in);
      }
      return block;
    }

    /** Version 1 has only an expiry and a weight for each addition. */
    private static long[] withRemainders(long[] pairs) {
      long[] entries = new long[pairs.length / 2 * LiveAdditions.ENTRY];
      for (int i = 0; i < pairs.length / 2; i++) {
        System.arraycopy(pairs, 2 * i, entries, LiveAdditions.ENTRY * i, 2);
      }
      return entries;
    }
  }
}
