package io.centralitystream.pipeline.assemble;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.state.MapState;

/** Records on their way through the assembler. Only those that a checkpoint catches are stored. */
final class Journal<T> {
  record Entry<T>(long serial, T value) {}

  private final MapState<Long, T> state;
  private final Map<Long, T> unstored = new LinkedHashMap<>();
  private long nextSerial;

  Journal(MapState<Long, T> state) {
    this.state = state;
  }

  /** The stored entries, in the order in which they were added. */
  List<Entry<T>> restore() throws Exception {
    List<Entry<T>> entries = new ArrayList<>();
    for (Map.Entry<Long, T> stored : state.entries()) {
      entries.add(new Entry<>(stored.getKey(), stored.getValue()));
      nextSerial = Math.max(nextSerial, stored.getKey() + 1);
    }
    entries.sort(Comparator.comparingLong(Entry::serial));
    return entries;
  }

  Entry<T> add(T value) {
    unstored.put(nextSerial, value);
    return new Entry<>(nextSerial++, value);
  }

  void remove(Entry<T> entry) throws Exception {
    if (unstored.remove(entry.serial()) == null) {
      state.remove(entry.serial());
    }
  }

  void snapshot() throws Exception {
    for (Map.Entry<Long, T> entry : unstored.entrySet()) {
      state.put(entry.getKey(), entry.getValue());
    }
    unstored.clear();
  }
}
