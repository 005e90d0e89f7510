package io.centralitystream.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.records.BadInputException;
import java.util.Comparator;
import java.util.List;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class BaseGraphTest {
  @Test
  void eventsKeepTheirOrderWhenTheyLoseTheirTimes() throws Exception {
    assertThat(applied(false, 9, 0, -3, 9))
        .extracting(EdgeEvent::source, EdgeEvent::timeMillis)
        .containsExactly(tuple("2", -1L), tuple("1", -1L), tuple("0", -1L), tuple("3", -1L));
  }

  @Test
  void withATtlTheyKeepTheirTimesAndWinTiesWithTheTopic() throws Exception {
    assertThat(applied(true, 9, 0, 9))
        .allMatch(event -> event.order() < 0)
        .extracting(EdgeEvent::source, EdgeEvent::timeMicros)
        .containsExactly(tuple("1", 0L), tuple("0", 9L), tuple("2", 9L));
  }

  @Test
  void aTtlNeedsTimes() {
    assertThatThrownBy(() -> applied(true, 0, 0))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--base-time");
  }

  /** Each event's source is its line. */
  private static List<EdgeEvent> applied(boolean ttl, long... times) throws Exception {
    BaseGraph base = new BaseGraph(ttl);
    try (var harness = new OneInputStreamOperatorTestHarness<>(base)) {
      harness.setup(Message.TYPE.serializer());
      harness.open();
      for (int line = 0; line < times.length; line++) {
        harness.processElement(
            new EdgeEvent(EdgeEvent.Op.ADD, "" + line, "x", 1, times[line], line), 0);
      }
      base.endInput();
      List<Message> messages = harness.extractOutputValues();
      assertThat(messages.get(times.length).event()).as("the end's mark").isNull();
      return messages.subList(0, times.length).stream()
          .map(Message::event)
          .sorted(
              Comparator.comparingLong(EdgeEvent::timeMicros).thenComparingLong(EdgeEvent::order))
          .toList();
    }
  }
}
