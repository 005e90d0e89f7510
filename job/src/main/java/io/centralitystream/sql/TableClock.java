package io.centralitystream.sql;

import static io.centralitystream.records.TimeLimits.RECENT_MILLIS;
import static io.centralitystream.records.TimeLimits.SKEW_MILLIS;

import io.centralitystream.records.TimeLimits;
import io.centralitystream.records.Windows;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Decides the watermark of an unbounded table. Times are epoch milliseconds; {@code now} is wall
 * time.
 *
 * <ul>
 *   <li>A table's own watermarks count, until one of them lies too far in the future.
 *   <li>Otherwise the oldest row of the last idle time sets the watermark. The partitions cannot be
 *       seen from here, but one that lags holds time back in this way while it delivers.
 *   <li>When nothing has come for the idle time, the table is quiet, and the last window with a row
 *       closes.
 * </ul>
 *
 * <p>Silence is counted in ticks, so that a pause of the whole process is none.
 */
final class TableClock {
  static final long TICK_MILLIS = 100;
  static final long NONE = Long.MIN_VALUE;

  /** A source needs time to connect, so the silence after a start must be this much longer. */
  private static final int START_FACTOR = 4;

  private record Seen(long tick, long time) {}

  private final TableReading reading;
  private final Windows windows;
  private final long idleTicks;

  /** Candidates for the oldest recent row: both ticks and times ascend. */
  private final Deque<Seen> recent = new ArrayDeque<>();

  private boolean followsTable;
  private long tick;
  private long quietFrom;
  private long awakeSince = NONE;
  private long previous = NONE;
  private long reached = NONE;
  private long latest = NONE;
  private long watermark = NONE;
  private boolean lateRowsWait;

  TableClock(TableReading reading, Windows windows, boolean hasWatermarks) {
    this.reading = reading;
    this.windows = windows;
    followsTable = hasWatermarks;
    idleTicks = Math.max(1, reading.idle().toMillis() / TICK_MILLIS);
    quietFrom = START_FACTOR * idleTicks;
  }

  long[] snapshot() {
    return new long[] {previous, reached, latest, watermark, lateRowsWait ? 1 : 0};
  }

  void restore(long[] state) {
    previous = state[0];
    reached = state[1];
    latest = state[2];
    watermark = state[3];
    lateRowsWait = state[4] == 1;
  }

  long watermark() {
    return watermark;
  }

  /** The start of the first open window. */
  long openFrom() {
    return watermark == NONE ? NONE : windows.startOf(watermark + 1);
  }

  /** The watermark that closes the last window with a row. */
  long finalWatermark() {
    long last = lateRowsWait ? Math.max(latest, openFrom()) : latest;
    return last == NONE ? NONE : windows.endAfter(last) - 1;
  }

  void onRow(long time, long now) {
    reached = Math.max(reached, isPlausible(time, now) ? time : Math.min(time, previous));
    previous = time;
    latest = Math.max(latest, time);
    boolean late = time < openFrom();
    // Late rows that never cease must not keep their own window open.
    if (!late || !lateRowsWait) {
      lateRowsWait |= late;
      remember(Math.max(time, openFrom()));
    }
  }

  /** A union with a bounded table sends the greatest long as soon as the other side is idle. */
  void onWatermark(long mark, long now) {
    followsTable &= mark <= now + reading.future().toMillis();
    if (followsTable) {
      quietFrom = Math.max(quietFrom, tick + idleTicks);
      advanceTo(mark);
    }
  }

  void onTick(long now) {
    tick++;
    while (!recent.isEmpty() && recent.getFirst().tick() + idleTicks < tick) {
      recent.removeFirst();
    }
    if (tick >= quietFrom) {
      awakeSince = NONE;
      closeWhenQuiet(now);
    } else if (!followsTable && !recent.isEmpty() && tick - awakeSince >= idleTicks) {
      advanceTo(Math.min(recent.getFirst().time(), reached) - reading.disorder().toMillis() - 1);
    }
  }

  private void remember(long time) {
    quietFrom = tick + 1 + idleTicks;
    awakeSince = awakeSince == NONE ? tick : awakeSince;
    while (!recent.isEmpty() && recent.getLast().time() >= time) {
      recent.removeLast();
    }
    if (recent.isEmpty() || recent.getLast().tick() < tick) {
      recent.addLast(new Seen(tick, time));
    }
  }

  /** Whether one row is enough to move time there. Otherwise it takes two in succession. */
  private boolean isPlausible(long time, long now) {
    if (reached == NONE) {
      return true;
    }
    boolean leapsIntoTheFuture = time > now + SKEW_MILLIS && reached <= now + SKEW_MILLIS;
    boolean near = time - reached <= TimeLimits.reach(windows);
    return !leapsIntoTheFuture && (near || time > now - RECENT_MILLIS);
  }

  private void closeWhenQuiet(long now) {
    long passed = windows.startOf(now - reading.disorder().toMillis());
    long last = lateRowsWait ? Math.max(reached, openFrom()) : reached;
    if (last != NONE) {
      // A window that the wall clock is still in stays open.
      boolean live = windows.startOf(last) <= now + SKEW_MILLIS;
      advanceTo((live ? Math.min(windows.endAfter(last), passed) : windows.endAfter(last)) - 1);
    }
    if (reading.followsClock()) {
      advanceTo(passed - 1);
    }
  }

  private void advanceTo(long mark) {
    if (mark > watermark) {
      long open = openFrom();
      watermark = mark;
      lateRowsWait &= openFrom() == open;
    }
  }
}
