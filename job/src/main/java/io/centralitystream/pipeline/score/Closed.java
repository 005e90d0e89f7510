package io.centralitystream.pipeline.score;

import io.centralitystream.codec.Codec;
import io.centralitystream.metrics.GraphTotals;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** The last delta that the aggregators have closed, and the graph's totals after it. */
record Closed(long number, GraphTotals totals) {
  static final Closed NOTHING = new Closed(0, new GraphTotals(0, 0, 0));

  public static final class Form implements Codec<Closed> {

    @Override
    public int version() {
      return 3;
    }

    @Override
    public void write(Closed value, DataOutputView out) throws IOException {
      out.writeLong(value.number());
      out.writeInt(value.totals().nodes());
      out.writeInt(value.totals().sampleSize());
      out.writeDouble(value.totals().energy());
      out.writeDouble(value.totals().visits());
      out.writeInt(value.totals().pairs());
    }

    @Override
    public Closed read(DataInputView in, int version) throws IOException {
      return new Closed(
          in.readLong(),
          new GraphTotals(
              in.readInt(),
              in.readInt(),
              in.readDouble(),
              version < 2 ? 0 : in.readDouble(),
              version < 3 ? 0 : in.readInt()));
    }
  }
}
