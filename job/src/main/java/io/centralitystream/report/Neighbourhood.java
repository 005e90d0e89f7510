package io.centralitystream.report;

import io.centralitystream.records.TopK;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The part of the last graph that is drawn for one metric: the top nodes or the ends of the top
 * edges, some neighbours of each, and the edges among them. A small graph is drawn whole.
 *
 * @param nodes rows of the table, the {@code centres} top nodes first
 */
record Neighbourhood(int[] nodes, int centres, List<Link> links) {
  private static final int CENTRES = 10;
  private static final int MOST_NODES = 100;

  /** An edge between two places in {@code nodes}. */
  record Link(int source, int target, double weight, @Nullable Double score) {}

  static Neighbourhood ofMetric(
      Playback run, int metric, List<EdgeScores> edges, ListedNodes listing) {
    int[] centres = centresBy(run.reported(metric), run);
    return around(centres, run.scores(metric), run, edges.isEmpty() ? null : edges.get(0), listing);
  }

  static int[] centresBy(double[] scores, Playback run) {
    return TopK.of(scores, CENTRES, run.ids::text);
  }

  /** A neighbour ranks by its busiest edge. */
  static Neighbourhood ofEdges(
      Playback run, EdgeScores edges, List<EdgeScores.Scored> best, ListedNodes listing) {
    int[] centres =
        best.stream()
            .limit(CENTRES)
            .flatMapToInt(edge -> IntStream.of(edge.source(), edge.target()))
            .distinct()
            .toArray();
    return around(centres, edges.highestAtNodes(), run, edges, listing);
  }

  private static Neighbourhood around(
      int[] centres,
      double[] scores,
      Playback run,
      @Nullable EdgeScores edges,
      ListedNodes listing) {
    ListedNodes drawn = new ListedNodes();
    drawn.rowsOf(centres);
    if (!run.whole || run.graph.nodeCount() > MOST_NODES) {
      drawn.fillInTurn(MOST_NODES, neighboursOf(centres, run, scores));
    } else if (centres.length > 0) {
      run.graph.forEach((source, target, weight) -> drawn.rowsOf(source, target));
    }
    List<Link> links = new ArrayList<>();
    run.graph.forEach(
        (source, target, weight) -> {
          if (drawn.has(source) && drawn.has(target)) {
            Double score = edges == null ? null : ListedNodes.orNull(edges.of(source, target));
            links.add(new Link(drawn.rowOf(source), drawn.rowOf(target), weight, score));
          }
        });
    return new Neighbourhood(listing.rowsOf(drawn.nodes().toIntArray()), centres.length, links);
  }

  /** Each centre's neighbours, the highest score first. */
  private static List<int[]> neighboursOf(int[] centres, Playback run, double[] scores) {
    IntArrayList order = IntArrayList.wrap(centres);
    IntArrayList[] found = new IntArrayList[centres.length];
    Arrays.setAll(found, centre -> new IntArrayList());
    run.graph.forEach(
        (source, target, weight) -> {
          if (order.contains(source)) {
            found[order.indexOf(source)].add(target);
          }
          if (order.contains(target)) {
            found[order.indexOf(target)].add(source);
          }
        });
    double[] candidates = new double[scores.length];
    List<int[]> best = new ArrayList<>();
    for (IntArrayList neighbours : found) {
      Arrays.fill(candidates, Double.NaN);
      neighbours.forEach(n -> candidates[n] = Double.isNaN(scores[n]) ? 0 : scores[n]);
      best.add(TopK.of(candidates, MOST_NODES, run.ids::text));
    }
    return best;
  }
}
