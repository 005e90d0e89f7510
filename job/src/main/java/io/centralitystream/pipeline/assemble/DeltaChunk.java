package io.centralitystream.pipeline.assemble;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.GraphDelta.Arrivals;
import io.centralitystream.graph.GraphDelta.Edges;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a {@link GraphDelta}, of bounded size.
 *
 * @param departedNames let the assembler undo the delta
 * @param header in a delta's last chunk only
 */
@Internal
public record DeltaChunk(
    long number,
    Edges edges,
    Arrivals arrivals,
    int[] departures,
    String[] departedNames,
    @Nullable DeltaHeader header) {
  public static final CodecType<DeltaChunk> TYPE = new CodecType<>(DeltaChunk.class, new Form());

  private static final int[] NO_IDS = {};
  private static final String[] NO_NAMES = {};
  private static final Edges NO_EDGES = new Edges(NO_IDS, NO_IDS, new double[0], new double[0]);

  public static GraphDelta join(List<DeltaChunk> chunks) {
    return new GraphDelta(
        chunks.get(0).number,
        new Edges(
            concat(chunks, chunk -> chunk.edges.sources(), int[]::new),
            concat(chunks, chunk -> chunk.edges.targets(), int[]::new),
            concat(chunks, chunk -> chunk.edges.oldWeights(), double[]::new),
            concat(chunks, chunk -> chunk.edges.newWeights(), double[]::new),
            concat(chunks, chunk -> chunk.edges.ids(), int[]::new)),
        new Arrivals(
            concat(chunks, chunk -> chunk.arrivals.ids(), int[]::new),
            concat(chunks, chunk -> chunk.arrivals.names(), String[]::new)),
        concat(chunks, DeltaChunk::departures, int[]::new));
  }

  DeltaChunk withHeader(DeltaHeader last) {
    return new DeltaChunk(number, edges, arrivals, departures, departedNames, last);
  }

  /** What the aggregators need: the ids that come and go. */
  DeltaChunk idsOnly(boolean ofEdgesToo) {
    Arrivals ids = new Arrivals(arrivals.ids(), NO_NAMES);
    return new DeltaChunk(number, ofEdgesToo ? edges : NO_EDGES, ids, departures, NO_NAMES, header);
  }

  /** What a partition of stars needs: some edges. */
  DeltaChunk edgesOnly(Edges some) {
    return new DeltaChunk(number, some, new Arrivals(NO_IDS, NO_NAMES), NO_IDS, NO_NAMES, header);
  }

  /** One column of all chunks, as one array. */
  public static <A> A concat(
      List<DeltaChunk> chunks, Function<DeltaChunk, A> column, IntFunction<A> newArray) {
    if (chunks.size() == 1) {
      return column.apply(chunks.get(0));
    }
    A joined = newArray.apply(chunks.stream().map(column).mapToInt(Array::getLength).sum());
    int filled = 0;
    for (DeltaChunk chunk : chunks) {
      A piece = column.apply(chunk);
      System.arraycopy(piece, 0, joined, filled, Array.getLength(piece));
      filled += Array.getLength(piece);
    }
    return joined;
  }

  /** The binary form. */
  public static final class Form implements Codec<DeltaChunk> {
    private static final long serialVersionUID = 1L;

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(DeltaChunk value, DataOutputView out) throws IOException {
      out.writeLong(value.number());
      Fields.writeInts(value.edges().sources(), out);
      Fields.writeInts(value.edges().targets(), out);
      Fields.writeDoubles(value.edges().oldWeights(), out);
      Fields.writeDoubles(value.edges().newWeights(), out);
      Fields.writeInts(value.edges().ids(), out);
      Fields.writeInts(value.arrivals().ids(), out);
      Fields.writeStrings(value.arrivals().names(), out);
      Fields.writeInts(value.departures(), out);
      Fields.writeStrings(value.departedNames(), out);
      DeltaHeader header = value.header();
      out.writeBoolean(header != null);
      if (header != null) {
        header.write(out);
      }
    }

    @Override
    public DeltaChunk read(DataInputView in, int version) throws IOException {
      long number = in.readLong();
      int[] sources = Fields.readInts(in);
      return new DeltaChunk(
          number,
          new Edges(
              sources,
              Fields.readInts(in),
              Fields.readDoubles(in),
              Fields.readDoubles(in),
              // No job that stored version 1 scores edges, so their ids do not matter.
              version < 2 ? new int[sources.length] : Fields.readInts(in)),
          new Arrivals(Fields.readInts(in), Fields.readStrings(in)),
          Fields.readInts(in),
          Fields.readStrings(in),
          in.readBoolean() ? DeltaHeader.read(in) : null);
    }
  }
}
