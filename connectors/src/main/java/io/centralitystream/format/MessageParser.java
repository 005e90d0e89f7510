package io.centralitystream.format;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import org.jspecify.annotations.Nullable;

/** Reads one message, JSON or delimited. Not thread-safe. */
public final class MessageParser {
  /** An event, or why there is none. Both are null for a blank, a comment or a header. */
  public record Result(@Nullable EdgeEvent event, @Nullable String reason) {}

  public MessageParser(InputOptions input, CentralityOptions options) {}

  public Result parse(byte @Nullable [] value, long fallbackTimeMicros, long order) {
    throw new UnsupportedOperationException();
  }
}
