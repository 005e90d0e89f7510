package io.centralitystream.report;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntCollection;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;

/**
 * Nodes' scores at every frame. The first pass follows nodes as they appear, while there is room;
 * only a large graph needs a second pass for the nodes that the page turned out to list.
 *
 * <p>A score is held as the 32 bits of its double that follow the sign: the full range, and six
 * digits.
 */
final class Histories {
  private static final int DROPPED_BITS = 31;
  private static final int NO_SCORE = -1;

  private final Playback run;
  private final int mostNodes;

  /** For each node, its scores frame by frame, and within a frame metric by metric. */
  private final Int2ObjectMap<int[]> scores = new Int2ObjectLinkedOpenHashMap<>();

  Histories(Playback run, int mostScores) {
    this.run = run;
    mostNodes = mostScores / Math.max(1, run.frameCount() * run.metricCount());
  }

  void recordFrame(int frame) {
    for (int node = 0; node < run.ids.capacity() && scores.size() < mostNodes; node++) {
      if (run.hasScore(node) && !scores.containsKey(node)) {
        follow(node);
      }
    }
    recordFollowed(frame);
  }

  IntCollection followed() {
    return scores.keySet();
  }

  /** Plays the run again if any of these nodes was not followed. */
  void complete(IntCollection nodes) throws IOException {
    if (!scores.keySet().containsAll(nodes)) {
      scores.clear();
      nodes.forEach(this::follow);
      run.play(this::recordFollowed);
    }
  }

  /** The number of frames since the node first had a score. */
  int age(int node) {
    int[] history = scores.get(node);
    int first = 0;
    while (first < history.length && history[first] == NO_SCORE) {
      first++;
    }
    return run.frameCount() - first / run.metricCount();
  }

  /** In Base64, the scores at every {@code step}th frame from the last back to the node's first. */
  String encoded(int node, int step) {
    int metrics = run.metricCount();
    int points = (age(node) + step - 1) / step;
    ByteBuffer bytes = ByteBuffer.allocate(points * metrics * Integer.BYTES);
    for (int point = 0; point < points; point++) {
      int frame = run.frameCount() - 1 - point * step;
      for (int metric = 0; metric < metrics; metric++) {
        bytes.putInt(scores.get(node)[frame * metrics + metric]);
      }
    }
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  private void follow(int node) {
    int[] history = new int[run.frameCount() * run.metricCount()];
    Arrays.fill(history, NO_SCORE);
    scores.put(node, history);
    run.keep(node);
  }

  private void recordFollowed(int frame) {
    int metrics = run.metricCount();
    for (Int2ObjectMap.Entry<int[]> node : scores.int2ObjectEntrySet()) {
      for (int metric = 0; metric < metrics; metric++) {
        node.getValue()[frame * metrics + metric] = packed(run.scores(metric)[node.getIntKey()]);
      }
    }
  }

  private static int packed(double score) {
    long rounded = Double.doubleToLongBits(score) + (1L << (DROPPED_BITS - 1));
    return Double.isNaN(score) ? NO_SCORE : (int) (rounded >>> DROPPED_BITS);
  }
}
