package io.centralitystream.format.columns;

import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the source and the target under a header that lacks their usual names. */
final class EndColumns {
  private static final Set<String> ROW_NUMBERS =
      Set.of(
          "",
          "id",
          "index",
          "row",
          "rowid",
          "no",
          "nr",
          "edge",
          "edgeid",
          "unnamed0",
          "level0",
          "indexlevel0");

  private final List<String> names;
  private final SampleRows data;
  private final Columns stated;
  private final ColumnMap map;

  EndColumns(List<String> names, SampleRows data, Columns stated, ColumnMap map) {
    this.names = names;
    this.data = data;
    this.stated = stated;
    this.map = map;
  }

  static boolean numbersRows(String name) {
    return ROW_NUMBERS.contains(Role.key(name));
  }

  void find() throws BadRecord {
    boolean open = !stated.namesAnEnd();
    List<PairedNames> pairs = open ? pairs() : List.of();
    if (open && pairs.stream().noneMatch(PairedNames::conclusive)) {
      Matrices.refuse(names, data);
    }
    boolean plausible = guess();
    if (!pairs.isEmpty() && (!plausible || beatsGuess(pairs.get(0)))) {
      map.putEnds(finest(pairs));
    } else if (plausible) {
      map.guessed = true;
    } else {
      throw new BadRecord(
          "the columns %s name no source and target; give --columns source=NAME,target=NAME"
              .formatted(HeaderNames.listed(names)));
    }
  }

  /** The name pairs whose values fit: the conclusive pairs if there are any, else the others. */
  private List<PairedNames> pairs() {
    List<PairedNames> fitting =
        PairedNames.among(names).stream()
            .map(PairedNames::inTable)
            .filter(pair -> pair.conclusive() ? holdsNoValues(pair) : holdsEdges(columnsOf(pair)))
            .toList();
    List<PairedNames> conclusive = fitting.stream().filter(PairedNames::conclusive).toList();
    return conclusive.isEmpty() ? fitting : conclusive;
  }

  /**
   * Numeric columns such as test1 and test2 overlap too, but unlike the ends of edges they are
   * sometimes equal within a row.
   */
  private static boolean holdsEdges(ColumnPair pair) {
    return pair.shareIds()
        && (pair.areWords() || pair.avoidedClashes() >= EndsCheck.CONCLUSIVE_CLASHES);
  }

  private boolean holdsNoValues(PairedNames pair) {
    return !data.mostly(
        pair.source(), value -> SampleRows.isValue(value) && !ColumnProfile.isWholeNumber(value));
  }

  /** Takes the first free columns for the missing ends, and tells whether that is plausible. */
  private boolean guess() {
    // In s,t and in v,w the second letter is an end, not the time or the weight.
    for (Role role : List.of(Role.TIME, Role.WEIGHT)) {
      if (map.at(role) == 1 && key(1).length() == 1 && !stated.names().containsKey(role)) {
        map.put(role, ColumnMap.NONE);
      }
    }
    List<Integer> free =
        IntStream.range(0, names.size())
            .filter(c -> !map.uses(c) && !numbersRows(names.get(c)) && !key(c).equals("label"))
            .boxed()
            .toList();
    List<Role> open = Stream.of(Role.SOURCE, Role.TARGET).filter(r -> !map.has(r)).toList();
    if (free.size() < open.size()) {
      return false;
    }
    IntStream.range(0, open.size()).forEach(i -> map.put(open.get(i), free.get(i)));
    boolean nodeTable = names.size() > 2 && key(0).equals("id");
    return (free.size() == open.size() && !nodeTable)
        || ColumnPair.of(data, map).shared() > 0
        || leadValues();
  }

  /** Whether the ends come first, after any index, and only numbers or dates follow. */
  private boolean leadValues() {
    int first = key(0).isEmpty() && !map.uses(0) ? 1 : 0;
    return map.at(Role.SOURCE) + map.at(Role.TARGET) == 2 * first + 1
        && IntStream.range(first, names.size())
            .allMatch(c -> map.uses(c) || data.mostly(c, SampleRows::isValue))
        && new ColumnProfile(data, first).hasRepeats();
  }

  /** Paired names win unless the guessed columns look like edges by their own names or values. */
  private boolean beatsGuess(PairedNames pair) {
    ColumnPair guess = ColumnPair.of(data, map);
    List<Integer> ends = List.of(guess.source().place, guess.target().place);
    if (ends.containsAll(List.of(pair.source(), pair.target()))) {
      return pair.conclusive();
    }
    if (ends.stream().allMatch(end -> HeaderSearch.isUsualName(names.get(end)))) {
      return false;
    }
    return pair.conclusive()
        ? !(guess.shareIds() && (guess.areWords() || guess.source().hasRepeats()))
        : guess.source().countsRows() && !guess.isPath();
  }

  /**
   * The first pair whose values determine those of all others, as a station's id determines its
   * name and district.
   */
  private PairedNames finest(List<PairedNames> pairs) throws BadRecord {
    for (PairedNames pair : pairs) {
      if (pairs.stream().allMatch(other -> determines(pair.source(), other.source()))) {
        return pair;
      }
    }
    throw new BadRecord(
        pairs.stream()
            .limit(3)
            .map(this::columnsOf)
            .map(
                ends ->
                    ColumnAdvice.forEnds(ends, names, RequiredColumns.NONE, ColumnMap.NONE)
                        + " for the edges "
                        + ends.firstEdges())
            .collect(
                Collectors.joining(
                    ", or ", "several pairs of columns could be an edge's ends; give ", "")));
  }

  private boolean determines(int column, int other) {
    Map<String, String> seen = new HashMap<>();
    long conflicts =
        data.count(
            row ->
                !row.at(other).isEmpty()
                    && !seen.computeIfAbsent(row.at(column), key -> row.at(other))
                        .equals(row.at(other)));
    return conflicts <= data.size() / 20;
  }

  private ColumnPair columnsOf(PairedNames pair) {
    return ColumnPair.of(data, pair.source(), pair.target());
  }

  private String key(int column) {
    return Role.key(names.get(column));
  }
}
