package io.centralitystream.cli.resume;

import io.centralitystream.folder.Locations;
import io.centralitystream.folder.OutputFolder;
import java.io.File;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.annotation.Internal;
import org.apache.flink.util.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** The local folders that a run writes to, for naming the one that is full. */
@Internal
public record Disks(List<OutputFolder> outputs, @Nullable StateDir state) {
  private static final String TEMPORARY = "the temporary folder (TMPDIR)";

  /** A failure whose message says all that the user needs. */
  public static final class Trouble extends IOException {
    private static final long serialVersionUID = 1L;

    public Trouble(String message, Throwable failure) {
      super(message);
      addSuppressed(failure);
    }
  }

  /** Which folder a failure is due to, and how to go on. */
  public Optional<String> explain(Throwable failure) {
    String text = ExceptionUtils.stringifyException(failure);
    String wayOut =
        state == null
            ? "make room, and run the command again with --overwrite"
            : "make room, and go on with --resume";
    if (text.contains("No space left on device") || text.contains("Disk quota exceeded")) {
      return Optional.of("no space is left for " + fullest() + "; " + wayOut);
    }
    if (!text.contains("Exceeded checkpoint tolerable failure threshold")) {
      return Optional.empty();
    }
    // Flink keeps the cause of a failed checkpoint to its log.
    return Optional.of(
        text.contains("expired")
            ? "checkpoints keep timing out; raise -D execution.checkpointing.timeout"
                + (state == null ? "" : ", and go on with --resume")
            : "checkpoints cannot be written to " + checkpointFolder() + "; " + wayOut);
  }

  private String checkpointFolder() {
    if (state != null && !Locations.isLocal(state.root())) {
      return state.name();
    }
    File folder = state == null ? temporary() : new File(state.root().getPath());
    return String.format(
        Locale.ROOT,
        "%s, whose disk has no more than %,d MB of space left",
        state == null ? TEMPORARY : state.name(),
        (folder.getUsableSpace() >> 20) + 1);
  }

  /** Folders on one disk have the same room, within what is being written to it. */
  private String fullest() {
    Map<String, Long> megabytes = new LinkedHashMap<>();
    for (OutputFolder output : outputs) {
      if (Locations.isLocal(output.root())) {
        megabytes.put(output.name(), new File(output.root().getPath()).getUsableSpace() >> 20);
      }
    }
    if (state != null && Locations.isLocal(state.root())) {
      megabytes.put(state.name(), new File(state.root().getPath()).getUsableSpace() >> 20);
    }
    megabytes.put(TEMPORARY, temporary().getUsableSpace() >> 20);
    long least = Collections.min(megabytes.values());
    megabytes.values().removeIf(room -> room > least + 1);
    return String.join(" and ", megabytes.keySet());
  }

  private static File temporary() {
    return new File(System.getProperty("java.io.tmpdir"));
  }
}
