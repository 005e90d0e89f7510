package io.centralitystream.file;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.file.FileEnumerator.CaughtUp;
import io.centralitystream.format.EventReader;
import io.centralitystream.format.options.InputOptions.OnError;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EventStreams.EndingEvent;
import io.centralitystream.records.Health;
import io.centralitystream.records.NoteLog;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.Windows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.metrics.Counter;
import org.jspecify.annotations.Nullable;

/** Reads files on the task's own thread, a batch at a time, so checkpoints fall between batches. */
final class FileReader implements SourceReader<EventBatch, Split> {
  private static final int BATCH_RECORDS = 1024;

  /**
   * The file being read. Its first {@code split.recordsDone()} records were emitted before a
   * restart, and are skipped.
   */
  private record Current(Split.OfFile split, EventReader reader) {}

  private final SourceReaderContext context;
  private final Reading reading;
  private final Counter bytesRead;
  private final Counter rejectedCount;
  private final NoteLog notes;
  private final WatchClock clock;
  private final Queue<Split.OfFile> assigned = new PriorityQueue<>(FileEnumerator.IN_ORDER);
  private CompletableFuture<Void> available = new CompletableFuture<>();
  private @Nullable Current current;

  /** How many records of the current file have been read. */
  private long records;

  private @Nullable CaughtUp caughtUp;
  private Snapshots.@Nullable Size snapshot;
  private Snapshots.@Nullable Size snapshotBefore;

  private long watermark = Long.MIN_VALUE;
  private boolean asked;
  private boolean noMoreFiles;

  FileReader(SourceReaderContext context, Reading reading) {
    this.context = context;
    this.reading = reading;
    this.bytesRead = context.metricGroup().counter(FileInput.BYTES_READ);
    this.rejectedCount = context.metricGroup().counter(FileInput.REJECTED);
    this.notes = new NoteLog(context.metricGroup().addGroup(Health.GROUP));
    this.clock = new WatchClock(new Windows(reading.settled()), reading.input().snapshots());
  }

  @Override
  public void start() {}

  @Override
  public InputStatus pollNext(ReaderOutput<EventBatch> output) throws IOException {
    if (caughtUp != null) {
      if (caughtUp.quiet()) {
        judgeSnapshot();
      }
      clock.restore(caughtUp.clock());
      advance(clock.advance(caughtUp.quiet(), caughtUp.nowMillis()), output);
      caughtUp.notes().forEach(notes::add);
      caughtUp = null;
      if (reading.input().once()) {
        output.markIdle();
      }
    }
    if (current != null) {
      readBatch(current, output);
    } else if (!assigned.isEmpty()) {
      open(assigned.remove(), output);
    } else if (noMoreFiles) {
      return InputStatus.END_OF_INPUT;
    } else {
      if (!asked) {
        asked = true;
        if (reading.watches()) {
          context.sendSourceEventToCoordinator(new FileEnumerator.Progress(clock.save()));
        }
        context.sendSplitRequest();
      }
      available = available.isDone() ? new CompletableFuture<>() : available;
      return InputStatus.NOTHING_AVAILABLE;
    }
    return InputStatus.MORE_AVAILABLE;
  }

  private void open(Split.OfFile split, ReaderOutput<EventBatch> output) throws IOException {
    StoredFile file = split.file();
    if (split.recordsDone() > 0 && !reading.watches() && !file.isUnchanged()) {
      throw new BadInputException(
          file.name() + ": the file is not as it was at the checkpoint; start the run afresh");
    }
    if (split.part() == Split.Part.LEFT_OUT) {
      String reason = "the snapshot is left out, since it has no time after that of the last one";
      notes.add(file.name() + ": " + reason);
      emit(new EventBatch(List.of(), List.of(new Rejected(file.name(), reason, ""))), output);
      return;
    }
    if (reading.input().snapshots()) {
      advance(Math.floorDiv(split.timeMicros(), 1000) - 1, output);
    }
    try {
      current = new Current(split, reading.open(split, bytesRead::inc));
      records = 0;
    } catch (BadInputException e) {
      // With --watch and --on-error skip, a file that cannot be opened becomes one rejection.
      if (!reading.watches() || reading.input().onErrorOr(OnError.FAIL) == OnError.FAIL) {
        throw e;
      }
      String reason = String.valueOf(e.getMessage());
      emit(new EventBatch(List.of(), List.of(new Rejected(file.name(), reason, ""))), output);
    }
  }

  private void readBatch(Current file, ReaderOutput<EventBatch> output) {
    long replay = file.split.recordsDone() - records;
    long end = records + (replay > 0 ? Math.min(replay, BATCH_RECORDS) : BATCH_RECORDS);
    EventBatch batch = new EventBatch(new ArrayList<>(BATCH_RECORDS), new ArrayList<>());
    Consumer<EdgeEvent> events = event -> batch.events().add(file.reader.withEnd(event));
    Consumer<Rejected> rejected = batch.rejected()::add;
    while (records < end && file.reader.next(events, rejected)) {
      records++;
    }
    if (records < end) {
      if (reading.watches() && reading.input().snapshots()) {
        countSnapshot(file);
      }
      close();
      output.releaseOutputForSplit(file.split.splitId());
    }
    if (replay <= 0) {
      emit(batch, output);
    }
  }

  private void countSnapshot(Current file) {
    // The first record clears the graph.
    Snapshots.Size size = new Snapshots.Size(file.split.file().name(), records - 1, true, 0);
    if (file.split.part() == Split.Part.FURTHER && snapshot != null) {
      snapshot = snapshot.plus(size);
    } else {
      judgeSnapshot();
      snapshotBefore = snapshot;
      snapshot = size;
    }
  }

  private void judgeSnapshot() {
    if (snapshot != null && snapshotBefore != null) {
      snapshot.lossSince(snapshotBefore).ifPresent(notes::add);
      snapshotBefore = null;
    }
  }

  private void emit(EventBatch batch, ReaderOutput<EventBatch> output) {
    if (reading.watches()) {
      clock.observe(
          batch.events().stream().map(EndingEvent::event).toList(), System.currentTimeMillis());
    }
    rejectedCount.inc(batch.rejected().size());
    output.collect(batch);
  }

  private void advance(long time, ReaderOutput<EventBatch> output) {
    if (time > watermark) {
      watermark = time;
      output.emitWatermark(new Watermark(time));
    }
  }

  @Override
  public List<Split> snapshotState(long checkpoint) {
    List<Split> state = new ArrayList<>(assigned);
    if (current != null) {
      state.add(current.split.after(Math.max(records, current.split.recordsDone())));
    }
    if (reading.watches()) {
      state.add(clock.save());
    }
    return state;
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    return available;
  }

  @Override
  public void addSplits(List<Split> splits) {
    for (Split split : splits) {
      if (split instanceof Split.OfFile file) {
        assigned.add(file);
      } else if (split instanceof Split.OfClock saved) {
        clock.restore(saved);
      }
    }
    asked = false;
    available.complete(null);
  }

  @Override
  public void handleSourceEvents(SourceEvent event) {
    if (event instanceof CaughtUp news) {
      caughtUp = news;
      available.complete(null);
    }
  }

  @Override
  public void notifyNoMoreSplits() {
    noMoreFiles = true;
    available.complete(null);
  }

  @Override
  public void close() {
    if (current != null) {
      current.reader.close();
      current = null;
    }
  }
}
