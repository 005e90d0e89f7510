package io.centralitystream.cli.options;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.cli.resume.StateDir;
import io.centralitystream.folder.Locations;
import io.centralitystream.records.BadInputException;
import io.centralitystream.sql.Savepoints;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import org.apache.flink.annotation.Internal;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code run} that steer Flink. */
@Internal
public final class FlinkFlags {
  private static final Duration SHORTEST_CHECKPOINT_INTERVAL = Duration.ofMillis(10);

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "Task slots. Default: the number of cores, or the cluster's setting.")
  private @Nullable Integer parallelism;

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "Keep checkpoints here, so that --resume can go on after a stop or a crash.")
  private @Nullable String stateDir;

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "D",
      description =
          "Results become visible at checkpoints. Default: 30s for files, 2s for endless inputs.")
  private @Nullable Duration checkpointInterval;

  @Option(
      names = "--from-savepoint",
      paramLabel = "PATH",
      description = "Start from this savepoint or retained checkpoint.")
  private @Nullable String savepoint;

  @Option(
      names = "--web-ui",
      paramLabel = "PORT",
      arity = "0..1",
      fallbackValue = "8081",
      description = "Serve Flink's web UI on loopback, at port 8081 or the one given.")
  private @Nullable String webUi;

  @Option(names = "-D", paramLabel = "KEY=VALUE", description = "Any Flink setting.")
  private Map<String, String> settings = new LinkedHashMap<>();

  public @Nullable StateDir stateDir() {
    return stateDir == null ? null : new StateDir(stateDir);
  }

  public OptionalInt webUiPort() {
    if (webUi == null || webUi.equals("false")) {
      return OptionalInt.empty();
    }
    String port = webUi.equals("true") ? "8081" : webUi;
    if (!port.matches("\\d{1,5}") || Integer.parseInt(port) > 0xffff) {
      throw new BadInputException("--web-ui: '" + port + "' is no port; use 0 for any free one");
    }
    return OptionalInt.of(Integer.parseInt(port));
  }

  /** The settings given with {@code -D}, without those that other options imply. */
  public Configuration settings() {
    return Configuration.fromMap(settings);
  }

  /** What the user asked for. It wins over the cluster's settings and over the defaults. */
  public Configuration requested() throws IOException {
    Configuration config = settings();
    if (parallelism != null) {
      require(parallelism > 0, "--parallelism must be at least 1");
      config.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    }
    if (checkpointInterval != null) {
      require(
          checkpointInterval.compareTo(SHORTEST_CHECKPOINT_INTERVAL) >= 0,
          "--checkpoint-interval must be at least 10ms");
      config.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, checkpointInterval);
    }
    if (stateDir != null) {
      config.set(
          CheckpointingOptions.CHECKPOINTS_DIRECTORY,
          new StateDir(stateDir).checkpoints().toString());
      config.set(
          CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
          ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    }
    if (savepoint != null) {
      Path path = Locations.resolve(savepoint);
      if (!path.getFileSystem().exists(Savepoints.metadataOf(path))) {
        throw new BadInputException(
            "--from-savepoint "
                + savepoint
                + " is no savepoint; name the folder that holds _metadata");
      }
      config.set(StateRecoveryOptions.SAVEPOINT_PATH, path.toString());
    }
    return config;
  }
}
