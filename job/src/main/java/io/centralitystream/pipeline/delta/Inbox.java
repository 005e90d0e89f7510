package io.centralitystream.pipeline.delta;

import io.centralitystream.pipeline.runtime.Turn;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectRBTreeMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectRBTreeMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectSortedMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Collects parcels into whole turns. These are all the rules:
 *
 * <ul>
 *   <li>Each sender takes its turns in order, and seals each for all receivers at once. It may
 *       leave out a piece for which it has nothing.
 *   <li>A turn is complete once every sender has sealed it or a later one.
 *   <li>Items are handed over by sender, and so by bucket, whatever the parallelism and the timing.
 *   <li>Nothing here is stored. After a restart, all turns that the sequencer lacks come again.
 * </ul>
 *
 * <p>So receivers that take each turn as soon as it is complete all stand at the same turn when a
 * barrier passes, wherever it falls among the parcels.
 */
@Internal
public final class Inbox {
  private static final class Open {
    final Int2ObjectSortedMap<List<Object>> items = new Int2ObjectRBTreeMap<>();
    final Tally tally = new Tally();
    Parcel.@Nullable Seal seal;
  }

  private final Set<Sender.Stage> silent;
  private final Int2LongMap sealed = new Int2LongOpenHashMap();
  private final Long2ObjectSortedMap<Open> open = new Long2ObjectRBTreeMap<>();
  private int senders;

  /** The last turn that every sender has sealed. */
  private long complete = Turn.NONE;

  public Inbox(Collection<Sender.Stage> from) {
    silent = EnumSet.copyOf(from);
  }

  public void add(Parcel<?> parcel) {
    Sender sender = parcel.sender();
    for (Parcel.Lot<?> lot : parcel.lots()) {
      Open turn = open.computeIfAbsent(lot.turn(), unseen -> new Open());
      if (!lot.items().isEmpty()) {
        turn.items.computeIfAbsent(sender.rank(), unseen -> new ArrayList<>()).addAll(lot.items());
      }
      if (lot.seal() != null) {
        turn.seal = lot.seal();
        turn.tally.add(lot.seal().share());
        sealed.put(sender.rank(), lot.turn());
        senders += silent.remove(sender.stage()) ? sender.count() : 0;
      }
    }
    if (silent.isEmpty() && sealed.size() == senders) {
      complete = Collections.min(sealed.values());
    }
  }

  /** The next turn, if it is complete. */
  public @Nullable Delivery poll() {
    if (open.isEmpty() || open.firstLongKey() > complete) {
      return null;
    }
    long first = open.firstLongKey();
    Open turn = Objects.requireNonNull(open.remove(first));
    Parcel.Seal seal = Objects.requireNonNull(turn.seal);
    return new Delivery(
        first, seal.step(), seal.safe(), turn.tally, List.copyOf(turn.items.values()));
  }
}
