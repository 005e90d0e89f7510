package io.centralitystream.paths.pairs;

import io.centralitystream.paths.repair.RowStore;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import org.jspecify.annotations.Nullable;

/**
 * The {@link OriginRow} of each origin that a shard owns: on the heap as far as they fit, and else
 * in the store. They are a cache, and an origin without one is searched again.
 */
final class OriginRows {
  private final RowStore store;
  private final Int2ObjectMap<OriginRow> onHeap = new Int2ObjectOpenHashMap<>();

  /** The store may also hold rows of another graph, from before a restore. */
  private final IntSet stored = new IntOpenHashSet();

  private long bytes;

  OriginRows(RowStore store) {
    this.store = store;
  }

  @Nullable OriginRow get(int origin) {
    byte[] row = stored.contains(origin) ? store.get(origin) : null;
    return row == null ? onHeap.get(origin) : new OriginRow(row);
  }

  /** Keeps a row on the heap if all rows there still fit {@code room} bytes, else in the store. */
  void put(int origin, OriginRow row, long room) {
    remove(origin);
    if (bytes + row.bytes().length <= room) {
      onHeap.put(origin, row);
      bytes += row.bytes().length;
    } else {
      store.put(origin, row.bytes());
      stored.add(origin);
    }
  }

  void remove(int origin) {
    OriginRow row = onHeap.remove(origin);
    bytes -= row == null ? 0 : row.bytes().length;
    if (stored.remove(origin)) {
      store.remove(origin);
    }
  }

  void clear() {
    for (int origin : stored.toIntArray()) {
      remove(origin);
    }
    onHeap.clear();
    bytes = 0;
  }
}
