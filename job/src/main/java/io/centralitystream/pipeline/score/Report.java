package io.centralitystream.pipeline.score;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import io.centralitystream.metrics.Sum;
import io.centralitystream.metrics.kernel.SumChanges;
import io.centralitystream.pipeline.delta.Parcel;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Part of what one shard or partition tells one aggregator about a window. */
@Internal
public sealed interface Report permits Report.Changes, Outcome {
  CodecType<Parcel<Report>> PARCELS = Parcel.typeOf(new Form());

  /** Of the aggregator's own nodes. */
  record Changes(SumChanges sums) implements Report {}

  final class Form implements Codec<Report> {

    @Override
    public void write(Report report, DataOutputView out) throws IOException {
      out.writeBoolean(report instanceof Outcome);
      if (report instanceof Outcome outcome) {
        outcome.write(out);
      } else if (report instanceof Changes changes) {
        out.writeInt(changes.sums.sum().ordinal());
        Fields.writeInts(changes.sums.nodes(), out);
        Fields.writeDoubles(changes.sums.high(), out);
        Fields.writeDoubles(changes.sums.low(), out);
      }
    }

    @Override
    public Report read(DataInputView in, int version) throws IOException {
      return in.readBoolean()
          ? Outcome.read(in)
          : new Changes(
              new SumChanges(
                  Sum.of(in.readInt()),
                  Fields.readInts(in),
                  Fields.readDoubles(in),
                  Fields.readDoubles(in)));
    }
  }
}
