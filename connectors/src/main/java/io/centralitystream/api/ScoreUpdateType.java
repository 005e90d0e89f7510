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

/** Lets Flink find the binary form of {@link ScoreUpdate} in users' own jobs. */
@Internal
public final class ScoreUpdateType extends TypeInfoFactory<ScoreUpdate> {
  public static final RecordType<ScoreUpdate> TYPE =
      new RecordType<>(ScoreUpdate.class, new Form());

  @Override
  public TypeInformation<ScoreUpdate> createTypeInfo(
      Type type, Map<String, TypeInformation<?>> parameters) {
    return TYPE;
  }

  public static final class Form implements Codec<ScoreUpdate> {
    @Override
    public void write(ScoreUpdate value, DataOutputView out) throws IOException {
      out.writeLong(value.windowEnd());
      Fields.writeString(value.node(), out);
      out.writeByte(value.metric().ordinal());
      out.writeDouble(value.value());
    }

    @Override
    public ScoreUpdate read(DataInputView in, int version) throws IOException {
      return new ScoreUpdate(
          in.readLong(), Fields.readString(in), Metric.values()[in.readByte()], in.readDouble());
    }
  }
}
