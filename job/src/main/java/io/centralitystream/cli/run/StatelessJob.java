package io.centralitystream.cli.run;

import io.centralitystream.cli.console.ProgressDisplay;
import io.centralitystream.cli.console.Terminal;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.core.execution.DetachedJobExecutionResult;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;

/**
 * Runs a bounded job that takes no checkpoints and is not restarted, embedded or on the cluster
 * that called the jar.
 */
@Internal
public record StatelessJob(String name, Configuration requested, Terminal terminal) {

  /** Adds a job's operators. */
  public interface Builder {
    void addTo(StreamExecutionEnvironment env) throws IOException;
  }

  /**
   * Returns the job's accumulators, or nothing if it was submitted detached.
   *
   * @param progress the name of a gauge whose text says how far the job is
   */
  public Optional<Map<String, Object>> run(Builder builder, String progress) throws Exception {
    JobDefaults defaults = new JobDefaults(requested);
    defaults.offer(RestartStrategyOptions.RESTART_STRATEGY, "disable");
    defaults.offer(StateBackendOptions.STATE_BACKEND, "hashmap");
    Configuration settings = defaults.config();
    settings.set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING);
    if (!Cluster.isPresent()) {
      return Optional.of(runEmbedded(settings, builder, progress));
    }
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    env.configure(
        env.getConfiguration().get(DeploymentOptions.PROGRAM_CONFIG_ENABLED)
            ? settings
            : requested);
    JobExecutionResult result = env.execute(build(env, builder));
    return result instanceof DetachedJobExecutionResult
        ? Optional.empty()
        : Optional.of(result.getAllAccumulatorResults());
  }

  private StreamGraph build(StreamExecutionEnvironment env, Builder builder) throws IOException {
    env.getCheckpointConfig().disableCheckpointing();
    builder.addTo(env);
    return Runner.graphOf(env, name);
  }

  private Map<String, Object> runEmbedded(Configuration settings, Builder builder, String progress)
      throws Exception {
    try (Embedded flink = new Embedded(settings, false)) {
      JobGraph job = build(flink.env, builder).getJobGraph();
      LocalCluster cluster = flink.cluster();
      Future<JobResult> result = cluster.requestJobResult(cluster.submitJob(job).get().getJobID());
      ProgressDisplay display = new ProgressDisplay(terminal);
      while (!EmbeddedJob.endsSoon(result)) {
        display.show(flink.metrics.text(progress));
      }
      return EmbeddedJob.accumulators(result.get());
    } finally {
      terminal.clearStatus();
    }
  }
}
