package io.centralitystream.pipeline.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.pipeline.runtime.Ack;
import io.centralitystream.pipeline.runtime.Census;
import io.centralitystream.pipeline.runtime.KeyGroups;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.util.KeyedTwoInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

/** The combiner and the windows, driven by hand. */
class WindowOperatorTest {
  private static final CentralityOptions OPTIONS =
      CentralityOptions.defaults().withWindow(Duration.ofSeconds(1));
  private static final int AHEAD = WindowOperator.WINDOWS_AHEAD;

  @Test
  void anUnsortedFileOfTinyWindowsStillTravelsInFullPages() throws Exception {
    assertThat(pagesOfOneEventASecond(100_000).size()).isLessThan(200);
  }

  @Test
  void windowsWaitForTheWatermarkAndForAcknowledgements() throws Exception {
    try (Harness windows = new Harness(null)) {
      windows.add(pagesOfOneEventASecond(3 * AHEAD));
      assertThat(windows.released()).isEmpty();
      windows.processWatermark1(new Watermark(2998));
      assertThat(windows.released()).isEqualTo(ends(1, 2));
      windows.processWatermark1(Watermark.MAX_WATERMARK);
      assertThat(windows.released()).isEqualTo(ends(3, AHEAD));
      windows.processElement2(new Ack(0, 0, 10_000, 10, 0, false, Census.NONE, null), 0);
      assertThat(windows.released()).isEqualTo(ends(AHEAD + 1, AHEAD + 10));
    }
  }

  @Test
  void aRestoredBacklogGoesOnWhereItStoppedAndLeavesNoState() throws Exception {
    OperatorSubtaskState state;
    try (Harness windows = new Harness(null)) {
      windows.add(pagesOfOneEventASecond(300));
      windows.processWatermark1(new Watermark(99_999));
      assertThat(windows.released()).isEqualTo(ends(1, 100));
      state = windows.snapshot(1, 1);
      assertThat(windows.storedPages()).isPositive();
    }
    try (Harness windows = new Harness(state)) {
      windows.add(pagesOfOneEventASecond(1));
      windows.processWatermark1(Watermark.MAX_WATERMARK);
      assertThat(windows.released()).isEqualTo(ends(101, 300));
      assertThat(windows.late).isEqualTo(1);
      windows.snapshot(2, 2);
      assertThat(windows.storedPages()).isZero();
    }
  }

  private static List<Long> ends(int first, int last) {
    return LongStream.rangeClosed(first, last).mapToObj(second -> second * 1000).toList();
  }

  private static List<Page> pagesOfOneEventASecond(int seconds) throws Exception {
    List<EdgeEvent> events = new ArrayList<>();
    for (int second = 0; second < seconds; second++) {
      events.add(EdgeEvent.add("hub", "n" + second, Instant.ofEpochSecond(second)));
    }
    Collections.shuffle(events, new Random(1));
    try (var combiner =
        new OneInputStreamOperatorTestHarness<>(new Combiner<EdgeEvent>(OPTIONS, false))) {
      combiner.setup(Page.TYPE.serializer());
      combiner.open();
      for (EdgeEvent event : events) {
        combiner.processElement(event, 0);
      }
      combiner.prepareSnapshotPreBarrier(1);
      return combiner.extractOutputValues();
    }
  }

  private static final class Harness
      extends KeyedTwoInputStreamOperatorTestHarness<Integer, Page, Ack, Released> {
    long late;

    Harness(OperatorSubtaskState state) throws Exception {
      super(
          new WindowOperator(OPTIONS, false),
          Page::key,
          ack -> 0,
          Types.INT,
          KeyGroups.COUNT,
          1,
          0);
      setup(Released.TYPE.serializer());
      initializeState(state);
      open();
    }

    void add(List<Page> pages) throws Exception {
      for (Page page : pages) {
        processElement1(page, 0);
      }
    }

    /** Runs the slices that are due, and gives the windows that they released. */
    List<Long> released() throws Exception {
      setProcessingTime(getProcessingTime() + 1);
      List<Long> windows = new ArrayList<>();
      for (Released released : extractOutputValues()) {
        if (released instanceof Released.Part part) {
          windows.add(part.window());
          late += part.counts().late();
        }
      }
      getOutput().clear();
      return windows.stream().distinct().toList();
    }

    long storedPages() {
      return ((WindowOperator) operator)
          .<Integer>getKeyedStateBackend()
          .getKeys("pages", VoidNamespace.INSTANCE)
          .count();
    }
  }
}
