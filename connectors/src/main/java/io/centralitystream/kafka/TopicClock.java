package io.centralitystream.kafka;

import static io.centralitystream.kafka.Progress.NONE;
import static io.centralitystream.records.TimeLimits.RECENT_MILLIS;
import static io.centralitystream.records.TimeLimits.SKEW_MILLIS;

import io.centralitystream.kafka.Progress.Partition;
import io.centralitystream.records.TimeLimits;
import io.centralitystream.records.Windows;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Decides the watermark of a topic. All times are epoch milliseconds; {@code now} is wall time.
 *
 * <ul>
 *   <li>A time is confirmed when two consecutive events have reached it, so one outlier does not
 *       move the watermark.
 *   <li>The slowest partition sets the watermark. A partition counts as idle only if it is silent
 *       and the brokers confirm that it is read to its end, so a backlog or an outage never looks
 *       idle.
 *   <li>When all partitions are idle the topic is quiet, and the last window with an event closes.
 *       With {@code --follow-clock}, so does every window that the wall clock has passed.
 * </ul>
 *
 * <p>The watermark moves in rounds: {@link #ask} notes the times, the brokers report the lag, and
 * {@link #answer} applies the noted times. The lag is thus always newer than the events it covers.
 */
final class TopicClock {
  // How far ahead of the confirmed time a quiet topic accepts an outlier after which the times went
  // back. A partition's last event has the full reach.
  private static final long OUTLIER_REACH = Duration.ofMinutes(10).toMillis();
  private static final int OUTLIER_REACH_WINDOWS = 100;

  private final Progress progress;
  private final Windows windows;
  private final long disorder;
  private final long idle;
  private final boolean followsClock;

  private final Map<Integer, Long> heardAt = new HashMap<>();
  private Progress asked;
  private long askedAt;

  /**
   * Idle time is counted from no earlier than this: the start, the last outage, or the first event
   * after a quiet period.
   */
  private long wokeAt;

  private long lastEventAt;
  private long lastEventTime = NONE;
  private long lateSince;
  private boolean quiet;
  private int waitingWindows;

  TopicClock(Progress progress, Windows windows, TopicReading reading, long now) {
    this.progress = progress;
    this.windows = windows;
    disorder = reading.disorder().toMillis();
    idle = reading.idle().toMillis();
    followsClock = reading.followsClock();
    asked = progress.copy();
    wokeAt = now;
    lastEventAt = now;
    lateSince = now;
  }

  void onRecord(int partition, long offset) {
    progress.partition(partition).position = offset + 1;
  }

  /**
   * Moves the position past offsets that hold no record, so that their deletion is not reported as
   * a loss.
   */
  void onNothingBefore(int number, long offset) {
    Partition partition = progress.partition(number);
    partition.position = Math.max(partition.position, offset);
  }

  /** The first offset that may hold a record which has not been seen. */
  long position(int partition) {
    return progress.partition(partition).position;
  }

  void onEvent(int number, long time, long now) {
    Partition partition = progress.partition(number);
    long reached = Math.min(partition.lastTime, time);
    if (!leapsIntoTheFuture(reached, now)) {
      partition.time = Math.max(partition.time, reached);
      progress.reach(reached);
    }
    long reachedAcrossPartitions = Math.min(lastEventTime, time);
    if (!leapsIntoTheFuture(reachedAcrossPartitions, now)) {
      progress.reach(reachedAcrossPartitions);
    }
    if (partition.lastTime > progress.time && windows.startOf(partition.lastTime) > progress.time) {
      progress.outliers.add(windows.startOf(partition.lastTime));
    }
    if (windows.endAfter(time) - 1 <= progress.watermark && !progress.lateEventsWait) {
      progress.lateEventsWait = true;
      lateSince = now;
    }
    partition.lastTime = time;
    lastEventTime = time;
    lastEventAt = now;
    heardAt.put(number, now);
    if (quiet) {
      quiet = false;
      wokeAt = now;
    }
  }

  /** Times from the base file need no confirmation. */
  void onBaseEvent(long time) {
    progress.reach(time);
  }

  /**
   * @param endsAtEpoch whether the base graph lies in the window that ends at time 0
   */
  void onBaseEnd(boolean endsAtEpoch) {
    progress.readingBase = false;
    if (endsAtEpoch) {
      advanceTo(-1);
    }
  }

  /** Starts a round, and gives the positions whose lag {@link #answer} needs. */
  Map<Integer, Long> ask(long now) {
    asked = progress.copy();
    askedAt = now;
    return asked.positions();
  }

  /** Ends a round without an answer. Producers get the idle time to deliver what they held back. */
  void onOutage(long now) {
    wokeAt = now;
  }

  /** Ends a round. {@code drained} tells for each partition whether it was read to its end. */
  void answer(Map<Integer, Boolean> drained, long now) {
    if (asked.readingBase || drained.isEmpty()) {
      return;
    }
    long slowest = Long.MAX_VALUE;
    for (Map.Entry<Integer, Boolean> entry : drained.entrySet()) {
      Partition partition = asked.partition(entry.getKey());
      long silence = askedAt - Math.max(wokeAt, heardAt.getOrDefault(entry.getKey(), wokeAt));
      if (!entry.getValue()) {
        slowest = Math.min(slowest, partition.time);
      } else if (silence < idle) {
        slowest =
            Math.min(slowest, Math.max(partition.time, Math.min(partition.lastTime, asked.time)));
      }
    }
    quiet = slowest == Long.MAX_VALUE;
    if (quiet) {
      acceptUnconfirmedEvents(now);
      if (progress.time != NONE) {
        closeWindowOf(progress.time, now);
      }
      if (followsClock) {
        advanceTo(windows.startOf(askedAt - disorder) - 1);
      }
    } else if (slowest != NONE) {
      advanceTo(slowest - disorder - 1);
    }
    if (!drained.containsValue(false) && lateEventsAreDue(now)) {
      closeWindowOf(progress.watermark + 1, now);
    }
  }

  /**
   * In place of the rounds' answers: once these offsets are reached, closes the last window with an
   * event, unless the clock was still in it.
   *
   * @param then when the topic had those ends
   * @return whether they are reached
   */
  boolean closeAt(Map<Integer, Long> ends, long then) {
    if (progress.readingBase
        || ends.entrySet().stream().anyMatch(end -> position(end.getKey()) < end.getValue())) {
      return false;
    }
    long latest = Math.max(progress.time, progress.lateEventsWait ? progress.watermark + 1 : NONE);
    latest = progress.outliers.isEmpty() ? latest : Math.max(latest, progress.outliers.last());
    for (Partition partition : progress.partitions.values()) {
      latest = Math.max(latest, partition.lastTime);
    }
    long present = windows.startOf(then - disorder);
    if (followsClock || latest != NONE) {
      advanceTo((followsClock ? present : Math.min(windows.endAfter(latest), present)) - 1);
    }
    return true;
  }

  long watermark() {
    return progress.watermark;
  }

  /** How many windows lay too far ahead to be closed when the topic was last quiet. */
  int waitingWindows() {
    return waitingWindows;
  }

  Progress snapshot() {
    return progress.copy();
  }

  /**
   * A jump from the past to beyond the wall clock is never confirmed, however many events make it.
   */
  private boolean leapsIntoTheFuture(long time, long now) {
    return time > now + SKEW_MILLIS
        && progress.time != NONE
        && progress.time <= now
        && time - progress.time > SKEW_MILLIS;
  }

  /**
   * On a quiet topic no further event will confirm the last ones, so this accepts those that are
   * close enough to the confirmed time.
   */
  private void acceptUnconfirmedEvents(long now) {
    TreeMap<Long, Long> reaches = new TreeMap<>();
    for (long outlier : progress.outliers) {
      reaches.put(outlier, Math.max(OUTLIER_REACH, windows.span(OUTLIER_REACH_WINDOWS)));
    }
    for (Partition partition : progress.partitions.values()) {
      boolean isLive = partition.lastTime <= now && partition.lastTime > now - RECENT_MILLIS;
      reaches.put(partition.lastTime, isLive ? Long.MAX_VALUE : TimeLimits.reach(windows));
    }
    reaches
        .tailMap(progress.time, false)
        .forEach(
            (time, reach) -> {
              long span = progress.time - progress.firstTime;
              boolean isNear =
                  progress.time == NONE || time - progress.time <= Math.max(reach, span);
              if (isNear && (time <= now || progress.time > now)) {
                progress.reach(time);
              }
            });
    waitingWindows = reaches.tailMap(progress.time, false).size();
  }

  /**
   * Whether to close the next window just to publish late events. Each window closed ahead of event
   * time makes more events of a slow replay late, so the wait doubles with each, up to the length
   * of a window.
   */
  private boolean lateEventsAreDue(long now) {
    if (!progress.lateEventsWait || progress.time > progress.watermark) {
      return false;
    }
    long windowsAhead =
        Math.max(0, windows.between(windows.endAfter(progress.time), progress.watermark + 1));
    return now - lateSince >= Math.max(idle, windows.span(1))
        || (quiet && now - lastEventAt >= idle * Math.pow(2, windowsAhead));
  }

  /** Closes the window of {@code time}; if the wall clock is still in it, only those before it. */
  private void closeWindowOf(long time, long now) {
    boolean isLive = windows.startOf(time) <= now;
    advanceTo(
        (isLive
                ? Math.min(windows.endAfter(time), windows.startOf(now - disorder))
                : windows.endAfter(time))
            - 1);
  }

  private void advanceTo(long watermark) {
    if (watermark > progress.watermark) {
      if (progress.lateEventsWait && windows.startOf(watermark + 1) > progress.watermark + 1) {
        progress.lateEventsWait = false;
      }
      progress.watermark = watermark;
    }
  }
}
