package io.centralitystream.format.columns;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;

/** Tells rows that list a node's neighbours from edges with further columns. */
@Internal
public final class AdjacencyEvidence {
  private AdjacencyEvidence() {}

  /** Whether no node starts two rows or comes twice in one, and all cells are ids of one kind. */
  public static boolean isPossible(SampleRows data) {
    if (data.widest() < 3 || data.size() < 2) {
      return false;
    }
    ColumnProfile nodes = new ColumnProfile(data, 0);
    return !nodes.hasRepeats()
        && IntStream.range(1, Math.min(data.widest(), 5))
            .allMatch(c -> new ColumnPair(data, nodes, new ColumnProfile(data, c)).areAlike())
        && !data.anyRow(row -> Set.copyOf(row.values()).size() < row.width() - 1);
  }

  /**
   * Whether the rows are surely an adjacency list. The larger sample is read only if the first rows
   * could be one.
   */
  public static boolean isClear(SampleRows first, Supplier<SampleRows> more) {
    if (!isPossible(first)) {
      return false;
    }
    SampleRows data = more.get();
    long widths = data.rows().stream().map(SampleRows.Cells::width).distinct().count();
    // Two row widths are not enough for numbers: these may be edges of which only some have a
    // weight.
    boolean ragged =
        widths > 2
            || data.count(row -> row.width() == 1) > 1
            || (widths == 2 && new ColumnProfile(first, 0).kind == ColumnProfile.Kind.WORDS);
    // Some lists put the number of neighbours before them.
    boolean counted =
        first.rows().stream().allMatch(row -> row.at(1).equals("" + (row.width() - 2)));
    return ragged && !counted && isPossible(data) && knownShare(data) >= 0.5;
  }

  /** A hint for rows that are read as edges, though all their further cells are nodes. */
  static Optional<Doubt> doubt(SampleRows data) {
    int widest = data.widest();
    return data.anyRow(row -> row.width() < widest) && isPossible(data) && knownShare(data) == 1
        ? Optional.of(
            new Doubt("if each row lists a node's neighbours, give --format adjlist", false))
        : Optional.empty();
  }

  /** The share of the values from the third column on that are ids in the first two. */
  private static double knownShare(SampleRows data) {
    Set<String> ids = new HashSet<>(data.column(0));
    ids.addAll(data.column(1));
    return data.rows().stream()
        .flatMap(row -> row.values().stream().skip(2))
        .mapToInt(value -> ids.contains(value) ? 1 : 0)
        .average()
        .orElse(0);
  }
}
