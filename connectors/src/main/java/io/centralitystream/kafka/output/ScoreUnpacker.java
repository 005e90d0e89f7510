package io.centralitystream.kafka.output;

import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.kafka.ClientSettings;
import io.centralitystream.kafka.Topic;
import io.centralitystream.kafka.TopicAdmin;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.Health;
import io.centralitystream.records.NoteLog;
import io.centralitystream.records.Occasion;
import io.centralitystream.records.PendingScores;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.records.ScoreRow;
import io.centralitystream.records.ScoreSets;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;

/**
 * Turns batches into single scores, each with a flag that marks a repair, and with its partition.
 *
 * <p>A restore repairs the topic if it is now another, or the checkpoint's transaction was or may
 * have been lost: {@link #open} reads it, and restated scores that differ are written. A commit
 * that is lost while the job runs causes such a restore.
 *
 * <p>The job keeps to the partitions that the topic had at first. A key that moved to a new one
 * would leave its last score behind for ever.
 */
@SuppressWarnings("NullAway.Init")
final class ScoreUnpacker extends AbstractStreamOperator<Tuple3<ScoreRow, Boolean, Integer>>
    implements OneInputStreamOperator<ScoreBatch, Tuple3<ScoreRow, Boolean, Integer>> {
  static final TypeInformation<Tuple3<ScoreRow, Boolean, Integer>> TYPE =
      Types.TUPLE(ScoreRow.TYPE, Types.BOOLEAN, Types.INT);

  /**
   * How the topic is written.
   *
   * @param overwrite whether a job that starts without state deletes the scores of an earlier run
   */
  record Settings(Emit emit, boolean overwrite, Duration transactionTimeout, boolean ownPartitioner)
      implements Serializable {}

  private final Topic topic;
  private final ClientSettings client;
  private final Settings settings;

  /**
   * The {@link #topicIdentity} of a complete topic, and the time at which its uncommitted
   * transaction may time out. Empty while a repair is pending.
   */
  private transient ListState<Tuple2<String, Long>> stored;

  /** The topic's id, and the number of partitions that are written. */
  private transient ListState<Tuple2<String, Integer>> storedPartitions;

  /** Those that are not known to be committed. A restatement has only what exists. */
  private transient PendingScores tombstones;

  private transient TopicScores scores;
  private transient boolean restored;
  private transient NoteLog notes;
  private transient OpenTransactions transactions;
  private transient int partitions;

  /** The topic's id and the {@code --emit} mode. */
  private transient String topicIdentity;

  /** Null if none is needed, and after the restatement, or a window that came without one. */
  private transient @Nullable TopicRepair repair;

  /** The metrics whose restatement has started. */
  private transient Set<Measure> restating;

  /** The lost commits that this start repairs. */
  private transient Set<String> knownLosses;

  ScoreUnpacker(Topic topic, ClientSettings client, Settings settings) {
    this.topic = topic;
    this.client = client;
    this.settings = settings;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    restored = context.isRestored();
    OperatorStateStore store = context.getOperatorStateStore();
    stored =
        store.getListState(
            new ListStateDescriptor<>("filled-v1", Types.TUPLE(Types.STRING, Types.LONG)));
    storedPartitions =
        store.getListState(
            new ListStateDescriptor<>("partitions-v1", Types.TUPLE(Types.STRING, Types.INT)));
    tombstones = new PendingScores(new ScoreSets(this, "tombstones-v2"));
    ListState<ScoreRow> released =
        store.getListState(new ListStateDescriptor<>("tombstones-v1", ScoreRow.TYPE));
    for (ScoreRow tombstone : released.get()) {
      tombstones.add(tombstone);
    }
    released.clear();
    tombstones.seal(0);
    tombstones.complete(0);
  }

  /**
   * No checkpoint is started before this returns, so a long read cannot make one time out. The
   * committer has already tried the restored transaction, since a chain starts from its end.
   */
  @Override
  public void open() throws Exception {
    super.open();
    notes = new NoteLog(getMetricGroup().addGroup(Health.GROUP));
    transactions = new OpenTransactions();
    restating = new HashSet<>();
    knownLosses = Set.copyOf(GuardedSink.lostCommits(topic));
    try (TopicAdmin admin = new TopicAdmin(topic, client)) {
      admin.createIfAbsent(KafkaOutput.COMPACTED);
      TopicDescription found = admin.describe();
      topicIdentity = found.topicId() + " " + settings.emit();
      boolean keysInPlace = choosePartitions(found);
      scores = new TopicScores(new ScoreSets(this, "topic-v1"), partitions);
      boolean trusted = !restored;
      for (Tuple2<String, Long> filled : stored.get()) {
        trusted =
            filled.f0.equals(topicIdentity)
                && System.currentTimeMillis() < filled.f1
                && knownLosses.isEmpty()
                && keysInPlace;
      }
      if (!trusted) {
        repair = read(admin);
      } else if (!restored && settings.overwrite()) {
        read(admin).deleteAll();
      }
    }
  }

  /** Returns whether the keys written so far are known to lie where they go from now on. */
  private boolean choosePartitions(TopicDescription found) throws Exception {
    String id = found.topicId().toString();
    int present = found.partitions().size();
    int used = present;
    boolean known = present == 1;
    for (Tuple2<String, Integer> earlier : storedPartitions.get()) {
      if (earlier.f0.equals(id)) {
        used = earlier.f1;
        known = true;
      }
    }
    storedPartitions.update(List.of(Tuple2.of(id, used)));
    partitions = settings.ownPartitioner() ? JsonRecords.UNPLACED : used;
    if (used < present && !settings.ownPartitioner()) {
      notes.add(
          "%s has %d partitions now. The job keeps to the first %d, so that no key moves; a new run with --overwrite uses all."
              .formatted(topic, present, used));
    }
    return known;
  }

  @Override
  public void processElement(StreamRecord<ScoreBatch> element) throws Exception {
    ScoreBatch batch = element.getValue();
    if (repair != null) {
      advance(repair, batch);
    }
    if (batch.occasion() != Occasion.RESTATEMENT) {
      for (ScoreRow row : batch.rows().toList()) {
        emit(row, false, scores.placeOf(row));
      }
    }
  }

  private void advance(TopicRepair under, ScoreBatch batch) throws Exception {
    if (restating.isEmpty()) {
      for (ScoreRow tombstone : tombstones.claim()) {
        under.repeat(tombstone);
      }
      if (!knownLosses.isEmpty()) {
        notes.add(topic + " gets the current scores that it lacks, but not the dropped windows.");
      }
    }
    if (batch.occasion() == Occasion.RESTATEMENT_START) {
      restating.add(batch.metric());
    } else if (batch.occasion() == Occasion.RESTATEMENT_END || restating.isEmpty()) {
      under.finish(restating, settings.emit() == Emit.TOP);
      repair = null;
    } else {
      for (ScoreRow row : batch.rows().toList()) {
        if (batch.occasion() == Occasion.RESTATEMENT) {
          under.restate(row);
        } else {
          under.written(row);
        }
      }
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    requireNoNewLoss();
    transactions.seal(context.getCheckpointId());
    tombstones.seal(context.getCheckpointId());
    if (repair != null) {
      stored.clear();
    } else {
      long safeUntil = transactions.safeUntil(settings.transactionTimeout());
      stored.update(List.of(Tuple2.of(topicIdentity, safeUntil)));
    }
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    requireNoNewLoss();
    transactions.complete(checkpoint);
    tombstones.complete(checkpoint);
    if (repair == null) {
      tombstones.claim();
      tombstones.release();
      GuardedSink.lostCommits(topic).removeAll(knownLosses);
    }
  }

  /** A job that had published its last window restates nothing, so it cannot repair the topic. */
  @Override
  public void finish() {
    if (repair != null && !knownLosses.isEmpty()) {
      throw new BadInputException(
          topic
              + ": the brokers dropped the run's last scores; raise transaction.timeout.ms with"
              + " --kafka-property, and run it again with --overwrite");
    }
  }

  private void requireNoNewLoss() throws IOException {
    if (!knownLosses.containsAll(GuardedSink.lostCommits(topic))) {
      throw new IOException("a commit to " + topic + " was lost; a restart repairs the topic");
    }
  }

  private TopicRepair read(TopicAdmin admin) throws Exception {
    try {
      scores.read(topic, client, admin);
    } catch (AuthorizationException e) {
      if (!restored) {
        throw new BadInputException(
            topic + ": --overwrite must read the topic to delete its scores; grant Read on it");
      }
      LOG.warn("{} may not be read, so all current scores are written to it again", topic);
    }
    return new TopicRepair(scores, (row, partition) -> emit(row, true, partition));
  }

  private void emit(ScoreRow update, boolean restated, int partition) throws Exception {
    transactions.noteWrite();
    if (update.isGone()) {
      tombstones.add(update);
    }
    output.collect(new StreamRecord<>(Tuple3.of(update, restated, partition)));
  }
}
