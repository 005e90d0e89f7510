package io.centralitystream.file;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.connector.source.SplitsAssignment;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the next files to each reader that asks, so no reader ever goes back in time. */
final class FileEnumerator implements SplitEnumerator<Split, Backlog> {
  static final Comparator<Split.OfFile> IN_ORDER =
      Comparator.comparingLong(Split.OfFile::timeMicros).thenComparingInt(Split.OfFile::index);

  private static final long BYTES_AT_A_TIME = 1 << 20;
  private static final Logger LOG = LoggerFactory.getLogger(FileEnumerator.class);

  /**
   * Tells each reader of a watched folder that all finished files have been read.
   *
   * @param quiet whether no file is still being written either
   * @param clock the furthest of the readers' clocks
   */
  record CaughtUp(boolean quiet, Split.OfClock clock, long nowMillis, List<String> notes)
      implements SourceEvent {}

  /** A reader's clock, sent before each request for files. */
  record Progress(Split.OfClock clock) implements SourceEvent {}

  private final SplitEnumeratorContext<Split> context;
  private final @Nullable FolderWatch watch;
  private final Queue<Split.OfFile> waiting = new PriorityQueue<>(IN_ORDER);
  private final Set<Integer> asking = new LinkedHashSet<>();
  private final Map<Integer, Split.OfClock> clocks = new HashMap<>();
  private long listedAt;

  FileEnumerator(
      SplitEnumeratorContext<Split> context, Backlog backlog, @Nullable FolderWatch watch) {
    this.context = context;
    this.watch = watch;
    waiting.addAll(backlog.waiting());
  }

  @Override
  public void start() {
    FolderWatch folder = watch;
    if (folder != null) {
      context.callAsync(
          folder::list,
          (listed, failure) -> onListing(folder, listed, failure),
          0,
          folder.intervalMillis());
    }
  }

  private void onListing(FolderWatch folder, List<StoredFile> listed, @Nullable Throwable failure) {
    if (folder.isThrough()) {
      return;
    }
    if (failure != null) {
      if (folder.once()) {
        throw new FlinkRuntimeException("the folder could not be listed", failure);
      }
      LOG.warn("The watched folder could not be listed; trying again", failure);
      return;
    }
    listedAt = System.currentTimeMillis();
    List<Split.OfFile> admitted = folder.admit(listed, listedAt);
    if (!folder.once()) {
      tellIfCaughtUp(folder);
    }
    waiting.addAll(admitted);
    handOut();
  }

  /** An autoscaler may add readers. Time moves only when all are idle, and then alike for all. */
  private void tellIfCaughtUp(FolderWatch folder) {
    asking.retainAll(context.registeredReaders().keySet());
    if (waiting.isEmpty() && asking.size() == context.currentParallelism()) {
      Split.OfClock furthest = clocks.values().stream().reduce(Split.OfClock::max).orElseThrow();
      CaughtUp news = new CaughtUp(!folder.isArriving(), furthest, listedAt, folder.takeNotes());
      asking.forEach(reader -> context.sendEventToSourceReader(reader, news));
    }
  }

  @Override
  public void handleSourceEvent(int reader, SourceEvent event) {
    if (event instanceof Progress progress) {
      clocks.put(reader, progress.clock());
    }
  }

  @Override
  public void handleSplitRequest(int reader, @Nullable String host) {
    asking.add(reader);
    handOut();
  }

  private void handOut() {
    asking.retainAll(context.registeredReaders().keySet());
    for (int reader : List.copyOf(asking)) {
      if (!waiting.isEmpty()) {
        context.assignSplits(new SplitsAssignment<>(Map.of(reader, nextFiles())));
        asking.remove(reader);
      } else if (watch == null) {
        context.signalNoMoreSplits(reader);
        asking.remove(reader);
      }
    }
    if (watch != null && watch.isThrough()) {
      tellIfCaughtUp(watch);
    }
  }

  /** A request takes as long as reading a small file, so those go out several at a time. */
  private List<Split> nextFiles() {
    // In a watched folder, an earlier file may yet arrive.
    int most = watch == null ? waiting.size() / context.currentParallelism() : 1;
    List<Split> files = new ArrayList<>();
    long bytes = 0;
    do {
      bytes += waiting.element().file().bytes();
      files.add(waiting.remove());
    } while (files.size() < most && bytes + waiting.element().file().bytes() <= BYTES_AT_A_TIME);
    return files;
  }

  @Override
  public void addSplitsBack(List<Split> splits, int reader) {
    asking.remove(reader);
    splits.forEach(split -> waiting.add((Split.OfFile) split));
  }

  @Override
  public void addReader(int reader) {
    // A restarted reader may have restored a file, so wait for its next request.
    asking.remove(reader);
  }

  @Override
  public Backlog snapshotState(long checkpoint) {
    List<Split.OfFile> files = List.copyOf(waiting);
    return watch == null ? new Backlog(files) : watch.backlog(files);
  }

  @Override
  public void close() {}
}
