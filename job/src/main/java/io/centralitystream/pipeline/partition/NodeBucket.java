package io.centralitystream.pipeline.partition;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.Fields;
import io.centralitystream.pipeline.delta.NodeChunk;
import io.centralitystream.pipeline.names.Block;
import io.centralitystream.pipeline.names.Buckets;
import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.ByteWriter;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.pipeline.names.NameTable;
import io.centralitystream.pipeline.runtime.Journal;
import io.centralitystream.pipeline.runtime.KeyedMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * One bucket's nodes. A node arrives with its first edge, and departs if it has none when a window
 * closes. Degrees are not stored, since the edges come again after a restart.
 */
final class NodeBucket {
  /** What undoes one turn: the slots that it filled, and those that it freed with their names. */
  record Undo(long turn, int[] arrived, byte[] departed) {
    int bytes() {
      return Integer.BYTES * arrived.length + departed.length + 64;
    }

    public static final class Form implements Codec<Undo> {

      @Override
      public void write(Undo undo, DataOutputView out) throws IOException {
        out.writeLong(undo.turn);
        Fields.writeInts(undo.arrived, out);
        Fields.writeBytes(undo.departed, out);
      }

      @Override
      public Undo read(DataInputView in, int version) throws IOException {
        return new Undo(in.readLong(), Fields.readInts(in), Fields.readBytes(in));
      }
    }
  }

  private record Logged(long turn, Journal.Entry<Undo> entry) {}

  final int number;
  final NameTable names;

  private final Journal<Undo> journal;
  private final Deque<Logged> log = new ArrayDeque<>();
  private int[] degrees = {};

  /** The nodes that have been without an edge since the last window closed. */
  private final IntArrayList bare = new IntArrayList();

  /** After a restart, the nodes of which the later stages have not heard again. */
  private final BitSet unannounced = new BitSet(0);

  // Of the turn in hand.
  private final NodeChunk.Builder changes = new NodeChunk.Builder();
  private final IntArrayList arrived = new IntArrayList();
  private final ByteWriter departed = new ByteWriter();

  NodeBucket(int number, KeyedMap<Block> blocks, Journal<Undo> journal) throws Exception {
    this.number = number;
    this.journal = journal;
    names = new NameTable(number);
    names.restore(blocks, (in, slot) -> {});
    for (Journal.Entry<Undo> entry : journal.restore(Buckets.keyOf(number))) {
      log.add(new Logged(journal.get(entry).turn(), entry));
    }
  }

  /** Takes a node that release 0.1.0 stored, which may come again after a restart. */
  void adopt(Name node, int id) {
    if (names.find(node) == NameTable.ABSENT) {
      names.add(node, id);
    }
  }

  /** Goes back to a turn, before the graph is sent again. */
  void rewindTo(long turn) throws Exception {
    while (!log.isEmpty() && log.getLast().turn() > turn) {
      Undo undo = journal.take(log.removeLast().entry());
      for (ByteReader in = new ByteReader(undo.departed()); in.hasMore(); ) {
        names.changed(names.read(in));
      }
      Arrays.stream(undo.arrived()).forEach(names::remove);
    }
    degrees = new int[names.slots()];
    for (int slot = names.next(0); slot >= 0; slot = names.next(slot + 1)) {
      unannounced.set(slot);
    }
  }

  /** Gives the node's id. */
  int changeDegree(Name node, int change) {
    int slot = names.find(node);
    if (slot == NameTable.ABSENT) {
      slot = names.add(node);
      degrees = slot < degrees.length ? degrees : Arrays.copyOf(degrees, slot + slot / 4 + 8);
      arrived.add(slot);
      changes.arrive(names.id(slot), node);
    } else if (unannounced.get(slot)) {
      announce(slot);
    }
    degrees[slot] += change;
    if (degrees[slot] == 0) {
      bare.add(slot);
    }
    return names.id(slot);
  }

  /** Where a checkpoint cut a window, a node may have lost its last edge and not yet departed. */
  void endRestore() {
    for (int slot : unannounced.stream().toArray()) {
      announce(slot);
      bare.add(slot);
    }
  }

  void closeWindow() {
    for (int i = 0; i < bare.size(); i++) {
      int slot = bare.getInt(i);
      // Two ends of one window's changes may both have left it bare.
      if (degrees[slot] == 0 && names.isUsed(slot)) {
        changes.depart(names.id(slot));
        names.write(slot, departed);
        names.remove(slot);
      }
    }
    bare.clear();
    bare.trim(1024);
  }

  void forgetUpTo(long turn) throws Exception {
    while (!log.isEmpty() && log.element().turn() <= turn) {
      journal.remove(log.remove().entry());
    }
  }

  /** Gives the turn's arrivals and departures, if any. */
  @Nullable NodeChunk endTurn(long turn) throws Exception {
    if (arrived.size() + departed.size() > 0) {
      Undo undo = new Undo(turn, arrived.toIntArray(), departed.take());
      log.add(new Logged(turn, journal.add(Buckets.keyOf(number), undo)));
      arrived.clear();
    }
    return changes.size() == 0 ? null : changes.take();
  }

  private void announce(int slot) {
    unannounced.clear(slot);
    changes.arrive(names.id(slot), names.name(slot));
  }
}
