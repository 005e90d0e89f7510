package io.centralitystream.report;

import io.centralitystream.records.TopK;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntCollection;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes that a table or a drawing lists, in the order in which they were asked for. */
final class ListedNodes {
  private final Int2IntLinkedOpenHashMap rows = new Int2IntLinkedOpenHashMap();

  /** JSON has no NaN. */
  static @Nullable Double orNull(double score) {
    return Double.isFinite(score) ? score : null;
  }

  /** Lists the node if it is not listed yet. */
  int rowOf(int node) {
    rows.putIfAbsent(node, rows.size());
    return rows.get(node);
  }

  boolean has(int node) {
    return rows.containsKey(node);
  }

  int[] rowsOf(int... nodes) {
    return Arrays.stream(nodes).map(this::rowOf).toArray();
  }

  /** Adds the best nodes by each of some scores in turn, up to a number of rows. */
  void fillWithBest(int mostRows, List<double[]> scores, NodeIds ids) {
    fillInTurn(mostRows, scores.stream().map(each -> TopK.of(each, mostRows, ids::text)).toList());
  }

  /** Adds the first node of each ranking, then the second, and so on, up to a number of rows. */
  void fillInTurn(int mostRows, List<int[]> rankings) {
    for (int place = 0; place < mostRows; place++) {
      for (int[] ranking : rankings) {
        if (place < ranking.length && size() < mostRows) {
          rowOf(ranking[place]);
        }
      }
    }
  }

  void fill(int mostRows, IntCollection others) {
    others.intStream().takeWhile(node -> size() < mostRows).forEach(this::rowOf);
  }

  int size() {
    return rows.size();
  }

  IntList nodes() {
    return new IntArrayList(rows.keySet());
  }
}
