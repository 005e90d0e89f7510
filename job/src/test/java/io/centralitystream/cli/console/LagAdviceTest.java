package io.centralitystream.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import java.time.Duration;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LagAdviceTest {
  private static final CentralityOptions SECONDS =
      CentralityOptions.defaults().withWindow(Duration.ofSeconds(1));

  @Test
  void aJobThatFallsBehindGetsOneNoteWithItsCost() {
    assertThat(notes(SECONDS, second -> sample(second, second / 3, 0)))
        .singleElement()
        .asString()
        .contains(
            "a window of 1 s takes about 3 s",
            "--catch-up",
            "--radius",
            "--error",
            "3 times the slots",
            "--window above 3 s");
    assertThat(notes(SECONDS.withMetrics(List.of(Metric.DEGREE)), second -> sample(second, 0, 0)))
        .singleElement()
        .asString()
        .contains("takes over 15 s")
        .doesNotContain("--radius", "--error");
  }

  @Test
  void aJobThatKeepsUpOrGainsOnItsBacklogGetsNone() {
    assertThat(notes(SECONDS, second -> sample(second, second - second % 2, 8))).isEmpty();
    assertThat(notes(SECONDS, second -> sample(second, 2 * second, 500))).isEmpty();
  }

  @Test
  void theLineOfAnEndlessRunSaysWhatWaits() {
    assertThat(new ProgressLine(0, false).next(sample(150, 2, 0)))
        .endsWith("148 windows waiting, scores 2 min 28 s old");
  }

  /** A window closes each second, after a backlog. */
  private static ProgressLine.Sample sample(int second, int done, int backlog) {
    long waiting = backlog + second - done;
    return new ProgressLine.Sample(1000L * second, 0, 9, 0, done, waiting, 1000 * waiting, 0, 7, 8);
  }

  private static List<String> notes(
      CentralityOptions options, IntFunction<ProgressLine.Sample> samples) {
    LagAdvice advice = new LagAdvice(options);
    return IntStream.range(0, 120)
        .mapToObj(samples)
        .flatMap(now -> advice.next(now).stream())
        .toList();
  }
}
