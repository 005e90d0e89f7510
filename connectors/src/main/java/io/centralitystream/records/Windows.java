package io.centralitystream.records;

import io.centralitystream.api.CentralityOptions;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.zone.ZoneOffsetTransition;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Says in which window a time falls, and where that ends. Nothing else may assume that windows have
 * one length. A window is named by its end in epoch milliseconds.
 *
 * <p>Without a window size all events share the window {@link #WHOLE_INPUT}, whose real end is
 * known only when the input has ended.
 */
@Internal
public final class Windows {
  public static final long WHOLE_INPUT = Long.MAX_VALUE - 1;

  /** Longer than any two event times are apart, and short enough for sums not to overflow. */
  private static final long LONGEST = 1L << 60;

  private final boolean single;
  private final long size;
  private final long ttl;
  private final @Nullable CalendarWindows calendar;

  public Windows(CentralityOptions options) {
    single = options.windowMillis() == 0;
    size = single ? 1000 : Math.min(options.windowMillis(), LONGEST);
    ttl = Math.min(options.edgeTtlMillis(), LONGEST);
    boolean fixed = single || (options.calendar().isEmpty() && options.windowMonths() == 0);
    calendar =
        fixed
            ? null
            : new CalendarWindows(
                options.calendar().orElse(ZoneOffset.UTC), options.windowMonths(), size);
  }

  /** Windows of which one ends at any time. A TTL of 0 is none. */
  public static Windows ofMilliseconds(long ttlMillis) {
    CentralityOptions options = CentralityOptions.defaults().withWindow(Duration.ofMillis(1));
    return new Windows(
        ttlMillis == 0 ? options : options.withEdgeTtl(Duration.ofMillis(ttlMillis)));
  }

  /** The window that takes an event of this time. */
  public long of(long timeMillis) {
    return single ? WHOLE_INPUT : endAfter(timeMillis);
  }

  /** The time at which a window is reported to end. */
  public long end(long window, long lastEventMillis) {
    return single ? endAfter(lastEventMillis) : window;
  }

  /** The first window end at which an addition of this time no longer counts. */
  public long expiry(long timeMillis) {
    return endAfter(timeMillis + ttl);
  }

  /** The last window that a watermark closes, or the least or greatest long for none or all. */
  public long closedBy(long watermark) {
    if (watermark == Long.MAX_VALUE) {
      return Long.MAX_VALUE;
    }
    return single || watermark < -LONGEST
        ? Long.MIN_VALUE
        : startOf(Math.min(watermark, LONGEST) + 1);
  }

  /** The length of so many windows. A calendar's count with their mean length. */
  public long span(int windows) {
    return Math.min(size, LONGEST / windows) * windows;
  }

  /** How many windows end after the first time, up to the second. */
  public long between(long fromMillis, long toMillis) {
    // A calendar's windows differ from their mean length by less than half of it.
    return Math.floorDiv(startOf(toMillis) - startOf(fromMillis) + size / 2, size);
  }

  public boolean endOnWholeSeconds() {
    return size % 1000 == 0;
  }

  public long startOf(long timeMillis) {
    return calendar == null
        ? timeMillis - Math.floorMod(timeMillis, size)
        : calendar.startOf(timeMillis);
  }

  public long endAfter(long timeMillis) {
    return calendar == null ? startOf(timeMillis) + size : calendar.endAfter(timeMillis);
  }

  /** Whole months, whole days, or equal parts of a day, by the clocks of a zone. */
  private record CalendarWindows(ZoneId zone, int months, long size) {
    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final int EPOCH_AFTER_MONDAY = 3;

    long startOf(long millis) {
      long time = bounded(millis);
      long start = startOfPeriod(periodOf(time));
      if (size >= DAY) {
        return start;
      }
      long tick = lastTick(time);
      ZoneOffsetTransition change =
          zone.getRules().previousTransition(Instant.ofEpochMilli(time + 1));
      long changed = change == null ? Long.MIN_VALUE : change.toEpochSecond() * 1000;
      return Math.max(start, changed > tick ? startOf(changed - 1) : tick);
    }

    long endAfter(long millis) {
      long time = bounded(millis);
      if (size >= DAY) {
        return startOfPeriod(periodOf(time) + 1);
      }
      long tick = lastTick(time) + size;
      ZoneOffsetTransition change = zone.getRules().nextTransition(Instant.ofEpochMilli(time));
      long changed = change == null ? Long.MAX_VALUE : change.toEpochSecond() * 1000;
      if (changed > tick) {
        return tick;
      }
      return startOf(changed) == changed ? changed : endAfter(changed);
    }

    /** When the clocks last showed a multiple of the size, had they always been set as now. */
    private long lastTick(long time) {
      long offset = 1000L * zone.getRules().getOffset(Instant.ofEpochMilli(time)).getTotalSeconds();
      return time - Math.floorMod(time + offset, size);
    }

    /** Numbers the windows, or the days where windows are shorter. */
    private long periodOf(long time) {
      LocalDate date = LocalDate.ofInstant(Instant.ofEpochMilli(time), zone);
      long period =
          months > 0
              ? Math.floorDiv(date.getLong(ChronoField.PROLEPTIC_MONTH), months)
              : Math.floorDiv(date.toEpochDay() + shift(), days());
      // Some zones have set their clocks back across midnight.
      return startOfPeriod(period + 1) <= time ? period + 1 : period;
    }

    private long startOfPeriod(long period) {
      LocalDate first =
          months > 0
              ? LocalDate.of(0, 1, 1).plusMonths(period * months)
              : LocalDate.ofEpochDay(period * days() - shift());
      return first.atStartOfDay(zone).toEpochSecond() * 1000;
    }

    private long days() {
      return Math.max(1, size / DAY);
    }

    private int shift() {
      return days() % 7 == 0 ? EPOCH_AFTER_MONDAY : 0;
    }

    /** The least and greatest longs stand for no time, and are beyond any calendar. */
    private static long bounded(long millis) {
      return Math.max(-2 * LONGEST, Math.min(millis, 2 * LONGEST));
    }
  }
}
