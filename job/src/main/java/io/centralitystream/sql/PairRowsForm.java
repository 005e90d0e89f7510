package io.centralitystream.sql;

import io.centralitystream.codec.Codec;
import io.centralitystream.sql.PairRows.Life;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** The binary form of {@link PairRows}. */
@Internal
public final class PairRowsForm implements Codec<PairRows> {

  @Override
  public void write(PairRows value, DataOutputView out) throws IOException {
    out.writeInt(value.rows().size());
    for (Life row : value.rows()) {
      out.writeLong(row.identity());
      out.writeDouble(row.weight());
      out.writeLong(row.timeMicros());
      out.writeLong(row.number());
      out.writeLong(row.from());
      out.writeLong(row.until());
    }
    out.writeDouble(value.weight());
  }

  @Override
  public PairRows read(DataInputView in, int version) throws IOException {
    List<Life> rows = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      rows.add(
          new Life(
              in.readLong(),
              in.readDouble(),
              in.readLong(),
              in.readLong(),
              in.readLong(),
              in.readLong()));
    }
    return new PairRows(rows, in.readDouble());
  }
}
