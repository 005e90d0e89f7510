package io.centralitystream.pipeline.delta;

import io.centralitystream.codec.Fields;
import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.ByteWriter;
import io.centralitystream.pipeline.names.Name;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.ObjIntConsumer;
import org.apache.flink.annotation.Internal;

/**
 * Nodes that come and go.
 *
 * @param names of the arrivals
 */
@Internal
public record NodeChunk(int[] arrivals, byte[] names, int[] departures) implements Piece {
  public int bytes() {
    return Integer.BYTES * (arrivals.length + departures.length) + names.length;
  }

  public void forEachArrival(ObjIntConsumer<Name> action) {
    ByteReader in = new ByteReader(names);
    Name name = new Name();
    for (int id : arrivals) {
      action.accept(in.readName(name), id);
    }
  }

  public void write(DataOutput out) throws IOException {
    Fields.writeInts(arrivals, out);
    Fields.writeBytes(names, out);
    Fields.writeInts(departures, out);
  }

  public static NodeChunk read(DataInput in) throws IOException {
    return new NodeChunk(Fields.readInts(in), Fields.readBytes(in), Fields.readInts(in));
  }

  /** Collects arrivals and departures. */
  public static final class Builder {
    private final IntArrayList arrivals = new IntArrayList();
    private final ByteWriter names = new ByteWriter();
    private final IntArrayList departures = new IntArrayList();

    public void arrive(int id, Name name) {
      arrivals.add(id);
      names.writeName(name);
    }

    public void depart(int id) {
      departures.add(id);
    }

    public int size() {
      return arrivals.size() + departures.size();
    }

    /** Gives those so far, and starts again. */
    public NodeChunk take() {
      NodeChunk chunk = new NodeChunk(arrivals.toIntArray(), names.take(), departures.toIntArray());
      arrivals.clear();
      departures.clear();
      return chunk;
    }
  }
}
