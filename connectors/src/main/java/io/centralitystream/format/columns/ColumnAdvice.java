package io.centralitystream.format.columns;

import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the {@code --columns} that a message advises, so that it works when typed as it stands.
 */
final class ColumnAdvice {
  private ColumnAdvice() {}

  /**
   * The roles in order, with a weight and a time from the other columns where the options need one.
   *
   * @param skipped a column that is to get no role
   */
  static String inOrder(ColumnMap roles, SampleRows data, RequiredColumns needs, int skipped) {
    List<Integer> values =
        IntStream.range(0, data.usualWidth())
            .filter(c -> c != skipped && !roles.uses(c) && data.mostly(c, SampleRows::isValue))
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    if (needs.time() && !roles.has(Role.TIME) && !values.isEmpty()) {
      Integer time =
          values.stream()
              .filter(c -> data.mostly(c, SampleRows::isEvidentTime))
              .findFirst()
              .orElse(values.get(values.size() - 1));
      roles.put(Role.TIME, time);
      values.remove(time);
    }
    values.removeIf(c -> data.mostly(c, SampleRows::isEvidentTime));
    if (needs.weight() && !roles.has(Role.WEIGHT) && !values.isEmpty()) {
      roles.put(Role.WEIGHT, values.get(0));
    }
    return inOrder(roles);
  }

  static String inOrder(ColumnMap roles) {
    List<String> list = new ArrayList<>(Collections.nCopies(roles.last() + 1, Columns.SKIP));
    Stream.of(Role.values())
        .filter(roles::has)
        .forEach(role -> list.set(roles.at(role), role.toString()));
    return "--columns " + String.join(",", list);
  }

  /**
   * Advises columns by name if both names are safe to type in a shell, since the other roles are
   * then still detected; else by position.
   */
  static String forEnds(ColumnPair ends, List<String> names, RequiredColumns needs, int skipped) {
    int source = ends.source().place;
    int target = ends.target().place;
    if (Math.max(source, target) < names.size()) {
      String byName = "source=" + names.get(source) + ",target=" + names.get(target);
      if (byName.matches("source=[\\p{L}\\d_ .#-]{1,60},target=[\\p{L}\\d_ .#-]{1,60}")) {
        return "--columns " + (byName.contains(" ") ? "'" + byName + "'" : byName);
      }
    }
    ColumnMap roles = ColumnMap.of(Map.of(Role.SOURCE, source, Role.TARGET, target));
    return inOrder(roles, ends.data(), needs, skipped);
  }
}
