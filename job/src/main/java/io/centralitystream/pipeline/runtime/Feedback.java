package io.centralitystream.pipeline.runtime;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.operators.coordination.CoordinatorStore;
import org.apache.flink.runtime.operators.coordination.OperatorCoordinator;
import org.apache.flink.runtime.operators.coordination.OperatorEvent;
import org.apache.flink.runtime.operators.coordination.OperatorEventGateway;
import org.apache.flink.runtime.source.event.SourceEventWrapper;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.CoordinatedOperatorFactory;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperatorFactory;
import org.apache.flink.streaming.api.transformations.SourceTransformation;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way back from the last stage to the first ones: publisher, its operator coordinator, the
 * coordinator of the {@link PaceSource}, and that source's stream. Flink's dynamic filtering takes
 * the same route. A job graph has no cycles, so this one goes through the JobManager.
 */
@Internal
public final class Feedback {
  private static final Logger LOG = LoggerFactory.getLogger(Feedback.class);

  /** An operator that acknowledges windows. */
  public interface Sender {
    void connect(Consumer<Ack> acknowledge);
  }

  private Feedback() {}

  /** The acknowledgements that are sent to {@code address}, which is also the source's uid. */
  public static DataStream<Ack> receive(StreamExecutionEnvironment env, String address) {
    SingleOutputStreamOperator<Ack> acks =
        env.fromSource(new PaceSource(), WatermarkStrategy.noWatermarks(), "Pace", Ack.TYPE);
    ((SourceTransformation<?, ?, ?>) acks.getTransformation()).setCoordinatorListeningID(address);
    return acks.uid(address).forceNonParallel().setBufferTimeout(0).broadcast();
  }

  /** Makes the operator send to {@code address}. */
  public static <A, B, T, S extends TwoInputStreamOperator<A, B, T> & Sender>
      TwoInputStreamOperatorFactory<A, B, T> send(S operator, String address) {
    return new Factory<>(operator, address);
  }

  private static final class Factory<A, B, T> extends SimpleOperatorFactory<T>
      implements CoordinatedOperatorFactory<T>, TwoInputStreamOperatorFactory<A, B, T> {

    private final String address;

    Factory(StreamOperator<T> operator, String address) {
      super(operator);
      this.address = address;
    }

    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals")
    public <O extends StreamOperator<T>> O createStreamOperator(
        StreamOperatorParameters<T> parameters) {
      O operator = super.createStreamOperator(parameters);
      OperatorID id = parameters.getStreamConfig().getOperatorID();
      parameters.getOperatorEventDispatcher().registerEventHandler(id, event -> {});
      OperatorEventGateway gateway =
          parameters.getOperatorEventDispatcher().getOperatorEventGateway(id);
      ((Sender) operator)
          .connect(ack -> gateway.sendEventToCoordinator(new SourceEventWrapper(ack)));
      return operator;
    }

    @Override
    public OperatorCoordinator.Provider getCoordinatorProvider(String name, OperatorID id) {
      return new ForwarderProvider(id, address);
    }
  }

  private record ForwarderProvider(OperatorID id, String address)
      implements OperatorCoordinator.Provider {
    @Override
    public OperatorID getOperatorId() {
      return id;
    }

    @Override
    public OperatorCoordinator create(OperatorCoordinator.Context context) {
      return new Forwarder(context.getCoordinatorStore(), address);
    }
  }

  /** Drops an event while the source's coordinator is being replaced; the sender repeats it. */
  private record Forwarder(CoordinatorStore store, String address) implements OperatorCoordinator {
    @Override
    public void handleEventFromOperator(int subtask, int attempt, OperatorEvent event)
        throws Exception {
      if (store.get(address) instanceof OperatorCoordinator source) {
        try {
          source.handleEventFromOperator(0, attempt, event);
        } catch (RejectedExecutionException closed) {
          LOG.debug("The pace source is restarting and missed {}", event, closed);
        }
      }
    }

    @Override
    public void checkpointCoordinator(long checkpointId, CompletableFuture<byte[]> result) {
      result.complete(new byte[0]);
    }

    @Override
    public void start() {}

    @Override
    public void close() {}

    @Override
    public void notifyCheckpointComplete(long checkpointId) {}

    @Override
    public void resetToCheckpoint(long checkpointId, byte @Nullable [] state) {}

    @Override
    public void subtaskReset(int subtask, long checkpointId) {}

    @Override
    public void executionAttemptFailed(int subtask, int attempt, @Nullable Throwable reason) {}

    @Override
    public void executionAttemptReady(int subtask, int attempt, SubtaskGateway gateway) {}
  }
}
