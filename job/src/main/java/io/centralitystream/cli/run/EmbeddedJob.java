package io.centralitystream.cli.run;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.centralitystream.cli.console.Failures;
import io.centralitystream.cli.console.HeapWatch;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.resume.Disks;
import io.centralitystream.cli.resume.Restore;
import io.centralitystream.cli.run.Runner.Done;
import io.centralitystream.cli.run.Runner.Outcome;
import io.centralitystream.cli.run.Runner.Stopped;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.records.Health;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.util.IterableUtils;

/** Follows a job on the local cluster until it ends, fails, or is stopped by a signal. */
final class EmbeddedJob {
  private static final long POLL_MILLIS = 200;
  private static final int POLLS_FOR_SAVEPOINT = 100;
  private static final int EDGES_PER_POLL = 25_000;
  private static final int POLLS_FOR_CANCEL = 25;
  private static final Set<ExecutionState> STARTING =
      Set.of(
          ExecutionState.CREATED,
          ExecutionState.SCHEDULED,
          ExecutionState.DEPLOYING,
          ExecutionState.INITIALIZING);

  private final LocalCluster cluster;
  private final StopSignals signals;
  private final Terminal terminal;
  private final LiveMetrics metrics;
  private final Disks disks;
  private final JobID id;
  private final CompletableFuture<JobResult> result;
  private String lastFailure = "";
  private CompletableFuture<?> checkpoint = CompletableFuture.completedFuture(null);
  private boolean wasFinished;

  EmbeddedJob(Embedded flink, JobGraph job, StopSignals signals, Terminal terminal, Disks disks)
      throws ExecutionException, InterruptedException {
    cluster = flink.cluster();
    metrics = flink.metrics;
    this.signals = signals;
    this.terminal = terminal;
    this.disks = disks;
    id = cluster.submitJob(job).get().getJobID();
    result = cluster.requestJobResult(id);
  }

  /** {@code once} has it stop the job at its final scores. */
  Outcome await(ProgressMonitor progress, boolean once) throws Exception {
    HeapWatch heap = new HeapWatch();
    while (!endsSoon(result)) {
      heap.check();
      if (signals.received() > 0) {
        return stop();
      }
      progress.show();
      if (once) {
        stopAtFinalScores();
      } else {
        hurryLastCheckpoint();
      }
      if (cluster.getJobStatus(id).get() == JobStatus.RESTARTING) {
        explainRestart();
      }
    }
    // The web UI can stop or cancel the job too.
    if (cluster.getJobStatus(id).get() == JobStatus.CANCELED) {
      return stopped(false);
    }
    Summary summary = summary();
    return summary.isComplete() ? new Done(summary) : stopped(true);
  }

  /**
   * The job ends with a checkpoint. Flink starts that itself, but if a task finishes just then, it
   * fails, and Flink would wait for the next periodic one.
   */
  private void hurryLastCheckpoint() {
    if (wasFinished && checkpoint.isDone()) {
      checkpoint = cluster.triggerCheckpoint(id);
    }
    wasFinished = metrics.sum(JobMetrics.FINISHED) > 0;
  }

  private void stopAtFinalScores() throws ExecutionException, InterruptedException {
    if (!wasFinished && metrics.sum(JobMetrics.FINISHED) > 0 && !isStarting()) {
      wasFinished = true;
      checkpoint = stopWithSavepoint();
    } else if (checkpoint.isCompletedExceptionally()) {
      checkpoint.get();
    }
  }

  private CompletableFuture<String> stopWithSavepoint() {
    String folder = cluster.getConfiguration().get(CheckpointingOptions.CHECKPOINTS_DIRECTORY);
    return cluster.stopWithSavepoint(id, folder, false, SavepointFormatType.NATIVE);
  }

  /** A savepoint commits what has been computed. The job may still reach its end instead. */
  private Outcome stop() throws Exception {
    terminal.note("Trying to stop at a savepoint. Press Ctrl-C again to stop at once.");
    awaitRunning();
    CompletableFuture<String> savepoint = stopWithSavepoint();
    for (int i = 0; mayWait(i); i++) {
      if (endsSoon(savepoint)) {
        break;
      }
    }
    if (savepoint.isDone() && !savepoint.isCompletedExceptionally()) {
      return stopped(true);
    }
    Throwable failure = savepoint.handle((path, cause) -> cause).getNow(null);
    cluster.cancelJob(id);
    for (int i = 0; i < POLLS_FOR_CANCEL; i++) {
      if (endsSoon(result)) {
        if (result.get().isSuccess() && summary().isComplete()) {
          return new Done(summary());
        }
        break;
      }
    }
    if (failure != null) {
      terminal.warn("The savepoint failed: " + Failures.rootCause(failure));
    }
    return stopped(false);
  }

  /** Flink refuses a savepoint while any task is still starting, or restoring its state. */
  private void awaitRunning() throws ExecutionException, InterruptedException {
    for (int i = 0; mayWait(i) && isStarting(); i++) {
      if (endsSoon(result)) {
        break;
      }
    }
  }

  private boolean isStarting() throws ExecutionException, InterruptedException {
    AccessExecutionGraph job = cluster.getExecutionGraph(id).get();
    return job.getState() == JobStatus.INITIALIZING
        || IterableUtils.toStream(job.getAllExecutionVertices())
            .anyMatch(task -> STARTING.contains(task.getExecutionState()));
  }

  /** A barrier waits for steps that are linear in the graph, and the savepoint is as large. */
  private boolean mayWait(int polls) {
    long size = metrics.sum(JobMetrics.EDGES) + metrics.sum(JobMetrics.BACKLOG_EVENTS);
    return polls < POLLS_FOR_SAVEPOINT + size / EDGES_PER_POLL && signals.received() < 2;
  }

  private Stopped stopped(boolean saved) {
    return new Stopped(saved, metrics.sum(Health.UNWRITTEN));
  }

  private void explainRestart() throws ExecutionException, InterruptedException {
    ErrorInfo latest = cluster.getExecutionGraph(id).get().getFailureInfo();
    if (latest == null) {
      return;
    }
    Throwable failure = latest.getException();
    boolean neverRestored =
        metrics.sum(LiveMetrics.LAST_CHECKPOINT) <= 0 && Restore.failedIn(failure);
    if (neverRestored || Failures.isPermanent(failure)) {
      throw new ExecutionException(failure);
    }
    String cause = disks.explain(failure).orElseGet(() -> Failures.rootCause(failure));
    if (!cause.equals(lastFailure)) {
      terminal.warn("Going back to the last checkpoint after a failure: " + cause);
      lastFailure = cause;
    }
  }

  /** Throws the job's failure, if it failed. */
  static Map<String, Object> accumulators(JobResult result) throws Exception {
    return result
        .toJobExecutionResult(EmbeddedJob.class.getClassLoader())
        .getAllAccumulatorResults();
  }

  private Summary summary() throws Exception {
    return new Summary(accumulators(result.get()));
  }

  /** Waits for one poll at most. */
  static boolean endsSoon(Future<?> future) throws InterruptedException {
    try {
      future.get(POLL_MILLIS, MILLISECONDS);
      return true;
    } catch (ExecutionException | TimeoutException e) {
      return future.isDone();
    }
  }
}
