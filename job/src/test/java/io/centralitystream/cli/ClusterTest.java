package io.centralitystream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.centralitystream.cli.run.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.client.program.StreamContextEnvironment;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.core.execution.DefaultExecutorServiceLoader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Main inside the context that Flink's client sets up for it. */
class ClusterTest {
  @AfterEach
  void leaveContext() {
    StreamContextEnvironment.unsetAsContext();
  }

  @Test
  void theCommandLineWinsOverTheClusterAndTheClusterOverTheDefaults() {
    enter(
        Map.of(
            "state.backend",
            "hashmap",
            "parallelism.default",
            "7",
            "state.checkpoints.dir",
            "file:/unused"));

    var settings =
        new Cluster(Configuration.fromMap(Map.of("parallelism.default", "3")), false, false)
            .environment()
            .getConfiguration();

    assertThat(settings.get(StateBackendOptions.STATE_BACKEND)).isEqualTo("hashmap");
    assertThat(settings.get(CoreOptions.DEFAULT_PARALLELISM)).isEqualTo(3);
    assertThat(settings.get(CheckpointingOptions.CHECKPOINTING_INTERVAL))
        .isEqualTo(Duration.ofSeconds(10));
  }

  @Test
  void aClusterWithoutACheckpointDirectoryIsRefusedBeforeAnyOutput(@TempDir Path folder)
      throws IOException {
    enter(Map.of());
    Files.writeString(folder.resolve("in.csv"), "a,b\n");
    String run = "run --input ~/in.csv --output ~/out";
    assertThat(Invocation.of(folder, run).refusal()).contains("5 MB", "--state-dir");
    assertThat(folder.resolve("out")).doesNotExist();
    Invocation.of(folder, run + " --state-dir ~/state").succeeded();
  }

  @Test
  void whatAWatchedFolderCannotDoIsRefused(@TempDir Path folder) {
    enter(Map.of("scheduler-mode", "reactive"));
    assertThat(Invocation.of(folder, "run --input ~ --watch").refusal()).contains("reactive mode");
    assertThat(Invocation.of(folder, "run --input ~ --watch --follow-clock").refusal())
        .contains("Kafka input");
  }

  @Test
  void aRefusalIsThrownAndDoesNotEndTheJvm() {
    enter(Map.of());
    assertThatThrownBy(() -> Main.main(new String[] {"run", "--input", "no-such.csv"}))
        .hasMessageContaining("no-such.csv");
  }

  @Test
  void anEqualJobIdDoesNotMakeANewJobGoOnWithEarlierResults(@TempDir Path folder)
      throws IOException {
    enter(Map.of("$internal.pipeline.job-id", "0123456789abcdef0123456789abcdef"));
    Files.writeString(folder.resolve("in.csv"), "a,b\n");
    String run =
        "run --input ~/in.csv --output ~/out -D execution.checkpointing.dir=file:~/checkpoints";
    Invocation.of(folder, run).succeeded();
    assertThat(Invocation.of(folder, run).refusal()).contains("holds an earlier run");

    // As after a JobManager that died between preparing the folder and submitting the job.
    try (Stream<Path> files = Files.walk(folder.resolve("out"))) {
      files
          .filter(file -> file.toString().endsWith(".csv"))
          .forEach(file -> file.toFile().delete());
    }
    assertThat(Invocation.of(folder, run).succeeded().out()).contains("Top 2 of 2 nodes");
  }

  private static void enter(Map<String, String> settings) {
    Configuration config = Configuration.fromMap(settings);
    config.setString("execution.target", "local");
    config.setString("execution.attached", "true");
    config.setString("rest.bind-address", "127.0.0.1");
    config.setString("jobmanager.bind-host", "127.0.0.1");
    StreamContextEnvironment.setAsContext(
        new DefaultExecutorServiceLoader(),
        config,
        ClusterTest.class.getClassLoader(),
        false,
        true);
  }
}
