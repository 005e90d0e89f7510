package io.centralitystream.postgres;

import io.centralitystream.api.Measure;
import io.centralitystream.api.ScoreUpdate;
import io.centralitystream.api.ScoreUpdateType;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.Health;
import io.centralitystream.records.NoteLog;
import io.centralitystream.records.PendingScores;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.records.ScoreRow;
import io.centralitystream.records.ScoreSets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Hands scores to a {@link TableFeed} when the checkpoint that covers them has completed.
 *
 * <p>Writing sooner would be wrong: a replay may put late events in other windows, and then never
 * correct a row of the first attempt. Updates stay in keyed state until they are written, so while
 * the database is away the job goes on. Every restart restates all scores, which fills a table that
 * is new or was lost. A server that lacks the job's {@link LastCommit} causes such a restart.
 */
@SuppressWarnings("NullAway.Init")
final class TableWriter extends AbstractStreamOperator<Void>
    implements OneInputStreamOperator<ScoreBatch, Void> {

  private static final Duration TIMEOUT_AT_END = Duration.ofMinutes(10);
  private static final Duration TIMEOUT_AT_STOP = Duration.ofSeconds(10);

  /** The pseudo checkpoint id of updates that are written without waiting for a checkpoint. */
  private static final long AT_ONCE = -1;

  private final PostgresOutput target;
  private final boolean checkpointed;

  /** Whether any checkpoint may be the last, so that each waits for its scores. */
  private final boolean once;

  private transient PendingScores pending;
  private transient Completeness completeness;
  private transient ListState<Boolean> storedMustClear;
  private transient ListState<LastCommit> storedCommit;
  private transient ListState<ScoreRow> storedDeletions;
  private transient RecentDeletions deletions;
  private transient TableFeed feed;
  private transient NoteLog notes;
  private transient String repairNote;

  /** Whether any scores have come since the start, and so also those that a restore restates. */
  private transient boolean fed;

  private transient boolean finished;

  TableWriter(PostgresOutput target, boolean checkpointed, boolean once) {
    this.target = target;
    this.checkpointed = checkpointed;
    this.once = once;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    OperatorStateStore store = context.getOperatorStateStore();
    pending = new PendingScores(new ScoreSets(this, "unwritten-v3"));
    takeReleasedForms(store);
    storedMustClear = store.getListState(new ListStateDescriptor<>("must-clear-v1", Types.BOOLEAN));
    // Decided here because under high availability the client runs again at every recovery.
    boolean mustClear = target.overwrite() && !context.isRestored();
    for (boolean stillDue : storedMustClear.get()) {
      mustClear = stillDue;
    }
    storedCommit = store.getListState(new ListStateDescriptor<>("last-commit-v1", LastCommit.TYPE));
    LastCommit lastCommit = null;
    for (LastCommit commit : storedCommit.get()) {
      lastCommit = commit;
    }
    storedDeletions = store.getListState(new ListStateDescriptor<>("deletions-v1", ScoreRow.TYPE));
    deletions = new RecentDeletions();
    storedDeletions.get().forEach(deletions::add);
    var start = new TableFeed.Start(mustClear, lastCommit, deletions.rows());
    MailboxExecutor mailbox =
        getContainingTask().getMailboxExecutorFactory().createExecutor(config.getChainIndex());
    completeness = new Completeness(store);
    feed =
        new TableFeed(
            target, start, pending, completeness, new TaskThread(mailbox), note -> notes.add(note));
    repairNote = repairNote();
  }

  /** Earlier releases kept the unwritten scores in a list, and the first only those of nodes. */
  private void takeReleasedForms(OperatorStateStore store) throws Exception {
    ListState<ScoreRow> rows =
        store.getListState(new ListStateDescriptor<>("unwritten-v2", ScoreRow.TYPE));
    for (ScoreRow row : rows.get()) {
      pending.add(row);
    }
    rows.clear();
    ListState<ScoreUpdate> ofNodes =
        store.getListState(new ListStateDescriptor<>("unwritten", ScoreUpdateType.TYPE));
    for (ScoreUpdate old : ofNodes.get()) {
      pending.add(
          new ScoreRow(
              old.windowEnd(), List.of(old.node()), Measure.of(old.metric()), old.value()));
    }
    ofNodes.clear();
    pending.seal(AT_ONCE);
    pending.complete(AT_ONCE);
  }

  @Override
  public void open() throws Exception {
    super.open();
    MetricGroup metrics = getMetricGroup().addGroup(Health.GROUP);
    metrics.gauge(Health.UNWRITTEN, feed::waiting);
    Health.reportTrouble(metrics, feed::trouble);
    notes = new NoteLog(metrics);
    feed.start();
    feed.write();
  }

  @Override
  public void processElement(StreamRecord<ScoreBatch> element) throws Exception {
    for (ScoreRow row : element.getValue().rows().toList()) {
      pending.add(row);
      if (row.isGone()) {
        deletions.add(row);
      }
    }
    fed = true;
    completeness.onBatch(element.getValue());
    if (!checkpointed) {
      writeAtOnce();
    }
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    completeness.onWatermark(mark.getTimestamp());
    if (!checkpointed) {
      writeAtOnce();
    }
    super.processWatermark(mark);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    pending.seal(context.getCheckpointId());
    completeness.seal(context.getCheckpointId());
    storedCommit.update(Stream.ofNullable(feed.lastCommit()).toList());
    storedMustClear.update(List.of(feed.mustClear()));
    storedDeletions.update(deletions.rows());
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    pending.complete(checkpoint);
    completeness.complete(checkpoint);
    feed.write();
    if (finished || once) {
      feed.finish(TIMEOUT_AT_END);
    }
    if (feed.foundBehind()) {
      if (finished && !fed) {
        // A job that had published its last window restates nothing.
        throw new BadInputException(
            target.database()
                + " may lack the run's last commits, as after a failover; run it again with --overwrite");
      }
      notes.add(repairNote);
    }
  }

  @Override
  public void finish() throws Exception {
    finished = true;
    if (!checkpointed) {
      feed.finish(TIMEOUT_AT_END);
    }
  }

  @Override
  public void close() throws Exception {
    if (feed != null) {
      feed.close(TIMEOUT_AT_STOP);
    }
    super.close();
  }

  private String repairNote() {
    String note =
        "%s may lack the job's last commits, as after a failover, so the job writes its scores and deletions again."
            .formatted(target.database());
    if (!deletions.isFull()) {
      return note;
    }
    return note
        + " If the loss reaches back to the window of %s, rows that were deleted by then may stay until a new run with --overwrite."
            .formatted(Instant.ofEpochMilli(deletions.rows().get(0).windowEnd()));
  }

  private void writeAtOnce() throws Exception {
    pending.seal(AT_ONCE);
    pending.complete(AT_ONCE);
    completeness.seal(AT_ONCE);
    completeness.complete(AT_ONCE);
    feed.write();
  }
}
