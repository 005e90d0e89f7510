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
 * Some of what one subtask sends another in one {@link Turn}.
 *
 * @param key reaches the receiver
 * @param seal on the last parcel only
 */
@Internal
public record Parcel<T>(int key, Sender sender, long turn, List<T> items, @Nullable Seal seal) {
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
      out.writeLong(parcel.turn);
      out.writeInt(parcel.items.size());
      for (T item : parcel.items) {
        items.write(item, out);
      }
      out.writeBoolean(parcel.seal != null);
      if (parcel.seal != null) {
        STEPS.write(parcel.seal.step, out);
        out.writeLong(parcel.seal.safe);
        parcel.seal.share.write(out);
      }
    }

    @Override
    public Parcel<T> read(DataInputView in, int version) throws IOException {
      int key = in.readInt();
      Sender sender = new Sender(STAGES[in.readByte()], in.readShort(), in.readShort());
      long turn = in.readLong();
      List<T> list = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        list.add(items.read(in, items.version()));
      }
      Seal seal =
          in.readBoolean()
              ? new Seal(STEPS.read(in, STEPS.version()), in.readLong(), Tally.read(in))
              : null;
      return new Parcel<>(key, sender, turn, list, seal);
    }
  }
}
