package io.centralitystream.cli.console;

import static io.centralitystream.cli.console.Terminal.count;

import io.centralitystream.cli.options.Durations;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.apache.flink.annotation.Internal;

/** Formats a job's progress as one line. Rates and the time left come from the last few seconds. */
@Internal
public final class ProgressLine {
  private static final long SPAN_MILLIS = 10_000;
  private static final long SHORTEST_SPAN_MILLIS = 1000;

  /**
   * The job's metrics at one moment.
   *
   * @param waiting the windows known to be still to do
   * @param ageMillis how far the scores of an endless input are behind the clock
   * @param windowShare how much of the current window is done, from 0 to 1
   */
  public record Sample(
      long millis,
      long bytes,
      long events,
      long rejected,
      long windows,
      long waiting,
      long ageMillis,
      double windowShare,
      long nodes,
      long edges) {}

  private final Deque<Sample> recent = new ArrayDeque<>();
  private final long totalBytes;
  private final boolean bounded;
  private Duration workLeft = Duration.ZERO;

  /** {@code totalBytes} is 0 where it is unknown. */
  public ProgressLine(long totalBytes, boolean bounded) {
    this.totalBytes = totalBytes;
    this.bounded = bounded;
  }

  /**
   * The last line's estimate of the time left, for all windows or else the current one; 0 if it had
   * none.
   */
  public Duration workLeft() {
    return workLeft;
  }

  public String next(Sample now) {
    workLeft = Duration.ZERO;
    recent.addLast(now);
    while (now.millis() - recent.getFirst().millis() > SPAN_MILLIS) {
      recent.removeFirst();
    }
    List<String> parts = new ArrayList<>(List.of(count(now.events(), "event")));
    if (now.rejected() > 0) {
      parts.add(String.format(Locale.ROOT, "%,d rejected", now.rejected()));
    }
    if (now.nodes() > 0 || now.windows() > 0 || now.windowShare() > 0) {
      parts.add(windows(now));
      parts.add(count(now.nodes(), "node"));
      parts.add(count(now.edges(), "edge"));
      addWorkRate(parts, now);
    } else {
      addReadRate(parts, now);
    }
    if (!bounded && now.waiting() > 0) {
      parts.add(count(now.waiting(), "window") + " waiting");
      parts.add("scores " + Durations.rough(Duration.ofMillis(now.ageMillis())) + " old");
    }
    return String.join(", ", parts);
  }

  private String windows(Sample now) {
    return bounded && now.waiting() > 0
        ? String.format(
            Locale.ROOT, "%,d of %s", now.windows(), count(now.windows() + now.waiting(), "window"))
        : count(now.windows(), "window");
  }

  private void addReadRate(List<String> parts, Sample now) {
    Sample then = since(sample -> sample.events() > 0, now);
    if (totalBytes > 0) {
      parts.add(percent((double) now.bytes() / totalBytes) + " read");
    }
    if (isLongEnough(then, now) && now.events() > then.events()) {
      parts.add(rate(now.events() - then.events(), then, now, "events"));
      if (totalBytes > now.bytes() && now.bytes() > then.bytes()) {
        parts.add(
            Durations.rough(left(totalBytes - now.bytes(), now.bytes() - then.bytes(), then, now))
                + " to read");
      }
    }
  }

  /** The first window holds the whole graph, so it says nothing about the pace of the others. */
  private void addWorkRate(List<String> parts, Sample now) {
    Sample then = since(sample -> sample.windows() > 0, now);
    long done = now.windows() - then.windows();
    if (isLongEnough(then, now) && done > 0) {
      parts.add(rate(done, then, now, "windows"));
      if (bounded && now.waiting() > 0) {
        workLeft = left(now.waiting(), done, then, now);
        parts.add(Durations.rough(workLeft) + " left");
      }
    } else if (now.windowShare() > 0) {
      Sample start = since(s -> s.windows() == now.windows() && s.windowShare() > 0, now);
      double gained = now.windowShare() - start.windowShare();
      parts.add("this window " + percent(now.windowShare()));
      if (isLongEnough(start, now) && gained > 0) {
        workLeft = left(1 - now.windowShare(), gained, start, now);
        parts.add(Durations.rough(workLeft) + " left in it");
      }
    }
  }

  private Sample since(Predicate<Sample> counts, Sample now) {
    return recent.stream().filter(counts).findFirst().orElse(now);
  }

  private static boolean isLongEnough(Sample then, Sample now) {
    return now.millis() - then.millis() >= SHORTEST_SPAN_MILLIS;
  }

  private static String rate(long done, Sample then, Sample now, String things) {
    double perSecond = done * 1000.0 / (now.millis() - then.millis());
    return String.format(
        Locale.ROOT, perSecond < 10 ? "%.1f %s/s" : "%,.0f %s/s", perSecond, things);
  }

  private static Duration left(double remaining, double done, Sample then, Sample now) {
    double seconds = remaining / done * (now.millis() - then.millis()) / 1000;
    return Duration.ofSeconds((long) Math.ceil(seconds));
  }

  private static String percent(double share) {
    return (int) (100 * Math.min(share, 1)) + "%";
  }
}
