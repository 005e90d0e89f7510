package io.centralitystream.paths.repair;

import io.centralitystream.graph.Capacity;
import io.centralitystream.paths.search.DistanceRow;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A shard's live rows, in bounded memory in front of a {@link RowStore}.
 *
 * <p>Rows in memory are repaired with every change. A stored row is dropped once a change affects
 * it, since building it again is cheaper than reading, repairing and writing it.
 *
 * <p>The stored form is a version byte, the number of the delta after which the row is right, and
 * the row.
 */
@Internal
public final class RowCache {
  private static final byte VERSION = 1;

  /** Marks a row written in the middle of a window. It matches no delta, so a restart drops it. */
  private static final long MID_WINDOW = -1;

  private final RowStore store;

  /** Sources that may have a right row in the store. */
  private final BitSet stored = new BitSet();

  /** Those of them whose rows date from before the restart, and so need their stamp checked. */
  private final BitSet inherited = new BitSet();

  private @Nullable DistanceRow[] rows = {};
  private long inheritedStamp;
  private int graphSize;

  private int hand;
  private long bytes;
  private long budget;
  private long hits;
  private long misses;

  public RowCache(RowStore store) {
    this.store = store;
  }

  /** After a restart, trusts the stored rows that are stamped with the restored delta. */
  public void inherit(IntStream sources, long delta) {
    sources.forEach(inherited::set);
    stored.or(inherited);
    inheritedStamp = delta;
  }

  /** Makes room in each row for new nodes, within a new budget. */
  public void beginWindow(int newGraphSize, long newBudget) {
    budget = newBudget;
    hits = 0;
    misses = 0;
    if (rows.length < newGraphSize) {
      rows = Arrays.copyOf(rows, Capacity.withHeadroom(newGraphSize));
    }
    if (graphSize < newGraphSize) {
      graphSize = newGraphSize;
      for (int source = 0; source < graphSize; source++) {
        change(source, row -> row.reserve(graphSize));
      }
    }
  }

  /** Whether {@link #get} may find a row. */
  boolean mayHave(int source) {
    return rows[source] != null || stored.get(source);
  }

  /** A source's row, from memory or the store. It is good until the next call of any method. */
  @Nullable DistanceRow get(int source) {
    DistanceRow row = rows[source];
    if (row == null && stored.get(source)) {
      row = read(source);
      if (row != null) {
        hold(source, row);
      }
    }
    hits += row == null ? 0 : 1;
    return row;
  }

  /** Takes a row that had to be built. */
  void put(int source, DistanceRow row) {
    misses++;
    hold(source, row);
  }

  public boolean isEmpty() {
    return bytes == 0 && stored.isEmpty();
  }

  /** Repairs a source's row if it is in memory, and drops what is stored of it. */
  void repair(int source, Consumer<DistanceRow> repair) {
    dropStored(source);
    change(source, repair);
    evictDownTo(budget);
  }

  /** Drops every row. */
  public void clear() {
    Arrays.fill(rows, null);
    bytes = 0;
    ((BitSet) stored.clone()).stream().forEach(this::dropStored);
  }

  /** Between windows, writes rows until the deadline so that a restart need not build them. */
  public void storeUntil(long deadlineNanos, long delta) {
    for (int source = 0; source < rows.length && System.nanoTime() - deadlineNanos < 0; source++) {
      DistanceRow row = rows[source];
      if (row != null) {
        write(source, row, delta);
      }
    }
  }

  public long hits() {
    return hits;
  }

  public long misses() {
    return misses;
  }

  private void change(int source, Consumer<DistanceRow> change) {
    DistanceRow row = rows[source];
    if (row != null) {
      bytes -= row.bytes();
      change.accept(row);
      bytes += row.bytes();
    }
  }

  private void hold(int source, DistanceRow row) {
    evictDownTo(budget - row.bytes());
    rows[source] = row;
    bytes += row.bytes();
  }

  /**
   * Evicts rows in the order of their sources. Which row is needed next is close to random, so
   * recency would not help.
   */
  private void evictDownTo(long limit) {
    while (bytes > Math.max(0, limit)) {
      hand = (hand + 1) % rows.length;
      DistanceRow row = rows[hand];
      if (row != null) {
        if (!stored.get(hand)) {
          write(hand, row, MID_WINDOW);
        }
        rows[hand] = null;
        bytes -= row.bytes();
      }
    }
  }

  private void write(int source, DistanceRow row, long stamp) {
    ByteBuffer buffer = ByteBuffer.allocate(1 + Long.BYTES + row.writtenBytes());
    row.writeTo(buffer.put(VERSION).putLong(stamp));
    store.put(source, buffer.array());
    stored.set(source);
    inherited.clear(source);
  }

  private @Nullable DistanceRow read(int source) {
    byte[] form = store.get(source);
    if (form != null) {
      ByteBuffer buffer = ByteBuffer.wrap(form);
      if (buffer.get() == VERSION
          && (buffer.getLong() == inheritedStamp || !inherited.get(source))) {
        DistanceRow row = DistanceRow.readFrom(buffer);
        row.reserve(graphSize);
        return row;
      }
    }
    dropStored(source);
    return null;
  }

  private void dropStored(int source) {
    if (stored.get(source)) {
      stored.clear(source);
      inherited.clear(source);
      store.remove(source);
    }
  }
}
