package io.centralitystream.pipeline.runtime;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import java.io.IOException;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * How far the sequencer has come.
 *
 * @param safe the last {@link Turn} whose results it has, which no stage need send again
 * @param done the last turn since the job's start or restart whose results have left it
 * @param windowEnd of the last window that has left it
 * @param windows how many have
 * @param nodes of the graph after the last of them
 * @param finished whether the end of a bounded input has
 * @param census what the turn {@code done} found, if that was a survey
 * @param written only until the first turn is done
 */
@Internal
public record Ack(
    long safe,
    long done,
    long windowEnd,
    long windows,
    long nodes,
    boolean finished,
    Census census,
    @Nullable Outputs written)
    implements SourceEvent {
  public static final CodecType<Ack> TYPE = new CodecType<>(Ack.class, new Form());
  public static final Ack NOTHING =
      new Ack(Turn.closing(0), Turn.NONE, Long.MIN_VALUE, 0, 0, false, Census.NONE, null);

  private static final class Form implements Codec<Ack> {

    @Override
    public void write(Ack ack, DataOutputView out) throws IOException {
      Fields.writeLongs(
          new long[] {ack.safe, ack.done, ack.windowEnd, ack.windows, ack.nodes}, out);
      out.writeBoolean(ack.finished);
      ack.census.write(out);
      Outputs.write(ack.written, out);
    }

    @Override
    public Ack read(DataInputView in, int version) throws IOException {
      long[] at = Fields.readLongs(in);
      return new Ack(
          at[0], at[1], at[2], at[3], at[4], in.readBoolean(), Census.read(in), Outputs.read(in));
    }
  }
}
