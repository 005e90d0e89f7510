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

/** Lets Flink find the binary form of {@link MeasureUpdate} in users' own jobs. */
@Internal
public final class MeasureUpdateType extends TypeInfoFactory<MeasureUpdate> {
  public static final RecordType<MeasureUpdate> TYPE =
      new RecordType<>(MeasureUpdate.class, new Form());

  @Override
  public TypeInformation<MeasureUpdate> createTypeInfo(
      Type type, Map<String, TypeInformation<?>> parameters) {
    return TYPE;
  }

  public static final class Form implements Codec<MeasureUpdate> {
    @Override
    public void write(MeasureUpdate value, DataOutputView out) throws IOException {
      out.writeLong(value.windowEnd());
      Fields.writeString(value.node(), out);
      Fields.writeString(value.target(), out);
      out.writeByte(value.metric().ordinal());
      Fields.writeString(value.radius(), out);
      out.writeDouble(value.value());
    }

    @Override
    public MeasureUpdate read(DataInputView in, int version) throws IOException {
      return new MeasureUpdate(
          in.readLong(),
          Fields.readString(in),
          Fields.readString(in),
          Metric.values()[in.readByte()],
          Fields.readString(in),
          in.readDouble());
    }
  }
}
