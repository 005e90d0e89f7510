package io.centralitystream.paths.estimate;

import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;

/** Sums over the pilot's pairs. They are whole numbers, so their history leaves no trace. */
final class PilotSums {
  /** Of a squared share. The squares of a million pairs fit a long. */
  private static final double UNIT = 0x1p-40;

  private final Int2LongOpenHashMap squares = new Int2LongOpenHashMap();
  private long highestSquares;
  private boolean changed;
  private int pairs;
  private long bytes;
  private long steps;

  /** {@code sign} is −1 to take a pair out. */
  void add(Routes routes, int sign) {
    for (int i = 0; i < routes.users().length; i++) {
      long square =
          sign * (long) Math.ceil((double) routes.shares()[i] * routes.shares()[i] / UNIT);
      if (squares.addTo(routes.users()[i], square) + square == 0) {
        squares.remove(routes.users()[i]);
      }
    }
    changed = true;
    pairs += sign;
    bytes += sign * routes.bytes();
    steps += (long) sign * routes.steps();
  }

  /** The highest mean of squared shares that any node or edge has. */
  double meanSquare() {
    highestSquares = changed ? squares.values().longStream().max().orElse(0) : highestSquares;
    changed = false;
    return highestSquares * UNIT / pairs;
  }

  double bytesPerPair() {
    return (double) bytes / pairs;
  }

  double stepsPerPair() {
    return (double) steps / pairs;
  }
}
