package io.centralitystream.pipeline.score;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.metrics.Centrality;
import io.centralitystream.metrics.ScoreColumn;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * One column's scores as an aggregator last forwarded them, and which of them the turn in hand has
 * changed.
 */
final class ForwardedScores {

  final Centrality centrality;

  final ScoreColumn column;
  private final IntArrayList changed = new IntArrayList();

  private double[] forwarded = {};

  /** A score must differ by more than this share from the last one that was forwarded. */
  private double threshold;

  ForwardedScores(ScoreColumn column, CentralityOptions options) {
    this.column = column;
    centrality = column.centrality(options);
    threshold = Math.max(centrality.noise(), options.minChange());
  }

  boolean holdsBack() {
    return threshold > Centrality.ROUNDING_NOISE;
  }

  /** From now on takes every change. Returns whether it held some back until now. */
  boolean stopHoldingBack() {
    boolean held = holdsBack();
    threshold = Centrality.ROUNDING_NOISE;
    return held;
  }

  void reserve(int size) {
    int known = forwarded.length;
    forwarded = size > known ? Arrays.copyOf(forwarded, size + size / 4) : forwarded;
    Arrays.fill(forwarded, known, forwarded.length, Double.NaN);
  }

  /** NaN where there is no node. */
  double get(int index) {
    return forwarded[index];
  }

  /** Takes a score if it differs enough from the last one, as a first score does. */
  boolean offer(int index, double score) {
    double last = forwarded[index];
    if (Math.abs(score - last) <= threshold * last) {
      return false;
    }
    set(index, score);
    return true;
  }

  /** One that was never forwarded, as of a measure that a restore has added, is no change. */
  void remove(int index) {
    if (!Double.isNaN(forwarded[index])) {
      set(index, Double.NaN);
    }
  }

  private void set(int index, double score) {
    forwarded[index] = score;
    changed.add(index);
  }

  /** Takes a score that was forwarded before a restart. */
  void restore(int index, double score) {
    forwarded[index] = score;
  }

  int[] changed() {
    return changed.toIntArray();
  }

  void forgetChanges() {
    changed.clear();
    changed.trim(1 << 16);
  }
}
