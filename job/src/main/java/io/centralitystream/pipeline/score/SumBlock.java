package io.centralitystream.pipeline.score;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * The live nodes of one block in keyed state.
 *
 * @param sums the ordinals of the sums that are kept
 * @param values for each node, the high and low part of each sum, then the score last forwarded for
 *     each metric
 */
record SumBlock(int[] sums, int[] nodes, double[] values) {

  public static final class Form implements Codec<SumBlock> {

    @Override
    public void write(SumBlock value, DataOutputView out) throws IOException {
      Fields.writeInts(value.sums(), out);
      Fields.writeInts(value.nodes(), out);
      Fields.writeDoubles(value.values(), out);
    }

    @Override
    public SumBlock read(DataInputView in, int version) throws IOException {
      return new SumBlock(Fields.readInts(in), Fields.readInts(in), Fields.readDoubles(in));
    }
  }
}
