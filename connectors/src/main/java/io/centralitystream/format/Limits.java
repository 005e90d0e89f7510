package io.centralitystream.format;

/** Bounds, far above real files, that keep one record from taking all memory or time. */
final class Limits {
  static final int LINE_BYTES = 16 << 20;
  static final int ID_BYTES = 4096;
  static final int JSON_DEPTH = 64;
  static final int NUMBER_CHARS = 1100;

  /** Fields of a row beyond this many are not looked at. */
  static final int COLUMNS = 16_384;

  private Limits() {}

  static BadRecord lineTooLong() {
    return new BadRecord(
        "the line is longer than the limit of %d MiB; write one edge on each line"
            .formatted(LINE_BYTES >> 20));
  }
}
