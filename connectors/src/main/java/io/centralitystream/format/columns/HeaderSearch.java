package io.centralitystream.format.columns;

import io.centralitystream.format.columns.SampleRows.Cells;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.Header;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.value.Ops;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** Tells a header, and any title above it, from the data. An instance judges one row. */
@Internal
public final class HeaderSearch {
  static final int MOST_TITLES = 20;

  private static final Pattern USUAL_WORD =
      Pattern.compile(
          "(first|second|left|right)?(node|vertex|user|person|actor|character|author|protein|gene"
              + "|name|id|account|member|player|item|page|paper|word|city|airport|station|col"
              + "|column|friend|parent|child|head|tail|start|end|ego|alter|subject|object|employee"
              + "|manager|customer|product|movie|buyer|seller|winner|loser|quelle|ziel|von|nach"
              + "|origen|destino|cible)(id|name)?([12abxy]|one|two)?(id)?");
  private static final Set<String> LETTER_PAIRS = Set.of("u v", "i j", "v1 v2", "n1 n2");
  private static final Set<String> NO_VALUE =
      Set.of("", "na", "n/a", "nan", "null", "none", "inf", "-inf", "infinity", "\\n", "-", "?");

  /**
   * @param names empty if there is no header
   * @param lastLine the line after which the data starts
   */
  public record Found(List<String> names, long lastLine, SampleRows data) {}

  private final SampleRows sample;
  private final InputOptions input;
  private final List<Cells> above;
  private final Cells row;
  private final SampleRows below;

  private HeaderSearch(SampleRows sample, InputOptions input, int index) {
    this.sample = sample;
    this.input = input;
    this.above = sample.rows().subList(0, index);
    this.row = sample.rows().get(index);
    this.below = sample.from(index + 1);
  }

  public static Found find(SampleRows sample, InputOptions input) {
    List<HeaderSearch> rows =
        IntStream.range(0, Math.min(sample.size(), MOST_TITLES))
            .mapToObj(index -> new HeaderSearch(sample, input, index))
            .toList();
    HeaderSearch header =
        input.header() == Header.NO || rows.isEmpty() ? null : headerAmong(rows, input);
    if (header == null) {
      return new Found(List.of(), 0, sample);
    }
    return new Found(
        header.row.values(), header.row.lastLine(), new SampleRows(header.others().toList()));
  }

  private static @Nullable HeaderSearch headerAmong(List<HeaderSearch> rows, InputOptions input) {
    for (HeaderSearch candidate : rows) {
      if (candidate.namesBothEnds()) {
        return candidate;
      }
      if (candidate.looksLikeData()) {
        break;
      }
    }
    for (HeaderSearch candidate : rows) {
      if (candidate.hasPairedNames()) {
        return candidate;
      }
    }
    // Where folders give one end, a file may have a single column.
    int fewest = input.columns().skipsAnEnd() ? 1 : 2;
    HeaderSearch first =
        rows.stream()
            .filter(candidate -> candidate.row.filled() >= fewest)
            .findFirst()
            .orElse(rows.get(rows.size() - 1));
    boolean stated = input.header() == Header.YES || !input.columns().names().isEmpty();
    return stated || first.isOfDataFrame() || first.standsOut() ? first : null;
  }

  /** The rows below, without repeats of this one. */
  private Stream<Cells> others() {
    return below.rows().stream().filter(other -> !other.values().equals(row.values()));
  }

  /**
   * Whether the row names both ends. A title such as "Mail from Alice to Bob" does too, so a
   * narrower such row just below wins.
   */
  private boolean namesBothEnds() {
    if (!HeaderNames.namesBothEnds(row.values(), input.columns())) {
      return false;
    }
    // In a network of words, "from" and "to" are ids.
    if (row.hasValue() && recurs()) {
      return false;
    }
    return below.rows().stream()
        .limit(MOST_TITLES)
        .takeWhile(other -> !other.values().equals(row.values()))
        .limit(3)
        .noneMatch(
            other ->
                HeaderNames.namesBothEnds(other.values(), input.columns())
                    && other.width() < row.width());
  }

