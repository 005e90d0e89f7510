package io.centralitystream.pipeline.delta;

import io.centralitystream.pipeline.runtime.KeyGroups;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** Packs a subtask's items for one stage into parcels, turn by turn. */
@Internal
public final class Outbox<T> {
  private static final int PARCEL_BYTES = 256 << 10;

  private final Sender sender;
  private final Consumer<Parcel<T>> out;
  private final List<List<T>> items = new ArrayList<>();
  private final int[] bytes;

  /** A broadcast counts as one receiver. */
  public Outbox(Sender sender, int receivers, Consumer<Parcel<T>> out) {
    this.sender = sender;
    this.out = out;
    bytes = new int[receivers];
    IntStream.range(0, receivers).forEach(receiver -> items.add(new ArrayList<>()));
  }

  public int receivers() {
    return bytes.length;
  }

  public void add(long turn, int receiver, T item, int itemBytes) {
    items.get(receiver).add(item);
    bytes[receiver] += itemBytes;
    if (bytes[receiver] >= PARCEL_BYTES) {
      send(turn, receiver, null);
    }
  }

  /** Ends the turn for all receivers, in one action of the task, so no barrier falls between. */
  public void seal(long turn, Parcel.Seal seal) {
    for (int receiver = 0; receiver < receivers(); receiver++) {
      send(turn, receiver, seal);
    }
  }

  /** Ends a turn that was received, and passes its tally on, once, by adding it to {@code own}. */
  public void seal(Delivery received, Tally own) {
    Tally share = sender.index() == 0 ? own.add(received.tally()) : own;
    seal(received.turn(), new Parcel.Seal(received.step(), received.safe(), share));
  }

  private void send(long turn, int receiver, Parcel.@Nullable Seal seal) {
    int key = KeyGroups.keyOfSubtask(receiver, receivers());
    out.accept(new Parcel<>(key, sender, turn, items.set(receiver, new ArrayList<>()), seal));
    bytes[receiver] = 0;
  }
}
