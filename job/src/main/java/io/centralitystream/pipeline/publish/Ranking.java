package io.centralitystream.pipeline.publish;

import io.centralitystream.api.Metric;
import io.centralitystream.pipeline.score.ScoreChunk;
import io.centralitystream.pipeline.score.ScoreChunk.Scores;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;

/**
 * One metric's best K nodes; equal scores go by name.
 *
 * <p>A node that did not change and was not among the best is still behind the old K-th. So the
 * whole graph is searched only when the best of the others do not reach that mark.
 */
final class Ranking {
  private final Scoreboard board;
  private final int column;
  private final int size;
  private int[] best = {};
  private double lastScore;
  private String lastName = "";

  /** Starts from the board as it is. */
  Ranking(Scoreboard board, Metric metric, int size) {
    this.board = board;
    this.column = metric == Metric.CLOSENESS ? ScoreChunk.CLOSENESS_RANK : metric.ordinal();
    this.size = size;
    keep(select(board.liveNodes()));
  }

  /** Best first. */
  int[] best() {
    return best;
  }

  /** Follows changes that the board has taken. */
  void update(List<Scores> changes) {
    boolean wasFull = best.length == size;
    IntSet candidates = new IntOpenHashSet(best);
    for (Scores scores : changes) {
      if (scores.column() == column) {
        for (int i = 0; i < scores.nodes().length; i++) {
          if (!wasFull || scores.values()[i] >= lastScore) {
            candidates.add(scores.nodes()[i]);
          }
        }
      }
    }
    int[] found = select(candidates.toIntArray());
    boolean sure =
        !wasFull || (found.length == size && compare(found[size - 1], lastScore, lastName) >= 0);
    keep(sure ? found : select(board.liveNodes()));
  }

  private void keep(int[] found) {
    best = found;
    if (found.length == size) {
      lastScore = board.score(column, found[size - 1]);
      lastName = board.name(found[size - 1]);
    }
  }

  private int[] select(int[] candidates) {
    IntHeapPriorityQueue worstFirst = new IntHeapPriorityQueue(this::compare);
    for (int node : candidates) {
      if (board.isLive(node)
          && (worstFirst.size() < size || compare(node, worstFirst.firstInt()) > 0)) {
        worstFirst.enqueue(node);
        if (worstFirst.size() > size) {
          worstFirst.dequeueInt();
        }
      }
    }
    int[] found = new int[worstFirst.size()];
    for (int rank = found.length - 1; rank >= 0; rank--) {
      found[rank] = worstFirst.dequeueInt();
    }
    return found;
  }

  /** Above 0 if the first node is the better one. */
  private int compare(int node, int other) {
    return compare(node, board.score(column, other), board.name(other));
  }

  private int compare(int node, double score, String name) {
    int byScore = Double.compare(board.score(column, node), score);
    return byScore != 0 ? byScore : name.compareTo(board.name(node));
  }
}
