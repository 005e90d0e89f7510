package io.centralitystream.format.columns;

import io.centralitystream.format.columns.SampleRows.Cells;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.value.Ops;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/**
 * Checks whether a first row of words that was read as an edge is really a header with unusual
 * names. The sign is that neither of its ids occurs in another row, which is rare for a true edge.
 */
@Internal
public final class FirstRowCheck {
  private static final int FEWEST_ROWS = 3;

  private FirstRowCheck() {}

  public static Optional<Doubt> of(SampleRows data, Supplier<SampleRows> more, ColumnMap map) {
    if (data.size() <= FEWEST_ROWS) {
      return Optional.empty();
    }
    Cells first = data.rows().get(0);
    if (first.hasValue()
        || first.values().stream().anyMatch(Ops::isWord)
        || HeaderSearch.resemblesIds(first, data.from(1))
        || !loneEdges(data, map).contains(first)) {
      return Optional.empty();
    }
    SampleRows many = more.get();
    List<Cells> lone = loneEdges(many, map);
    if (lone.isEmpty() || lone.get(0).line() != first.line()) {
      return Optional.empty();
    }
    Set<String> styles = new HashSet<>();
    data.from(1).rows().forEach(row -> ends(row, map).forEach(id -> styles.add(style(id))));
    boolean unlike =
        styles.size() <= 3 && ends(first, map).noneMatch(id -> styles.contains(style(id)));
    boolean grave = lone.size() == 1 || unlike;
    return grave || 4 * lone.size() < many.size()
        ? Optional.of(
            new Doubt(
                ("%s are in no other row, so they may be a header; give --header yes if so, with"
                        + " --columns source=NAME,target=NAME to choose others, or --header no for"
                        + " the edges %s")
                    .formatted(
                        ends(first, map).map(Excerpt::quoted).collect(Collectors.joining(" and ")),
                        ColumnPair.of(data, map).firstEdges()),
                grave && map.guessed))
        : Optional.empty();
  }

  /** The rows whose two ids come in no other row. */
  static List<Cells> loneEdges(SampleRows data, ColumnMap map) {
    Map<String, Long> counts =
        data.rows().stream()
            .flatMap(row -> ends(row, map))
            .collect(Collectors.groupingBy(id -> id, Collectors.counting()));
    return data.rows().stream()
        .filter(
            row -> ends(row, map).allMatch(id -> !id.isEmpty() && counts.getOrDefault(id, 0L) == 1))
        .toList();
  }

  private static Stream<String> ends(Cells row, ColumnMap map) {
    return Stream.of(row.at(map.at(Role.SOURCE)), row.at(map.at(Role.TARGET)));
  }

  /** The set of character classes in an id: equal for P12345 and Q8N158, different for Gene. */
  private static String style(String id) {
    return id.chars().map(Character::getType).distinct().sorted().boxed().toList().toString();
  }
}
