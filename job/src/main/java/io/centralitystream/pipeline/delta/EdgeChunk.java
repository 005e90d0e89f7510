package io.centralitystream.pipeline.delta;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.Fields;
import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.ByteWriter;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.records.EdgeChanges;
import io.centralitystream.records.Occasion;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * One bucket's changed edges in one turn, by name. Each is its key, its id, and its weight before
 * and after, where 0 is absent.
 *
 * @param removals of nodes: each a name, how many events removed it, and how many took an edge away
 * @param ignored removals of edges that were not there
 * @param rejected additions
 */
@Internal
public record EdgeChunk(
    long turn, int bucket, int size, byte[] changes, byte[] removals, int ignored, int rejected)
    implements Piece {

  /** With long ids a change counts as several, so that a piece has a bound in bytes too. */
  private static final int CHANGE_BYTES = 128;

  /** What it counts for against the size of a piece. */
  public int load() {
    return loadOf(size, changes.length);
  }

  private static int loadOf(int changes, int bytes) {
    return Math.max(changes, bytes / CHANGE_BYTES);
  }

  public Cursor cursor() {
    return new Cursor(new ByteReader(changes));
  }

  /** As the outputs take them. */
  public EdgeChanges toChanges(long windowEnd, Occasion occasion) {
    EdgeChanges edges =
        new EdgeChanges(windowEnd, new String[size], new String[size], new double[size], occasion);
    Cursor change = cursor();
    for (int i = 0; change.next(); i++) {
      ByteReader ends = change.key().ends();
      edges.sources()[i] = ends.readName();
      edges.targets()[i] = ends.readName();
      edges.weights()[i] = change.after() == 0 ? Double.NaN : change.after();
    }
    return edges;
  }

  public int bytes() {
    return changes.length + removals.length + 64;
  }

  /** Stands before the first change. */
  public static final class Cursor {
    private final ByteReader in;
    private final Name key = new Name();
    private int id;
    private double before;
    private double after;

    private Cursor(ByteReader in) {
      this.in = in;
    }

    public boolean next() {
      if (!in.hasMore()) {
        return false;
      }
      in.readEdge(key);
      id = (int) in.readCount();
      before = in.readWeight();
      after = in.readWeight();
      return true;
    }

    public Name key() {
      return key;
    }

    public int id() {
      return id;
    }

    public double before() {
      return before;
    }

    public double after() {
      return after;
    }
  }

  /** Collects changes. */
  public static final class Builder {
    private final ByteWriter out = new ByteWriter();
    private int size;

    public void add(Name key, int id, double before, double after) {
      out.write(key);
      out.writeCount(id);
      out.writeWeight(before);
      out.writeWeight(after);
      size++;
    }

    public int size() {
      return size;
    }

    public boolean fills(int pieceEdges) {
      return loadOf(size, out.size()) >= pieceEdges;
    }

    /** Gives the changes so far, and starts again. */
    public EdgeChunk take(long turn, int bucket) {
      return take(turn, bucket, ByteArrays.EMPTY_ARRAY, 0, 0);
    }

    public EdgeChunk take(long turn, int bucket, byte[] removals, int ignored, int rejected) {
      EdgeChunk chunk = new EdgeChunk(turn, bucket, size, out.take(), removals, ignored, rejected);
      size = 0;
      return chunk;
    }
  }

  public static final class Form implements Codec<EdgeChunk> {

    @Override
    public void write(EdgeChunk chunk, DataOutputView out) throws IOException {
      out.writeLong(chunk.turn);
      out.writeByte(chunk.bucket);
      out.writeInt(chunk.size);
      Fields.writeBytes(chunk.changes, out);
      Fields.writeBytes(chunk.removals, out);
      out.writeInt(chunk.ignored);
      out.writeInt(chunk.rejected);
    }

    @Override
    public EdgeChunk read(DataInputView in, int version) throws IOException {
      return new EdgeChunk(
          in.readLong(),
          in.readByte(),
          in.readInt(),
          Fields.readBytes(in),
          Fields.readBytes(in),
          in.readInt(),
          in.readInt());
    }
  }
}
