package io.centralitystream.graph;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.function.IntPredicate;
import org.apache.flink.annotation.Internal;

/** A set of dense ids, as bits. Adding has no branch, and the members come out in order. */
@Internal
public final class NodeSet {
  private long[] words = {};

  /** Makes room for the ids below {@code size}. */
  public void reserve(int size) {
    words = LongArrays.grow(words, (size + Long.SIZE - 1) / Long.SIZE);
  }

  public void add(int node) {
    words[node >> 6] |= 1L << node;
  }

  public void removeIf(IntPredicate test) {
    for (int i = 0; i < words.length; i++) {
      for (long rest = words[i]; rest != 0; rest &= rest - 1) {
        if (test.test(i * Long.SIZE + Long.numberOfTrailingZeros(rest))) {
          words[i] ^= Long.lowestOneBit(rest);
        }
      }
    }
  }

  public boolean contains(int node) {
    return (words[node >> 6] & 1L << node) != 0;
  }

  /** As {@link #contains}, with 1 or 0. */
  public int bit(int node) {
    return (int) (words[node >> 6] >>> node) & 1;
  }

  public int size() {
    int count = 0;
    for (long word : words) {
      count += Long.bitCount(word);
    }
    return count;
  }

  public int[] toArray() {
    int count = size();
    int[] nodes = new int[count];
    for (int i = 0, next = 0; next < count; i++) {
      long rest = words[i];
      for (int end = next + Long.bitCount(rest); next < end; next++) {
        nodes[next] = i * Long.SIZE + Long.numberOfTrailingZeros(rest);
        rest &= rest - 1;
      }
    }
    return nodes;
  }

  public void clear() {
    Fill.first(words, words.length, 0);
  }
}
