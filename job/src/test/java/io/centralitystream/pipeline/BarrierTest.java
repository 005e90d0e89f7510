package io.centralitystream.pipeline;

import static io.centralitystream.pipeline.Streams.EVERY_METRIC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.Metric;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.junit.jupiter.api.Test;

/** A restore from a barrier at every position writes what an undisturbed run does. */
class BarrierTest {
  private static final CentralityOptions OPTIONS =
      EVERY_METRIC
          .withMetrics(
              List.of(
                  Metric.CLOSENESS, Metric.BETWEENNESS, Metric.EDGE_BETWEENNESS, Metric.LAPLACIAN))
          .withWeights(Weights.LENGTH)
          .withRepeat(Repeat.SUM)
          .withEdgeTtl(Duration.ofSeconds(2));

  /** Each bucket sends one change a turn, so most windows come in pieces. */
  @Test
  void everyRowIsWrittenOnce() throws Exception {
    Stages.Job job = Stages.Job.of(OPTIONS, events().stream(), 1).rejecting();
    List<String> undisturbed = finish(new Stages(job, 1, null));
    assertThat(undisturbed)
        .doesNotHaveDuplicates()
        .anyMatch(row -> row.endsWith("NaN"))
        .hasSizeGreaterThan(200);
    int positions = 0;
    int insideWindows = 0;
    try (Stages run = new Stages(job, 2, null)) {
      for (run.act(); !run.hasFinished(); run.act()) {
        Stages.Checkpoint checkpoint = run.barrier(++positions);
        List<String> rows = new ArrayList<>(run.rows);
        insideWindows += rows.isEmpty() || rows.get(rows.size() - 1).startsWith("[") ? 0 : 1;
        rows.addAll(finish(new Stages(job, positions % 8 == 0 ? 3 : 1, checkpoint)));
        assertThat(rows.stream().sorted().toList())
            .as("barrier %d", positions)
            .isEqualTo(undisturbed.stream().sorted().toList());
      }
    }
    assertThat(insideWindows).as("barriers after a part of a window was written").isGreaterThan(10);
  }

  /**
   * A shard that is ahead of the barrier has stored pairs that the restored graph must not take.
   */
  @Test
  void sampledPairsGiveTheSameEstimatesAndAreNotAllSearchedAgain() throws Exception {
    CentralityOptions options =
        OPTIONS
            .withMetrics(List.of(Metric.BETWEENNESS, Metric.EDGE_BETWEENNESS, Metric.LAPLACIAN))
            .withError(0.3)
            .withEdgeTtl(Duration.ofSeconds(99));
    String ring =
        IntStream.range(0, 60)
            .mapToObj(node -> node + "-" + (node / 6 * 6 + (node + 1) % 6))
            .collect(Collectors.joining(" "));
    Stages.Job job =
        Stages.Job.of(options, windows(ring, "0-3", "!7 20-x", "!0-3 31-40", "50-53:2"), 100);
    List<String> undisturbed = finish(new Stages(job, 1, null));
    int positions = 0;
    int mostSearched = 0;
    try (Stages run = new Stages(job, 2, null)) {
      for (run.act(); !run.hasFinished(); run.act()) {
        Stages restored = new Stages(job, 1 + positions % 3, run.barrier(++positions));
        List<String> rows = new ArrayList<>(run.rows);
        rows.addAll(finish(restored));
        assertThat(rows)
            .as("barrier %d", positions)
            .containsExactlyInAnyOrderElementsOf(undisturbed);
        mostSearched = Math.max(mostSearched, restored.affected.getOrDefault(5000L, 0));
      }
      assertThat(mostSearched).isBetween(1, run.affected.get(1000L) / 3);
    }
  }

  /** The first run would end at the far-off weights, wherever the barrier has caught them. */
  @Test
  void aJobThatRejectedNothingGoesOnByRejecting() throws Exception {
    CentralityOptions options =
        OPTIONS.withRepeat(Repeat.REPLACE).withEdgeTtl(Duration.ofSeconds(99));
    Stages.Job job =
        Stages.Job.of(options, windows("a-b b-c:2", "c-x:1e13 c-d", "d-e:3 e-y:1e13", "c-x:4"), 1);
    Stages.Job clean = Stages.Job.of(options, windows("a-b b-c:2", "c-d", "d-e:3", "c-x:4"), 1);
    List<String> right = finish(new Stages(clean, 1, null));
    List<Map.Entry<Stages.Checkpoint, List<String>>> checkpoints = new ArrayList<>();
    assertThatThrownBy(
            () -> {
              try (Stages run = new Stages(job, 2, null)) {
                for (run.act(); !run.hasFinished(); run.act()) {
                  checkpoints.add(
                      Map.entry(run.barrier(checkpoints.size() + 1), List.copyOf(run.rows)));
                }
              }
            })
        .hasStackTraceContaining("too far apart");
    assertThat(checkpoints).hasSizeGreaterThan(8);
    for (var checkpoint : checkpoints) {
      List<String> rows = new ArrayList<>(checkpoint.getValue());
      rows.addAll(finish(new Stages(job.rejecting(), 1, checkpoint.getKey())));
      assertThat(rows).containsExactlyInAnyOrderElementsOf(right);
    }
  }

  /** It had expired before its window, so no window is planned in which it would expire anew. */
  @Test
  void aLongerTtlDoesNotReviveALateAdditionThatWaits() throws Exception {
    CentralityOptions shorter = Streams.LAPLACIAN.withEdgeTtl(Duration.ofSeconds(1));
    List<EdgeEvent> late = Streams.at(0, "x-y");
    List<Object> input =
        new ArrayList<>(Stages.Job.of(shorter, Streams.at(9, "a-b").stream(), late, 100).input());
    // Holds the last watermark back, so that the barrier finds the last windows waiting.
    input.add(input.size() - 1, new Watermark(2999));
    Stages.Checkpoint waiting;
    try (Stages run = new Stages(new Stages.Job(shorter, input, 100, false), 1, null)) {
      do {
        run.act();
        waiting = run.barrier(1);
      } while (waiting.taken() < input.size() - 1);
    }
    assertThat(waiting.taken()).isEqualTo(input.size() - 1);

    Stages.Job longer =
        new Stages.Job(shorter.withEdgeTtl(Duration.ofSeconds(5)), input, 100, false);
    assertThat(finish(new Stages(longer, 1, waiting)))
        .contains("10000 a-b 1.0")
        .noneMatch(row -> row.contains("x"));
  }

  private static Stream<EdgeEvent> windows(String... changes) {
    return IntStream.range(0, changes.length)
        .boxed()
        .flatMap(second -> Streams.at(second, changes[second]).stream());
  }

  private static List<String> finish(Stages stages) throws Exception {
    try (stages) {
      return stages.finish();
    }
  }

  /** Nodes lose their last edge in one piece and get another in the next, or go for good. */
  private static List<EdgeEvent> events() {
    Random random = new Random(3);
    List<EdgeEvent> events = new ArrayList<>();
    for (int second : new int[] {0, 1, 4}) {
      for (int i = 0; i < (second == 1 ? 2 : 24); i++) {
        String edge = (second * 3 + random.nextInt(20)) + "-" + (second * 3 + random.nextInt(20));
        events.addAll(
            Streams.at(
                second, i == 1 ? "!" + edge.split("-")[0] : edge + ":" + (1 + random.nextInt(2))));
      }
    }
    return events;
  }
}
