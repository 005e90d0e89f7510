package io.centralitystream.pipeline.window;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** What the windows send the assembler, beside the watermark that says which are complete. */
@Internal
public sealed interface Released {
  CodecType<Released> TYPE = new CodecType<>(Released.class, new Form());

  /** Windows that were found to hold events. It serves only to report progress. */
  record Waiting(long[] windows) implements Released {}

  /** The input is idle, and this is the last window that it has closed. It is never stored. */
  record Idle(long closed) implements Released {}

  /**
   * Some of the net effect of one bucket's events in one window. A part that release 0.1.0 stored
   * may have several buckets.
   *
   * @param closedAtMillis the wall-clock time at which the watermark passed the window
   * @param removals of nodes and of everything, which apply to the graph before the window; see
   *     {@link NetChanges}
   * @param edges one entry for each edge, which applies after all removals
   * @param itemized whether each addition stands alone, with its order, so that it can be rejected
   * @param spells whether additions have an expiry even without a TTL
   * @param ttlShift by how much the TTL of its expiries is longer than the job's first
   */
  record Part(
      long window,
      long lastEventMillis,
      long closedAtMillis,
      EventCounts counts,
      byte[] removals,
      byte[] edges,
      boolean itemized,
      boolean spells,
      long ttlShift)
      implements Released {
    /** That of its first entry. */
    public int bucket() {
      return edges.length > 0 ? edges[0] >>> NetChanges.FLAG_BITS : removals[0];
    }

    Part with(EventCounts someCounts, byte[] someRemovals, byte[] someEdges) {
      return new Part(
          window,
          lastEventMillis,
          closedAtMillis,
          someCounts,
          someRemovals,
          someEdges,
          itemized,
          spells,
          ttlShift);
    }

    public Part withTtlShift(long shift) {
      return new Part(
          window,
          lastEventMillis,
          closedAtMillis,
          counts,
          removals,
          edges,
          itemized,
          spells,
          shift);
    }

    public int bytes() {
      return removals.length + edges.length;
    }
  }

  final class Form implements Codec<Released> {
    private static final int WAITING = 0;
    private static final int PART = 1;
    private static final int IDLE = 2;

    @Override
    public int version() {
      return 4;
    }

    @Override
    public void write(Released value, DataOutputView out) throws IOException {
      if (value instanceof Part part) {
        out.writeByte(PART);
        out.writeLong(part.window());
        out.writeLong(part.lastEventMillis());
        out.writeLong(part.closedAtMillis());
        part.counts().write(out);
        Fields.writeBytes(part.removals(), out);
        Fields.writeBytes(part.edges(), out);
        out.writeBoolean(part.itemized());
        out.writeBoolean(part.spells());
        out.writeLong(part.ttlShift());
      } else if (value instanceof Idle idle) {
        out.writeByte(IDLE);
        out.writeLong(idle.closed());
      } else {
        out.writeByte(WAITING);
        Fields.writeLongs(((Waiting) value).windows(), out);
      }
    }

    @Override
    public Released read(DataInputView in, int version) throws IOException {
      int kind = in.readByte();
      if (kind != PART) {
        return kind == IDLE ? new Idle(in.readLong()) : new Waiting(Fields.readLongs(in));
      }
      return new Part(
          in.readLong(),
          in.readLong(),
          in.readLong(),
          EventCounts.read(in, version),
          Fields.readBytes(in),
          Fields.readBytes(in),
          version >= 2 && in.readBoolean(),
          version >= 3 && in.readBoolean(),
          version >= 4 ? in.readLong() : 0);
    }
  }
}
