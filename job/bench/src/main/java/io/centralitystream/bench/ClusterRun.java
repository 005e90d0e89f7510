package io.centralitystream.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.file.FileInput;
import io.centralitystream.folder.FolderOutput;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.folder.RunInfo;
import io.centralitystream.pipeline.CentralityPipeline;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.records.EventStreams;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Times the phases of a job on a {@link ProcessCluster}, which loses a TaskManager on the way. */
final class ClusterRun {
  static final CentralityOptions OPTIONS =
      CentralityOptions.defaults()
          .withWindow(Duration.ofSeconds(1))
          .withMetrics(List.of(Metric.LAPLACIAN, Metric.DEGREE))
          .withEmit(CentralityOptions.Emit.FINAL);

  private static final long POLL_MILLIS = 500;

  private final ProcessCluster cluster;
  private final FigureTable table;
  private final JobClient job;
  private final CompletableFuture<?> result;
  private long phaseStart;

  /** Submits the job. */
  ClusterRun(ProcessCluster cluster, FileInput input, OutputFolder output, FigureTable table)
      throws Exception {
    this.cluster = cluster;
    this.table = table;
    StreamExecutionEnvironment env = cluster.environment();
    EventStreams events = input.events(env, OPTIONS);
    output.prepare(RunInfo.of("bench", OPTIONS, false, false, ""), false);
    new FolderOutput(output, 0, "", false, true)
        .attach(
            CentralityPipeline.build(events.events(), OPTIONS),
            events.rejected(),
            OPTIONS,
            FolderOutput.Run.OF_FILES);
    job = env.executeAsync("bench");
    result = job.getJobExecutionResult();
    phaseStart = System.nanoTime();
  }

  /** Follows the job to its end, given the number of its events. */
  void measure(long events) throws Exception {
    await(() -> metric("Combiner", JobMetrics.EVENTS) >= events);
    endPhase("reading");
    await(() -> windowsDone() >= 1);
    endPhase("the first window");
    table.row("checkpoints until then", "%,12d", checkpoints().at("/counts/completed").asInt());
    await(() -> windowsDone() >= 2);
    if (!result.isDone()) {
      long done = windowsDone();
      cluster.replaceTaskManager();
      endPhase(Terminal.count(done - 1, "window") + " more, and then the kill");
      await(() -> hasRestarted() && windowsDone() > done);
      endPhase("recovering, up to a new window");
    }
    result.get();
    endPhase("the rest, and the final scores");
    JsonNode checkpoints = checkpoints();
    table.row(
        "the largest checkpoint",
        "%,12d MB",
        checkpoints.at("/summary/state_size/max").asLong() >> 20);
    table.row(
        "the longest",
        "%,12.1f s",
        checkpoints.at("/summary/end_to_end_duration/max").asLong() / 1e3);
    table.row("attempts to restore one", "%,12d", checkpoints.at("/counts/restored").asInt());
  }

  /** Also ends with the job, and throws its failure. */
  private void await(Callable<Boolean> reached) throws Exception {
    while (!result.isDone() && !reached.call()) {
      Thread.sleep(POLL_MILLIS);
    }
    if (result.isDone()) {
      result.get();
    }
  }

  private void endPhase(String name) {
    table.row(name, "%,12.1f s", (System.nanoTime() - phaseStart) / 1e9);
    phaseStart = System.nanoTime();
  }

  private long windowsDone() throws Exception {
    return metric("Sequencer", JobMetrics.WINDOWS_DONE);
  }

  private boolean hasRestarted() throws Exception {
    return get("/metrics?get=numRestarts").at("/0/value").asInt() > 0
        && vertex("Sequencer").path("status").asText().equals("RUNNING");
  }

  private JsonNode checkpoints() throws Exception {
    return get("/checkpoints");
  }

  /** The sum over an operator's subtasks, and 0 until they have reported it. */
  private long metric(String operator, String name) throws Exception {
    String id = vertex(operator).path("id").asText();
    return get("/vertices/%s/subtasks/metrics?get=%s.%s.%s"
            .formatted(id, operator, JobMetrics.GROUP, name))
        .at("/0/sum")
        .asLong();
  }

  private JsonNode vertex(String operator) throws Exception {
    return get("")
        .path("vertices")
        .valueStream()
        .filter(vertex -> vertex.path("name").asText().contains(operator))
        .findFirst()
        .orElse(MissingNode.getInstance());
  }

  private JsonNode get(String path) throws Exception {
    return cluster.get("/jobs/" + job.getJobID() + path);
  }
}
