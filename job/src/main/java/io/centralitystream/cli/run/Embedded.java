package io.centralitystream.cli.run;

import io.centralitystream.cli.resume.StateDir;
import io.centralitystream.records.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigConstants;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.ResourceManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.plugin.PluginUtils;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FileUtils;
import org.apache.flink.util.ShutdownHookUtil;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Flink inside this JVM: its settings, its cluster, and a folder for its working files. */
@Internal
public final class Embedded implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Embedded.class);
  private static final String LOOPBACK = "127.0.0.1";
  private static final int MOST_DEFAULT_SLOTS = 32;
  private static final long CLOSE_MILLIS = 10_000;
  private static final String CLEANUP = "working files";

  final LiveMetrics metrics = new LiveMetrics();
  final StreamExecutionEnvironment env;
  private final LocalCluster cluster;
  private final Path scratch;
  private final Thread cleanup;
  private final FutureTask<LocalCluster> started;

  /** Starts the cluster in the background, so that the caller can build the job meanwhile. */
  Embedded(Configuration given, boolean withWebUi) throws IOException {
    scratch = Files.createTempDirectory("centrality-");
    try {
      Configuration config = configuration(given, scratch);
      env = new StreamExecutionEnvironment(config);
      metrics.register(config);
      cluster = new LocalCluster(config);
    } catch (IllegalArgumentException e) {
      Files.delete(scratch);
      throw new BadInputException("a Flink setting is wrong: " + e.getMessage());
    }
    cleanup = ShutdownHookUtil.addShutdownHook(this::deleteScratch, CLEANUP, LOG);
    started = new FutureTask<>(() -> start(withWebUi));
    new Thread(started, "cluster-start").start();
  }

  private LocalCluster start(boolean withWebUi) throws Exception {
    cluster.start();
    if (!withWebUi) {
      cluster.closeRestEndpoint();
    }
    return cluster;
  }

  /** Waits until the cluster has started. */
  LocalCluster cluster() throws ExecutionException, InterruptedException {
    return started.get();
  }

  /** Waits only briefly for the cluster, so that a stuck task cannot hide the run's outcome. */
  @Override
  public void close() {
    try {
      cluster().closeAsync().get(CLOSE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException e) {
      LOG.warn("Flink did not shut down in order", e);
    }
    deleteScratch();
    ShutdownHookUtil.removeShutdownHook(cleanup, CLEANUP, LOG);
  }

  private void deleteScratch() {
    FileUtils.deleteDirectoryQuietly(scratch.toFile());
  }

  /**
   * Completes {@code given} to the settings of a bounded run.
   *
   * @param scratch a folder for working files and checkpoints, which the caller deletes
   */
  public static Configuration configuration(Configuration given, Path scratch) {
    JobDefaults defaults = new JobDefaults(given);
    defaults.offerCommon(JobDefaults.FILE_CHECKPOINTS);
    if (!given.contains(CheckpointingOptions.CHECKPOINTING_INTERVAL)) {
      // Flink draws the time of the first checkpoint from this up to the interval.
      defaults.offer(
          CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, JobDefaults.FILE_CHECKPOINTS);
    }
    int cores = Math.min(Runtime.getRuntime().availableProcessors(), MOST_DEFAULT_SLOTS);
    defaults.offer(CoreOptions.DEFAULT_PARALLELISM, cores);
    defaults.offer(RestartStrategyOptions.RESTART_STRATEGY, "disable");
    // The path is relative if TMPDIR is, and Flink takes only absolute file URIs.
    Path folder = scratch.toAbsolutePath();
    defaults.offer(CoreOptions.TMP_DIRS, folder.toString());
    defaults.offer(WebOptions.TMP_DIR, folder.toString());
    defaults.offer(
        CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file:" + folder.resolve("checkpoints"));
    // Each keyed stage has a RocksDB for each slot, whose logs could each take 100 MB.
    defaults.offer(rocksDbLog("max-file-size"), "256kb");
    defaults.offer(rocksDbLog("file-num"), "2");
    bindToLoopback(defaults);
    sizeMemory(defaults);
    defaults.offer(ResourceManagerOptions.REQUIREMENTS_CHECK_DELAY, Duration.ZERO);
    // Within one process, a long GC pause or a laptop's sleep must not fail the job.
    defaults.offer(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofDays(7));
    // A checkpoint that is held up is tried again, and ends the job after half an hour of that.
    defaults.offer(CheckpointingOptions.CHECKPOINTING_TIMEOUT, Duration.ofMinutes(5));
    defaults.offer(CheckpointingOptions.TOLERABLE_FAILURE_NUMBER, 5);
    defaults.offer(CheckpointingOptions.MAX_RETAINED_CHECKPOINTS, StateDir.RETAINED);
    // The watchdog would kill the JVM before the user has been told what went wrong.
    defaults.offer(TaskManagerOptions.TASK_CANCELLATION_TIMEOUT, Duration.ZERO);
    return defaults.config();
  }

  /** Loads file system plugins and passes them the settings, unless a cluster has done that. */
  public static void initializeFileSystems(Configuration settings) {
    if (!Cluster.isPresent()) {
      // Without the variable, Flink would run whatever code ./plugins holds.
      boolean hasPlugins = System.getenv(ConfigConstants.ENV_FLINK_PLUGINS_DIR) != null;
      FileSystem.initialize(
          settings, hasPlugins ? PluginUtils.createPluginManagerFromRootFolder(settings) : null);
    }
  }

  private static ConfigOption<String> rocksDbLog(String key) {
    return ConfigOptions.key("state.backend.rocksdb.log." + key).stringType().noDefaultValue();
  }

  private static void bindToLoopback(JobDefaults defaults) {
    defaults.offer(JobManagerOptions.BIND_HOST, LOOPBACK);
    defaults.offer(TaskManagerOptions.BIND_HOST, LOOPBACK);
    defaults.offer(RestOptions.BIND_ADDRESS, LOOPBACK);
    defaults.offer(RestOptions.ADDRESS, LOOPBACK);
    defaults.offer(RestOptions.BIND_PORT, "0");
    defaults.offer(WebOptions.SUBMIT_ENABLE, false);
  }

  private static void sizeMemory(JobDefaults defaults) {
    long slots = defaults.config().get(CoreOptions.DEFAULT_PARALLELISM);
    defaults.offer(TaskManagerOptions.NUM_TASK_SLOTS, (int) slots);
    // Each all-to-all exchange has slots² channels, with three buffers of 32 KB each.
    if (!defaults.given().contains(TaskManagerOptions.NETWORK_MEMORY_MIN)) {
      long megabytes = 32 + 8 * slots + slots * slots;
      defaults.offer(TaskManagerOptions.NETWORK_MEMORY_MAX, MemorySize.ofMebiBytes(megabytes));
    }
    // RocksDB's caches and write buffers, outside the heap and taken only as they fill.
    long heapMegabytes = Runtime.getRuntime().maxMemory() >> 20;
    long managed = Math.max(32 * slots + 64, Math.min(heapMegabytes / 8, 512 * slots));
    defaults.offer(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.ofMebiBytes(managed));
  }
}
