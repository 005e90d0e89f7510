package io.centralitystream.pipeline.delta;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.pipeline.runtime.Slices;
import io.centralitystream.pipeline.runtime.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.flink.streaming.runtime.tasks.TestProcessingTimeService;
import org.junit.jupiter.api.Test;

class OutboxTest {
  private static final int FULL = 1 << 20;

  private final Slices slices = new Slices(new TestProcessingTimeService(), deadline -> false);
  private final List<Parcel<String>> sent = new ArrayList<>();
  private final Inbox inbox = new Inbox(List.of(Sender.Stage.JOIN));

  @Test
  void theTurnsOfASliceLeaveInOneParcelForEachReceiver() throws Exception {
    Outbox<String> outbox = outbox(0, 1, 2);
    for (int window = 1; window <= 3; window++) {
      outbox.add(Turn.closing(window), 0, "item " + window, 8);
      seal(outbox, window);
    }
    assertThat(sent).isEmpty();

    slices.runOne();
    slices.runOne();

    assertThat(sent).extracting(parcel -> parcel.lots().size()).containsExactly(3, 3);
    assertThat(receive(sent.get(0))).containsExactly("1 [item 1]", "2 [item 2]", "3 [item 3]");
  }

  @Test
  void aFullParcelLeavesAtOnceAndItsTurnWaitsForTheSeal() throws Exception {
    Outbox<String> outbox = outbox(0, 1, 1);
    seal(outbox, 1);
    outbox.add(Turn.closing(2), 0, "large", FULL);
    assertThat(receive(sent.get(0))).containsExactly("1 []");

    outbox.add(Turn.closing(2), 0, "small", 8);
    seal(outbox, 2);
    slices.runOne();

    assertThat(receive(sent.get(1))).containsExactly("2 [large, small]");
  }

  @Test
  void turnsWaitForTheSlowestSenderAndListItemsBySender() throws Exception {
    Outbox<String> fast = outbox(1, 2, 1);
    Outbox<String> slow = outbox(0, 2, 1);
    for (int window = 1; window <= 3; window++) {
      fast.add(Turn.closing(window), 0, "fast", 8);
      seal(fast, window);
    }
    slow.add(Turn.closing(1), 0, "slow", 8);
    seal(slow, 1);
    seal(slow, 2);
    slices.runOne();

    assertThat(receive(sent.get(0))).isEmpty();
    assertThat(receive(sent.get(1))).containsExactly("1 [slow, fast]", "2 [fast]");
  }

  private Outbox<String> outbox(int index, int senders, int receivers) {
    return new Outbox<>(
        new Sender(Sender.Stage.JOIN, index, senders), receivers, slices, sent::add);
  }

  private static void seal(Outbox<String> outbox, int window) {
    Step step = Step.of(Step.Kind.WINDOW, window, window);
    outbox.seal(step.lastTurn(), new Parcel.Seal(step, Turn.NONE, new Tally()));
  }

  /** The windows that the parcel completes, with their items. */
  private List<String> receive(Parcel<String> parcel) {
    inbox.add(parcel);
    return Stream.generate(inbox::poll)
        .takeWhile(Objects::nonNull)
        .map(turn -> turn.step().number() + " " + turn.all(String.class))
        .toList();
  }
}
