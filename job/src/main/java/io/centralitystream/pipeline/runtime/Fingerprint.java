package io.centralitystream.pipeline.runtime;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.records.BadInputException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.flink.api.common.state.ListState;

/** The options that give stored state its meaning, as one {@code name=value} text for each. */
final class Fingerprint {
  private Fingerprint() {}

  /** Refuses state that was written with other options, then records the current ones. */
  static void check(CentralityOptions options, ListState<String> stored) throws Exception {
    List<String> current = of(options);
    for (String fingerprint : stored.get()) {
      for (String old : fingerprint.split(" ")) {
        String name = old.substring(0, old.indexOf('=') + 1);
        for (String now : current) {
          if (now.startsWith(name) && !now.equals(old)) {
            throw new BadInputException(
                ("the saved state was computed with %s, but this run has %s;"
                        + " use the earlier value, or start without the state")
                    .formatted(old, now));
          }
        }
      }
    }
    stored.update(List.of(String.join(" ", current)));
  }

  private static List<String> of(CentralityOptions options) {
    return List.of(
        "--window=" + millis(options.windowMillis()),
        "--edge-ttl=" + millis(options.edgeTtlMillis()),
        "--directed=" + options.directed(),
        "--direction=" + label(options.direction()),
        "--weights=" + label(options.weights()),
        "--repeat=" + label(options.repeat()),
        "--min-weight=" + (options.minWeight() == 0 ? "none" : options.minWeight()),
        "--metrics="
            + options.metrics().stream().map(Metric::label).collect(Collectors.joining(",")),
        "--normalize=" + options.normalize(),
        "--sample="
            + (options.sample() == 0
                ? "none"
                : options.sample() + "(seed:" + options.sampleSeed() + ")"));
  }

  private static String millis(long duration) {
    return duration == 0 ? "none" : duration + "ms";
  }

  private static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
