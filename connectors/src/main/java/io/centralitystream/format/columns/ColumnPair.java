package io.centralitystream.format.columns;

import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.Role;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;

/** Two columns of a sample, and how much they behave like the two ends of edges. */
record ColumnPair(SampleRows data, ColumnProfile source, ColumnProfile target) {
  static ColumnPair of(SampleRows data, int source, int target) {
    return new ColumnPair(data, new ColumnProfile(data, source), new ColumnProfile(data, target));
  }

  static ColumnPair of(SampleRows data, ColumnMap map) {
    return of(data, map.at(Role.SOURCE), map.at(Role.TARGET));
  }

  /** Whether both could hold ids of one set of nodes. */
  boolean areAlike() {
    return source.kind == target.kind && source.kind != ColumnProfile.Kind.OTHER;
  }

  boolean areWords() {
    return areAlike() && source.kind == ColumnProfile.Kind.WORDS;
  }

  long shared() {
    return source.counts.keySet().stream().filter(target.counts::containsKey).count();
  }

  /** The Jaccard index of the two sets of values. */
  double overlap() {
    double shared = shared();
    return shared / Math.max(1, source.distinct() + target.distinct() - shared);
  }

  /**
   * Whether they share values without being copies of each other. Numbers coincide by chance, so
   * they need a larger overlap.
   */
  boolean shareIds() {
    return areAlike() && (areWords() ? shared() > 0 : overlap() >= 0.25) && 2 * loops() < rows();
  }

  long loops() {
    return data.count(
        row ->
            !row.at(source.place).isEmpty() && row.at(source.place).equals(row.at(target.place)));
  }

  /**
   * Evidence that the columns are the ends of edges: the expected number of self-loops and
   * duplicate rows if the columns were independent, counting only a kind that does not occur.
   * Graphs tend to have neither, while an id beside a weight has both. Independent columns avoid x
   * expected clashes with probability exp(-x).
   */
  double avoidedClashes() {
    if (loops() > 0) {
      return 0;
    }
    double loops =
        source.counts.entrySet().stream()
                .mapToDouble(id -> id.getValue() * target.counts.getOrDefault(id.getKey(), 0L))
                .sum()
            / rows();
    long pairs =
        data.rows().stream()
            .map(row -> List.of(row.at(source.place), row.at(target.place)))
            .distinct()
            .count();
    double repeats = source.collisions() * target.collisions() / (rows() * (rows() - 1.0) / 2);
    return loops + (pairs == rows() && rows() > 1 ? repeats : 0);
  }

  /** Whether each number is joined to the next, as in a path. One row may close it to a ring. */
  boolean isPath() {
    return differences(difference -> Math.abs(difference) == 1) >= Math.max(2, rows() - 1)
        && !source.hasRepeats()
        && loops() == 0;
  }

  /** Whether each node is once a source and once a target, as in rings. */
  boolean isPermutation() {
    return !target.hasRepeats() && overlap() >= 0.8 && loops() == 0;
  }

  /** Whether each edge is written from its lower id to its higher, as many tools do. */
  boolean isAscending() {
    return differences(difference -> difference > 0) == rows();
  }

  /** Whether each target is below its source, as in a tree's list of parents. */
  boolean isParentList() {
    return differences(difference -> difference < 0) == rows();
  }

  /** The first rows as edges, for a message. */
  String firstEdges() {
    return data.rows().stream()
        .limit(3)
        .map(
            row ->
                Excerpt.quoted(row.at(source.place)) + "-" + Excerpt.quoted(row.at(target.place)))
        .collect(Collectors.joining(", "));
  }

  int rows() {
    return data.size();
  }

  private long differences(DoublePredicate test) {
    return data.count(
        row ->
            test.test(
                ColumnProfile.number(row.at(target.place))
                    - ColumnProfile.number(row.at(source.place))));
  }
}
