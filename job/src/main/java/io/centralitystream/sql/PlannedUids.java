package io.centralitystream.sql;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.api.config.ExecutionConfigOptions;

/**
 * Gives the planner's operators uids that last. Its own come from a counter or from a hash of the
 * whole job graph, so a savepoint would not fit another parallelism, output or version.
 *
 * <p>A uid is a prefix, the operator's kind, and its number among those of that kind. The kinds are
 * those of Flink's compiled plans, which Flink keeps across versions.
 */
final class PlannedUids {
  private static final String FORMAT = "planned:<id>:<transformation>";
  private static final Pattern PLANNED = Pattern.compile("planned:\\d+:(.+)");

  private PlannedUids() {}

  /** Runs the planner so that it marks its operators for {@link #pin}. */
  static <T> T plan(TableConfig config, Supplier<T> planning) {
    return with(
        config,
        ExecutionConfigOptions.TABLE_EXEC_UID_GENERATION,
        ExecutionConfigOptions.UidGeneration.ALWAYS,
        () -> with(config, ExecutionConfigOptions.TABLE_EXEC_UID_FORMAT, FORMAT, planning));
  }

  /** Plans with one setting changed. */
  static <V, T> T with(TableConfig config, ConfigOption<V> option, V value, Supplier<T> planning) {
    V before = config.get(option);
    config.set(option, value);
    try {
      return planning.get();
    } finally {
      config.set(option, before);
    }
  }

  /** Renames the marked operators that lead to these, and returns them. */
  static List<Transformation<?>> pin(String prefix, List<Transformation<?>> ends) {
    Set<Transformation<?>> steps = new LinkedHashSet<>();
    ends.forEach(end -> collect(end, steps));
    Map<String, Integer> counts = new HashMap<>();
    List<Transformation<?>> pinned = new ArrayList<>();
    for (Transformation<?> step : steps) {
      Matcher planned = PLANNED.matcher(Objects.requireNonNullElse(step.getUid(), ""));
      if (planned.matches()) {
        String kind = planned.group(1);
        step.setUid(prefix + "-" + kind + "-" + counts.merge(kind, 1, Integer::sum));
        // The web UI shows it, and it may quote an OPTIONS hint.
        if (step.getDescription() != null) {
          step.setDescription(Secrets.scrub(step.getDescription()));
        }
        step.setName(Secrets.scrub(step.getName()));
        pinned.add(step);
      }
    }
    return pinned;
  }

  /** Inputs first. Flink leaves the order of its own list of predecessors open. */
  private static void collect(Transformation<?> step, Set<Transformation<?>> steps) {
    if (!steps.contains(step)) {
      step.getInputs().forEach(input -> collect(input, steps));
      steps.add(step);
    }
  }
}
