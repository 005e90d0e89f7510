package io.centralitystream.records;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * A piece of the scores at the end of a bounded run. Across the pieces, nodes and edges come best
 * first by their first column. Every piece has all columns, with or without rows. After a restore,
 * pieces begin again with the first, unless the last had been sent.
 *
 * @param values a column for each chosen metric of nodes, in the order of the options' measures
 * @param ranks the same columns, in the forms by which they are ranked
 * @param edges a batch for each chosen metric of edges, all with the same edges
 * @param last true for exactly one piece, also of an empty graph
 */
@Internal
public record FinalScores(
    String[] nodes, double[][] values, double[][] ranks, List<ScoreBatch> edges, boolean last) {
  public static final CodecType<FinalScores> TYPE = new CodecType<>(FinalScores.class, new Form());

  /**
   * The places in {@code nodes} of the best {@code limit} in a column, best first; by id, without
   * columns.
   */
  public int[] top(int column, int limit) {
    return TopK.of(
        ranks.length == 0 ? new double[nodes.length] : ranks[column], limit, node -> nodes[node]);
  }

  /** With only the nodes at these indexes, in this order, and these edges. */
  public FinalScores select(int[] rows, List<ScoreBatch> edges, boolean last) {
    String[] chosen = IntStream.of(rows).mapToObj(row -> nodes[row]).toArray(String[]::new);
    return new FinalScores(chosen, select(values, rows), select(ranks, rows), edges, last);
  }

  private static double[][] select(double[][] columns, int[] rows) {
    return Stream.of(columns)
        .map(column -> IntStream.of(rows).mapToDouble(row -> column[row]).toArray())
        .toArray(double[][]::new);
  }

  /** The rows of this piece and of the next, as one piece. */
  public FinalScores and(FinalScores next) {
    return new FinalScores(
        ArrayUtils.addAll(nodes, next.nodes),
        concat(values, next.values),
        concat(ranks, next.ranks),
        IntStream.range(0, edges.size())
            .mapToObj(i -> edges.get(i).and(next.edges.get(i)))
            .toList(),
        next.last);
  }

  private static double[][] concat(double[][] columns, double[][] more) {
    return IntStream.range(0, columns.length)
        .mapToObj(i -> ArrayUtils.addAll(columns[i], more[i]))
        .toArray(double[][]::new);
  }

  public static final class Form implements Codec<FinalScores> {
    private static final ScoreBatch.Form BATCHES = new ScoreBatch.Form();

    @Override
    public int version() {
      return 3;
    }

    @Override
    public void write(FinalScores value, DataOutputView out) throws IOException {
      Fields.writeStrings(value.nodes(), out);
      out.writeInt(value.values().length);
      for (int column = 0; column < value.values().length; column++) {
        Fields.writeDoubles(value.values()[column], out);
        Fields.writeDoubles(value.ranks()[column], out);
      }
      out.writeInt(value.edges().size());
      for (ScoreBatch batch : value.edges()) {
        BATCHES.write(batch, out);
      }
      out.writeBoolean(value.last());
    }

    @Override
    public FinalScores read(DataInputView in, int version) throws IOException {
      String[] nodes = Fields.readStrings(in);
      double[][] values = new double[in.readInt()][];
      double[][] ranks = new double[values.length][];
      for (int column = 0; column < values.length; column++) {
        values[column] = Fields.readDoubles(in);
        ranks[column] = Fields.readDoubles(in);
      }
      List<ScoreBatch> edges = new ArrayList<>();
      for (int left = version < 2 ? 0 : in.readInt(); left > 0; left--) {
        edges.add(BATCHES.read(in, BATCHES.version()));
      }
      var read = new FinalScores(nodes, values, ranks, edges, version < 3 || in.readBoolean());
      // Before version 3, one record had all nodes, in no order.
      return version < 3 ? read.select(read.top(0, Integer.MAX_VALUE), edges, true) : read;
    }
  }
}
