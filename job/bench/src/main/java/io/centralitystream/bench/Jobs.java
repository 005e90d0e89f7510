package io.centralitystream.bench;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Metric;
import io.centralitystream.api.PairTables;
import io.centralitystream.api.Radius;
import io.centralitystream.cli.run.Embedded;
import io.centralitystream.file.FileInput;
import io.centralitystream.folder.FolderOutput;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.pipeline.CentralityPipeline;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EdgeChanges;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.FinalScores;
import io.centralitystream.records.ResultStreams;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.flink.api.common.functions.FilterFunction;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.util.FileUtils;

/**
 * Runs jobs on an embedded Flink with the settings of {@code run}, one at a time, and times them.
 *
 * @param scratch a folder for their working files and output
 */
record Jobs(FileInput input, CentralityOptions options, Configuration settings, Path scratch) {
  private static final Pattern STAGE =
      Pattern.compile(
          "(Windows|Assembler|Edges|Nodes|Join|Laplacian|Walks|Aggregators|Sequencer) ");

  // The job runs in this JVM, so its results need no way back through Flink.
  private static final Queue<EdgeChanges> EDGES = new ConcurrentLinkedQueue<>();
  private static final Queue<FinalScores> FINAL = new ConcurrentLinkedQueue<>();
  private static final Queue<Map<String, Double>> TASK_SECONDS = new ConcurrentLinkedQueue<>();
  private static final Queue<Long> WINDOWS_DONE = new ConcurrentLinkedQueue<>();
  private static final Queue<Double> COMPUTE_MILLIS = new ConcurrentLinkedQueue<>();

  /**
   * @param millisPerWindow the mean time between the results of two windows
   * @param stageSeconds the CPU time of each stage's busiest subtask, after the first window
   * @param firstSeconds until the first window's results
   * @param computeMillis of each window
   */
  record Run(
      double seconds,
      double millisPerWindow,
      int windows,
      FinalScores scores,
      Map<String, Double> stageSeconds,
      double firstSeconds,
      double[] computeMillis) {}

  Jobs with(CentralityOptions other) {
    return new Jobs(input, other, settings, scratch);
  }

  Jobs withSlots(int slots) {
    return new Jobs(
        input, options, settings.clone().set(CoreOptions.DEFAULT_PARALLELISM, slots), scratch);
  }

  Jobs withCheckpointsEvery(Duration interval) {
    return new Jobs(
        input,
        options,
        settings.clone().set(CheckpointingOptions.CHECKPOINTING_INTERVAL, interval),
        scratch);
  }

  /** The whole job, from the input to an output folder. */
  Run run() throws Exception {
    StreamExecutionEnvironment env = environment();
    EventStreams events = input.events(env, options);
    ResultStreams results = CentralityPipeline.build(events.events(), options);
    Path output = Files.createTempDirectory(scratch, "output");
    new FolderOutput(OutputFolder.at(output.toString()), 0, "", false, true)
        .attach(results, events.rejected(), options, FolderOutput.Run.OF_FILES);
    tap(
        results.finalScores(),
        scores -> FINAL.add(scores) && FINAL.size() == 1 && TASK_SECONDS.add(taskSeconds()));
    tap(
        results.windows(),
        window ->
            WINDOWS_DONE.add(System.nanoTime())
                && COMPUTE_MILLIS.add(window.computeMillis())
                && TASK_SECONDS.isEmpty()
                && TASK_SECONDS.add(taskSeconds()));
    long start = System.nanoTime();
    double seconds = time(env);
    FileUtils.deleteDirectory(output.toFile());
    long[] done = WINDOWS_DONE.stream().mapToLong(nanos -> nanos).toArray();
    WINDOWS_DONE.clear();
    double each = done.length < 2 ? 0 : (done[done.length - 1] - done[0]) / 1e6 / (done.length - 1);
    Map<String, Double> before = TASK_SECONDS.remove();
    Map<String, Double> stages = new TreeMap<>();
    for (Map<String, Double> atEnd : TASK_SECONDS) {
      atEnd.forEach(
          (task, used) ->
              stages.merge(
                  task.split(" ", 2)[0].toLowerCase(Locale.ROOT),
                  used - before.getOrDefault(task, 0.0),
                  Math::max));
    }
    TASK_SECONDS.clear();
    FinalScores scores = FINAL.stream().reduce(FinalScores::and).orElseThrow();
    FINAL.clear();
    double[] computed = COMPUTE_MILLIS.stream().mapToDouble(millis -> millis).toArray();
    COMPUTE_MILLIS.clear();
    return new Run(
        seconds,
        each,
        done.length,
        scores,
        stages,
        done.length == 0 ? 0 : (done[0] - start) / 1e9,
        computed);
  }

  /** Flink names a task's thread after its first operator. The sinks run in the sequencer's. */
  private static Map<String, Double> taskSeconds() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    Map<String, Double> seconds = new HashMap<>();
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (STAGE.matcher(thread.getName()).lookingAt()) {
        seconds.put(thread.getName(), threads.getThreadCpuTime(thread.getId()) / 1e9);
      }
    }
    return seconds;
  }

  /** The seconds of a job that reads the events and drops them. */
  double parseOnly() throws Exception {
    StreamExecutionEnvironment env = environment();
    input.events(env, options).events().sinkTo(new DiscardingSink<>());
    return time(env);
  }

  /** The edge changes of each window that has any, as the job's windows make them. */
  List<List<EdgeChanges>> windows() throws Exception {
    StreamExecutionEnvironment env = environment();
    CentralityOptions cheapest =
        options
            .withMetrics(Set.of(Metric.LAPLACIAN))
            .withEmit(Emit.FINAL)
            .withRadii(List.of(Radius.ALL))
            .withTables(PairTables.NONE);
    tap(
        CentralityPipeline.build(input.events(env, options).events(), cheapest).edges(),
        edges -> EDGES.add(edges));
    time(env);
    Map<Long, List<EdgeChanges>> byEnd =
        EDGES.stream()
            .collect(
                Collectors.groupingBy(
                    EdgeChanges::windowEnd, LinkedHashMap::new, Collectors.toList()));
    EDGES.clear();
    if (byEnd.isEmpty()) {
      throw new BadInputException("the input adds no edge, so there is nothing to time");
    }
    return List.copyOf(byEnd.values());
  }

  StreamExecutionEnvironment environment() {
    return StreamExecutionEnvironment.createLocalEnvironment(
        Embedded.configuration(settings, scratch));
  }

  /** Calls a function with each record of a stream that has parallelism 1. */
  static <T> void tap(DataStream<T> stream, FilterFunction<T> observer) {
    stream.filter(observer).setParallelism(1).sinkTo(new DiscardingSink<>()).setParallelism(1);
  }

  private static double time(StreamExecutionEnvironment env) throws Exception {
    long start = System.nanoTime();
    env.execute("bench");
    return (System.nanoTime() - start) / 1e9;
  }
}
