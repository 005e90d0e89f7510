package io.centralitystream.file;

import io.centralitystream.format.options.InputOptions;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Picks the new files out of successive listings, each once it has stopped changing. */
final class FolderWatch {
  private static final Logger LOG = LoggerFactory.getLogger(FolderWatch.class);

  /** The index wraps before it would reach the sign bit of an event's order. */
  private static final int INDEX_MASK = (1 << 23) - 1;

  private static final long SETTLING_MILLIS = 1000;

  private final String location;
  private final InputOptions input;
  private final Map<String, Long> taken;
  private final List<String> notes = new ArrayList<>();
  private Set<String> lastSeen;
  private final Snapshots snapshots;
  private long snapshotMicros;
  private int nextIndex;
  private boolean arriving;
  private int listings;

  /** A new file that the last listing found unfinished. */
  private @Nullable StoredFile unsettled;

  FolderWatch(String location, InputOptions input, Backlog backlog, List<Split.OfFile> atStart) {
    this.location = location;
    this.input = input;
    this.taken = new HashMap<>(backlog.taken());
    this.nextIndex = backlog.nextIndex();
    this.snapshots = new Snapshots(input);
    // The first releases stored no time, but the paths that they had taken tell it.
    this.snapshotMicros =
        backlog.snapshotMicros() > Long.MIN_VALUE || !input.snapshots()
            ? backlog.snapshotMicros()
            : taken.keySet().stream()
                .flatMap(path -> snapshots.micros(new StoredFile(path, path, 0, 0)).stream())
                .reduce(Long.MIN_VALUE, Math::max);
    this.lastSeen = states(atStart.stream().map(Split.OfFile::file).toList());
  }

  long intervalMillis() {
    return input.once() ? Math.min(input.watchMillis(), SETTLING_MILLIS) : input.watchMillis();
  }

  /**
   * With {@code --once}: whether it has taken all that it will. A file gets one interval to settle.
   */
  boolean isThrough() {
    return input.once() && listings > (unsettled == null ? 0 : 1);
  }

  boolean once() {
    return input.once();
  }

  /** What the user has yet to be told. */
  List<String> takeNotes() {
    List<String> news = List.copyOf(notes);
    notes.clear();
    return news;
  }

  /** Runs on another thread, since it may block. It reads no mutable state. */
  List<StoredFile> list() {
    return Listing.of(location).files();
  }

  /**
   * Returns the new files that are unchanged since the last listing. Their untimed events get the
   * time {@code nowMillis}.
   */
  List<Split.OfFile> admit(List<StoredFile> listed, long nowMillis) {
    List<Split.OfFile> admitted = new ArrayList<>();
    unsettled = null;
    for (StoredFile file : listed) {
      boolean still = lastSeen.contains(state(file));
      if (taken.containsKey(file.path())) {
        long size = taken.put(file.path(), file.bytes());
        if (size != file.bytes() && size != Backlog.UNKNOWN_SIZE) {
          notes.add(
              file.name()
                  + " has changed since it was read, and the change is not read; put new events into a new file");
        }
      } else if (!still || (unsettled != null && input.snapshots())) {
        unsettled = Objects.requireNonNullElse(unsettled, file);
      } else if (file.bytes() > 0 || input.snapshots()) {
        List<StoredFile> parts;
        try {
          parts = Listing.unzipLeniently(file);
        } catch (UncheckedIOException e) {
          LOG.warn("{} could not be opened; trying again", file.name(), e);
          unsettled = file;
          continue;
        }
        for (StoredFile part : parts) {
          admitted.add(new Split.OfFile(part, nextIndex, nowMillis * 1000, 0));
          nextIndex = (nextIndex + 1) & INDEX_MASK;
        }
        taken.put(file.path(), file.bytes());
      }
    }
    // Forget deleted files, to bound the state; but not on an empty listing, which may be an
    // unmounted volume.
    if (!listed.isEmpty()) {
      taken.keySet().retainAll(listed.stream().map(StoredFile::path).collect(Collectors.toSet()));
    }
    lastSeen = states(listed);
    listings++;
    arriving = unsettled != null || (!admitted.isEmpty() && !input.once());
    if (unsettled != null && isThrough()) {
      notes.add(
          unsettled.name()
              + " is still being written, so it and the last window are left to the next run");
    }
    return input.snapshots() ? asSnapshots(admitted) : admitted;
  }

  private List<Split.OfFile> asSnapshots(List<Split.OfFile> files) {
    List<Split.OfFile> ordered = snapshots.ordered(files, snapshotMicros);
    ordered.stream()
        .filter(file -> file.part() != Split.Part.LEFT_OUT)
        .forEach(file -> snapshotMicros = file.timeMicros());
    return ordered;
  }

  /** Whether the last listing had anything new, finished or not. */
  boolean isArriving() {
    return arriving;
  }

  Backlog backlog(List<Split.OfFile> waiting) {
    return new Backlog(waiting, Map.copyOf(taken), nextIndex, snapshotMicros);
  }

  private static Set<String> states(List<StoredFile> files) {
    return files.stream().map(FolderWatch::state).collect(Collectors.toSet());
  }

  private static String state(StoredFile file) {
    return file.bytes() + " " + file.modifiedMillis() + " " + file.path();
  }
}
