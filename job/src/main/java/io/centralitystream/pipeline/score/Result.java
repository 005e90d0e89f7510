package io.centralitystream.pipeline.score;

import io.centralitystream.api.Measure;
import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import io.centralitystream.paths.PairAnswer;
import io.centralitystream.pipeline.delta.EdgeChunk;
import io.centralitystream.pipeline.delta.Parcel;
import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.records.MeasureForm;
import io.centralitystream.records.Occasion;
import io.centralitystream.records.ScoreBatch;
import java.io.IOException;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** What an aggregator sends the sequencer. Names are those of nodes, or the keys of edges. */
@Internal
public sealed interface Result {
  CodecType<Parcel<Result>> PARCELS = Parcel.typeOf(new Form());

  /** Roughly. */
  int bytes();

  /** Scores to write. NaN is gone. */
  record Rows(Measure measure, Occasion occasion, byte[] names, double[] values) implements Result {
    @Override
    public int bytes() {
      return names.length + Double.BYTES * values.length + 64;
    }

    public ScoreBatch toBatch(long windowEnd) {
      String[] nodes = new String[values.length];
      String[] targets = new String[measure.isOfEdges() ? values.length : 0];
      ByteReader in = new ByteReader(names);
      for (int i = 0; i < nodes.length; i++) {
        nodes[i] = in.readName();
        if (targets.length > 0) {
          targets[i] = in.readName();
        }
      }
      return new ScoreBatch(windowEnd, measure, nodes, targets, values, occasion);
    }
  }

  /**
   * An aggregator's best in one measure.
   *
   * @param gone those of its best of the window before that have departed
   */
  record Leaders(Rows best, double[] ranks, Rows gone) implements Result {
    @Override
    public int bytes() {
      return best.bytes() + gone.bytes();
    }
  }

  /**
   * The next rows of a sorted run of final scores.
   *
   * @param run differs among the runs of all aggregators
   * @param values for each column, and so are the ranks
   */
  record Ranked(
      int run, boolean ofEdges, int size, byte[] names, double[][] values, double[][] ranks)
      implements Result {
    @Override
    public int bytes() {
      return names.length + 2 * Double.BYTES * size * values.length;
    }
  }

  /** Edges to write. */
  record Changes(EdgeChunk edges) implements Result {
    @Override
    public int bytes() {
      return edges.bytes();
    }
  }

  /** What a window took. */
  record Work(Effort effort, List<PairAnswer> pairs) implements Result {
    @Override
    public int bytes() {
      return Outcome.bytesOf(pairs);
    }
  }

  final class Form implements Codec<Result> {
    private static final EdgeChunk.Form CHUNKS = new EdgeChunk.Form();
    private static final List<Class<?>> KINDS =
        List.of(Rows.class, Leaders.class, Ranked.class, Changes.class, Work.class);

    @Override
    public void write(Result result, DataOutputView out) throws IOException {
      out.writeByte(KINDS.indexOf(result.getClass()));
      if (result instanceof Rows rows) {
        writeRows(rows, out);
      } else if (result instanceof Leaders leaders) {
        writeRows(leaders.best, out);
        Fields.writeDoubles(leaders.ranks, out);
        writeRows(leaders.gone, out);
      } else if (result instanceof Ranked ranked) {
        out.writeInt(ranked.run);
        out.writeBoolean(ranked.ofEdges);
        out.writeInt(ranked.size);
        Fields.writeBytes(ranked.names, out);
        writeColumns(ranked.values, out);
        writeColumns(ranked.ranks, out);
      } else if (result instanceof Changes changes) {
        CHUNKS.write(changes.edges, out);
      } else if (result instanceof Work work) {
        work.effort.write(out);
        Outcome.writePairs(work.pairs, out);
      }
    }

    @Override
    public Result read(DataInputView in, int version) throws IOException {
      return switch (in.readByte()) {
        case 0 -> readRows(in);
        case 1 -> new Leaders(readRows(in), Fields.readDoubles(in), readRows(in));
        case 2 ->
            new Ranked(
                in.readInt(),
                in.readBoolean(),
                in.readInt(),
                Fields.readBytes(in),
                readColumns(in),
                readColumns(in));
        case 3 -> new Changes(CHUNKS.read(in, 1));
        default -> new Work(Effort.read(in), Outcome.readPairs(in));
      };
    }

    private static void writeRows(Rows rows, DataOutputView out) throws IOException {
      MeasureForm.write(rows.measure, out);
      out.writeByte(rows.occasion.ordinal());
      Fields.writeBytes(rows.names, out);
      Fields.writeDoubles(rows.values, out);
    }

    private static Rows readRows(DataInputView in) throws IOException {
      return new Rows(
          MeasureForm.read(in),
          Occasion.values()[in.readByte()],
          Fields.readBytes(in),
          Fields.readDoubles(in));
    }

    private static void writeColumns(double[][] columns, DataOutputView out) throws IOException {
      out.writeInt(columns.length);
      for (double[] column : columns) {
        Fields.writeDoubles(column, out);
      }
    }

    private static double[][] readColumns(DataInputView in) throws IOException {
      double[][] columns = new double[in.readInt()][];
      for (int i = 0; i < columns.length; i++) {
        columns[i] = Fields.readDoubles(in);
      }
      return columns;
    }
  }
}
