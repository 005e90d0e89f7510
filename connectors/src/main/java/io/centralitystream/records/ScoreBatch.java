package io.centralitystream.records;

import io.centralitystream.api.Measure;
import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Some of one window's scores for one metric. NaN means that the node or edge is gone.
 *
 * @param windowEnd in epoch milliseconds
 * @param nodes of edges, their sources
 * @param targets of edges; empty for a metric of nodes
 */
@Internal
public record ScoreBatch(
    long windowEnd,
    Measure metric,
    String[] nodes,
    String[] targets,
    double[] values,
    Occasion occasion)
    implements Occasion.Marked {
  public static final CodecType<ScoreBatch> TYPE = new CodecType<>(ScoreBatch.class, new Form());

  /** The start or the end of a metric's restatement. */
  public static ScoreBatch mark(long windowEnd, Measure metric, Occasion mark) {
    return new ScoreBatch(windowEnd, metric, new String[0], new String[0], new double[0], mark);
  }

  public Stream<ScoreRow> rows() {
    return IntStream.range(0, nodes.length)
        .mapToObj(i -> new ScoreRow(windowEnd, ids(i), metric, values[i]));
  }

  /** For a metric of edges: the best {@code limit} rows, best first. */
  public ScoreBatch top(int limit) {
    int[] rows = TopK.of(values, limit, row -> TopK.idOfEdge(nodes[row], targets[row]));
    return new ScoreBatch(
        windowEnd,
        metric,
        IntStream.of(rows).mapToObj(row -> nodes[row]).toArray(String[]::new),
        IntStream.of(rows).mapToObj(row -> targets[row]).toArray(String[]::new),
        IntStream.of(rows).mapToDouble(row -> values[row]).toArray(),
        occasion);
  }

  /** The rows of this batch and of the next, as one batch. */
  public ScoreBatch and(ScoreBatch next) {
    return new ScoreBatch(
        windowEnd,
        metric,
        ArrayUtils.addAll(nodes, next.nodes),
        ArrayUtils.addAll(targets, next.targets),
        ArrayUtils.addAll(values, next.values),
        occasion);
  }

  private List<String> ids(int i) {
    return metric.isOfEdges() ? List.of(nodes[i], targets[i]) : List.of(nodes[i]);
  }

  public static final class Form implements Codec<ScoreBatch> {

    @Override
    public int version() {
      return 3;
    }

    @Override
    public void write(ScoreBatch value, DataOutputView out) throws IOException {
      out.writeLong(value.windowEnd());
      MeasureForm.write(value.metric(), out);
      Fields.writeStrings(value.nodes(), out);
      Fields.writeStrings(value.targets(), out);
      Fields.writeDoubles(value.values(), out);
      out.writeByte(value.occasion().ordinal());
    }

    @Override
    public ScoreBatch read(DataInputView in, int version) throws IOException {
      return new ScoreBatch(
          in.readLong(),
          MeasureForm.read(in),
          Fields.readStrings(in),
          version < 3 ? new String[0] : Fields.readStrings(in),
          Fields.readDoubles(in),
          version < 2 ? Occasion.WINDOW : Occasion.values()[in.readByte()]);
    }
  }
}
