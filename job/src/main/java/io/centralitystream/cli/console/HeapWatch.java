package io.centralitystream.cli.console;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import org.apache.flink.annotation.Internal;

/**
 * Tells when the heap is full. Java would go on collecting for many minutes before it gave up, deaf
 * to signals.
 */
@Internal
public final class HeapWatch {
  private static final long SPAN_MILLIS = 10_000;
  private static final double MOST_COLLECTING = 0.9;

  private Reading last = Reading.now();

  /** The clock, the time spent collecting so far, and the share of the heap that is in use. */
  record Reading(long millis, long collectingMillis, double used) {
    static Reading now() {
      Runtime java = Runtime.getRuntime();
      return new Reading(
          TimeUnit.NANOSECONDS.toMillis(System.nanoTime()),
          pauseMillis(),
          (double) (java.totalMemory() - java.freeMemory()) / java.maxMemory());
    }
  }

  /** Call it often. */
  public void check() {
    check(Reading.now());
  }

  void check(Reading now) {
    long millis = now.millis - last.millis;
    if (millis >= SPAN_MILLIS) {
      if (now.used > 0.8
          && now.collectingMillis - last.collectingMillis > MOST_COLLECTING * millis) {
        throw new OutOfMemoryError("collecting garbage takes all the time");
      }
      last = now;
    }
  }

  /** Some collectors also report their concurrent cycles, during which the job runs. */
  private static long pauseMillis() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .filter(collector -> !collector.getName().matches(".*(Cycles|Concurrent).*"))
        .mapToLong(GarbageCollectorMXBean::getCollectionTime)
        .sum();
  }
}
