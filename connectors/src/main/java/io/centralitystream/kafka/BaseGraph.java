package io.centralitystream.kafka;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EdgeEventType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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
 * <p>They all move into the window that ends at the epoch. Those with a time wait here for the end
 * of the file, since their order must survive the loss of that time. With an edge TTL times say
 * when edges expire, so they are kept.
 */
@SuppressWarnings("NullAway.Init")
final class BaseGraph extends AbstractStreamOperator<Message>
    implements OneInputStreamOperator<EdgeEvent, Message>, BoundedOneInput {
  private static final long serialVersionUID = 1L;
  private static final long BEFORE_THE_EPOCH = -1;
  private static final long BEFORE_ANY_OFFSET = Long.MIN_VALUE / 2;

  private final boolean keepsTimes;

  /** The events that wait; where times are kept, those at 0, which may stand for no time. */
  private transient ListState<EdgeEvent> held;

  private transient ListState<Boolean> sawTime;
  private transient boolean timed;

  BaseGraph(boolean keepsTimes) {
    this.keepsTimes = keepsTimes;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    var store = context.getOperatorStateStore();
    held = store.getListState(new ListStateDescriptor<>("held", EdgeEventType.TYPE));
    sawTime = store.getListState(new ListStateDescriptor<>("saw-time", Boolean.class));
    timed = sawTime.get().iterator().hasNext();
  }

  @Override
  public void processElement(StreamRecord<EdgeEvent> element) throws Exception {
    EdgeEvent event = element.getValue();
    if (event.timeMicros() != 0 && !timed) {
      timed = true;
      sawTime.add(true);
    }
    if (keepsTimes == (event.timeMicros() == 0)) {
      held.add(event);
    } else {
      emit(event, event.order() + BEFORE_ANY_OFFSET);
    }
  }

  @Override
  public void processWatermark(Watermark mark) {}

  @Override
  public void endInput() throws Exception {
    List<EdgeEvent> events = new ArrayList<>();
    held.get().forEach(events::add);
    if (keepsTimes && !timed && !events.isEmpty()) {
      throw new BadInputException(
          "the base graph has no times, so --edge-ttl would expire it at once;"
              + " give it a time column or a --base-time");
    }
    events.sort(
        Comparator.comparingLong(EdgeEvent::timeMicros).thenComparingLong(EdgeEvent::order));
    long rank = -events.size();
    for (EdgeEvent event : events) {
      emit(event, rank++);
    }
    held.clear();
    output.collect(new StreamRecord<>(new Message(Message.BASE, 0, null, null)));
  }

  private void emit(EdgeEvent event, long order) {
    long time = keepsTimes ? event.timeMicros() : BEFORE_THE_EPOCH;
    EdgeEvent moved =
        new EdgeEvent(event.op(), event.source(), event.target(), event.weight(), time, order);
    output.collect(new StreamRecord<>(new Message(Message.BASE, 0, moved, null)));
  }
}
