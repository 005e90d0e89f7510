package io.centralitystream.format;

/** Why one record cannot be read. Whoever catches it knows the place. */
final class BadRecord extends Exception {
  private static final long serialVersionUID = 1L;

  private final String reason;
  private final boolean skippable;

  BadRecord(String reason) {
    this(reason, true);
  }

  private BadRecord(String reason, boolean skippable) {
    super(reason, null, false, false);
    this.reason = reason;
    this.skippable = skippable;
  }

  /** A fault of the whole file, where skipping would quietly give another graph. */
  static BadRecord fatal(String reason) {
    return new BadRecord(reason, false);
  }

  String reason() {
    return reason;
  }

  boolean skippable() {
    return skippable;
  }
}
