package io.centralitystream.pipeline.delta;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * What one subtask sends another at once. One parcel takes many small turns, since each record
 * costs about as much as a small turn's work.
 *
 * @param key reaches the receiver
 */
@Internal
public record Parcel<T>(int key, Sender sender, List<Lot<T>> lots) {

  /**
   * Some of the items of one {@link Turn}.
   *
   * @param seal on the last lot only
   */
  public record Lot<T>(long turn, List<T> items, @Nullable Seal seal) {}

  /**
   * Ends a sender's turn.
   *
   * @param safe as the latest {@link io.centralitystream.pipeline.runtime.Ack} has it
   * @param share of the turn's tally
   */
  public record Seal(Step step, long safe, Tally share) {}

  @SuppressWarnings("unchecked")
  public static <T> CodecType<Parcel<T>> typeOf(Codec<T> items) {
    return new CodecType<>((Class<Parcel<T>>) (Class<?>) Parcel.class, new Form<>(items));
  }

  private record Form<T>(Codec<T> items) implements Codec<Parcel<T>> {
    private static final Step.Form STEPS = new Step.Form();
    private static final Sender.Stage[] STAGES = Sender.Stage.values();

    @Override
    public void write(Parcel<T> parcel, DataOutputView out) throws IOException {
      out.writeInt(parcel.key);
      out.writeByte(parcel.sender.stage().ordinal());
      out.writeShort(parcel.sender.index());
      out.writeShort(parcel.sender.count());
      out.writeInt(parcel.lots.size());
      for (Lot<T> lot : parcel.lots) {
        writeLot(lot, out);
      }
    }

    @Override
    public Parcel<T> read(DataInputView in, int version) throws IOException {
      int key = in.readInt();
      Sender sender = new Sender(STAGES[in.readByte()], in.readShort(), in.readShort());
      List<Lot<T>> lots = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        lots.add(readLot(in));
      }
      return new Parcel<>(key, sender, lots);
    }

    private void writeLot(Lot<T> lot, DataOutputView out) throws IOException {
      out.writeLong(lot.turn);
      out.writeInt(lot.items.size());
      for (T item : lot.items) {
        items.write(item, out);
      }
      out.writeBoolean(lot.seal != null);
      if (lot.seal != null) {
        STEPS.write(lot.seal.step, out);
        out.writeLong(lot.seal.safe);
        lot.seal.share.write(out);
      }
    }

    private Lot<T> readLot(DataInputView in) throws IOException {
      long turn = in.readLong();
      List<T> list = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        list.add(items.read(in, items.version()));
      }
      Seal seal =
          in.readBoolean()
              ? new Seal(STEPS.read(in, STEPS.version()), in.readLong(), Tally.read(in))
              : null;
      return new Lot<>(turn, list, seal);
    }
  }
}
