package io.centralitystream.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.centralitystream.cli.Main;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.Yaml;

/** A JobManager and its TaskManagers, on conf/flink-cluster.yaml scaled down. */
final class FlinkCluster implements AutoCloseable {
  static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();
  static final Path JAR = ROOT.resolve("job/target/centrality-job.jar");

  /** What a distribution holds: Flink, its table jars, and the libraries it shares with the job. */
  static final String CLASSPATH =
      Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
          .filter(
              entry ->
                  entry.matches(".*(test-classes|commons-(lang3|text|io|compress)|snappy|lz4).*"))
          .reduce(
              ROOT.resolve("job/target/lib")
                  + "/*"
                  + File.pathSeparator
                  + ROOT.resolve("job/target/table")
                  + "/*",
              (a, b) -> a + File.pathSeparator + b);

  private static final Path EMPTY_JAR = Child.FOLDER.resolve("empty.jar");

  private static final String SETTINGS =
      """
      jobmanager.rpc.address: 127.0.0.1
      jobmanager.bind-host: 127.0.0.1
      taskmanager.host: 127.0.0.1
      taskmanager.bind-host: 127.0.0.1
      rest.address: 127.0.0.1
      rest.bind-address: 127.0.0.1
      jobmanager.rpc.port: %d
      rest.port: %d
      execution.checkpointing.dir: %s
      execution.checkpointing.interval: 500ms
      execution.checkpointing.min-pause: 400ms
      restart-strategy.exponential-delay.initial-backoff: 200ms
      restart-strategy.exponential-delay.max-backoff: 2s
      heartbeat.interval: 1s
      web.refresh-interval: 100
      metrics.fetcher.update-interval: 100
      taskmanager.numberOfTaskSlots: 2
      taskmanager.cpu.cores: 2
      taskmanager.memory.task.heap.size: 512m
      taskmanager.memory.task.off-heap.size: 0m
      taskmanager.memory.framework.heap.size: 128m
      taskmanager.memory.framework.off-heap.size: 128m
      taskmanager.memory.managed.size: 128m
      taskmanager.memory.network.min: 64m
      taskmanager.memory.network.max: 64m
      taskmanager.memory.jvm-metaspace.size: 256m
      taskmanager.memory.jvm-overhead.min: 192m
      taskmanager.memory.jvm-overhead.max: 192m
      """;

  private final Rest rest = new Rest(Child.freePort());
  private final Deque<Child> taskManagers = new ArrayDeque<>();
  private final Path folder;
  private final int slots;
  private final String heap;
  private final Child jobManager;
  private final FlinkClient client;
  private boolean uploaded;

  /** Two TaskManagers of two slots each. */
  FlinkCluster() throws IOException {
    this(Child.FOLDER, 2, 2, "640m");
  }

  FlinkCluster(Path folder, int count, int slots, String heap) throws IOException {
    this.folder = folder;
    this.slots = slots;
    this.heap = heap;
    configure(folder, rest, Map.of("taskmanager.numberOfTaskSlots", Integer.toString(slots)));
    new JarOutputStream(Files.newOutputStream(EMPTY_JAR), new Manifest()).close();
    jobManager = server("jobmanager", "640m", "entrypoint.StandaloneSessionClusterEntrypoint");
    for (int i = 0; i < count; i++) {
      addTaskManager();
    }
    client = new FlinkClient(folder);
  }

  void awaitSlots() {
    Servers.await("the cluster")
        .ignoreExceptions()
        .until(
            () ->
                rest.get("/overview").path("slots-available").asInt()
                    == slots * taskManagers.size());
  }

  /** Writes a cluster's config.yaml into the folder. */
  static void configure(Path folder, Rest rest, Map<String, String> more) throws IOException {
    Yaml yaml = new Yaml();
    Map<String, Object> settings =
        yaml.load(Files.readString(ROOT.resolve("conf/flink-cluster.yaml")));
    settings.keySet().removeIf(key -> key.matches(".*(process.size|reporter|savepoint-dir).*"));
    URI checkpoints = Child.FOLDER.resolve("tmp/checkpoints").toUri();
    settings.putAll(yaml.load(SETTINGS.formatted(Child.freePort(), rest.port(), checkpoints)));
    settings.putAll(more);
    Files.writeString(
        Files.createDirectories(folder).resolve("config.yaml"), yaml.dumpAsMap(settings));
  }

  void addTaskManager() throws IOException {
    taskManagers.add(server("taskmanager", heap, "taskexecutor.TaskManagerRunner"));
  }

  /** The bytes on the TaskManagers' heaps after a full collection. */
  long liveHeap() throws IOException {
    long bytes = 0;
    for (Child taskManager : taskManagers) {
      bytes += taskManager.liveHeap();
    }
    return bytes;
  }

  void killTaskManager() {
    taskManagers.remove().kill();
  }

  /**
   * Submits the shaded jar with Flink's command line.
   *
   * @param flinkOptions those of {@code flink run}
   * @param jobOptions those of the job's {@code run}
   */
  Job submit(List<String> flinkOptions, List<String> jobOptions) throws Exception {
    List<String> action = new ArrayList<>(List.of("run", "--detached"));
    action.addAll(flinkOptions);
    // Uploading the jar takes seconds, so only the first job does. Later ones load it from its
    // place.
    if (uploaded) {
      action.addAll(
          List.of("--classpath", JAR.toUri().toString(), "--class", Main.class.getName()));
    }
    String output = client(action, uploaded ? EMPTY_JAR : JAR, jobOptions);
    uploaded = true;
    Matcher id = Pattern.compile("submitted with JobID (\\w+)").matcher(output);
    assertThat(id.find()).as(output).isTrue();
    return new Job(rest, id.group(1));
  }

  /** Runs Flink's command line on a jar, and gives what it printed. */
  String client(List<String> action, Path jar, List<String> jobOptions) throws Exception {
    List<String> command = new ArrayList<>(action);
    command.addAll(List.of(jar.toString(), "run"));
    command.addAll(jobOptions);
    return client.run(command);
  }

  void cancelJobs() throws Exception {
    for (JsonNode job : rest.get("/jobs").path("jobs")) {
      if (!job.path("status").asText().matches("FINISHED|FAILED|CANCELED")) {
        new Job(rest, job.path("id").asText()).cancel();
      }
    }
  }

  @Override
  public void close() {
    taskManagers.forEach(Child::kill);
    jobManager.kill();
    client.close();
  }

  private Child server(String name, String maxHeap, String main) throws IOException {
    List<String> command =
        List.of("org.apache.flink.runtime." + main, "--configDir", folder.toString());
    List<String> options = new ArrayList<>(Child.UNVERIFIED);
    options.add("-Xmx" + maxHeap);
    return new Child(name, options, CLASSPATH, Map.of(), command);
  }
}
