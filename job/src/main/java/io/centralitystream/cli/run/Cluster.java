package io.centralitystream.cli.run;

import io.centralitystream.records.BadInputException;
import io.centralitystream.sql.Savepoints;
import java.time.Duration;
import java.util.Optional;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.client.program.StreamPlanEnvironment;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.PipelineOptionsInternal;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.SchedulerExecutionMode;
import org.apache.flink.core.execution.DetachedJobExecutionResult;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.jobmanager.HighAvailabilityMode;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;

/** Runs the job on the cluster that called the jar, with that cluster's settings. */
@Internal
public final class Cluster implements Runner {
  private static final Duration ENDLESS_CHECKPOINTS = Duration.ofSeconds(10);
  private static final long POLL_MILLIS = 500;

  private final StreamExecutionEnvironment env =
      StreamExecutionEnvironment.getExecutionEnvironment();

  private final boolean once;

  public Cluster(Configuration requested, boolean bounded, boolean once) {
    this.once = once;
    Configuration given = settings();
    given.addAll(requested);
    JobDefaults defaults = new JobDefaults(given, new Configuration(requested));
    if (given.get(DeploymentOptions.PROGRAM_CONFIG_ENABLED)) {
      defaults.offerCommon(bounded ? JobDefaults.FILE_CHECKPOINTS : ENDLESS_CHECKPOINTS);
      if (given.contains(CheckpointingOptions.CHECKPOINTS_DIRECTORY)) {
        // A job that fails for good then leaves a checkpoint to go on from.
        defaults.offer(
            CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
            ExternalizedCheckpointRetention.DELETE_ON_CANCELLATION);
      }
    }
    env.configure(defaults.config());
    if (env.getCheckpointConfig().isCheckpointingEnabled() && !onlyPlans()) {
      requireCheckpointStorage(given);
    }
  }

  private static void requireCheckpointStorage(Configuration given) {
    if (!given.contains(CheckpointingOptions.CHECKPOINTS_DIRECTORY)
        && !given.contains(CheckpointingOptions.CHECKPOINT_STORAGE)) {
      throw new BadInputException(
          "no checkpoint directory is set, and the JobManager keeps only 5 MB of a task's state, so"
              + " the job would restart for ever once the graph is larger; give --state-dir with a"
              + " folder that every node reaches, or set execution.checkpointing.dir");
    }
  }

  /** Whether the caller only wants the job's plan, as {@code flink info} does. */
  public static boolean onlyPlans() {
    return isPresent()
        && StreamExecutionEnvironment.getExecutionEnvironment() instanceof StreamPlanEnvironment;
  }

  /** Whether this is an application cluster whose standby JobManager calls the jar again. */
  static boolean rerunsMain() {
    return !fixedJobId().isEmpty()
        && HighAvailabilityMode.isHighAvailabilityModeActivated(settings());
  }

  static boolean isReactive() {
    return settings().get(JobManagerOptions.SCHEDULER_MODE) == SchedulerExecutionMode.REACTIVE;
  }

  /** Whether {@code flink run} or an application cluster called the jar. */
  public static boolean isPresent() {
    return !StreamExecutionEnvironment.areExplicitEnvironmentsAllowed();
  }

  /** The id that the job has before it is submitted, as under high availability; else empty. */
  public static String fixedJobId() {
    return settings().get(PipelineOptionsInternal.PIPELINE_FIXED_JOB_ID, "");
  }

  /** The savepoint that the cluster was told to start the job from. */
  public static Optional<Path> savepoint() {
    return Savepoints.named(settings());
  }

  public static Configuration settings() {
    return isPresent()
        ? Configuration.fromMap(
            StreamExecutionEnvironment.getExecutionEnvironment().getConfiguration().toMap())
        : new Configuration();
  }

  @Override
  public StreamExecutionEnvironment environment() {
    return env;
  }

  @Override
  public Outcome run(StreamGraph job) throws Exception {
    return once
        ? stopAtFinalScores(env.executeAsync(job), env.getConfiguration())
        : outcomeOf(env.execute(job));
  }

  /** Follows a job with {@code --once}, which cannot take its own savepoint. */
  public static Outcome stopAtFinalScores(JobClient job, ReadableConfig settings) throws Exception {
    while (!job.getJobStatus().get().isTerminalState()) {
      if (job.getJobStatus().get() == JobStatus.RUNNING
          && new Summary(job.getAccumulators().get()).isComplete()) {
        String folder = settings.get(CheckpointingOptions.CHECKPOINTS_DIRECTORY);
        job.stopWithSavepoint(false, folder, SavepointFormatType.NATIVE).get();
        break;
      }
      Thread.sleep(POLL_MILLIS);
    }
    return outcomeOf(job.getJobExecutionResult().get());
  }

  public static Outcome outcomeOf(JobExecutionResult result) {
    if (result instanceof DetachedJobExecutionResult) {
      return new Detached();
    }
    Summary summary = new Summary(result.getAllAccumulatorResults());
    return summary.isComplete() ? new Done(summary) : new Stopped(true, 0);
  }
}
