package io.centralitystream.integration;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.folder.FolderOutput;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.folder.RunInfo;
import io.centralitystream.kafka.ClientSettings;
import io.centralitystream.kafka.Topic;
import io.centralitystream.kafka.output.KafkaOutput;
import io.centralitystream.postgres.Database;
import io.centralitystream.postgres.PostgresOutput;
import io.centralitystream.records.EdgeChanges;
import io.centralitystream.records.PathUpdate;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.ResultStreams;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.records.WindowSummary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.client.JobExecutionException;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.OutputTag;

/**
 * Writes {@link CutResults} to a folder, a topic and a table named "old", up to the first crash.
 * After a line of input it resumes, with a "new" one of each besides.
 *
 * @param topics the start of their URLs
 */
public record CutJob(int nodes, Path folder, String topics, String database) {
  static final String CRASHED = "The first job has crashed";
  static final String TABLES = "cut_";

  public static void main(String[] args) throws Exception {
    CutJob job = new CutJob(Integer.parseInt(args[0]), Path.of(args[1]), args[2], args[3]);
    try {
      job.run(List.of("old"), Map.of("restart-strategy.type", "none"));
    } catch (JobExecutionException e) {
      ExceptionUtils.assertThrowableWithMessage(e, CutResults.CRASH);
    }
    System.out.println(CRASHED);
    Child.INPUT.take();
    job.run(
        List.of("old", "new"),
        Map.of(
            "execution.state-recovery.path", job.checkpoint().toUri().toString(),
            "restart-strategy.type", "fixed-delay",
            "restart-strategy.fixed-delay.attempts", "2",
            "restart-strategy.fixed-delay.delay", "0s"));
  }

  private Path checkpoint() throws Exception {
    try (Stream<Path> files = Files.walk(folder.resolve("state"))) {
      return files.filter(file -> file.endsWith("_metadata")).findAny().orElseThrow();
    }
  }

  private void run(List<String> outputs, Map<String, String> more) throws Exception {
    Configuration settings = Configuration.fromMap(more);
    settings.setString("parallelism.default", "1");
    Stream.of("rest.bind-address", "jobmanager.bind-host", "taskmanager.bind-host")
        .forEach(key -> settings.setString(key, "127.0.0.1"));
    settings.setString("state.backend.type", "rocksdb");
    settings.setString("execution.checkpointing.incremental", "true");
    settings.setString("execution.checkpointing.interval", "100ms");
    settings.setString("execution.checkpointing.dir", folder.resolve("state").toUri().toString());
    settings.setString(
        "execution.checkpointing.externalized-checkpoint-retention", "RETAIN_ON_CANCELLATION");
    var env = StreamExecutionEnvironment.createLocalEnvironment(settings);
    var scores =
        env.fromSequence(0, Long.MAX_VALUE - 1)
            .uid("ticks")
            .process(new CutResults(nodes), ScoreBatch.TYPE)
            .uid("results");
    var results =
        new ResultStreams(
            scores,
            scores.getSideOutput(new OutputTag<>("windows", WindowSummary.TYPE)),
            scores.getSideOutput(new OutputTag<>("edges", EdgeChanges.TYPE)),
            scores.getSideOutput(new OutputTag<>("paths", PathUpdate.TYPE)),
            scores.getSideOutput(CutResults.FINAL),
            Optional.empty());
    var rejected = scores.getSideOutput(new OutputTag<>("rejected", Rejected.TYPE));
    CentralityOptions options = CentralityOptions.defaults().withMetrics(List.of(Metric.LAPLACIAN));
    for (String name : outputs) {
      int place = outputs.indexOf(name);
      OutputFolder files = OutputFolder.at(folder.resolve(name).toString());
      if (files.info().isEmpty()) {
        files.prepare(RunInfo.of("in", options, false, false, "").withId(name), false);
      }
      new FolderOutput(files, place, name, false, false)
          .attach(results, rejected, options, FolderOutput.Run.OF_FILES);
      new KafkaOutput(Topic.parse(topics + name), new ClientSettings(Map.of(), System.getenv()))
          .writeScores(scores, options.emit(), false);
      new PostgresOutput(new Database(database, Map.of(), Map.of()), TABLES + name, options, false)
          .write(scores, place, false);
    }
    env.execute();
  }
}
