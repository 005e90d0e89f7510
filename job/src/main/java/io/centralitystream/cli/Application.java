package io.centralitystream.cli;

import io.centralitystream.cli.run.Cluster;
import io.centralitystream.cli.run.Runner;
import java.util.Collection;
import java.util.Optional;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.flink.api.common.JobID;
import org.apache.flink.client.deployment.application.executors.EmbeddedExecutorServiceLoader;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.client.DuplicateJobSubmissionException;
import org.apache.flink.runtime.highavailability.FileSystemJobResultStore;
import org.apache.flink.runtime.jobmanager.HighAvailabilityMode;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/**
 * The application cluster whose JobManager has called the jar.
 *
 * <p>Under high availability every JobManager that takes over calls it again. The job's id does not
 * tell that from a new deployment, since Flink derives it from the cluster's id. What does is
 * whether the JobManager has recovered the job, or has stored its result.
 */
final class Application {
  private static final String EMPTY_JOB = "Nothing left to do";

  private Application() {}

  /**
   * Follows the job that an earlier JobManager started, and touches neither input nor outputs.
   *
   * @return empty if there is no such job
   * @throws DuplicateJobSubmissionException if it has ended, which Flink takes as a success
   */
  static Optional<Runner.Outcome> rejoin(boolean once, Configuration requested) throws Exception {
    Optional<Collection<?>> jobs = jobs();
    Configuration settings = Cluster.settings();
    if (jobs.isEmpty() || !HighAvailabilityMode.isHighAvailabilityModeActivated(settings)) {
      return Optional.empty();
    }
    JobID id = JobID.fromHexString(Cluster.fixedJobId());
    if (jobs.get().contains(id)) {
      // Flink ignores the job that it is handed, and answers for the recovered one.
      settings.addAll(requested);
      return Optional.of(
          once
              ? Cluster.stopAtFinalScores(withEmptyJob().executeAsync(EMPTY_JOB), settings)
              : Cluster.outcomeOf(withEmptyJob().execute(EMPTY_JOB)));
    }
    var results = FileSystemJobResultStore.fromConfiguration(settings, Runnable::run);
    if (results.hasJobResultEntryAsync(id).get()) {
      throw DuplicateJobSubmissionException.ofGloballyTerminated(id);
    }
    return Optional.empty();
  }

  /** Flink takes an application without a job for a fatal error, even if nothing was left to do. */
  static void ensureJob() throws Exception {
    if (jobs().filter(Collection::isEmpty).isPresent()) {
      withEmptyJob().execute(EMPTY_JOB);
    }
  }

  private static StreamExecutionEnvironment withEmptyJob() {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    env.fromData(0).sinkTo(new DiscardingSink<>()).setParallelism(1);
    return env;
  }

  /**
   * The ids of the jobs that were recovered or submitted, which Flink has no method for. Empty
   * outside an application cluster.
   */
  private static Optional<Collection<?>> jobs() throws ReflectiveOperationException {
    if (!Cluster.isPresent()) {
      return Optional.empty();
    }
    Object env = StreamExecutionEnvironment.getExecutionEnvironment();
    Object loader = FieldUtils.readField(env, "executorServiceLoader", true);
    return loader instanceof EmbeddedExecutorServiceLoader
        ? Optional.of((Collection<?>) FieldUtils.readField(loader, "submittedJobIds", true))
        : Optional.empty();
  }
}
