package io.centralitystream.pipeline.partition;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import io.centralitystream.pipeline.delta.NodeChunk;
import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.window.Released;
import java.io.IOException;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** What the assembler sends one subtask of the edges, which {@code key} reaches. */
@Internal
public record Order(int key, Body body) {
  public static final CodecType<Order> TYPE = new CodecType<>(Order.class, new Form());

  /** The kinds of order. */
  public sealed interface Body {}

  /** Keep this until the step for its window. */
  public record Keep(Released.Part part) implements Body {}

  public record Take(Step step) implements Body {}

  /** As an {@link io.centralitystream.pipeline.runtime.Ack} has them. */
  public record Progress(long safe, long done, long nodes) implements Body {}

  /** Edges that release 0.1.0 stored: each a key, an id, and {@link Lifetimes#write its life}. */
  public record AdoptEdges(int bucket, byte[] edges) implements Body {}

  /** Its nodes, to be passed on with the restore that follows. */
  public record AdoptNodes(int bucket, NodeChunk nodes) implements Body {}

  private static final class Form implements Codec<Order> {
    private static final Released.Form PARTS = new Released.Form();
    private static final Step.Form STEPS = new Step.Form();
    private static final List<Class<?>> KINDS =
        List.of(Keep.class, Take.class, Progress.class, AdoptEdges.class, AdoptNodes.class);

    @Override
    public void write(Order order, DataOutputView out) throws IOException {
      out.writeInt(order.key);
      out.writeByte(KINDS.indexOf(order.body.getClass()));
      if (order.body instanceof Keep keep) {
        PARTS.write(keep.part, out);
      } else if (order.body instanceof Take take) {
        STEPS.write(take.step, out);
      } else if (order.body instanceof Progress progress) {
        out.writeLong(progress.safe);
        out.writeLong(progress.done);
        out.writeLong(progress.nodes);
      } else if (order.body instanceof AdoptEdges adopted) {
        out.writeByte(adopted.bucket);
        Fields.writeBytes(adopted.edges, out);
      } else if (order.body instanceof AdoptNodes adopted) {
        out.writeByte(adopted.bucket);
        adopted.nodes.write(out);
      }
    }

    @Override
    public Order read(DataInputView in, int version) throws IOException {
      return new Order(
          in.readInt(),
          switch (in.readByte()) {
            case 0 -> new Keep((Released.Part) PARTS.read(in, PARTS.version()));
            case 1 -> new Take(STEPS.read(in, STEPS.version()));
            case 2 -> new Progress(in.readLong(), in.readLong(), in.readLong());
            case 3 -> new AdoptEdges(in.readByte(), Fields.readBytes(in));
            default -> new AdoptNodes(in.readByte(), NodeChunk.read(in));
          });
    }
  }
}
