package io.centralitystream.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.Metric;
import io.centralitystream.graph.Adjacency;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Beyond the cache, look-ups run ahead, and a window comes in several chunks and blocks. */
class LargeGraphTest {
  private static final int NODES = 2 * Adjacency.CACHED_NODES;
  private static final int[] WINDOW_SIZES = {100_000, 1, 30_000, 2, 700, 1, 12_000, 40};

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"false, NONE, 1", "true, NONE, 2", "true, STRENGTH, 3"})
  void theLaplacianIsRightAfterEveryWindow(boolean directed, Weights weights, int parallelism)
      throws Exception {
    CentralityOptions options = Streams.LAPLACIAN.withDirected(directed).withWeights(weights);
    List<EdgeEvent> events = churn(new Random(parallelism));

    Results results = new TestJob(folder, options, parallelism).run(new Script().add(events).end());

    Replay replay = new Replay(events, options);
    assertThat(results.windows.keySet()).isEqualTo(replay.graphs.keySet());
    results
        .folded(Metric.LAPLACIAN)
        .forEach(
            (end, scores) -> {
              Map<String, Double> expected = laplacian(replay.graphs.get(end), weights);
              assertThat(expected.size()).isGreaterThan(Adjacency.CACHED_NODES);
              assertThat(results.windows.get(end).nodes()).isEqualTo(expected.size());
              assertThat(scores.equals(expected)).as("the scores at %d", end).isTrue();
            });
  }

  /** After the first window, edges also go, come back, and get an opposite. */
  private static List<EdgeEvent> churn(Random random) {
    List<EdgeEvent> events = new ArrayList<>();
    for (int second = 0; second < WINDOW_SIZES.length; second++) {
      for (int i = 0; i < WINDOW_SIZES[second]; i++) {
        Instant time = Instant.ofEpochSecond(second, 1000L * i);
        int kind = second == 0 ? 0 : random.nextInt(5);
        EdgeEvent old = kind == 0 ? null : events.get(random.nextInt(events.size()));
        double weight = 1 + random.nextInt(4);
        events.add(
            switch (kind) {
              case 0 -> EdgeEvent.add(name(random), name(random), weight, time);
              case 1 -> EdgeEvent.add(old.source(), old.target(), weight, time);
              case 2 -> EdgeEvent.add(old.target(), old.source(), weight, time);
              default -> EdgeEvent.remove(old.source(), old.target(), time);
            });
      }
    }
    return events;
  }

  /** Some names are too long to be looked up as numbers. */
  private static String name(Random random) {
    int node = random.nextInt(50) == 0 ? random.nextInt(5) : random.nextInt(NODES);
    return node % 4 == 0 ? "long name " + node : Integer.toString(node);
  }

  private static Map<String, Double> laplacian(Map<Replay.Edge, Double> graph, Weights weights) {
    Map<String, Map<String, Double>> stars = new HashMap<>();
    graph.forEach(
        (edge, weight) -> {
          for (Replay.Edge arc : List.of(edge, new Replay.Edge(edge.target(), edge.source()))) {
            stars
                .computeIfAbsent(arc.source(), node -> new HashMap<>())
                .merge(arc.target(), weight, (a, b) -> weights == Weights.NONE ? 1 : a + b);
          }
        });
    Map<String, Double> scores = new HashMap<>();
    stars.forEach(
        (node, star) -> {
          double strength = star.values().stream().mapToDouble(weight -> weight).sum();
          scores.merge(node, strength * strength, Double::sum);
          star.forEach((other, w) -> scores.merge(other, w * (w + 2 * strength), Double::sum));
        });
    return scores;
  }
}
