package io.centralitystream.cli.console;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.api.Radius;
import io.centralitystream.cli.options.Durations;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** Says once, when the scores of an endless run grow older and older, which options would help. */
@Internal
public final class LagAdvice {
  /** The JIT and a first window slow a job for a while, and so does a burst. */
  private static final long PATIENCE_MILLIS = 15_000;

  private static final int GROWTH_IN_WINDOWS = 3;

  private final CentralityOptions options;

  /** The last moment at which no more windows waited than before. */
  private ProgressLine.@Nullable Sample keptUp;

  private boolean given;

  public LagAdvice(CentralityOptions options) {
    this.options = options;
    // Its age rises and falls with each recomputation.
    given = options.catchUp();
  }

  public Optional<String> next(ProgressLine.Sample now) {
    if (keptUp == null || now.waiting() <= Math.max(GROWTH_IN_WINDOWS, keptUp.waiting())) {
      keptUp = now;
    }
    long span = now.millis() - keptUp.millis();
    if (given
        || span < PATIENCE_MILLIS
        || now.ageMillis() - keptUp.ageMillis() < GROWTH_IN_WINDOWS * options.windowMillis()) {
      return Optional.empty();
    }
    given = true;
    long done = now.windows() - keptUp.windows();
    double cost = (double) span / Math.max(1, done);
    return Optional.of(
        String.format(
            Locale.ROOT,
            "The job falls behind: a window of %s s takes %s %s s, and the scores are %s old. To stay current, resume with %s; or start anew with a --window above %3$s s.",
            seconds(options.windowMillis()),
            done == 0 ? "over" : "about",
            seconds(cost),
            Durations.rough(Duration.ofMillis(now.ageMillis())),
            String.join("; or with ", ways(cost))));
  }

  private List<String> ways(double cost) {
    List<String> ways =
        new ArrayList<>(List.of("--catch-up, which takes all waiting windows as one"));
    if (options.error() == 0
        && options.sample() == 0
        && options.metrics().stream().anyMatch(Metric::isOfPaths)) {
      ways.add(
          options.radii().contains(Radius.ALL)
              ? "--radius, which counts only near pairs"
              : "a smaller --radius");
    }
    if (options.error() == 0
        && options.countsAllPairs()
        && options.metrics().stream().anyMatch(Metric::isBetweenness)) {
      ways.add("--error 0.005, which estimates betweenness");
    }
    ways.add(
        String.format(
            Locale.ROOT,
            "%.0f times the slots or more",
            Math.max(2, Math.ceil(cost / options.windowMillis()))));
    return ways;
  }

  private static String seconds(double millis) {
    return BigDecimal.valueOf(millis / 1000)
        .round(new MathContext(2))
        .stripTrailingZeros()
        .toPlainString();
  }
}
