package io.centralitystream.format.text;

import io.centralitystream.records.BadInputException;
import org.apache.flink.annotation.Internal;

/** Bounds, far above real files, that keep one record from taking all memory or time. */
@Internal
public final class RecordLimits {
  public static final int LINE_BYTES = 16 << 20;
  public static final int ID_BYTES = 4096;
  public static final int JSON_DEPTH = 64;
  public static final int NUMBER_CHARS = 1100;

  /** Fields of a row beyond this many are not looked at. */
  public static final int COLUMNS = 16_384;

  /** How many times its size a zip archive, a workbook or a Parquet page may unpack to. */
  public static final int ARCHIVE_RATIO = 200;

  /** The same for gzip, bzip2, xz and zstd, of which nothing is held in memory. */
  static final int STREAM_RATIO = 500;

  /** Up to this size when unpacked, any ratio is harmless. */
  private static final long SMALL_BYTES = 64 << 20;

  /** Enough for the dictionary of xz -9. */
  private static final int USUAL_BLOCK_BYTES = 65 << 20;

  private RecordLimits() {}

  /** The most that a dictionary, a page or a footer may take, since each is held whole. */
  public static int blockBytes() {
    return (int)
        Math.min(
            Math.max(Runtime.getRuntime().maxMemory() / 8, USUAL_BLOCK_BYTES), Integer.MAX_VALUE);
  }

  public static void checkBlock(RawFile file, String what, long bytes, String wayOut) {
    if (bytes > blockBytes()) {
      throw blockTooLarge(file.name(), what, bytes, wayOut);
    }
  }

  static BadInputException blockTooLarge(String name, String what, long bytes, String wayOut) {
    return new BadInputException(
        "%s: %s takes %d MiB, beyond the limit of %d MiB that this heap allows; %s"
            .formatted(name, what, bytes >> 20, blockBytes() >> 20, wayOut));
  }

  public static void checkRatio(RawFile file, long packed, long unpacked, int ratio) {
    if (unpacked > SMALL_BYTES && unpacked / ratio > packed) {
      throw new BadInputException(
          "%s: the file unpacks to more than the limit of %d times its size; if you trust it, unpack it first or save it as CSV"
              .formatted(file.name(), ratio));
    }
  }

  public static BadRecord lineTooLong() {
    return new BadRecord(
        "the line is longer than the limit of %d MiB; write one edge on each line"
            .formatted(LINE_BYTES >> 20));
  }
}
