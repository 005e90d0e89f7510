package io.centralitystream.pipeline.runtime;

import io.centralitystream.codec.Fields;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.Set;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What the outputs hold, where a restore has changed the options that choose it.
 *
 * @param listed the {@code --nodes} of the last window written
 * @param dropped the labels of the scores that a restore has dropped, and that are not yet reported
 *     gone
 */
@Internal
public record Outputs(Set<String> listed, Set<String> dropped) implements Serializable {
  public static void write(@Nullable Outputs written, DataOutput out) throws IOException {
    out.writeBoolean(written != null);
    if (written != null) {
      Fields.writeStrings(written.listed.toArray(String[]::new), out);
      Fields.writeStrings(written.dropped.toArray(String[]::new), out);
    }
  }

  public static @Nullable Outputs read(DataInput in) throws IOException {
    return in.readBoolean()
        ? new Outputs(Set.of(Fields.readStrings(in)), Set.of(Fields.readStrings(in)))
        : null;
  }
}
