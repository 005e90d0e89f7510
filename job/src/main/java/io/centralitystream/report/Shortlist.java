package io.centralitystream.report;

import io.centralitystream.folder.RowScanner;
import io.centralitystream.records.TopK;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Chooses the nodes that a playback follows. If the graph is small, that is all of them.
 *
 * <p>Otherwise the nodes are split by their hash into slices that fit the heap, and the scores of
 * each slice are played back in turn. A node that leads or moves most in the graph does so in its
 * slice too, so the slices' best nodes give the same charts as all nodes would.
 */
final class Shortlist {
  /** More take long to hold, for what they add to the page. */
  private static final long MOST_EDGES = 2_000_000;

  private static final int SAMPLED_ROWS = 1000;

  // Hash tables and arrays by node are as little as a third full.
  private static final int BYTES_FOR_AN_EDGE = 64;
  private static final int BYTES_FOR_A_NODE = 250;
  private static final int BYTES_FOR_A_SCORE = 30;

  private Shortlist() {}

  /**
   * @param bytes about the most heap to use
   * @param ranks gets the scores of all nodes, unless all are admitted
   */
  static NodeIds of(StoredRun stored, long bytes, int mostRows, SortedScores ranks)
      throws IOException {
    Timeline.Extent size = stored.timeline.ofRun();
    long ofNodes = size.mostNodes() * bytesForANode(stored);
    long ofEdges = size.mostEdges() * BYTES_FOR_AN_EDGE * (1 + stored.edgeMeasures.size());
    if (ofNodes + ofEdges <= bytes
        && (size.mostEdges() <= MOST_EDGES || RankingForms.needGraph(stored))) {
      return NodeIds.all(stored.folder);
    }
    NodeIds chosen = NodeIds.none(stored.folder);
    int slices = (int) (ofNodes / bytes + 1);
    for (int slice = 0; slice < slices; slice++) {
      Playback run = new Playback(stored, NodeIds.ofSlice(stored.folder, slice, slices));
      bestOf(run, mostRows).nodes().forEach(node -> chosen.adopt(run.ids, node));
      ranks.add(run);
    }
    return chosen;
  }

  private static ListedNodes bestOf(Playback run, int mostRows) throws IOException {
    List<Leaders> leaders = run.byMetric(metric -> new Leaders(run, metric));
    List<Movers> movers = run.byMetric(metric -> new Movers(run, metric));
    run.play(
        frame -> {
          leaders.forEach(Leaders::recordFrame);
          movers.forEach(ofMetric -> ofMetric.recordFrame(frame));
        });
    ListedNodes best = new ListedNodes();
    for (int metric = 0; metric < run.metricCount(); metric++) {
      leaders.get(metric).standings(best);
      movers.get(metric).periods(best);
      best.rowsOf(TopK.of(run.scores(metric), mostRows, run.ids::text));
      if (!run.stored.options.nodes().isEmpty()) {
        best.rowsOf(TopK.of(run.reported(metric), mostRows, run.ids::text));
      }
    }
    return best;
  }

  /** An id is held as bytes, and for a tie as text too. */
  private static long bytesForANode(StoredRun stored) throws IOException {
    int[] lengths = new int[SAMPLED_ROWS];
    int rows = 0;
    try (RowScanner row = new RowScanner(stored.edges, 2)) {
      while (rows < lengths.length && row.next()) {
        lengths[rows++] = row.end(1) - row.start(1);
      }
    }
    long idBytes = 2 * (long) Arrays.stream(lengths, 0, rows).average().orElse(0);
    int copies = Math.min(stored.frameCount(), 1 + Movers.PERIODS);
    return BYTES_FOR_A_NODE + idBytes + (long) BYTES_FOR_A_SCORE * copies * stored.measures.size();
  }
}
