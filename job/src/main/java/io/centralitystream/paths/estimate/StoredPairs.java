package io.centralitystream.paths.estimate;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.BitSet;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What a shard's part of the keyed state holds of the sampled pairs, by their numbers, and what it
 * has yet to get.
 *
 * <p>A checkpoint has each pair as of the shard's last window, which may be later than the one that
 * a restore goes back to. A pair that was last searched by then has not changed since, and so is
 * right for that one too. The others are searched again.
 */
@Internal
public final class StoredPairs {
  /** Takes a pair's stored form, or null for one to delete. */
  public interface Store {
    void put(int pair, byte @Nullable [] routes) throws Exception;
  }

  private final Int2ObjectOpenHashMap<Routes> inherited = new Int2ObjectOpenHashMap<>(0);
  private final Int2ObjectOpenHashMap<Routes> unstored = new Int2ObjectOpenHashMap<>(0);
  private final BitSet stored = new BitSet();

  /** Those whose stored form no longer holds. */
  private final BitSet outdated = new BitSet();

  private long restoredDelta = Long.MIN_VALUE;

  /** Takes a pair from the state, before the graph is restored. */
  public void inherit(int pair, byte[] routes) {
    inherited.put(pair, Routes.of(routes));
    stored.set(pair);
  }

  /** Brings the state up to date. */
  public void flush(Store store) throws Exception {
    for (int pair = outdated.nextSetBit(0); pair >= 0; pair = outdated.nextSetBit(pair + 1)) {
      Routes routes = unstored.get(pair);
      store.put(pair, routes == null ? null : routes.toBytes());
      stored.set(pair, routes != null);
    }
    outdated.clear();
    unstored.clear();
    unstored.trim();
  }

  /** Names the delta of the restored graph, or {@code Long.MIN_VALUE} if no stored pair fits. */
  void restoredTo(long delta) {
    restoredDelta = delta;
  }

  /** In the first window after a restore, a pair's stored paths if they fit the restored graph. */
  @Nullable Routes takeInherited(int pair) {
    Routes routes = inherited.remove(pair);
    return routes != null && routes.delta() <= restoredDelta ? routes : null;
  }

  void searched(int pair, Routes routes) {
    unstored.put(pair, routes);
    outdated.set(pair);
  }

  /** Ends a window that leaves so many pairs. */
  void keepBelow(int pairs) {
    inherited.clear();
    inherited.trim();
    for (BitSet some : List.of(stored, outdated)) {
      for (int pair = some.nextSetBit(pairs); pair >= 0; pair = some.nextSetBit(pair + 1)) {
        unstored.remove(pair);
        outdated.set(pair);
      }
    }
  }
}
