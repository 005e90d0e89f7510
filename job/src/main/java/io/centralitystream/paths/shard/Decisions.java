package io.centralitystream.paths.shard;

import it.unimi.dsi.fastutil.HashCommon;
import org.apache.flink.annotation.Internal;

/**
 * A checksum of the choices that all shards must make alike. If they did not, some work would be
 * done twice and some never, and nothing in the sums would show it.
 */
@Internal
public final class Decisions {
  /** What is chosen. */
  public enum Kind {
    STRATEGY,
    SHARED_GATE,
    DEALT_GATE,
    ROWS_TO_SPLIT,
    DEALT_RECOMPUTATION
  }

  private final long[] turns = new long[Kind.values().length];
  private long checksum;

  public void note(Strategy strategy) {
    note(Kind.STRATEGY, strategy.ordinal());
  }

  public void note(Kind kind, long choice) {
    checksum =
        HashCommon.murmurHash3(HashCommon.murmurHash3(checksum + kind.ordinal() + 1) + choice);
  }

  /** Numbers the pieces of one kind of work through all windows, from 0, and notes the number. */
  public long nextTurn(Kind kind) {
    long turn = turns[kind.ordinal()]++;
    note(kind, turn);
    return turn;
  }

  /** Gives the checksum of a window, and starts on the next. */
  public long take() {
    long taken = checksum;
    checksum = 0;
    return taken;
  }
}
