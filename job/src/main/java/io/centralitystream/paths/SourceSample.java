package io.centralitystream.paths;

import io.centralitystream.graph.GraphDelta;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The K nodes whose names have the smallest seeded hashes. That is a uniform sample of the nodes
 * that exist now, and it depends on nothing but their names.
 */
final class SourceSample {
  private final int wanted;
  private final long seed;
  private final BitSet alive = new BitSet();
  private long[] hashes = {};
  private int[] members = {};

  SourceSample(int wanted, long seed) {
    this.wanted = wanted;
    this.seed = seed;
  }

  /** In the order of their hashes. */
  int[] members() {
    return members;
  }

  /** Follows a window. It costs O(n) only where a member leaves, and else O(K) or nothing. */
  void apply(GraphDelta delta) {
    int[] arrivals = delta.arrivals().ids();
    for (int i = 0; i < arrivals.length; i++) {
      hashes = LongArrays.grow(hashes, arrivals[i] + 1);
      hashes[arrivals[i]] = hash(delta.arrivals().names()[i]);
      alive.set(arrivals[i]);
    }
    Arrays.stream(delta.departures()).forEach(alive::clear);
    if (delta.departures().length > 0 && !Arrays.stream(members).allMatch(alive::get)) {
      choose(alive.stream().toArray());
    } else if (Arrays.stream(arrivals).anyMatch(this::enters)) {
      choose(IntStream.concat(Arrays.stream(members), Arrays.stream(arrivals)).toArray());
    }
  }

  private boolean enters(int node) {
    return members.length < wanted || hashes[node] < hashes[members[wanted - 1]];
  }

  private void choose(int[] candidates) {
    IntArrays.quickSort(candidates, (a, b) -> Long.compare(hashes[a], hashes[b]));
    members = Arrays.copyOf(candidates, Math.min(wanted, candidates.length));
  }

  /** Stored sums belong to the sample that this gives, so it must never change. */
  private long hash(String name) {
    long hash = mix(seed);
    for (int i = 0; i < name.length(); i++) {
      hash = mix(hash ^ name.charAt(i));
    }
    return hash;
  }

  /** One step of SplitMix64. */
  private static long mix(long value) {
    long bits = value + 0x9e3779b97f4a7c15L;
    bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }
}
