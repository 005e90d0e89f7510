package io.centralitystream.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.pipeline.window.Combiner;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.apache.flink.testutils.logging.LoggerAuditingExtension;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.event.Level;

class NoWatermarksTest {
  @RegisterExtension
  final LoggerAuditingExtension log = new LoggerAuditingExtension(Combiner.class, Level.WARN);

  @ParameterizedTest
  @CsvSource({"true, false, 1", "true, true, 0", "false, false, 0"})
  void anEndlessStreamWithoutThemGetsOneWarning(boolean endless, boolean watermarks, int warnings)
      throws Exception {
    Combiner<EdgeEvent> combiner = new Combiner<>(Streams.LAPLACIAN, endless);
    try (var harness = new OneInputStreamOperatorTestHarness<>(combiner)) {
      harness.open();
      for (int minute = 1; minute <= 3; minute++) {
        harness.processElement(Streams.at(minute, "a-b").get(0), 0);
        if (watermarks) {
          harness.processWatermark(minute);
        }
        harness.setProcessingTime(minute * 60_000L);
      }
    }
    assertThat(log.getMessages())
        .filteredOn(text -> text.contains("WatermarkStrategy"))
        .hasSize(warnings);
  }
}