  /** Whether the row has names such as payer and payee, and no row above it could be an edge. */
  private boolean hasPairedNames() {
    if (above.stream().anyMatch(title -> !title.at(0).isEmpty() && !title.at(1).isEmpty())
        || holdsData()) {
      return false;
    }
    for (PairedNames pair : PairedNames.conclusiveAmong(row.values())) {
      // Above other single letters, u,v is a header if the rows below are joined to each other.
      boolean letters =
          PairedNames.areLetters(Role.key(row.at(pair.source())), Role.key(row.at(pair.target())))
              && FirstRowCheck.loneEdges(below, ColumnMap.of(Role.SOURCE, Role.TARGET)).isEmpty();
      if (!below.isEmpty() && (letters || namesValues() || !resemblesIds(row, below))) {
        return true;
      }
    }
    return false;
  }

  /** R and pandas leave the name of their index empty, and pandas numbers unnamed columns. */
  private boolean isOfDataFrame() {
    int start = row.at(0).isEmpty() ? 1 : 0;
    boolean numbered =
        IntStream.range(start, row.width()).allMatch(c -> row.at(c).equals("" + (c - start)));
    if (start == 0) {
      return numbered && row.width() > 1 && ColumnPair.of(below, 0, 1).areWords();
    }
    ColumnProfile first = new ColumnProfile(below, 0);
    return row.width() > 2
        && row.filled() == row.width() - 1
        && !input.columns().places().containsValue(0)
        && !below.isEmpty()
        && first.values.size() == below.size()
        && (first.kind == ColumnProfile.Kind.WHOLE_NUMBERS || !first.hasRepeats())
        && (numbered || !row.hasValue());
  }

  /** Whether the row is too much like those below it to be a title. */
  private boolean looksLikeData() {
    return row.filled() > 1
        && row.width() == sample.usualWidth()
        && (recurs() || row.values().stream().allMatch(SampleRows::isValue));
  }

  /**
   * Whether the row without the usual names is still a header, because it differs from the rows
   * below.
   */
  private boolean standsOut() {
    if (row.filled() < 2 || holdsData() || row.values().stream().anyMatch(Ops::isWord)) {
      return false;
    }
    boolean usual =
        (isUsualName(row.at(0)) && isUsualName(row.at(1)))
            || LETTER_PAIRS.contains(Role.key(row.at(0)) + " " + Role.key(row.at(1)));
    return !below.isEmpty() && (namesValues() || usual) && !resemblesIds(row, below);
  }

  private boolean holdsData() {
    return row.hasValue() || (!row.at(0).isEmpty() && recurs());
  }

  /** Whether a word stands above a column of numbers, dates or ops. */
  private boolean namesValues() {
    return IntStream.range(0, row.width())
        .anyMatch(
            column ->
                !NO_VALUE.contains(row.at(column).toLowerCase(Locale.ROOT))
                    && (below.mostly(column, SampleRows::isValue)
                        || below.mostly(column, Ops::isWord)));
  }

  static boolean isUsualName(String name) {
    return Role.named(name) != null || USUAL_WORD.matcher(Role.key(name)).matches();
  }

  /** Whether node1,node2 is followed by the likes of node3,node4, or u,v by x,y. */
  static boolean resemblesIds(Cells row, SampleRows below) {
    return IntStream.range(0, 2)
        .allMatch(
            column -> {
              String shape = shape(row.at(column));
              return below.anyRow(
                  other -> shape(other.at(0)).equals(shape) || shape(other.at(1)).equals(shape));
            });
  }

  /**
   * An id with its numbers and final letter masked: equal for node3 and node4, u and v, or TeamA
   * and TeamB.
   */
  private static String shape(String id) {
    return id.replaceAll("\\d+", "0").replaceAll("(?<!\\p{L})\\p{L}$|(?<=\\p{Ll})\\p{Lu}$", "x");
  }

  /** Whether one of the row's first values comes again in another row, as ids do. */
  private boolean recurs() {
    int source = input.columns().places().getOrDefault(Role.SOURCE, 0);
    int target = input.columns().places().getOrDefault(Role.TARGET, 1);
    List<String> ends = List.of(row.at(source), row.at(target));
    return others()
        .flatMap(other -> Stream.of(other.at(source), other.at(target)))
        .anyMatch(value -> !value.isEmpty() && ends.contains(value));
  }
}
