package io.centralitystream.paths.search;

/** Arithmetic on masks, the words that have a bit for each lane. */
final class Lanes {
  private Lanes() {}

  /** The lanes from one up to another. */
  static long range(int from, int to) {
    return -1L >>> (Long.SIZE - (to - from)) << from;
  }

  /** 1 if any bit is set, else 0, without a branch. */
  static int any(long mask) {
    return (int) ((mask | -mask) >>> 63);
  }

  /**
   * Transposes 64 × 64 bits by swapping ever smaller blocks across the diagonal. Four words take
   * two such steps at once, which halves the loads and stores.
   */
  static void transpose(long[] words, int start) {
    swapBlocks(words, start, 16, 0x00000000ffffffffL);
    swapBlocks(words, start, 4, 0x00ff00ff00ff00ffL);
    swapBlocks(words, start, 1, 0x3333333333333333L);
  }

  /**
   * Swaps blocks of twice the width, whose even ones {@code wideColumns} masks, then of the width.
   */
  private static void swapBlocks(long[] words, int start, int width, long wideColumns) {
    long columns = wideColumns ^ wideColumns << width;
    for (int row = 0; row < Long.SIZE; row = (row + 3 * width + 1) & ~(3 * width)) {
      int at = start + row;
      long a = words[at];
      long b = words[at + width];
      long c = words[at + 2 * width];
      long d = words[at + 3 * width];
      long ac = (a >>> 2 * width ^ c) & wideColumns;
      long bd = (b >>> 2 * width ^ d) & wideColumns;
      a ^= ac << 2 * width;
      b ^= bd << 2 * width;
      c ^= ac;
      d ^= bd;
      long ab = (a >>> width ^ b) & columns;
      long cd = (c >>> width ^ d) & columns;
      words[at] = a ^ ab << width;
      words[at + width] = b ^ ab;
      words[at + 2 * width] = c ^ cd << width;
      words[at + 3 * width] = d ^ cd;
    }
  }
}
