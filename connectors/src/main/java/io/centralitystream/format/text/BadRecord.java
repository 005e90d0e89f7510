package io.centralitystream.format.text;

import io.centralitystream.records.BadInputException;
import org.apache.flink.annotation.Internal;

/** Why one record cannot be read. Whoever catches it knows the place. */
@Internal
public final class BadRecord extends Exception {
  private static final long serialVersionUID = 1L;

  private final String reason;
  private final boolean skippable;

  public BadRecord(String reason) {
    this(reason, true);
  }

  private BadRecord(String reason, boolean skippable) {
    super(reason, null, false, false);
    this.reason = reason;
    this.skippable = skippable;
  }

  /** A fault of the whole file, where skipping would quietly give another graph. */
  public static BadRecord fatal(String reason) {
    return new BadRecord(reason, false);
  }

  public String reason() {
    return reason;
  }

  public boolean skippable() {
    return skippable;
  }

  /** The refusal of a whole file for this fault. */
  public BadInputException in(String file) {
    return new BadInputException(file + ": " + reason);
  }

  public BadInputException at(String file, long line) {
    return in(file + ":" + line);
  }
}
