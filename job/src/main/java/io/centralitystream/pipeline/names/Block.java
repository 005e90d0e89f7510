package io.centralitystream.pipeline.names;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Some slots of a {@link NameTable} in keyed state. */
@Internal
public record Block(byte[] bytes) {
  public static final class Form implements Codec<Block> {

    @Override
    public void write(Block value, DataOutputView out) throws IOException {
      Fields.writeBytes(value.bytes(), out);
    }

    @Override
    public Block read(DataInputView in, int version) throws IOException {
      return new Block(Fields.readBytes(in));
    }
  }
}
