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

/** Lets Flink find the binary form of {@link EdgeScoreUpdate} in users' own jobs. */
@Internal
public final class EdgeScoreUpdateType extends TypeInfoFactory<EdgeScoreUpdate> {
  public static final RecordType<EdgeScoreUpdate> TYPE =
      new RecordType<>(EdgeScoreUpdate.class, new Form());

  @Override
  public TypeInformation<EdgeScoreUpdate> createTypeInfo(
      Type type, Map<String, TypeInformation<?>> parameters) {
    return TYPE;
  }

  public static final class Form implements Codec<EdgeScoreUpdate> {
    @Override
    public void write(EdgeScoreUpdate value, DataOutputView out) throws IOException {
      out.writeLong(value.windowEnd());
      Fields.writeString(value.source(), out);
      Fields.writeString(value.target(), out);
      out.writeByte(value.metric().ordinal());
      out.writeDouble(value.value());
    }

    @Override
    public EdgeScoreUpdate read(DataInputView in, int version) throws IOException {
      return new EdgeScoreUpdate(
          in.readLong(),
          Fields.readString(in),
          Fields.readString(in),
          Metric.values()[in.readByte()],
          in.readDouble());
    }
  }
}
