package io.centralitystream.pipeline.assemble;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.pipeline.runtime.KeyedMap;
import io.centralitystream.pipeline.window.LiveAdditions;
import io.centralitystream.pipeline.window.Released;
import io.centralitystream.records.Windows;
import it.unimi.dsi.fastutil.longs.Long2ObjectRBTreeMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectSortedMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongRBTreeSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSortedSet;
import java.util.List;

/** The windows that have yet to become steps: those with events, and those at which some expire. */
final class Agenda {
  /** Beyond this many, a progress line can do without the exact number. */
  private static final int MAX_COUNTED = 1 << 20;

  private final CentralityOptions options;
  private final KeyedMap<Offer> state;
  private final Long2ObjectSortedMap<Offer> offers = new Long2ObjectRBTreeMap<>();
  private final LongSortedSet expiries = new LongRBTreeSet();
  private final LongSortedSet known = new LongRBTreeSet();

  // What the state lacks, and what it has too much.
  private final LongSet unstored = new LongOpenHashSet();
  private final LongSet taken = new LongOpenHashSet();
  private long storedUpTo = Long.MIN_VALUE;

  /** As the {@link Position} has it. */
  private final long ttlShift;

  /** What a shorter TTL has made overdue expires in this window. */
  private final long firstOpen;

  /**
   * @param longerBy how much longer the TTL is than when the state was stored
   */
  Agenda(CentralityOptions options, KeyedMap<Offer> state, Position position, long longerBy)
      throws Exception {
    ttlShift = position.ttlShift();
    firstOpen =
        ttlShift == 0 && longerBy == 0 || position.windowEnd() == Long.MIN_VALUE
            ? Long.MIN_VALUE
            : new Windows(options).endAfter(position.windowEnd());
    this.options = options;
    this.state = state;
    for (Offer offer : state.values(0)) {
      storedUpTo = Math.max(storedUpTo, offer.window());
      if (offer.hasEvents()) {
        offers.put(offer.window(), offer);
        known.add(offer.window());
      } else if (longerBy == 0) {
        expiries.add(offer.window());
      } else {
        taken.add(offer.window());
      }
    }
    for (Offer offer : longerBy == 0 ? List.<Offer>of() : state.values(0)) {
      // The state does not say whether additions expire in a window that has events.
      addExpiry(offer.window() + longerBy - ttlShift);
    }
  }

  void expect(Released.Waiting waiting) {
    for (int i = 0; i < waiting.windows().length && known.size() < MAX_COUNTED; i++) {
      known.add(waiting.windows()[i]);
    }
  }

  void add(Released.Part part) {
    offers.merge(part.window(), Offer.of(part, options, this::addExpiry), Offer::plus);
    known.add(part.window());
    unstored.add(part.window());
  }

  /** Takes an expiry as it is stored, by the job's first TTL. */
  void addExpiry(long expiry) {
    if (expiry != LiveAdditions.NEVER && options.windowMillis() > 0) {
      long window = Math.max(expiry + ttlShift, firstOpen);
      if (expiries.add(window)) {
        unstored.add(window);
      }
    }
  }

  /** The windows known to hold events, here or still in the backlog. */
  int known() {
    return known.size();
  }

  /** The earliest of those, or the greatest long. */
  long firstKnown() {
    return known.isEmpty() ? Long.MAX_VALUE : known.firstLong();
  }

  boolean hasEvents() {
    return !offers.isEmpty();
  }

  /** The earliest window, or the greatest long. */
  long first() {
    return Math.min(
        offers.isEmpty() ? Long.MAX_VALUE : offers.firstLongKey(),
        expiries.isEmpty() ? Long.MAX_VALUE : expiries.firstLong());
  }

  /** The windows of the next step: the earliest, or to catch up, all that have closed. */
  long[] next(long closed) {
    if (!options.catchUp()) {
      return new long[] {first()};
    }
    long last = closed == Long.MAX_VALUE ? offers.lastLongKey() : closed;
    LongSortedSet all = new LongRBTreeSet(offers.keySet().headSet(last + 1));
    all.addAll(expiries.headSet(last + 1));
    return all.toLongArray();
  }

  /** Ascending windows, as one. */
  Offer get(long[] windows) {
    Offer all = get(windows[0]);
    for (int i = 1; i < windows.length; i++) {
      all = all.then(get(windows[i]), options.repeat());
    }
    return all;
  }

  private Offer get(long window) {
    Offer offer = offers.get(window);
    return offer != null ? offer : Offer.none(window);
  }

  void remove(long[] windows) {
    for (long window : windows) {
      offers.remove(window);
      expiries.remove(window);
      known.remove(window);
      unstored.remove(window);
      if (window <= storedUpTo) {
        taken.add(window);
      }
    }
  }

  void snapshot() throws Exception {
    for (long window : taken) {
      state.remove(0, window);
    }
    for (long window : unstored) {
      state.put(0, window, get(window));
      storedUpTo = Math.max(storedUpTo, window);
    }
    taken.clear();
    unstored.clear();
  }
}
