package io.centralitystream.report;

import io.centralitystream.records.TopK;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The nodes whose score in one metric rose and fell most, from a few earlier frames to the last.
 */
final class Movers {
  static final int PERIODS = 4;

  private static final int PLACES = 8;

  /** A score is null where the node was not in the graph. */
  record Move(int node, @Nullable Double from, @Nullable Double to) {}

  /** What changed after the frame {@code since}. */
  record Period(int since, List<Move> risers, List<Move> fallers) {}

  private final Playback run;
  private final int metric;
  private final boolean absentIsZero;
  private final Map<Integer, double[]> baselines = new TreeMap<>();

  Movers(Playback run, int metric) {
    this.run = run;
    this.metric = metric;
    // Where newcomers start near the top, their arrivals would crowd out real changes.
    absentIsZero = !run.stored.topOnly && run.stored.metrics.get(metric).startsLow();
  }

  void recordFrame(int frame) {
    int last = run.frameCount() - 1;
    if (frame < last && List.of(0, last / 2, last * 9 / 10, last - 1).contains(frame)) {
      double[] scores = run.reported(metric).clone();
      baselines.put(frame, scores);
      for (int node = 0; node < scores.length; node++) {
        if (!Double.isNaN(scores[node])) {
          run.keep(node);
        }
      }
    }
  }

  List<Period> periods(ListedNodes listing) {
    List<Period> periods = new ArrayList<>();
    baselines.forEach(
        (frame, before) ->
            periods.add(new Period(frame, moves(before, 1, listing), moves(before, -1, listing))));
    return periods;
  }

  private List<Move> moves(double[] before, int sign, ListedNodes listing) {
    double[] now = run.reported(metric);
    double[] gains = new double[now.length];
    double accuracy = run.stored.metrics.get(metric).accuracy();
    double errorBefore = accuracy + run.stored.options.minChange();
    double errorNow = accuracy + run.stored.lagAt(run.frameCount() - 1);
    for (int node = 0; node < now.length; node++) {
      double from = counted(scoreIn(before, node));
      double to = counted(now[node]);
      // A smaller change may be no more than the errors of the two scores.
      double least = from == 0 || to == 0 ? 0 : errorBefore * from + errorNow * to;
      double gain = sign * (to - from);
      gains[node] = gain > least ? gain : Double.NaN;
    }
    List<Move> moves = new ArrayList<>();
    for (int node : TopK.of(gains, PLACES, run.ids::text)) {
      Double from = ListedNodes.orNull(scoreIn(before, node));
      moves.add(new Move(listing.rowOf(node), from, ListedNodes.orNull(now[node])));
    }
    return moves;
  }

  private double counted(double score) {
    return Double.isNaN(score) && absentIsZero ? 0 : score;
  }

  private static double scoreIn(double[] scores, int node) {
    return node < scores.length ? scores[node] : Double.NaN;
  }
}
