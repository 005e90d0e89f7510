package io.centralitystream.cli.resume;

import io.centralitystream.records.BadInputException;
import io.centralitystream.sql.Savepoints;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.annotation.Internal;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamEdge;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.util.ExceptionUtils;
import org.slf4j.LoggerFactory;

/** Fits the checkpoint or savepoint that a job's settings name to that job. */
@Internal
public final class Restore {
  /** Failures of a restore that say nothing against the state. */
  private static final List<String> OTHER_CAUSES =
      List.of(
          "BadInputException",
          "OutOfMemoryError",
          "No space left",
          "Permission denied",
          "Cannot map checkpoint/savepoint state",
          "later release",
          "max parallelism");

  private Restore() {}

  /**
   * Checks the state's files, and has the job restore mended metadata where it must.
   *
   * @param visible false if the state may be out of this client's sight, or used up, which leaves
   *     any complaint to the cluster
   * @param dispensable the uids of operators whose state may go with them
   */
  public static void fit(
      StreamExecutionEnvironment env, StreamGraph job, boolean visible, List<String> dispensable)
      throws IOException {
    ReadableConfig settings = env.getConfiguration();
    Optional<Path> pointer = Savepoints.named(settings);
    if (pointer.isEmpty()) {
      return;
    }
    Checkpoint checkpoint = new Checkpoint(pointer.get());
    boolean claimed = !settings.get(StateRecoveryOptions.RESTORE_MODE).name().equals("NO_CLAIM");
    Optional<String> damage = checkpoint.locateFiles(claimed);
    if (damage.isPresent()) {
      if (visible) {
        throw new BadInputException(damage.get() + "; put it back, or name another savepoint");
      }
      return;
    }
    Map<Integer, OperatorID> ids = Savepoints.operatorIds(job);
    checkpoint.leaveOut(withNewInput(checkpoint.finishedOperators(), job, ids)::contains);
    // Hashing a uid is slow, so it is done only for an operator that the job lacks.
    checkpoint.leaveOut(
        id ->
            !ids.containsValue(id)
                && dispensable.stream().map(Savepoints::idOf).anyMatch(id::equals));
    String mended = checkpoint.write().toString();
    env.configure(new Configuration().set(StateRecoveryOptions.SAVEPOINT_PATH, mended));
    job.setSavepointRestoreSettings(SavepointRestoreSettings.fromConfiguration(settings));
  }

  /** Whether Flink could not make sense of a state, although its files had the right sizes. */
  public static boolean failedIn(Throwable failure) {
    String text = ExceptionUtils.stringifyException(failure);
    return text.contains("BackendBuildingException")
        || text.contains("JobInitializationException")
        || text.contains("block checksum mismatch");
  }

  /** Names the checkpoint if the failure was in restoring it, and for no cause of the user's. */
  public static Exception explained(Exception failure, Path checkpoint) {
    String text = ExceptionUtils.stringifyException(failure);
    if (!failedIn(failure) || OTHER_CAUSES.stream().anyMatch(text::contains)) {
      return failure;
    }
    LoggerFactory.getLogger(Restore.class).error("The restore failed", failure);
    return new BadInputException(
        "a file of %s is damaged, so it cannot be restored; delete that folder to go on from an older checkpoint, or start anew with --overwrite"
            .formatted(Checkpoint.shown(checkpoint)));
  }

  /**
   * The finished operators that now read from one that is not. Flink refuses those, and {@code
   * --on-error skip} makes them: it adds the weights that the edges reject to the source's rejected
   * records.
   */
  private static Set<OperatorID> withNewInput(
      Set<OperatorID> finished, StreamGraph job, Map<Integer, OperatorID> ids) {
    Set<OperatorID> reopened = new HashSet<>();
    for (boolean more = true; more; ) {
      more = false;
      for (StreamNode node : job.getStreamNodes()) {
        for (StreamEdge input : node.getInEdges()) {
          OperatorID from = ids.get(input.getSourceId());
          OperatorID to = ids.get(node.getId());
          if (finished.contains(to) && (!finished.contains(from) || reopened.contains(from))) {
            more |= reopened.add(to);
          }
        }
      }
    }
    return reopened;
  }
}
