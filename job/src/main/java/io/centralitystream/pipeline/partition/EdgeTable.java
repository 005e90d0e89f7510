package io.centralitystream.pipeline.partition;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.pipeline.names.Block;
import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.pipeline.names.NameTable;
import io.centralitystream.pipeline.runtime.KeyedMap;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Edges by name, with their lives, and how the current window has changed them.
 *
 * <p>An edge that is removed keeps its slot, with weight 0, until the {@link #commit}. So an edge
 * that goes and comes back within a window, as most do from snapshot to snapshot, is no change.
 */
@Internal
public final class EdgeTable {
  public static final int ABSENT = NameTable.ABSENT;

  /** Receives an edge's weight before and after; 0 stands for absent. */
  public interface Changes {
    void accept(Name key, int id, double before, double after) throws Exception;
  }

  private final NameTable keys;
  private final Lifetimes lives;
  private final IntArrayList touched = new IntArrayList();
  private final DoubleArrayList weightsBefore = new DoubleArrayList();
  private final BitSet isTouched = new BitSet();

  /** Built when a node is first removed, which most streams never do. */
  private @Nullable Incidence incidence;

  public EdgeTable(CentralityOptions options, int bucket) {
    keys = new NameTable(bucket);
    lives = new Lifetimes(options);
  }

  public NameTable keys() {
    return keys;
  }

  /** 0 for an edge that is absent. */
  public double weight(int slot) {
    return slot == ABSENT ? 0 : lives.weight(slot);
  }

  /** Gives the edge's slot, which is new if {@code slot} is {@link #ABSENT}. */
  public int add(Name edge, int slot, long expiry, double weight) {
    int own = slot == ABSENT ? keys.add(edge) : slot;
    if (slot == ABSENT && incidence != null) {
      incidence.add(own);
    }
    touch(own);
    lives.add(own, expiry, weight);
    return own;
  }

  /** Returns whether the edge was there. */
  public boolean remove(int slot) {
    if (weight(slot) == 0) {
      return false;
    }
    touch(slot);
    lives.clear(slot);
    return true;
  }

  public void removeWhere(IntPredicate chosen) {
    for (int slot = keys.next(0); slot != ABSENT; slot = keys.next(slot + 1)) {
      if (weight(slot) != 0 && chosen.test(slot)) {
        remove(slot);
      }
    }
  }

  /** Returns whether the node had an edge here before the window. */
  public boolean removeAt(Name node) {
    incidence = incidence == null ? new Incidence(keys) : incidence;
    return incidence.forEachSlot(node, this::remove);
  }

  long nextExpiry() {
    return lives.nextExpiry();
  }

  /** {@code refused} is asked about each edge that stays with another weight. */
  public void expire(long windowEnd, IntPredicate refused) {
    lives.expire(
        windowEnd,
        this::touch,
        slot -> {
          if (weight(slot) != 0 && refused.test(slot)) {
            remove(slot);
          }
        });
  }

  /** Ends the window, and reports its net changes. */
  public void commit(Changes changes) throws Exception {
    for (int i = 0; i < touched.size(); i++) {
      int slot = touched.getInt(i);
      isTouched.clear(slot);
      double before = weightsBefore.getDouble(i);
      double after = weight(slot);
      if (after != before) {
        changes.accept(keys.name(slot), keys.id(slot), before, after);
      }
      if (after == 0) {
        if (incidence != null) {
          incidence.remove(slot);
        }
        keys.remove(slot);
      } else if (after != before || !lives.arePlain()) {
        keys.changed(slot);
      }
    }
    touched.clear();
    touched.trim(1024);
    weightsBefore.clear();
    weightsBefore.trim(1024);
  }

  /** Takes the edges of an {@link Order.AdoptEdges}, which may come again after a restart. */
  void adopt(byte[] edges) {
    Name key = new Name();
    for (ByteReader in = new ByteReader(edges); in.hasMore(); ) {
      int slot = keys.find(in.readEdge(key));
      int id = (int) in.readSigned();
      lives.read(in, slot == ABSENT ? keys.add(key, id) : slot);
    }
  }

  void snapshot(KeyedMap<Block> state) throws Exception {
    keys.snapshot(state, lives::write);
  }

  void restore(KeyedMap<Block> state) throws Exception {
    keys.restore(state, lives::read);
  }

  private void touch(int slot) {
    if (!isTouched.get(slot)) {
      isTouched.set(slot);
      touched.add(slot);
      weightsBefore.add(lives.weight(slot));
    }
  }
}
