package io.centralitystream.api;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.Fields;
import io.centralitystream.codec.RecordType;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Map;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.typeinfo.TypeInfoFactory;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Lets Flink find the binary form of {@link EdgeEvent} in users' own jobs. */
@Internal
public final class EdgeEventType extends TypeInfoFactory<EdgeEvent> {
  public static final RecordType<EdgeEvent> TYPE = new RecordType<>(EdgeEvent.class, new Form());

  @Override
  public TypeInformation<EdgeEvent> createTypeInfo(
      Type type, Map<String, TypeInformation<?>> parameters) {
    return TYPE;
  }

  public static final class Form implements Codec<EdgeEvent> {
    @Override
    public void write(EdgeEvent value, DataOutputView out) throws IOException {
      out.writeByte(value.op().ordinal());
      Fields.writeString(value.source(), out);
      Fields.writeString(value.target(), out);
      out.writeDouble(value.weight());
      out.writeLong(value.timeMicros());
      out.writeLong(value.order());
    }

    @Override
    public EdgeEvent read(DataInputView in, int version) throws IOException {
      return new EdgeEvent(
          EdgeEvent.Op.values()[in.readByte()],
          Fields.readString(in),
          Fields.readString(in),
          in.readDouble(),
          in.readLong(),
          in.readLong());
    }
  }
}
