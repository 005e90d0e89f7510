package io.centralitystream.records;

import java.time.Duration;
import org.apache.flink.annotation.Internal;

/** How far the times of an endless input are trusted, be it a topic, a table or a folder. */
@Internal
public final class TimeLimits {
  // The defaults of --max-disorder, --idle-timeout and --max-future.
  public static final Duration DISORDER = Duration.ofSeconds(1);
  public static final Duration IDLE = Duration.ofSeconds(5);
  public static final Duration FUTURE = Duration.ofDays(1);

  /** A producer's clock may be this far ahead of ours. */
  public static final long SKEW_MILLIS = Duration.ofMinutes(1).toMillis();

  /** An event this close behind the wall clock is live, and not part of a replay. */
  public static final long RECENT_MILLIS = Duration.ofHours(1).toMillis();

  private static final long REACH_MILLIS = Duration.ofDays(30).toMillis();
  private static final int REACH_WINDOWS = 1000;

  private TimeLimits() {}

  /** How far a single event may move time on. */
  public static long reach(Windows windows) {
    return Math.max(REACH_MILLIS, windows.span(REACH_WINDOWS));
  }
}
