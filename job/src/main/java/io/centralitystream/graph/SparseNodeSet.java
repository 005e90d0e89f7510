package io.centralitystream.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.apache.flink.annotation.Internal;

/**
 * A set of dense ids, as bits. Unlike a {@link NodeSet}, it is listed and cleared at a cost that
 * follows its members, however many ids there are.
 */
@Internal
public final class SparseNodeSet {
  private final IntArrayList usedWords = new IntArrayList();
  private long[] words = {};

  public void add(int node) {
    addBits(node >> 6, 1L << node);
  }

  /** Quickest if consecutive entries are close ids. */
  public void addAll(int[] nodes) {
    for (int i = 0; i < nodes.length; ) {
      int word = nodes[i] >> 6;
      long bits = 0;
      for (; i < nodes.length && nodes[i] >> 6 == word; i++) {
        bits |= 1L << nodes[i];
      }
      addBits(word, bits);
    }
  }

  public void addAll(SparseNodeSet other) {
    other.usedWords.forEach(word -> addBits(word, other.words[word]));
  }

  /** The members, ascending. */
  public int[] toArray() {
    int[] used = usedWords.elements();
    Arrays.sort(used, 0, usedWords.size());
    int count = 0;
    for (int i = 0; i < usedWords.size(); i++) {
      count += Long.bitCount(words[used[i]]);
    }
    int[] nodes = new int[count];
    for (int i = 0, next = 0; next < count; i++) {
      for (long rest = words[used[i]]; rest != 0; rest &= rest - 1) {
        nodes[next++] = used[i] * Long.SIZE + Long.numberOfTrailingZeros(rest);
      }
    }
    return nodes;
  }

  public void clear() {
    usedWords.forEach(word -> words[word] = 0);
    usedWords.clear();
  }

  private void addBits(int word, long bits) {
    if (word >= words.length) {
      words = LongArrays.grow(words, word + 1);
    }
    if (words[word] == 0) {
      usedWords.add(word);
    }
    words[word] |= bits;
  }
}
