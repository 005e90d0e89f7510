package io.centralitystream.pipeline.assemble;

import io.centralitystream.pipeline.window.Released;
import io.centralitystream.pipeline.window.Released.Part;
import it.unimi.dsi.fastutil.longs.Long2ObjectRBTreeMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectSortedMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The parts of windows that have not been applied to the graph yet. */
final class PendingWindows {
  /** Beyond this many, a progress line can do without the exact number. */
  private static final int MAX_COUNTED = 1 << 21;

  private final Journal<Released> journal;
  private final Long2ObjectSortedMap<List<Journal.Entry<Released>>> parts =
      new Long2ObjectRBTreeMap<>();
  private final LongSet known = new LongOpenHashSet();

  PendingWindows(Journal<Released> journal) throws Exception {
    this.journal = journal;
    journal.restore().forEach(this::index);
  }

  void add(Released released) {
    if (released instanceof Released.Waiting waiting) {
      for (int i = 0; i < waiting.windows().length && known.size() < MAX_COUNTED; i++) {
        known.add(waiting.windows()[i]);
      }
    } else {
      index(journal.add(released));
    }
  }

  /** The windows known to hold events, here or still in the backlog. */
  int known() {
    return known.size();
  }

  /** The earliest window, or the greatest long. */
  long first() {
    return parts.isEmpty() ? Long.MAX_VALUE : parts.firstLongKey();
  }

  long bytesOf(long window) {
    long bytes = 0;
    for (Journal.Entry<Released> entry : parts.getOrDefault(window, List.of())) {
      bytes += ((Part) entry.value()).bytes();
    }
    return bytes;
  }

  /** Empty for a window without events. */
  List<Part> take(long window) throws Exception {
    List<Part> taken = new ArrayList<>();
    for (Journal.Entry<Released> entry : parts.getOrDefault(window, List.of())) {
      journal.remove(entry);
      taken.add((Part) entry.value());
    }
    parts.remove(window);
    taken.sort(Comparator.comparingInt(Part::firstBucket));
    return taken;
  }

  /** Stops counting a window that has become a delta. */
  void forget(long window) {
    known.remove(window);
  }

  void snapshot() throws Exception {
    journal.snapshot();
  }

  private void index(Journal.Entry<Released> entry) {
    long window = ((Part) entry.value()).window();
    parts.computeIfAbsent(window, key -> new ArrayList<>()).add(entry);
    known.add(window);
  }
}
