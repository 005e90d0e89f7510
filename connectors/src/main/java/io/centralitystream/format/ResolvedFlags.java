package io.centralitystream.format;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.DecimalMark;
import io.centralitystream.format.options.InputOptions.TimeUnit;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.options.TimePattern;
import io.centralitystream.format.value.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/**
 * How the files of an input are read, as values of the flags that would change it.
 *
 * <p>A run stores these, and compares them when it resumes, so no value may change its wording.
 */
@Internal
public final class ResolvedFlags {
  private static final int LONGEST = 300;
  private static final String BY_ALL_FILES = "?";

  private final InputOptions input;
  private final Map<String, SortedSet<String>> values = new HashMap<>();

  public ResolvedFlags(InputOptions input) {
    this.input = input;
  }

  public void add(EdgeFile file) {
    if (!file.hasRows()) {
      return;
    }
    Layout layout = file.layout;
    layout.flags.forEach(this::put);
    put("--columns", columns(file));
    put("--skip-lines", "" + (layout.data.rows().get(0).line() - 1));
    put("--decimal-mark", label(decimalMark(file)));
    List<String> times = file.firstValues(Role.TIME);
    boolean counted =
        input.timeFormat() == null
            && !file.digitsAreDates
            && times.stream().limit(1).anyMatch(Numbers::isNumber);
    if (input.timeUnit() != TimeUnit.AUTO) {
      put("--time-unit", label(input.timeUnit()));
    } else if (counted) {
      put("--time-unit", times.get(0).matches("-?\\d{12}.*") ? "ms" : "s");
    }
    if (!times.isEmpty() && !counted) {
      put("--time-format", file.hasOpenDates() ? BY_ALL_FILES : dateOrder());
    }
  }

  /** Where the files differ, a flag has all their values. One that nothing bears on is absent. */
  public SortedMap<String, String> of(SharedDialect dialect) {
    String order =
        dialect.dateOrders().stream().map(Enum::name).sorted().collect(Collectors.joining("|"));
    SortedMap<String, String> resolved = input.reading();
    values.forEach(
        (flag, all) ->
            resolved.put(
                flag,
                bounded(
                    all.stream()
                        .map(value -> value.equals(BY_ALL_FILES) ? order : value)
                        .distinct()
                        .sorted()
                        .collect(Collectors.joining(" or ")))));
    return resolved;
  }

  public void put(String flag, String value) {
    values.computeIfAbsent(flag, key -> new TreeSet<>()).add(value);
  }

  private static String bounded(String text) {
    return text.length() <= LONGEST
        ? text
        : "%s... (%08x)"
            .formatted(text.substring(0, text.offsetByCodePoints(0, LONGEST / 3)), text.hashCode());
  }

  /** By name where there is one, and else by place, from 1. */
  private static String columns(EdgeFile file) {
    Layout layout = file.layout;
    StringJoiner roles = new StringJoiner(",");
    for (Role role : Role.values()) {
      int column = file.columnOf(role);
      String name = layout.nameOf(column);
      if (!name.isEmpty()) {
        boolean twice = layout.names.indexOf(name) < column;
        roles.add(role + "=" + name + (twice ? "#" + (column + 1) : ""));
      } else if (!file.firstValues(role).isEmpty()) {
        roles.add(role + "=" + (column + 1));
      }
    }
    int clock = layout.columns.clock;
    return roles + (clock == ColumnMap.NONE ? "" : ",clock=" + layout.nameOf(clock));
  }

  private DecimalMark decimalMark(EdgeFile file) {
    return Stream.concat(
            Stream.of(input.decimalMark()),
            Stream.of(Role.WEIGHT, Role.TIME)
                .flatMap(role -> file.firstValues(role).stream())
                .filter(value -> value.contains(".") || value.contains(","))
                .map(Numbers::markShownBy))
        .filter(mark -> mark != DecimalMark.AUTO)
        .findFirst()
        .orElse(file.layout.usualMark);
  }

  /** Dates that can be read in one way only count as YMD. */
  private String dateOrder() {
    String pattern = input.timeFormat();
    return pattern == null ? "YMD" : TimePattern.order(pattern);
  }

  private static String label(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT);
  }
}
