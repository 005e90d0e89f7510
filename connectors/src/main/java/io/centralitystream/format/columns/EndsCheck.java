package io.centralitystream.format.columns;

import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/**
 * Checks by the values whether the columns that were taken for the ends of edges hold nodes.
 *
 * <p>A column that counts the rows, or that shares no ids with the other end, is suspect. That
 * alone proves nothing, since trees and bipartite graphs look the same. The run is stopped only if
 * the next column makes a better pair with the remaining end.
 */
@Internal
public final class EndsCheck {
  /** In fewer rows, the ids of a true source column may count up by chance. */
  private static final int FEWEST_COUNTED = 8;

  /** Independent columns reach this many {@link ColumnPair#avoidedClashes} with probability 2%. */
  static final double CONCLUSIVE_CLASHES = 4;

  /** The lower threshold for a suspect column that also has few distinct values. */
  private static final double FEWER_CLASHES = 2;

  private final List<String> names;
  private final ColumnMap map;
  private final RequiredColumns needs;
  private final ColumnPair ends;
  private final ColumnProfile next;

  private EndsCheck(List<String> names, SampleRows data, ColumnMap map, RequiredColumns needs) {
    this.names = names;
    this.map = map;
    this.needs = needs;
    this.ends = ColumnPair.of(data, map);
    this.next = new ColumnProfile(data, map.lastEnd() + 1);
  }

  /** The larger sample is read only where the first rows raise a suspicion. */
  public static Optional<Doubt> of(
      List<String> names,
      SampleRows data,
      Supplier<SampleRows> more,
      ColumnMap map,
      RequiredColumns needs) {
    List<Integer> ends = List.of(map.at(Role.SOURCE), map.at(Role.TARGET));
    if (endsAreValues(names, data, ends, map.guessed)) {
      return Optional.of(
          new Doubt(
              "dates or amounts would be nodes, as in the edges %s; name the nodes' columns with --columns"
                  .formatted(ColumnPair.of(data, map).firstEdges()),
              true));
    }
    int next = map.lastEnd() + 1;
    boolean settledByNames =
        next < names.size()
            && (NamedColumns.namesValues(names.get(next))
                || ends.stream().map(names::get).allMatch(HeaderSearch::isUsualName));
    if (!map.guessed || next >= data.widest() || settledByNames) {
      return Optional.empty();
    }
    Optional<Doubt> doubt =
        new EndsCheck(names, data, map, needs).suspects().isEmpty()
            ? Optional.empty()
            : new EndsCheck(names, more.get(), map, needs).judge();
    return names.isEmpty() ? doubt.or(() -> AdjacencyEvidence.doubt(data)) : doubt;
  }

  /** Whether the supposed ends hold dates (from and to of a period) or amounts. */
  private static boolean endsAreValues(
      List<String> names, SampleRows data, List<Integer> ends, boolean guessed) {
    if (data.widest() > 3 && ends.stream().allMatch(end -> data.always(end, SampleRows::isDate))) {
      return true;
    }
    return guessed
        && !names.isEmpty()
        && ends.stream()
            .filter(
                end ->
                    Role.named(names.get(end)) == null && NamedColumns.namesValues(names.get(end)))
            .anyMatch(
                end ->
                    new ColumnProfile(data, end).kind == ColumnProfile.Kind.OTHER
                        && data.always(end, SampleRows::isValue));
  }

  /** The ends that may hold no nodes, and whose partner could go with the next column. */
  private List<ColumnProfile> suspects() {
    boolean apart = ends.overlap() < 0.05;
    return Stream.of(ends.target(), ends.source())
        .filter(end -> (apart || isCounter(end)) && without(end).areAlike())
        .toList();
  }

  private Optional<Doubt> judge() {
    List<ColumnProfile> suspects = suspects();
    return suspects.stream()
        .filter(this::isRefuted)
        .findFirst()
        .map(suspect -> doubt(suspect, true))
        .or(
            () ->
                suspects.stream()
                    .filter(this::isQuestionable)
                    .findFirst()
                    .map(suspect -> doubt(suspect, false)));
  }

  private boolean isCounter(ColumnProfile end) {
    return end.place == ends.source().place
        && (ends.rows() >= FEWEST_COUNTED || ends.loops() > 0 || ends.shared() == 0)
        && end.countsRows()
        && !ends.isPath()
        && !ends.isPermutation();
  }

  private ColumnPair without(ColumnProfile suspect) {
    ColumnProfile kept = suspect.place == ends.source().place ? ends.target() : ends.source();
    return new ColumnPair(ends.data(), kept, next);
  }

  private boolean isRefuted(ColumnProfile suspect) {
    ColumnPair other = without(suspect);
    return other.areWords() ? wordsRefute(suspect, other) : numbersRefute(suspect, other);
  }

  private boolean wordsRefute(ColumnProfile suspect, ColumnPair other) {
    ColumnProfile kept = other.source();
    if (other.shareIds() && 10 * other.shared() >= Math.min(kept.distinct(), next.distinct())) {
      return true;
    }
    // The better pair may be bipartite, as regulators and genes are, and so share no ids.
    boolean bipartite =
        Stream.of(kept, next).allMatch(side -> side.hasRepeats() && !side.isHandful())
            && 2 * next.distinct() >= kept.distinct();
    if (suspect.place == ends.source().place) {
      return bipartite && isCounter(suspect);
    }
    return (bipartite && suspect.isHandful()) || (suspect.isOneWord() && !next.isHandful());
  }

  /** Weights and times are numbers too, and may equal ids by chance. */
  private boolean numbersRefute(ColumnProfile suspect, ColumnPair other) {
    if (other.isPath()) {
      return true;
    }
    boolean loops = other.loops() > 0;
    boolean rating = next.isHandful() && loops;
    if (rating || !other.shareIds() || (next.neverFalls() && !suspect.isOneWord())) {
      return false;
    }
    return suspect.isOneWord()
        || (other.rows() >= FEWEST_COUNTED && other.isAscending())
        || (isCounter(suspect) && other.overlap() >= (loops || ends.isParentList() ? 0.7 : 0.4))
        || other.avoidedClashes() >= (suspect.isHandful() ? FEWER_CLASHES : CONCLUSIVE_CLASHES);
  }

  private boolean isQuestionable(ColumnProfile suspect) {
    ColumnPair other = without(suspect);
    boolean manyIds = !next.isHandful() && !other.source().isHandful();
    return (other.shareIds() && other.loops() == 0)
        || (manyIds
            && (isCounter(suspect)
                || other.overlap() >= 0.7
                || (suspect.isHandful() && other.areWords())));
  }

  private Doubt doubt(ColumnProfile suspect, boolean grave) {
    String column =
        suspect.place < names.size()
            ? Excerpt.quoted(names.get(suspect.place))
            : "column " + (suspect.place + 1);
    String sign =
        isCounter(suspect)
            ? "counts the rows"
            : suspect.isHandful()
                ? "has few values, and is unlike the other end"
                : "is unlike the other end";
    ColumnPair other = without(suspect);
    return new Doubt(
        "%s %s, so it may hold no nodes; give %s for the edges %s, or %s for the edges %s"
            .formatted(
                column,
                sign,
                ColumnAdvice.forEnds(
                    other, names, needs, isCounter(suspect) ? suspect.place : ColumnMap.NONE),
                other.firstEdges(),
                names.isEmpty()
                    ? ColumnAdvice.inOrder(map)
                    : ColumnAdvice.forEnds(ends, names, needs, ColumnMap.NONE),
                ends.firstEdges()),
        grave);
  }
}
