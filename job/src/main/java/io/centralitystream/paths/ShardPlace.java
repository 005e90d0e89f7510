package io.centralitystream.paths;

import java.util.function.IntPredicate;

/**
 * One shard's place among all shards.
 *
 * @param ownership holds for each source in exactly one shard
 */
public record ShardPlace(int index, int count, IntPredicate ownership) {
  public static final ShardPlace ALONE = new ShardPlace(0, 1, source -> true);

  boolean owns(int source) {
    return ownership.test(source);
  }

  /** Deals out numbered pieces of work that need no row. */
  boolean takes(long piece) {
    return piece % count == index;
  }
}
