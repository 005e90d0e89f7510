package io.centralitystream.postgres;

import io.centralitystream.records.Occasion;
import io.centralitystream.records.ScoreBatch;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.Types;

/**
 * Follows up to which window the scores are complete: those that have come, and those that are due.
 */
final class Completeness {
  private static final long NONE = Long.MIN_VALUE;

  private final ListState<Long> state;

  /** By checkpoint. */
  private final NavigableMap<Long, Long> sealed = new TreeMap<>();

  private long reached = NONE;
  private long latestRow = NONE;
  private long due = NONE;

  /** After a restore, a table that is new has all scores only once they have been restated. */
  private boolean whole;

  private boolean restating;

  Completeness(OperatorStateStore store) throws Exception {
    state = store.getListState(new ListStateDescriptor<>("complete-v1", Types.LONG));
    state.get().forEach(stored -> reached = stored);
  }

  void onBatch(ScoreBatch batch) {
    latestRow = batch.windowEnd();
    if (batch.occasion() == Occasion.RESTATEMENT_START
        || batch.occasion() == Occasion.RESTATEMENT_END) {
      restating = batch.occasion() == Occasion.RESTATEMENT_START;
      whole = !restating;
    }
  }

  /** A watermark is the last millisecond of a window that has left, or the end of the input. */
  void onWatermark(long watermark) {
    reached = Math.max(reached, watermark == Long.MAX_VALUE ? latestRow : watermark + 1);
    whole = !restating;
  }

  void seal(long checkpoint) throws Exception {
    state.update(List.of(reached));
    if (whole) {
      sealed.put(checkpoint, reached);
    }
  }

  void complete(long checkpoint) {
    NavigableMap<Long, Long> covered = sealed.headMap(checkpoint, true);
    due = covered.isEmpty() ? due : covered.lastEntry().getValue();
    covered.clear();
  }

  /** The window up to which the tables are complete once they have all that is due. */
  OptionalLong due() {
    return due == NONE ? OptionalLong.empty() : OptionalLong.of(due);
  }
}
