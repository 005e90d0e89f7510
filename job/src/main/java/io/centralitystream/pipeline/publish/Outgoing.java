package io.centralitystream.pipeline.publish;

import io.centralitystream.codec.Codec;
import io.centralitystream.pipeline.score.Result;
import io.centralitystream.records.PathUpdate;
import io.centralitystream.records.WindowSummary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** What waits in the sequencer for its place in the outputs. */
sealed interface Outgoing {
  long turn();

  /** Rows, edges or final scores. */
  record Some(long turn, Result result) implements Outgoing {}

  /**
   * Follows all else of its turn.
   *
   * @param windowEnd that its rows get
   * @param summary if it closes a window that is written
   * @param after the sequencer's state once it has left
   */
  record Done(
      long turn,
      long windowEnd,
      @Nullable WindowSummary summary,
      List<PathUpdate> paths,
      Published after)
      implements Outgoing {}

  default int bytes() {
    return this instanceof Some some ? some.result.bytes() : 256;
  }

  final class Form implements Codec<Outgoing> {
    private static final Result.Form RESULTS = new Result.Form();
    private static final WindowSummary.Form SUMMARIES = new WindowSummary.Form();
    private static final PathUpdate.Form PATHS = new PathUpdate.Form();
    private static final Published.Form STATES = new Published.Form();

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(Outgoing value, DataOutputView out) throws IOException {
      out.writeLong(value.turn());
      out.writeBoolean(value instanceof Some);
      if (value instanceof Some some) {
        RESULTS.write(some.result, out);
      } else if (value instanceof Done done) {
        out.writeLong(done.windowEnd);
        out.writeBoolean(done.summary != null);
        if (done.summary != null) {
          SUMMARIES.write(done.summary, out);
        }
        out.writeInt(done.paths.size());
        for (PathUpdate path : done.paths) {
          PATHS.write(path, out);
        }
        STATES.write(done.after, out);
      }
    }

    /** Raise this form's version with that of any form within it. */
    @Override
    public Outgoing read(DataInputView in, int version) throws IOException {
      long turn = in.readLong();
      if (in.readBoolean()) {
        return new Some(turn, RESULTS.read(in, 1));
      }
      long windowEnd = in.readLong();
      WindowSummary summary = in.readBoolean() ? SUMMARIES.read(in, version) : null;
      List<PathUpdate> paths = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        paths.add(PATHS.read(in, 1));
      }
      return new Done(turn, windowEnd, summary, paths, STATES.read(in, 2));
    }
  }
}
