package io.centralitystream.pipeline.assemble;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.Fields;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.pipeline.names.NameTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalLong;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * A piece of a delta that release 0.1.0 had not yet published.
 *
 * @param windowEnd in the last chunk of a window's delta only
 */
record DeltaChunk(
    long number,
    GraphDelta.Edges edges,
    GraphDelta.Arrivals arrivals,
    int[] departures,
    String[] departedNames,
    OptionalLong windowEnd) {

  /** The binary form. It is written only while such state has not been handed over. */
  public static final class Form implements Codec<DeltaChunk> {

    /** The rest of a header, after its kind and its window's end. */
    private static final int UNUSED_BYTES = 25;

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(DeltaChunk value, DataOutputView out) throws IOException {
      out.writeLong(value.number);
      Fields.writeInts(value.edges.sources(), out);
      Fields.writeInts(value.edges.targets(), out);
      Fields.writeDoubles(value.edges.oldWeights(), out);
      Fields.writeDoubles(value.edges.newWeights(), out);
      Fields.writeInts(value.edges.ids(), out);
      Fields.writeInts(value.arrivals.ids(), out);
      Fields.writeStrings(value.arrivals.names(), out);
      Fields.writeInts(value.departures, out);
      Fields.writeStrings(value.departedNames, out);
      out.writeBoolean(value.windowEnd.isPresent());
      if (value.windowEnd.isPresent()) {
        out.writeByte(0);
        out.writeLong(value.windowEnd.getAsLong());
        out.write(new byte[UNUSED_BYTES]);
      }
    }

    @Override
    public DeltaChunk read(DataInputView in, int version) throws IOException {
      long number = in.readLong();
      int[] sources = Fields.readInts(in);
      return new DeltaChunk(
          number,
          new GraphDelta.Edges(
              sources,
              Fields.readInts(in),
              Fields.readDoubles(in),
              Fields.readDoubles(in),
              // No job that stored version 1 scores edges, so they may get new ids.
              version < 2
                  ? Arrays.stream(sources).map(any -> NameTable.ABSENT).toArray()
                  : Fields.readInts(in)),
          new GraphDelta.Arrivals(Fields.readInts(in), Fields.readStrings(in)),
          Fields.readInts(in),
          Fields.readStrings(in),
          in.readBoolean() ? readHeader(in) : OptionalLong.empty());
    }

    private static OptionalLong readHeader(DataInputView in) throws IOException {
      boolean isWindow = in.readByte() == 0;
      long windowEnd = in.readLong();
      in.skipBytesToRead(UNUSED_BYTES);
      return isWindow ? OptionalLong.of(windowEnd) : OptionalLong.empty();
    }
  }
}
