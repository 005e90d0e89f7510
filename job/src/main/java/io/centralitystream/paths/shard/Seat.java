package io.centralitystream.paths.shard;

import java.util.function.IntPredicate;
import org.apache.flink.annotation.Internal;

/**
 * Which one a shard is, of those that share some work.
 *
 * @param ownership whether this shard owns a source; exactly one shard does
 */
@Internal
public record Seat(int index, int count, IntPredicate ownership) {
  public static final Seat ALONE = new Seat(0, 1, source -> true);

  /** A seat that is dealt no work, for a shard that only measures what the work would cost. */
  public Seat onlooker() {
    return new Seat(-1, count, source -> false);
  }

  public boolean owns(int source) {
    return ownership.test(source);
  }

  /** This shard's first piece, if each shard takes consecutive pieces. */
  public int startOfRun(int pieces) {
    return (int) ((long) Math.max(0, index) * pieces / count);
  }

  public int endOfRun(int pieces) {
    return (int) ((index + 1L) * pieces / count);
  }

  /** Deals out numbered pieces of work that need no row. */
  public boolean takes(long piece) {
    return piece % count == index;
  }

  /** As {@link #takes}, for pieces that get ever cheaper: every other round goes backwards. */
  public boolean takesFalling(int piece) {
    return takes(piece / count % 2 == 0 ? piece : count - 1 - piece % count);
  }
}
