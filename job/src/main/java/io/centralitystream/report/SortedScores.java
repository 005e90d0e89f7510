package io.centralitystream.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The last scores of all nodes, without their ids, to tell a score's rank. */
final class SortedScores {
  /** For each playback and metric, in ascending order. */
  private final List<List<double[]>> sorted = new ArrayList<>();

  /** The playbacks that are added must have no node in common. */
  void add(Playback run) {
    sorted.add(
        run.byMetric(m -> Arrays.stream(run.scores(m)).filter(s -> s >= 0).sorted().toArray()));
  }

  /** One more than the number of higher scores, so that equal scores share a rank. */
  int of(int metric, double score) {
    int rank = 1;
    for (List<double[]> scores : sorted) {
      rank += scores.get(metric).length - firstAbove(score, scores.get(metric));
    }
    return rank;
  }

  private static int firstAbove(double score, double[] ascending) {
    int first = 0;
    for (int end = ascending.length; first < end; ) {
      int middle = (first + end) >>> 1;
      if (ascending[middle] > score) {
        end = middle;
      } else {
        first = middle + 1;
      }
    }
    return first;
  }
}
