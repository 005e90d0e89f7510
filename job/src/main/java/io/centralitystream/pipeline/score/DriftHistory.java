package io.centralitystream.pipeline.score;

import io.centralitystream.paths.repair.Drift;
import io.centralitystream.pipeline.assemble.Headroom;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.StreamSupport;

/**
 * A shard's drift after its latest deltas. A checkpoint holds the sums of the last delta that the
 * slowest shard has finished, and a faster shard may have recomputed since. Its present drift would
 * then vouch for older sums than it describes.
 */
final class DriftHistory {
  /** At least the drift after each delta up to this number, back to the entry before. */
  record Entry(long number, Drift drift) {}

  /** Twice as many deltas as the assembler sends ahead of the publisher. */
  private static final int DELTAS_KEPT = 2 * Headroom.MOST_WINDOWS_AHEAD;

  /** By ascending number. */
  private final Deque<Entry> entries = new ArrayDeque<>();

  /** Takes the entries of all shards. */
  DriftHistory(Iterable<Entry> stored) {
    StreamSupport.stream(stored.spliterator(), false)
        .sorted(Comparator.comparingLong(Entry::number))
        .forEach(this::append);
  }

  List<Entry> entries() {
    return List.copyOf(entries);
  }

  void add(long number, Drift drift) {
    append(new Entry(number, drift));
    entries.removeIf(entry -> entry.number() < number - DELTAS_KEPT);
  }

  /** Goes back to a delta, and gives the drift of its sums. */
  Drift rewindTo(long number) {
    Drift drift =
        entries.stream()
            .filter(entry -> entry.number() >= number)
            .map(Entry::drift)
            .reduce(Drift.NONE, Drift::worst);
    entries.clear();
    entries.add(new Entry(number, drift));
    return drift;
  }

  /** Drift grows between recomputations, so an entry mostly takes the place of the last. */
  private void append(Entry entry) {
    Drift drift = entry.drift();
    while (!entries.isEmpty() && drift.worst(entries.getLast().drift()).equals(drift)) {
      entries.removeLast();
    }
    entries.add(entry);
  }
}
