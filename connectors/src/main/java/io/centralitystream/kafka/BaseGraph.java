package io.centralitystream.kafka;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEventType;
import io.centralitystream.records.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Puts the events of a base graph before those of the topic, and marks their end.
 *
 * <p>All base events move into the window that ends at the epoch. That erases their times, so timed
 * events are held until the file ends and then numbered in time order. With an edge TTL the times
 * decide when edges expire, so they are kept.
 */
@SuppressWarnings("NullAway.Init")
final class BaseGraph extends AbstractStreamOperator<Message>
    implements OneInputStreamOperator<EdgeEvent, Message>, BoundedOneInput {

  /**
   * The new time, in microseconds, of untimed events. Events before 1970 get one less and later
   * ones one more, which keeps the three groups in order.
   */
  private static final long FOR_TIME_ZERO = -2;

  private static final long BEFORE_ANY_OFFSET = Long.MIN_VALUE / 2;

  private final boolean keepsTimes;

  private transient ListState<EdgeEvent> held;

  /** Holds true once a timed event was seen, and false once an untimed one (time 0) was. */
  private transient ListState<Boolean> kinds;

  private transient Set<Boolean> seen;

  BaseGraph(boolean keepsTimes) {
    this.keepsTimes = keepsTimes;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    var store = context.getOperatorStateStore();
    held = store.getListState(new ListStateDescriptor<>("held", EdgeEventType.TYPE));
    kinds = store.getListState(new ListStateDescriptor<>("kinds", Boolean.class));
    seen = new HashSet<>();
    kinds.get().forEach(seen::add);
  }

  @Override
  public void processElement(StreamRecord<EdgeEvent> element) throws Exception {
    EdgeEvent event = element.getValue();
    boolean timed = event.timeMicros() != 0;
    if (seen.add(timed)) {
      kinds.add(timed);
    }
    if (timed && !keepsTimes) {
      held.add(event);
    } else {
      emit(event, event.order());
    }
  }

  @Override
  public void processWatermark(Watermark mark) {}

  @Override
  public void endInput() throws Exception {
    if (keepsTimes && seen.equals(Set.of(false))) {
      throw new BadInputException(
          "the base graph has no times, so --edge-ttl would expire it at once;"
              + " give it a time column or a --base-time");
    }
    List<EdgeEvent> events = new ArrayList<>();
    held.get().forEach(events::add);
    events.sort(
        Comparator.comparingLong(EdgeEvent::timeMicros).thenComparingLong(EdgeEvent::order));
    for (int rank = 0; rank < events.size(); rank++) {
      emit(events.get(rank), rank);
    }
    held.clear();
    output.collect(new StreamRecord<>(new Message(Message.BASE, 0, null, null)));
  }

  private void emit(EdgeEvent event, long order) {
    long time = keepsTimes ? event.timeMicros() : FOR_TIME_ZERO + Long.signum(event.timeMicros());
    EdgeEvent moved =
        new EdgeEvent(
            event.op(),
            event.source(),
            event.target(),
            event.weight(),
            time,
            order + BEFORE_ANY_OFFSET);
    output.collect(new StreamRecord<>(new Message(Message.BASE, 0, moved, null)));
  }
}
