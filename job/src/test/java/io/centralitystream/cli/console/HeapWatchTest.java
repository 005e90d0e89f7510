package io.centralitystream.cli.console;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class HeapWatchTest {
  @Test
  void onlyAFullHeapThatTakesAllTheTimeEndsTheRun() {
    HeapWatch watch = new HeapWatch();
    HeapWatch.Reading start = HeapWatch.Reading.now();
    watch.check(after(start, 5, 5, 0.99));
    watch.check(after(start, 10, 10, 0.5));
    watch.check(after(start, 20, 15, 0.99));
    assertThatThrownBy(() -> watch.check(after(start, 30, 25, 0.99)))
        .isInstanceOf(OutOfMemoryError.class);
  }

  private static HeapWatch.Reading after(
      HeapWatch.Reading start, int seconds, int collecting, double used) {
    return new HeapWatch.Reading(
        start.millis() + 1000L * seconds, start.collectingMillis() + 1000L * collecting, used);
  }
}
