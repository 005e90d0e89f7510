package io.centralitystream.pipeline.delta;

import io.centralitystream.codec.Codec;
import io.centralitystream.pipeline.runtime.Outputs;
import io.centralitystream.pipeline.runtime.Turn;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * What the assembler has all later stages do next. It travels with everything that it causes.
 *
 * @param number of the window; for a restore, of the one that the graph is restored to
 * @param window the name that {@link io.centralitystream.records.Windows} gives it
 * @param windowEnd for a restore, that of the first window that must be repeated
 * @param closedAtMillis the wall-clock time at which it closed
 * @param hasEvents if not, only additions expire, and it is written only if that changes an edge
 * @param afresh the kernels whose sums must be computed from the graph, and not repaired
 * @param admitted the weights that may count, if others are to be rejected
 * @param intake null for a single window that has nothing to tell of it
 */
@Internal
public record Step(
    Kind kind,
    long number,
    long window,
    long windowEnd,
    long closedAtMillis,
    boolean hasEvents,
    KernelSet afresh,
    @Nullable Admitted admitted,
    @Nullable Intake intake,
    Setup setup) {

  /** Stored state refers to the order of these constants. */
  public enum Kind {
    /** Apply a window. */
    WINDOW,
    /** Take a census of the graph's weights and of the next window's. */
    SURVEY,
    /** Send the whole graph again, as the sequencer last saw it. */
    RESTORE,
    /** A bounded input has ended: send the final scores. */
    END,
    /** An endless input has been read as far as it goes for now: send the final scores. */
    PAUSE
  }

  /**
   * The windows that a step takes as one.
   *
   * @param start of the first, in epoch milliseconds
   * @param late how many of their events were
   * @param ttlMillis the TTL in force, which a restore may have changed since
   * @param ttlShift by how much that is longer than the job's first, by which expiries are stored
   */
  public record Intake(long start, int windows, long late, long ttlMillis, long ttlShift) {}

  /** The lowest and the highest class of a {@link WeightSpread}. */
  public record Admitted(int low, int high) {}

  /**
   * What holds from a start of the job until its next restart.
   *
   * @param shardMemory in bytes, so that all shards decide alike
   * @param nodeFloor the ids below it were given by release 0.1.0
   * @param edgeFloor likewise
   * @param followsEdges whether the aggregators keep the edges' names
   * @param written for a restore only
   */
  public record Setup(
      long shardMemory,
      int nodeFloor,
      int edgeFloor,
      boolean followsEdges,
      @Nullable Outputs written) {
    public static final Setup NONE = new Setup(0, 0, 0, false, null);

    public Setup afterRestore() {
      return new Setup(shardMemory, nodeFloor, edgeFloor, followsEdges, null);
    }
  }

  public static Step restoring(long number, long nextWindowEnd, Setup setup) {
    return new Step(
        Kind.RESTORE, number, 0, nextWindowEnd, 0, false, KernelSet.NONE, null, null, setup);
  }

  /** As a window before all others, it changes no edge and writes no row. */
  public static Step recomputing(long number, KernelSet kernels) {
    long first = Long.MIN_VALUE;
    long now = System.currentTimeMillis();
    return new Step(Kind.WINDOW, number, first, first, now, false, kernels, null, null, Setup.NONE);
  }

  public static Step of(Kind kind, long number, long window) {
    return new Step(kind, number, window, 0, 0, false, KernelSet.NONE, null, null, Setup.NONE);
  }

  public Step with(Setup next) {
    return new Step(
        kind, number, window, windowEnd, closedAtMillis, hasEvents, afresh, admitted, intake, next);
  }

  public Step with(@Nullable Admitted weights, KernelSet alsoAfresh) {
    KernelSet all = afresh.and(alsoAfresh);
    return new Step(
        kind, number, window, windowEnd, closedAtMillis, hasEvents, all, weights, intake, setup);
  }

  /** How many of the input's windows it takes. */
  public int windows() {
    return intake != null ? intake.windows : kind == Kind.WINDOW ? 1 : 0;
  }

  /** The latest stored expiry that it reaches. */
  public long expiredBy() {
    return intake == null ? windowEnd : windowEnd - intake.ttlShift;
  }

  /** Whether the aggregators answer it with all their scores. */
  public boolean hasFinalScores() {
    return kind == Kind.END || kind == Kind.PAUSE;
  }

  /** The turn that completes it. */
  public long lastTurn() {
    return kind == Kind.SURVEY || kind == Kind.PAUSE
        ? Turn.survey(number)
        : Turn.closing(kind == Kind.RESTORE ? Turn.RESTORE : number);
  }

  public static final class Form implements Codec<Step> {

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(Step step, DataOutputView out) throws IOException {
      out.writeByte(step.kind.ordinal());
      out.writeLong(step.number);
      out.writeLong(step.window);
      out.writeLong(step.windowEnd);
      out.writeLong(step.closedAtMillis);
      out.writeBoolean(step.hasEvents);
      out.writeByte(step.afresh.bits());
      out.writeBoolean(step.admitted != null);
      if (step.admitted != null) {
        out.writeShort(step.admitted.low);
        out.writeShort(step.admitted.high);
      }
      out.writeBoolean(step.intake != null);
      if (step.intake != null) {
        out.writeLong(step.intake.start);
        out.writeInt(step.intake.windows);
        out.writeLong(step.intake.late);
        out.writeLong(step.intake.ttlMillis);
        out.writeLong(step.intake.ttlShift);
      }
      out.writeLong(step.setup.shardMemory);
      out.writeInt(step.setup.nodeFloor);
      out.writeInt(step.setup.edgeFloor);
      out.writeBoolean(step.setup.followsEdges);
      Outputs.write(step.setup.written, out);
    }

    @Override
    public Step read(DataInputView in, int version) throws IOException {
      return new Step(
          Kind.values()[in.readByte()],
          in.readLong(),
          in.readLong(),
          in.readLong(),
          in.readLong(),
          in.readBoolean(),
          version >= 2
              ? new KernelSet(in.readByte())
              : in.readBoolean() ? KernelSet.ALL : KernelSet.NONE,
          in.readBoolean() ? new Admitted(in.readShort(), in.readShort()) : null,
          version >= 2 && in.readBoolean()
              ? new Intake(in.readLong(), in.readInt(), in.readLong(), in.readLong(), in.readLong())
              : null,
          new Setup(in.readLong(), in.readInt(), in.readInt(), in.readBoolean(), Outputs.read(in)));
    }
  }
}
