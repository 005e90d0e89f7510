package io.centralitystream.records;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * The graph after a window, and the work that the window took. It follows the window's scores.
 *
 * @param windowEnd in epoch milliseconds
 * @param live null for a bounded input, unless some of its events were late
 */
@Internal
public record WindowSummary(
    long windowEnd,
    int nodes,
    long edges,
    int added,
    int removed,
    int reweighted,
    int affectedSources,
    String strategy,
    double computeMillis,
    @Nullable Live live) {
  public static final CodecType<WindowSummary> TYPE =
      new CodecType<>(WindowSummary.class, new Form());

  private static final String PAIRS = "-pairs";

  /**
   * How a job without an end kept up.
   *
   * @param windows how many it took as one
   * @param late the events that it took for windows that had closed
   * @param waiting the later windows that were known to hold events when its scores left
   * @param ageMillis of the scores then, from the window's end
   * @param changes of the options, which hold from this window on
   */
  public record Live(
      int windows, long late, long waiting, long ageMillis, List<OptionChange> changes) {}

  /** An option's two values, as a command line gives them. */
  public record OptionChange(String before, String after) {}

  /** The sampled pairs that a strategy names; one that names none gives {@code otherwise}. */
  public static int pairsOf(String strategy, int otherwise) {
    return strategy.endsWith(PAIRS) ? Integer.parseInt(strategy.replace(PAIRS, "")) : otherwise;
  }

  /** With the backlog and the scores' age at the moment when it leaves the job. */
  public WindowSummary leaving(long waiting, long nowMillis) {
    if (live == null) {
      return this;
    }
    long ageMillis = Math.max(0, nowMillis - windowEnd);
    return new WindowSummary(
        windowEnd,
        nodes,
        edges,
        added,
        removed,
        reweighted,
        affectedSources,
        strategy,
        computeMillis,
        new Live(live.windows, live.late, waiting, ageMillis, live.changes));
  }

  public static final class Form implements Codec<WindowSummary> {

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(WindowSummary value, DataOutputView out) throws IOException {
      out.writeLong(value.windowEnd());
      out.writeInt(value.nodes());
      out.writeLong(value.edges());
      out.writeInt(value.added());
      out.writeInt(value.removed());
      out.writeInt(value.reweighted());
      out.writeInt(value.affectedSources());
      Fields.writeString(value.strategy(), out);
      out.writeDouble(value.computeMillis());
      out.writeBoolean(value.live != null);
      if (value.live != null) {
        out.writeInt(value.live.windows);
        out.writeLong(value.live.late);
        out.writeLong(value.live.waiting);
        out.writeLong(value.live.ageMillis);
        out.writeInt(value.live.changes.size());
        for (OptionChange change : value.live.changes) {
          Fields.writeString(change.before, out);
          Fields.writeString(change.after, out);
        }
      }
    }

    @Override
    public WindowSummary read(DataInputView in, int version) throws IOException {
      return new WindowSummary(
          in.readLong(),
          in.readInt(),
          in.readLong(),
          in.readInt(),
          in.readInt(),
          in.readInt(),
          in.readInt(),
          Fields.readString(in),
          in.readDouble(),
          version >= 2 && in.readBoolean()
              ? new Live(in.readInt(), in.readLong(), in.readLong(), in.readLong(), readChanges(in))
              : null);
    }

    private static List<OptionChange> readChanges(DataInputView in) throws IOException {
      List<OptionChange> changes = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        changes.add(new OptionChange(Fields.readString(in), Fields.readString(in)));
      }
      return changes;
    }
  }
}
