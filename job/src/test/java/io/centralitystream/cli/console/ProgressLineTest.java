package io.centralitystream.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.cli.console.ProgressLine.Sample;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
  private final ProgressLine line = new ProgressLine(1000, true);

  @Test
  void whileReading() {
    line.next(new Sample(0, 100, 10_000, 0, 0, 0, 0, 0, 0, 0));
    assertThat(line.next(new Sample(2000, 300, 30_000, 2, 0, 0, 0, 0, 0, 0)))
        .isEqualTo("30,000 events, 2 rejected, 30% read, 10,000 events/s, 7 s to read");
  }

  @Test
  void insideOneLongWindow() {
    line.next(new Sample(0, 1000, 9, 0, 0, 500, 0, 0.125, 7, 8));
    assertThat(line.next(new Sample(10_000, 1000, 9, 0, 0, 500, 0, 0.25, 7, 8)))
        .isEqualTo(
            "9 events, 0 of 500 windows, 7 nodes, 8 edges, this window 25%, 1 min 00 s left in it");
  }

  @Test
  void aLongRunIsToldOnceWhatWouldHelp() {
    SpeedAdvice advice = new SpeedAdvice(CentralityOptions.defaults());
    line.next(new Sample(5000, 1000, 9, 0, 0, 1, 0, 0.25, 7, 8));
    line.next(new Sample(15_000, 1000, 9, 0, 0, 1, 0, 0.26, 7, 8));
    assertThat(advice.next(15_000, Duration.ofMinutes(10))).isEmpty();
    assertThat(advice.next(15_000, line.workLeft()).orElseThrow())
        .contains("--sample 1000", "--metrics closeness,laplacian");
    assertThat(advice.next(16_000, line.workLeft())).isEmpty();

    CentralityOptions sampled =
        CentralityOptions.defaults().withSample(5, 0).withMetrics(List.of(Metric.HARMONIC));
    assertThat(new SpeedAdvice(sampled).next(15_000, line.workLeft())).isEmpty();
    assertThat(
            new SpeedAdvice(CentralityOptions.defaults().withSample(5, 0))
                .next(15_000, line.workLeft())
                .orElseThrow())
        .contains("--metrics")
        .doesNotContain("--sample");
    assertThat(
            new SpeedAdvice(sampled.withMetrics(List.of(Metric.LAPLACIAN)))
                .next(15_000, line.workLeft()))
        .isEmpty();
  }

  @Test
  void bothKindsOfBetweennessAreLeftOutTogether() {
    assertThat(advice(Metric.BETWEENNESS, Metric.PAGERANK, Metric.EDGE_BETWEENNESS))
        .contains("--metrics pagerank leaves out betweenness and edge-betweenness");
    assertThat(advice(Metric.BETWEENNESS, Metric.EDGE_BETWEENNESS))
        .contains("--sample")
        .doesNotContain("--metrics");
    assertThat(advice(Metric.PAGERANK)).isEmpty();
  }

  private static String advice(Metric... metrics) {
    return new SpeedAdvice(CentralityOptions.defaults().withMetrics(List.of(metrics)))
        .next(15_000, Duration.ofHours(1))
        .orElse("");
  }

  @Test
  void theSlowFirstWindowDoesNotSetThePace() {
    line.next(new Sample(0, 1000, 9, 0, 0, 500, 0, 0.5, 7, 8));
    line.next(new Sample(8000, 1000, 9, 0, 1, 499, 0, 0, 7, 8));
    assertThat(line.next(new Sample(9000, 1000, 9, 0, 101, 399, 0, 0, 7, 8)))
        .isEqualTo("9 events, 101 of 500 windows, 7 nodes, 8 edges, 100 windows/s, 4 s left");
  }
}
