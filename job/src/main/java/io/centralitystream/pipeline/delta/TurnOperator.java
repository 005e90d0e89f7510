package io.centralitystream.pipeline.delta;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.pipeline.runtime.StageOperator;
import java.util.List;
import org.apache.flink.annotation.Internal;

/**
 * A stage that receives parcels, takes each complete turn in one action, and sends parcels on.
 *
 * @param <T> the items that it sends
 */
@SuppressWarnings("NullAway.Init")
@Internal
public abstract class TurnOperator<T> extends StageOperator<Parcel<T>> {
  private final Sender.Stage stage;
  private final List<Sender.Stage> senders;
  private transient Inbox inbox;

  protected TurnOperator(
      CentralityOptions options, Sender.Stage stage, List<Sender.Stage> senders) {
    super(options);
    this.stage = stage;
    this.senders = senders;
  }

  /** Sets up the operator's own fields, from its state if the job was restored. */
  protected abstract void setUp() throws Exception;

  protected abstract void take(Delivery turn) throws Exception;

  @Override
  protected final void initialize() throws Exception {
    inbox = new Inbox(senders);
    setUp();
  }

  /** For the main output. */
  protected final Outbox<T> outbox() {
    return new Outbox<>(self(), receivers(null), slices, this::emit);
  }

  protected final Sender self() {
    return new Sender(stage, subtask(), parallelism());
  }

  /** Leaves the turns that the parcel completes to the slices, between which input is read. */
  protected final void receive(Parcel<?> parcel) {
    inbox.add(parcel);
    slices.wake();
  }

  /** Takes the turns that the parcel completes, before any further input. */
  protected final void receiveAndTake(Parcel<?> parcel) throws Exception {
    inbox.add(parcel);
    for (Delivery turn = inbox.poll(); turn != null; turn = inbox.poll()) {
      take(turn);
    }
  }

  @Override
  protected boolean work(long deadline) throws Exception {
    for (Delivery turn = inbox.poll(); turn != null; turn = inbox.poll()) {
      take(turn);
      if (System.nanoTime() - deadline >= 0) {
        return true;
      }
    }
    return false;
  }
}
