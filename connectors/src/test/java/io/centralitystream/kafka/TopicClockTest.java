package io.centralitystream.kafka;

import static io.centralitystream.kafka.Progress.NONE;
import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.records.Windows;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopicClockTest {
  private static final long WINDOW = 10_000;
  private static final long DISORDER = 1000;
  private static final long IDLE = 5000;
  private static final long DAY = Duration.ofDays(1).toMillis();
  private static final long PAST = Instant.parse("2004-05-01T00:00:00Z").toEpochMilli();
  private static final long TODAY = Instant.parse("2025-05-01T00:00:00Z").toEpochMilli();

  private final Map<Integer, Boolean> drained = new HashMap<>(Map.of(0, true, 1, true, 2, true));
  private long now = TODAY;
  private long window = WINDOW;
  private boolean followsClock;
  private TopicClock clock = clock(Progress.startingAt(Map.of(), false));

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void noEventOfABacklogIsLateHoweverItIsRead(long seed) throws IOException {
    Random random = new Random(seed);
    int[] left = {2000, 30, 400};
    long[] time = {PAST, PAST, PAST};
    long latest = PAST;
    drained.replaceAll((partition, was) -> false);
    while (drained.containsValue(false)) {
      int partition = random.nextInt(left.length);
      for (int batch = random.nextInt(50); batch > 0 && left[partition] > 0; batch--) {
        time[partition] += random.nextInt(3000);
        long eventTime = time[partition] - random.nextInt((int) DISORDER);
        assertThat(eventTime).isGreaterThan(clock.watermark());
        send(partition, eventTime);
        latest = Math.max(latest, eventTime);
        drained.put(partition, --left[partition] == 0);
      }
      pass(random.nextInt(3) * IDLE);
      if (random.nextInt(10) == 0) {
        restore();
      }
    }
    pass(2 * IDLE);
    assertThat(clock.watermark()).isEqualTo(latest - latest % WINDOW + WINDOW - 1);
  }

  @Test
  void anEmptyPartitionHoldsBackOnlyForTheIdleTime() {
    for (int second = 0; second < 8; second++) {
      assertThat(clock.watermark() == NONE).isEqualTo(second <= 4);
      send(0, PAST + second * 1000);
      pass(1000);
    }
    assertThat(clock.watermark()).isEqualTo(PAST + 6000 - DISORDER - 1);
  }

  @Test
  void aNewPartitionWithABacklogHoldsBack() {
    drained.put(3, false);
    send(0, PAST, PAST + DAY, PAST + DAY);
    pass(10 * IDLE);
    assertThat(clock.watermark()).isEqualTo(NONE);
  }

  @Test
  void aQuietTopicClosesItsLastWindowAndNoMore() {
    send(0, PAST + 1);
    send(1, PAST + 3 * WINDOW + 1);
    pass(IDLE - 200);
    assertThat(clock.watermark()).isEqualTo(NONE);
    pass(100 * IDLE);
    assertThat(clock.watermark()).isEqualTo(PAST + 4 * WINDOW - 1);
  }

  @Test
  void theWallClockMovesOnlyAQuietTopicOn() {
    followsClock = true;
    clock = clock(Progress.startingAt(Map.of(), false));
    drained.put(0, false);
    send(0, PAST, PAST);
    pass(10 * WINDOW);
    assertThat(clock.watermark()).isEqualTo(PAST - DISORDER - 1);
    drained.put(0, true);
    pass(DISORDER / 2);
    assertThat(clock.watermark()).isEqualTo(TODAY + 9 * WINDOW - 1);
    pass(WINDOW);
    assertThat(clock.watermark()).isEqualTo(TODAY + 10 * WINDOW - 1);
  }

  @Test
  void anEventOutOfOrderStillGetsItsWindowClosed() {
    send(0, PAST, PAST + 5 * WINDOW, PAST + 1);
    pass(2 * IDLE);
    assertThat(clock.watermark()).isEqualTo(PAST + 6 * WINDOW - 1);
  }

  @Test
  void theWindowThatTheWallClockIsInStaysOpen() {
    send(0, now - 1, now);
    pass(WINDOW);
    assertThat(clock.watermark()).isEqualTo(TODAY - 1);
    pass(DISORDER);
    assertThat(clock.watermark()).isEqualTo(TODAY + WINDOW - 1);
  }

  @Test
  void aBurstAfterAQuietTimeWaitsForEveryPartition() {
    send(0, PAST);
    pass(2 * IDLE);
    send(0, PAST + DAY, PAST + DAY);
    pass(IDLE / 2);
    assertThat(clock.watermark()).isEqualTo(PAST + WINDOW - 1);
  }

  @Test
  void eventsThatArriveDuringARoundDoNotCountForIt() {
    send(0, PAST, PAST);
    now += IDLE;
    send(0, PAST);
    clock.ask(now);
    send(0, PAST + DAY, PAST + DAY);
    clock.answer(drained, now);
    assertThat(clock.watermark()).isEqualTo(PAST - DISORDER - 1);
  }

  @Test
  void anOutageIsNotSilence() {
    send(0, PAST);
    now += 10 * IDLE;
    clock.onOutage(now);
    pass(IDLE / 2);
    assertThat(clock.watermark()).isEqualTo(NONE);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 400, 7000})
  void aStrayEventDoesNotMoveTheTime(long daysAhead) throws IOException {
    send(0, PAST, PAST + daysAhead * DAY, PAST + 1);
    restore();
    pass(100 * IDLE);
    assertThat(clock.watermark()).isEqualTo(PAST + WINDOW - 1);
    assertThat(clock.waitingWindows()).isEqualTo(1);
  }

  @Test
  void aStrayLastEventWaitsForASecondOne() {
    send(0, PAST, PAST + 1, PAST + 400 * DAY);
    pass(100 * IDLE);
    assertThat(clock.watermark()).isEqualTo(PAST + WINDOW - 1);
    send(1, PAST + 400 * DAY + 1);
    pass(2 * IDLE);
    assertThat(clock.watermark()).isEqualTo(PAST + 400 * DAY + WINDOW - 1);
  }

  @Test
  void eventsAheadOfTheWallClockWaitForIt() {
    send(0, now - WINDOW, now - WINDOW, now + 300_000, now + 300_000);
    pass(200_000);
    assertThat(clock.watermark()).isEqualTo(TODAY - 1);
    pass(200_000);
    assertThat(clock.watermark()).isEqualTo(TODAY + 300_000 + WINDOW - 1);
  }

  @Test
  void aLateEventOnAQuietTopicGetsTheNextWindow() throws IOException {
    send(0, PAST);
    pass(2 * IDLE);
    send(1, PAST - DAY);
    restore();
    pass(100 * IDLE);
    assertThat(clock.watermark()).isEqualTo(PAST + 2 * WINDOW - 1);
  }

  @Test
  void aSlowReplayDoesNotRunAwayFromItsEvents() {
    window = DAY;
    clock = clock(Progress.startingAt(Map.of(), false));
    for (int minute = 0; minute < 200; minute++) {
      send(0, PAST + minute * 60_000L);
      pass(3 * IDLE);
    }
    assertThat(clock.watermark()).isEqualTo(PAST + 3 * DAY - 1);
  }

  @Test
  void nothingClosesBeforeTheBaseGraphEnds() {
    clock = clock(Progress.startingAt(Map.of(), true));
    send(0, PAST);
    pass(10 * IDLE);
    assertThat(clock.watermark()).isEqualTo(NONE);
    clock.onBaseEnd(true);
    assertThat(clock.watermark()).isEqualTo(-1);
    pass(IDLE);
    assertThat(clock.watermark()).isEqualTo(PAST + WINDOW - 1);
  }

  private TopicClock clock(Progress progress) {
    return new TopicClock(
        progress,
        new Windows(CentralityOptions.defaults().withWindow(Duration.ofMillis(window))),
        new TopicReading(
            TopicReading.Start.EARLIEST,
            Instant.EPOCH,
            false,
            Duration.ofMillis(DISORDER),
            Duration.ofMillis(IDLE),
            Duration.ZERO,
            followsClock,
            false),
        now);
  }

  private void send(int partition, long... times) {
    for (long time : times) {
      clock.onEvent(partition, time, now);
    }
  }

  private void pass(long millis) {
    for (long end = now + millis; now < end; ) {
      now += 100;
      clock.ask(now);
      clock.answer(drained, now);
    }
  }

  private void restore() throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(256);
    new Progress.Form().write(clock.snapshot(), out);
    clock = clock(new Progress.Form().read(new DataInputDeserializer(out.getCopyOfBuffer()), 1));
  }
}
