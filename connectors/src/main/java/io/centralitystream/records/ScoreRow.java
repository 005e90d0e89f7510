package io.centralitystream.records;

import io.centralitystream.api.Measure;
import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * One score of a node or of an edge, for the outputs that keep a record for each.
 *
 * @param windowEnd in epoch milliseconds
 * @param ids the node, or the edge's source and target
 * @param value NaN if the node or edge is gone
 */
@Internal
public record ScoreRow(long windowEnd, List<String> ids, Measure metric, double value) {
  public static final CodecType<ScoreRow> TYPE = new CodecType<>(ScoreRow.class, new Form());

  /** What outputs call the {@link #ids}. */
  public static List<String> idNames(boolean ofEdges) {
    return ofEdges ? List.of("source", "target") : List.of("node");
  }

  /** What a later row must share to replace this one. It is stored. */
  public List<String> key() {
    List<String> key = new ArrayList<>(ids.size() + 1);
    key.add(metric.label());
    key.addAll(ids);
    return key;
  }

  public boolean isGone() {
    return Double.isNaN(value);
  }

  public static final class Form implements Codec<ScoreRow> {

    @Override
    public void write(ScoreRow value, DataOutputView out) throws IOException {
      out.writeLong(value.windowEnd());
      Fields.writeStrings(value.ids().toArray(String[]::new), out);
      MeasureForm.write(value.metric(), out);
      out.writeDouble(value.value());
    }

    @Override
    public ScoreRow read(DataInputView in, int version) throws IOException {
      return new ScoreRow(
          in.readLong(), List.of(Fields.readStrings(in)), MeasureForm.read(in), in.readDouble());
    }
  }
}
