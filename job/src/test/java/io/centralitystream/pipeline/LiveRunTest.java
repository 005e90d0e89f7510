package io.centralitystream.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.api.CentralityOptions.Engine;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.Metric;
import io.centralitystream.records.WindowSummary;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only a job without an end does: catch up, and go on with other options. */
class LiveRunTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final int SECONDS_IN_A_PHASE = 12;
  private static final CentralityOptions EXPIRING =
      Streams.EVERY_METRIC.withWeights(Weights.LENGTH).withEdgeTtl(Duration.ofSeconds(6));

  private static final Queue<String> SEEN = new ConcurrentLinkedQueue<>();

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({"SUM, false", "REPLACE, true"})
  void everyWindowThatCatchingUpWritesIsExact(Repeat repeat, boolean directed) throws Exception {
    CentralityOptions options = EXPIRING.withRepeat(repeat).withDirected(directed);
    List<CentralityOptions> phases =
        Stream.of(true, true, false, true, true).map(options::withCatchUp).toList();
    List<EdgeEvent> events = events(phases.size());
    Results results = run(events, phases);
    Replay replay = new Replay(events, options);
    for (Metric metric : options.metrics()) {
      results
          .folded(metric)
          .forEach(
              (end, scores) ->
                  Results.assertClose(scores, replay.scores(end, metric, false), metric, end));
    }
    long previous = replay.graphs.firstKey() - 1000;
    for (WindowSummary window : results.windows.values()) {
      assertThat(window.live().windows() * 1000L).isEqualTo(window.windowEnd() - previous);
      previous = window.windowEnd();
    }
    assertThat(previous).isEqualTo(replay.graphs.lastKey());
    assertThat(results.windows.size()).isBetween(phases.size(), replay.graphs.size() * 3 / 4);
  }

  /** Each stop comes while windows are in flight. */
  @Test
  void eachWindowHasTheScoresOfTheOptionsThatHoldForIt() throws Exception {
    CentralityOptions first =
        EXPIRING.withRepeat(Repeat.SUM).withDirected(true).withMetrics(List.of(Metric.LAPLACIAN));
    CentralityOptions paths =
        first
            .withEngine(Engine.ROWS)
            .withMetrics(List.of(Metric.CLOSENESS, Metric.EDGE_BETWEENNESS, Metric.DEGREE));
    CentralityOptions inward = paths.withDirection(Direction.IN).withEdgeTtl(Duration.ofSeconds(2));
    CentralityOptions more =
        inward
            .withNormalize(true)
            .withMetrics(List.of(Metric.CLOSENESS, Metric.REACH, Metric.PAGERANK));
    CentralityOptions walks =
        more.withMetrics(List.of(Metric.PAGERANK))
            .withDamping(0.5)
            .withEdgeTtl(Duration.ofSeconds(9));
    List<CentralityOptions> phases =
        List.of(
            first, paths, inward, more, walks, EXPIRING.withRepeat(Repeat.SUM).withDirected(true));
    List<EdgeEvent> events = events(phases.size());
    Results results = run(events, phases);
    Map<Metric, NavigableMap<Long, Map<String, Double>>> folded = new HashMap<>();
    EnumSet.allOf(Metric.class).forEach(metric -> folded.put(metric, results.folded(metric)));
    int phase = 0;
    long ttl = first.edgeTtlMillis();
    long oldest = Long.MIN_VALUE;
    for (WindowSummary window : results.windows.values()) {
      List<String> changes =
          window.live().changes().stream().map(WindowSummary.OptionChange::after).toList();
      phase += changes.stream().anyMatch(change -> !change.startsWith("--edge-ttl")) ? 1 : 0;
      for (String change : changes) {
        ttl =
            change.startsWith("--edge-ttl")
                ? 1000 * Long.parseLong(change.replaceAll("\\D", ""))
                : ttl;
      }
      long end = window.windowEnd();
      oldest = Math.max(oldest, end - ttl);
      CentralityOptions options = phases.get(phase);
      Replay replay = new Replay(events, options.withEdgeTtl(Duration.ofMillis(end - oldest)));
      folded.forEach(
          (metric, scores) ->
              Results.assertClose(
                  scores.get(end),
                  options.metrics().contains(metric)
                      ? replay.scores(end, metric, options.normalize())
                      : Map.of(),
                  metric,
                  end));
    }
    assertThat(phase).isEqualTo(phases.size() - 1);
    assertThat(ttl).isEqualTo(EXPIRING.edgeTtlMillis());
  }

  /** A raw closeness puts the island first, and the list of a restore must not. */
  @Test
  void aTopThatARestoreRanksOtherwiseStillLosesItsFormerLeaders() throws Exception {
    CentralityOptions options =
        Streams.LAPLACIAN.withMetrics(List.of(Metric.CLOSENESS)).withEmitTop(1);
    Script script = new Script().endless().add(Streams.at(0, "a-b b-c c-d b-e x-y")).watermark(999);
    TestJob job = new TestJob(folder, options, 1).start(script);
    job.awaitWindow(1000);
    String savepoint = job.stop(false);
    job =
        new TestJob(folder, options.withNormalize(true), 2)
            .from(savepoint)
            .and(
                results ->
                    results
                        .updates()
                        .map(
                            batch ->
                                SEEN.addAll(
                                    Stream.of(batch.nodes())
                                        .map(node -> batch.occasion() + " " + node)
                                        .toList()))
                        .setParallelism(1))
            .start(script);
    script.add(Streams.at(1, "c-f c-g c-h")).watermark(1999);
    job.awaitWindow(2000);
    job.stop(false);
    assertThat(SEEN).containsExactly("RESTATEMENT b", "WINDOW c", "DISPLACEMENT b");
  }

  /** A self-loop in every second has every window written. */
  private static List<EdgeEvent> events(int phases) {
    List<EdgeEvent> events = new ArrayList<>(Streams.churn(SEED, 24, phases * SECONDS_IN_A_PHASE));
    IntStream.range(-10, phases * SECONDS_IN_A_PHASE - 10)
        .forEach(second -> events.addAll(Streams.at(second + 0.999, "loop-loop")));
    events.sort(Comparator.comparingLong(EdgeEvent::timeMicros));
    return events;
  }

  private Results run(List<EdgeEvent> events, List<CentralityOptions> phases) throws Exception {
    Script script = new Script().endless();
    String savepoint = null;
    TestJob job = null;
    for (int phase = 0; phase < phases.size(); phase++) {
      long from = 1000L * (phase * SECONDS_IN_A_PHASE - 10);
      long half = from + 500L * SECONDS_IN_A_PHASE;
      long to = from + 1000L * SECONDS_IN_A_PHASE;
      job = new TestJob(folder, phases.get(phase), 1 + phase % 3).rejecting();
      (savepoint == null ? job : job.fromWider(savepoint)).start(script);
      script.addLive(between(events, from, half)).watermark(half - 1);
      job.awaitWindow(half);
      script.addLive(between(events, half, to)).watermark(to - 1);
      if (phase == phases.size() - 1) {
        job.awaitWindow(to);
      }
      Thread.sleep(10L * phase);
      savepoint = job.stop(false);
    }
    return job.committed();
  }

  private static List<EdgeEvent> between(List<EdgeEvent> events, long from, long to) {
    return events.stream()
        .filter(event -> event.timeMillis() >= from && event.timeMillis() < to)
        .toList();
  }
}
