package io.centralitystream.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.Measure;
import io.centralitystream.api.MeasureUpdate;
import io.centralitystream.api.Metric;
import io.centralitystream.api.Radius;
import io.centralitystream.metrics.ChosenPairScores;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Chosen and sampled pairs in a whole job, through the public API. */
class ChosenPairsJobTest {
  private static final int NODES = 24;
  private static final List<MeasureUpdate> SEEN = new CopyOnWriteArrayList<>();

  @TempDir Path folder;

  @Test
  void everyWindowIsRightThroughExpiryAndARestoreAtAnotherParallelism() throws Exception {
    Map<String, Double> weights = new HashMap<>();
    IntStream.range(2, NODES).forEach(node -> weights.put(Streams.name(node), node % 5 / 3.0));
    CentralityOptions options =
        Streams.EVERY_METRIC
            .withMetrics(List.of(Metric.CLOSENESS, Metric.BETWEENNESS, Metric.EDGE_BETWEENNESS))
            .withWeights(CentralityOptions.Weights.LENGTH)
            .withEdgeTtl(Duration.ofSeconds(25))
            .withRadii(List.of(new Radius("2"), new Radius("4.5")))
            .withTargetWeights(weights)
            .withNoThrough(List.of(Streams.name(3)))
            .withKeptNodes(List.of(Streams.name(4), "alone"));
    List<EdgeEvent> events = Streams.churn(Long.getLong("seed", 1), NODES, 120);
    Replay replay = new Replay(events, options);
    int half = (int) events.stream().filter(event -> event.timeMillis() < 50_000).count();
    Script script = new Script().addLive(events.subList(0, half + 1));
    TestJob job = start(options, script, new TestJob(folder, options, 1));
    job.await(() -> SEEN.stream().anyMatch(update -> update.windowEnd() > 30_000));
    String savepoint = job.stop(false);

    script.addLive(events.subList(half + 1, events.size())).end();
    start(options, script, new TestJob(folder, options, 3).from(savepoint)).finish();

    for (Measure measure : options.measures()) {
      Map<String, Double> scores = new HashMap<>();
      replay.graphs.forEach(
          (end, graph) -> {
            SEEN.stream()
                .filter(update -> update.windowEnd() == end && update.measure().equals(measure))
                .forEach(update -> scores.put(nameOf(update), update.value()));
            scores.values().removeIf(score -> score.isNaN());
            Map<List<String>, Double> lengths = new HashMap<>();
            graph.forEach(
                (edge, length) -> lengths.put(List.of(edge.source(), edge.target()), length));
            Results.assertClose(
                scores,
                new ChosenPairScores(lengths, options).scores(measure),
                measure.metric(),
                end);
          });
    }
  }

  @Test
  void estimatesAreTheSameThroughARestoreAtAnotherParallelism() throws Exception {
    CentralityOptions options =
        Streams.EVERY_METRIC
            .withMetrics(List.of(Metric.BETWEENNESS, Metric.EDGE_BETWEENNESS))
            .withError(0.1);
    List<EdgeEvent> events = Streams.churn(3, 150, 60);
    start(options, new Script().add(events).end(), new TestJob(folder, options, 2)).finish();
    List<MeasureUpdate> atOnce = List.copyOf(SEEN);
    SEEN.clear();

    int half = (int) events.stream().filter(event -> event.timeMillis() < 20_000).count();
    Script script = new Script().addLive(events.subList(0, half + 1));
    TestJob job = start(options, script, new TestJob(folder, options, 1));
    job.await(() -> SEEN.stream().anyMatch(update -> update.windowEnd() > 5_000));
    String savepoint = job.stop(false);
    script.addLive(events.subList(half + 1, events.size())).end();
    start(options, script, new TestJob(folder, options, 3).from(savepoint)).finish();
    assertThat(new HashSet<>(SEEN)).hasSizeGreaterThan(1000).isEqualTo(new HashSet<>(atOnce));
  }

  @BeforeEach
  void forget() {
    SEEN.clear();
  }

  @Test
  void theReleasedUpdatesRefuseARadius() {
    CentralityOptions options = Streams.EVERY_METRIC.withRadii(List.of(new Radius("2")));
    DataStream<EdgeEvent> events =
        new TestJob(folder, options, 1).environment().fromData(Streams.at(0, "a-b"));
    assertThatThrownBy(() -> CentralityStream.scores(events, options))
        .hasMessageContaining("measures");
    assertThatThrownBy(() -> CentralityStream.allScores(events, options))
        .hasMessageContaining("measures");
  }

  @Test
  void aStreamWhoseNodesMatchNoIdFailsAtItsEnd() {
    CentralityOptions options = Streams.EVERY_METRIC.withNoThrough(List.of("A"));
    TestJob job =
        new TestJob(folder, options, 1)
            .and(results -> IdWatch.attach(results.edges(), options.tables()));
    assertThatThrownBy(() -> job.run(new Script().add(Streams.at(0, "a-b")).end()))
        .hasStackTraceContaining("it has ids such as 'A', and the graph such as");
  }

  private static TestJob start(CentralityOptions options, Script script, TestJob job)
      throws Exception {
    StreamExecutionEnvironment env = job.environment();
    CentralityStream.measures(script.events(env), options)
        .rebalance()
        .map(update -> SEEN.add(update))
        .sinkTo(new DiscardingSink<>());
    return job.start(env);
  }

  private static String nameOf(MeasureUpdate update) {
    return update.target().isEmpty()
        ? update.node()
        : Results.nameOfEdge(update.node(), update.target());
  }
}
