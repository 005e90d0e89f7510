package io.centralitystream.pipeline;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEventType;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.ResultStreams;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.runtime.checkpoint.CheckpointStatsCounts;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.testutils.InMemoryReporter;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The pipeline on a cluster that all tests share, with checkpoints and exactly-once files. */
final class TestJob {
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final String LOOPBACK = "127.0.0.1";
  private static final InMemoryReporter METRICS = InMemoryReporter.create();
  private static final MiniCluster CLUSTER = startCluster();

  private final Path folder;
  private final CentralityOptions options;
  private final Configuration config = new Configuration();
  private Consumer<ResultStreams> extra = results -> {};
  private SavepointRestoreSettings restore = SavepointRestoreSettings.none();
  private boolean rejecting;
  private JobID id;

  TestJob(Path folder, CentralityOptions options, int parallelism) {
    this.folder = folder;
    this.options = options;
    with("parallelism.default", parallelism);
    with("pipeline.generic-types", false);
    with("execution.checkpointing.interval", "100ms");
    with("execution.checkpointing.dir", folder.resolve("checkpoints").toUri());
    with("restart-strategy.type", "fixed-delay");
    with("restart-strategy.fixed-delay.attempts", 0);
    with("restart-strategy.fixed-delay.delay", "10ms");
  }

  TestJob with(String key, Object value) {
    config.setString(key, value.toString());
    return this;
  }

  TestJob onRocksDb() {
    return with("state.backend.type", "rocksdb").with("execution.checkpointing.incremental", true);
  }

  /** Lets a test attach operators of its own. */
  TestJob and(Consumer<ResultStreams> more) {
    extra = more;
    return this;
  }

  /** Rejects the weights that cannot be scored, with their orders as origins. */
  TestJob rejecting() {
    rejecting = true;
    return this;
  }

  TestJob from(String savepoint) {
    restore = SavepointRestoreSettings.forPath(savepoint);
    return this;
  }

  /** For metrics that leave a kernel's stage out. */
  TestJob fromWider(String savepoint) {
    restore = SavepointRestoreSettings.forPath(savepoint, true);
    return this;
  }

  StreamExecutionEnvironment environment() {
    return new StreamExecutionEnvironment(config);
  }

  Results run(Script script) throws Exception {
    return start(script).results();
  }

  TestJob start(Script script) throws Exception {
    StreamExecutionEnvironment env = environment();
    // Spread by order, so that events of equal time and order keep their sequence.
    DataStream<EdgeEvent> events =
        script
            .events(env)
            .keyBy(EdgeEvent::order, Types.LONG)
            .map(event -> event, EdgeEventType.TYPE)
            .uid("spread");
    ResultStreams results =
        rejecting
            ? CentralityPipeline.buildFrom(
                new EventStreams(events, null, false), options, Long::toString)
            : CentralityPipeline.build(events, options);
    Results.write(results, folder.resolve("results"));
    extra.accept(results);
    return start(env);
  }

  TestJob start(StreamExecutionEnvironment env) throws Exception {
    JobGraph graph = env.getStreamGraph().getJobGraph();
    graph.setSavepointRestoreSettings(restore);
    id = CLUSTER.submitJob(graph).get().getJobID();
    return this;
  }

  JobExecutionResult finish() throws Exception {
    try {
      return CLUSTER
          .requestJobResult(id)
          .get(PATIENCE.toSeconds(), TimeUnit.SECONDS)
          .toJobExecutionResult(getClass().getClassLoader());
    } finally {
      CLUSTER.cancelJob(id);
    }
  }

  /** Waits for the job's end. */
  Results results() throws Exception {
    finish();
    return committed();
  }

  Results committed() throws Exception {
    return Results.read(folder.resolve("results"));
  }

  String stop(boolean drain) throws Exception {
    // Flink refuses a savepoint until every task runs, which a checkpoint proves.
    await(() -> checkpoints().getNumberOfCompletedCheckpoints() > 0);
    String target = folder.resolve("savepoints").toUri().toString();
    String path =
        CLUSTER
            .stopWithSavepoint(id, target, drain, SavepointFormatType.CANONICAL)
            .get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    finish();
    return path;
  }

  CheckpointStatsCounts checkpoints() throws Exception {
    return CLUSTER.getExecutionGraph(id).get().getCheckpointStatsSnapshot().getCounts();
  }

  /** One of the job's counters or gauges, summed over the subtasks. */
  double gauge(String name) {
    return METRICS.findMetrics(id, JobMetrics.GROUP + "\\." + name + "$").values().stream()
        .mapToDouble(
            found ->
                found instanceof Counter counter
                    ? counter.getCount()
                    : ((Number) ((Gauge<?>) found).getValue()).doubleValue())
        .sum();
  }

  /** The watermark that each subtask of a stage has emitted. */
  List<Object> watermarksAt(String stage) {
    return METRICS.findOperatorMetricGroups(id, stage).stream()
        .map(group -> METRICS.getMetricsByGroup(group).get("currentOutputWatermark"))
        // A task that is starting has its group before its gauges.
        .filter(Objects::nonNull)
        .<Object>map(metric -> ((Gauge<?>) metric).getValue())
        .toList();
  }

  void awaitWindow(long end) throws Exception {
    await(() -> committed().windows.containsKey(end));
  }

  void await(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      JobStatus status = CLUSTER.getJobStatus(id).get();
      boolean ended = status.isGloballyTerminalState();
      if ((ended || status == JobStatus.RUNNING) && condition.call()) {
        return;
      }
      if (ended || System.nanoTime() - deadline > 0) {
        finish();
        throw new AssertionError("the job ended before the condition held");
      }
      Thread.sleep(20);
    }
  }

  private static MiniCluster startCluster() {
    Configuration config = new Configuration();
    METRICS.addToConfiguration(config);
    config.set(RestOptions.BIND_PORT, "0");
    config.setString("heartbeat.timeout", "10min");
    config.setString("taskmanager.memory.managed.size", "512m");
    MiniCluster cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(config)
                .setCommonBindAddress(LOOPBACK)
                .setNumSlotsPerTaskManager(6)
                .build());
    try {
      cluster.start();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    Runtime.getRuntime().addShutdownHook(new Thread(() -> cluster.closeAsync().join()));
    return cluster;
  }
}
