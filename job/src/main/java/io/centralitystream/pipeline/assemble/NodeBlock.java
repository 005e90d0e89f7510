package io.centralitystream.pipeline.assemble;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** A block of nodes, as release 0.1.0 stored them. */
record NodeBlock(int[] ids, String[] names) {

  public static final class Form implements Codec<NodeBlock> {

    @Override
    public void write(NodeBlock value, DataOutputView out) throws IOException {
      Fields.writeInts(value.ids(), out);
      Fields.writeStrings(value.names(), out);
    }

    @Override
    public NodeBlock read(DataInputView in, int version) throws IOException {
      return new NodeBlock(Fields.readInts(in), Fields.readStrings(in));
    }
  }
}
