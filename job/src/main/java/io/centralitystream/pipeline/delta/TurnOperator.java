package io.centralitystream.pipeline.delta;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.pipeline.runtime.Slices;
import io.centralitystream.pipeline.runtime.StageOperator;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.runtime.state.StateInitializationContext;

/** A stage that takes each complete turn in one action, and reads input between slices of them. */
@SuppressWarnings("NullAway.Init")
@Internal
public abstract class TurnOperator<T> extends StageOperator<T> {

  private final Sender.Stage[] senders;
  private transient Slices slices;
  private transient Inbox inbox;

  protected TurnOperator(CentralityOptions options, Sender.Stage... senders) {
    super(options);
    this.senders = senders;
  }

  /** Sets up the operator's own fields, from its state if the job was restored. */
  protected abstract void setUp() throws Exception;

  protected abstract void take(Delivery turn) throws Exception;

  @Override
  protected final void initialize(StateInitializationContext context) throws Exception {
    slices = slices(this::work);
    inbox = new Inbox(List.of(senders));
    setUp();
  }

  protected final void receive(Parcel<?> parcel) {
    inbox.add(parcel);
    slices.wake();
  }

  @Override
  public final void finish() throws Exception {
    slices.drain();
  }

  private boolean work(long deadline) throws Exception {
    for (Delivery turn = inbox.poll(); turn != null; turn = inbox.poll()) {
      take(turn);
      if (System.nanoTime() - deadline >= 0) {
        return true;
      }
    }
    return false;
  }
}
