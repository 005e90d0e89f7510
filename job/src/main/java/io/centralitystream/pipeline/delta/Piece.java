package io.centralitystream.pipeline.delta;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import io.centralitystream.graph.GraphDelta;
import java.io.IOException;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** What describes the graph's changes, from the stage of edges to the kernels. */
@Internal
public sealed interface Piece permits EdgeChunk, NodeChunk, Piece.Ends, Piece.EndIds, Piece.ById {
  CodecType<Parcel<Piece>> PARCELS = Parcel.typeOf(new Form());

  /**
   * Some ends of a bucket's changed edges, for the subtask that has those nodes. Each is its place
   * among the ends of the {@link EdgeChunk} with its {@link Role}, and its name.
   */
  record Ends(int bucket, byte[] bytes) implements Piece {
    public static final int ROLE_BITS = 2;

    /** Why a node is named. */
    public enum Role {
      LOSES_EDGE,
      KEEPS_EDGE,
      GAINS_EDGE,
      /** The counts of {@link EdgeChunk#removals} follow. */
      IS_REMOVED
    }
  }

  /** The answer to {@link Ends}. */
  record EndIds(int bucket, int[] places, int[] ids) implements Piece {}

  /** Changed edges, as kernels take them. */
  record ById(GraphDelta.Edges edges) implements Piece {}

  final class Form implements Codec<Piece> {
    private static final EdgeChunk.Form CHUNKS = new EdgeChunk.Form();
    private static final List<Class<?>> KINDS =
        List.of(EdgeChunk.class, NodeChunk.class, Ends.class, EndIds.class, ById.class);

    @Override
    public void write(Piece piece, DataOutputView out) throws IOException {
      out.writeByte(KINDS.indexOf(piece.getClass()));
      if (piece instanceof EdgeChunk chunk) {
        CHUNKS.write(chunk, out);
      } else if (piece instanceof NodeChunk chunk) {
        chunk.write(out);
      } else if (piece instanceof Ends ends) {
        out.writeByte(ends.bucket);
        Fields.writeBytes(ends.bytes, out);
      } else if (piece instanceof EndIds ends) {
        out.writeByte(ends.bucket);
        Fields.writeInts(ends.places, out);
        Fields.writeInts(ends.ids, out);
      } else if (piece instanceof ById changes) {
        Fields.writeInts(changes.edges.sources(), out);
        Fields.writeInts(changes.edges.targets(), out);
        Fields.writeDoubles(changes.edges.oldWeights(), out);
        Fields.writeDoubles(changes.edges.newWeights(), out);
        Fields.writeInts(changes.edges.ids(), out);
      }
    }

    @Override
    public Piece read(DataInputView in, int version) throws IOException {
      return switch (in.readByte()) {
        case 0 -> CHUNKS.read(in, CHUNKS.version());
        case 1 -> NodeChunk.read(in);
        case 2 -> new Ends(in.readByte(), Fields.readBytes(in));
        case 3 -> new EndIds(in.readByte(), Fields.readInts(in), Fields.readInts(in));
        default ->
            new ById(
                new GraphDelta.Edges(
                    Fields.readInts(in),
                    Fields.readInts(in),
                    Fields.readDoubles(in),
                    Fields.readDoubles(in),
                    Fields.readInts(in)));
      };
    }
  }
}
