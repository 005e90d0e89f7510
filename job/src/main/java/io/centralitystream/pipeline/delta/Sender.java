package io.centralitystream.pipeline.delta;

import io.centralitystream.metrics.Kernel;
import io.centralitystream.pipeline.runtime.KeyGroups;
import org.apache.flink.annotation.Internal;

/** One subtask of a stage, of which there are {@code count}. */
@Internal
public record Sender(Stage stage, int index, int count) {
  /** The stages that send parcels. */
  public enum Stage {
    EDGES,
    NODES,
    JOIN,
    PATHS,
    STARS,
    WALKS,
    AGGREGATORS;

    public static Stage of(Kernel kernel) {
      return valueOf(kernel.name());
    }
  }

  /** Orders the senders by stage, and then by index. */
  int rank() {
    return stage.ordinal() * KeyGroups.COUNT + index;
  }
}
