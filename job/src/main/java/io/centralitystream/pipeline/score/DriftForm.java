package io.centralitystream.pipeline.score;

import io.centralitystream.codec.Codec;
import io.centralitystream.paths.repair.Drift;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** The binary form of an entry in a shard's {@link DriftHistory}. */
@Internal
public final class DriftForm implements Codec<DriftHistory.Entry> {

  @Override
  public int version() {
    return 2;
  }

  @Override
  public void write(DriftHistory.Entry value, DataOutputView out) throws IOException {
    out.writeLong(value.number());
    out.writeDouble(value.drift().farness());
    out.writeDouble(value.drift().harmonic());
    out.writeDouble(value.drift().dependencies());
    out.writeDouble(value.drift().margin());
  }

  /** Version 1 holds for any delta. Its job did not notice near ties, so its sums are in doubt. */
  @Override
  public DriftHistory.Entry read(DataInputView in, int version) throws IOException {
    return new DriftHistory.Entry(
        version < 2 ? Long.MAX_VALUE : in.readLong(),
        new Drift(
            in.readDouble(), in.readDouble(), in.readDouble(), version < 2 ? 0 : in.readDouble()));
  }
}
