package io.centralitystream.records;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.flink.annotation.Internal;

/** The order of every ranking: from the highest score down, and by id where scores tie. */
@Internal
public final class TopK {
  /** Scores that differ only in these last bits, by rounding, count as tied. */
  private static final int NOISE_BITS = 16;

  /** A key without these last bits fits an int. */
  private static final int FINE_BITS = Long.SIZE - NOISE_BITS - Integer.SIZE;

  private TopK() {}

  /** The best {@code limit} of some nodes, best first. A score is at least 0; NaN never ranks. */
  public static int[] of(
      int[] nodes, int limit, IntToDoubleFunction scores, IntFunction<String> ids) {
    List<Entry> best = new ArrayList<>();
    Entry bar = null;
    for (int node : nodes) {
      double score = scores.applyAsDouble(node);
      if (Double.isNaN(score) || (bar != null && key(score) < bar.key)) {
        continue;
      }
      Entry entry = new Entry(node, key(score), ids.apply(node));
      if (bar == null || entry.compareTo(bar) < 0) {
        best.add(entry);
      }
      if (best.size() == 2L * limit) {
        best = first(best, limit);
        bar = best.get(limit - 1);
      }
    }
    return first(best, limit).stream().mapToInt(Entry::node).toArray();
  }

  /** As {@link #of(int[], int, IntToDoubleFunction, IntFunction)}, for a score at each index. */
  public static int[] of(double[] scores, int limit, IntFunction<String> ids) {
    int[] nodes = new int[scores.length];
    Arrays.setAll(nodes, node -> node);
    return of(nodes, limit, node -> scores[node], ids);
  }

  /** The id by which an edge ranks among ties: by its source, and then by its target. */
  public static String idOfEdge(String source, String target) {
    return source + '\0' + target;
  }

  /** Rises with the score, and is the same for scores that tie. */
  public static long key(double score) {
    return (Double.doubleToLongBits(score) + (1L << (NOISE_BITS - 1))) >> NOISE_BITS;
  }

  /**
   * Sorts by the keys' upper bits as plain numbers, and then each run in which those agree on its
   * own, so that its ids stay in the cache meanwhile.
   */
  private static List<Entry> first(List<Entry> entries, int limit) {
    long[] order = new long[entries.size()];
    Arrays.setAll(order, i -> -(entries.get(i).key >> FINE_BITS) << Integer.SIZE | i);
    Arrays.sort(order);
    List<Entry> sorted = new ArrayList<>(order.length);
    for (int from = 0, to = 0; from < Math.min(limit, order.length); from = to) {
      while (to < order.length && order[to] >> Integer.SIZE == order[from] >> Integer.SIZE) {
        sorted.add(entries.get((int) order[to++]));
      }
      sorted.subList(from, to).sort(null);
    }
    sorted.subList(Math.min(limit, sorted.size()), sorted.size()).clear();
    return sorted;
  }

  private record Entry(int node, long key, String id) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      return key != other.key ? Long.compare(other.key, key) : id.compareTo(other.id);
    }
  }
}
