package io.centralitystream.records;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * A record that could not be read.
 *
 * @param origin its place, such as a file and line, or a topic, partition and offset
 */
@Internal
public record Rejected(String origin, String reason, String record) {
  public static final CodecType<Rejected> TYPE = new CodecType<>(Rejected.class, new Form());

  public static final class Form implements Codec<Rejected> {

    @Override
    public void write(Rejected value, DataOutputView out) throws IOException {
      Fields.writeString(value.origin(), out);
      Fields.writeString(value.reason(), out);
      Fields.writeString(value.record(), out);
    }

    @Override
    public Rejected read(DataInputView in, int version) throws IOException {
      return new Rejected(Fields.readString(in), Fields.readString(in), Fields.readString(in));
    }
  }
}
