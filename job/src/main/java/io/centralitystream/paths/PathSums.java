package io.centralitystream.paths;

import java.util.List;

/** Changes to each node's sums over shortest paths. */
public final class PathSums {
  private final Needs needs;
  private final Tally reach = new Tally();
  private final Tally farness = new Tally();
  private final Tally harmonic = new Tally();
  private final Tally dependencies = new Tally();
  private final Tally sampled = new Tally();
  private final List<Tally> all = List.of(reach, farness, harmonic, dependencies, sampled);

  public PathSums(Needs needs) {
    this.needs = needs;
  }

  public Tally reach() {
    return reach;
  }

  public Tally farness() {
    return farness;
  }

  public Tally harmonic() {
    return harmonic;
  }

  public Tally dependencies() {
    return dependencies;
  }

  public Tally sampled() {
    return sampled;
  }

  public void reserve(int size) {
    all.forEach(tally -> tally.reserve(size));
  }

  Needs needs() {
    return needs;
  }

  void clear() {
    all.forEach(Tally::clear);
  }

  /** The distance between a node and {@code count} others changes; a negative count undoes that. */
  void changeDistance(int node, double before, double after, double count) {
    boolean wasReached = before != Lengths.UNREACHED;
    boolean isReached = after != Lengths.UNREACHED;
    if (wasReached != isReached) {
      reach.add(node, isReached ? count : -count);
    }
    if (needs.farness()) {
      farness.replace(node, wasReached ? count * before : 0, isReached ? count * after : 0);
    }
    if (needs.harmonic()) {
      harmonic.replace(node, count / before, count / after);
    }
  }

  /** Adds the sums of distances that {@code other} holds at {@code index}. */
  void addDistances(int node, PathSums other, int index) {
    reach.add(node, other.reach, index);
    farness.add(node, other.farness, index);
    harmonic.add(node, other.harmonic, index);
  }
}
