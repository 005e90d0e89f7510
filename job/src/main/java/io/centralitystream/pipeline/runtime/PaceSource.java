package io.centralitystream.pipeline.runtime;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Emits the publisher's acknowledgements, which {@link Feedback} hands to its enumerator.
 *
 * <p>It ends only when the publisher has finished. Until then no stage sees the end of all its
 * inputs, so a file's backlog is worked off in slices, with checkpoints going on. It has no splits
 * and no state: the publisher repeats itself after a restart.
 */
final class PaceSource implements Source<Ack, PaceSource.Nothing, PaceSource.Nothing> {

  record Nothing() implements SourceSplit {
    @Override
    public String splitId() {
      return "";
    }
  }

  /** Unbounded in name, so that Flink's automatic mode never picks batch execution. */
  @Override
  public Boundedness getBoundedness() {
    return Boundedness.CONTINUOUS_UNBOUNDED;
  }

  @Override
  public SourceReader<Ack, Nothing> createReader(SourceReaderContext context) {
    return new Reader();
  }

  @Override
  public SplitEnumerator<Nothing, Nothing> createEnumerator(
      SplitEnumeratorContext<Nothing> context) {
    return new Relay(context);
  }

  @Override
  public SplitEnumerator<Nothing, Nothing> restoreEnumerator(
      SplitEnumeratorContext<Nothing> context, Nothing state) {
    return new Relay(context);
  }

  @Override
  public SimpleVersionedSerializer<Nothing> getSplitSerializer() {
    return new NoBytes();
  }

  @Override
  public SimpleVersionedSerializer<Nothing> getEnumeratorCheckpointSerializer() {
    return new NoBytes();
  }

  /** Sends each acknowledgement once, for an event to a reader that has ended fails the job. */
  private static final class Relay implements SplitEnumerator<Nothing, Nothing> {
    private final SplitEnumeratorContext<Nothing> context;
    private @Nullable Ack latest;

    Relay(SplitEnumeratorContext<Nothing> context) {
      this.context = context;
    }

    @Override
    public void handleSourceEvent(int subtask, SourceEvent event) {
      if (!event.equals(latest)) {
        latest = (Ack) event;
        context.registeredReaders().keySet().forEach(this::addReader);
      }
    }

    @Override
    public void addReader(int subtask) {
      if (latest != null) {
        context.sendEventToSourceReader(subtask, latest);
      }
    }

    /** Called on a failover, which takes the publisher back to a checkpoint. */
    @Override
    public void addSplitsBack(List<Nothing> splits, int subtask) {
      latest = null;
    }

    @Override
    public Nothing snapshotState(long checkpointId) {
      return new Nothing();
    }

    @Override
    public void handleSplitRequest(int subtask, @Nullable String host) {}

    @Override
    public void start() {}

    @Override
    public void close() {}
  }

  private static final class Reader implements SourceReader<Ack, Nothing> {
    private CompletableFuture<Void> available = new CompletableFuture<>();
    private Ack latest = Ack.NOTHING;

    @Override
    public void handleSourceEvents(SourceEvent event) {
      latest = (Ack) event;
      available.complete(null);
    }

    @Override
    public InputStatus pollNext(ReaderOutput<Ack> output) {
      if (available.isDone()) {
        available = new CompletableFuture<>();
        output.collect(latest);
      }
      return latest.finished() ? InputStatus.END_OF_INPUT : InputStatus.NOTHING_AVAILABLE;
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
      return available;
    }

    @Override
    public List<Nothing> snapshotState(long checkpointId) {
      return List.of();
    }

    @Override
    public void addSplits(List<Nothing> splits) {}

    @Override
    public void notifyNoMoreSplits() {}

    @Override
    public void start() {}

    @Override
    public void close() {}
  }

  private static final class NoBytes implements SimpleVersionedSerializer<Nothing> {
    @Override
    public int getVersion() {
      return 1;
    }

    @Override
    public byte[] serialize(Nothing nothing) {
      return new byte[0];
    }

    @Override
    public Nothing deserialize(int version, byte[] bytes) {
      return new Nothing();
    }
  }
}
