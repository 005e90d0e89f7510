package io.centralitystream.pipeline.delta;

import io.centralitystream.pipeline.runtime.KeyGroups;
import io.centralitystream.pipeline.runtime.Slices;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** Packs a subtask's items for one stage into parcels, which leave when full or after a slice. */
@Internal
public final class Outbox<T> {
  private static final int PARCEL_BYTES = 256 << 10;

  /** What waits for one receiver. */
  private static final class Pile<T> {
    List<Parcel.Lot<T>> lots = new ArrayList<>();
    List<T> items = new ArrayList<>();
    int bytes;

    void closeLot(long turn, Parcel.@Nullable Seal seal) {
      lots.add(new Parcel.Lot<>(turn, items, seal));
      items = new ArrayList<>();
    }
  }

  private final Sender sender;
  private final Consumer<Parcel<T>> out;
  private final List<Pile<T>> piles;

  /** A broadcast counts as one receiver. */
  public Outbox(Sender sender, int receivers, Slices slices, Consumer<Parcel<T>> out) {
    this.sender = sender;
    this.out = out;
    piles = Stream.generate(Pile<T>::new).limit(receivers).toList();
    slices.afterEach(() -> IntStream.range(0, receivers).forEach(this::send));
  }

  public int receivers() {
    return piles.size();
  }

  public void add(long turn, int receiver, T item, int itemBytes) {
    Pile<T> pile = piles.get(receiver);
    pile.items.add(item);
    pile.bytes += itemBytes;
    if (pile.bytes >= PARCEL_BYTES) {
      pile.closeLot(turn, null);
      send(receiver);
    }
  }

  /** Ends the turn for all receivers. A slice must end in the same action, before any barrier. */
  public void seal(long turn, Parcel.Seal seal) {
    for (Pile<T> pile : piles) {
      pile.closeLot(turn, seal);
    }
  }

  /** Ends a turn that was received, and passes its tally on, once, by adding it to {@code own}. */
  public void seal(Delivery received, Tally own) {
    Tally share = sender.index() == 0 ? own.add(received.tally()) : own;
    seal(received.turn(), new Parcel.Seal(received.step(), received.safe(), share));
  }

  private void send(int receiver) {
    Pile<T> pile = piles.get(receiver);
    if (!pile.lots.isEmpty()) {
      out.accept(new Parcel<>(KeyGroups.keyOfSubtask(receiver, receivers()), sender, pile.lots));
      pile.lots = new ArrayList<>();
      pile.bytes = 0;
    }
  }
}
