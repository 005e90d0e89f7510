package io.centralitystream.cli.run;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.resume.Disks;
import io.centralitystream.records.BadInputException;
import java.io.IOException;
import java.net.BindException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.ExecutionException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.util.ExceptionUtils;

/** Runs the job on a {@link LocalCluster}, which starts while the job is being put together. */
@Internal
public final class EmbeddedRunner implements Runner {
  private static final Duration ENDLESS_CHECKPOINTS = Duration.ofSeconds(2);
  private static final Duration BOUNDED_FLUSH = Duration.ofMillis(100);

  /** For the results that wait for a slow disk. */
  private static final long SPARE_HEAP = 2L << 30;

  /** It allows for a well compressed file, and for every metric. */
  private static final long MOST_STATE_PER_BYTE = 1000;

  private final Terminal terminal;
  private final RunInput input;
  private final Disks disks;
  private final OptionalInt webUiPort;
  private final Embedded flink;

  /**
   * Begins to start the cluster.
   *
   * @param mayRecover whether failures can be transient, as a server's outage is, so that restarts
   *     make sense
   */
  public EmbeddedRunner(
      Configuration requested,
      OptionalInt webUiPort,
      RunInput input,
      boolean mayRecover,
      Disks disks,
      Terminal terminal)
      throws IOException {
    this.terminal = terminal;
    this.input = input;
    this.disks = disks;
    this.webUiPort = webUiPort;
    JobDefaults defaults = new JobDefaults(requested);
    if (input.bounded()) {
      // Nobody waits for a single record, and each stream has a thread that wakes this often.
      defaults.offer(ExecutionOptions.BUFFER_TIMEOUT, BOUNDED_FLUSH);
    } else {
      defaults.offerCommon(ENDLESS_CHECKPOINTS);
    }
    if (!mayRecover && isSmall(input, requested)) {
      defaults.offer(StateBackendOptions.STATE_BACKEND, "hashmap");
    }
    if (mayRecover) {
      defaults.offer(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay");
      defaults.offer(
          RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_MAX_BACKOFF,
          Duration.ofSeconds(10));
    }
    webUiPort.ifPresent(
        port -> defaults.config().set(RestOptions.BIND_PORT, Integer.toString(port)));
    flink = new Embedded(defaults.config(), webUiPort.isPresent());
  }

  /**
   * Whether a file's state surely fits the heap, and no later run needs it. RocksDB would then only
   * delay the start, by a database for each stage and slot. Rows that spill have no such bound.
   */
  private static boolean isSmall(RunInput input, Configuration requested) {
    long spare = Runtime.getRuntime().maxMemory() - SPARE_HEAP;
    return input.bounded()
        && input.totalBytes() > 0
        && input.totalBytes() < spare / MOST_STATE_PER_BYTE
        && input.options().engine() != CentralityOptions.Engine.ROWS
        && !input.options().tables().demand().isSet()
        && !requested.contains(CheckpointingOptions.CHECKPOINTS_DIRECTORY)
        && !requested.contains(StateRecoveryOptions.SAVEPOINT_PATH);
  }

  @Override
  public StreamExecutionEnvironment environment() {
    return flink.env;
  }

  @Override
  public void awaitReady() throws Exception {
    try {
      flink.cluster();
    } catch (ExecutionException e) {
      if (webUiPort.isPresent()
          && ExceptionUtils.findThrowable(e, BindException.class).isPresent()) {
        throw new BadInputException(
            "port " + webUiPort.getAsInt() + " is taken; name another with --web-ui PORT");
      }
      throw e;
    }
    if (webUiPort.isPresent()) {
      terminal.warn("Flink's web UI: " + flink.cluster().getRestAddress().get());
    }
  }

  @Override
  public Outcome run(StreamGraph job) throws Exception {
    JobGraph graph = job.getJobGraph();
    CheckpointWatch checkpoints = new CheckpointWatch(flink.cluster(), graph.getJobID());
    Alerts alerts =
        new Alerts(
            flink.metrics,
            terminal,
            input.bounded(),
            flink.env.getCheckpointInterval(),
            checkpoints::obstacle);
    ProgressMonitor progress = new ProgressMonitor(flink.metrics, terminal, input, alerts);
    for (String jar :
        flink.env.getConfiguration().getOptional(PipelineOptions.JARS).orElse(List.of())) {
      graph.addJar(new Path(URI.create(jar)));
    }
    try (StopSignals signals = new StopSignals()) {
      return new EmbeddedJob(flink, graph, signals, terminal, disks).await(progress, input.once());
    } catch (Exception e) {
      throw disks.explain(e).<Exception>map(text -> new Disks.Trouble(text, e)).orElse(e);
    } finally {
      progress.end();
      // The caller writes the report meanwhile.
      flink.cluster().closeAsync();
    }
  }

  @Override
  public void close() {
    flink.close();
  }
}
