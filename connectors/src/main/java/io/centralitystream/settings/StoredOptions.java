package io.centralitystream.settings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.centralitystream.api.CentralityOptions;
import io.centralitystream.records.BadInputException;
import io.centralitystream.settings.RunOption.Bearing;
import java.util.List;
import java.util.function.Predicate;
import org.apache.flink.annotation.Internal;

/** Options as keys and values, in run.json and in state. A key that is absent has its default. */
@Internal
public final class StoredOptions {
  public static final ObjectMapper JSON = new ObjectMapper();

  private StoredOptions() {}

  /** The options that are at least as binding as {@code least}. */
  public static ObjectNode write(CentralityOptions options, Bearing least) {
    return write(options, upTo(least));
  }

  public static CentralityOptions read(JsonNode stored) {
    CentralityOptions options = CentralityOptions.defaults();
    for (RunOption<?> option : RunOptions.ALL) {
      JsonNode value = stored.get(option.key());
      try {
        options = value == null ? options : option.withJson(options, value);
      } catch (IllegalArgumentException e) {
        throw new BadInputException(
            "the earlier run had %s %.200s, which this version lacks; use the version that ran it"
                .formatted(option.flag(), value));
      }
    }
    return options;
  }

  /** The chosen options' values, and the defaults for all others. */
  public static CentralityOptions only(CentralityOptions options, Predicate<RunOption<?>> chosen) {
    return read(write(options, chosen));
  }

  /** The options with two values, of those at least as binding as {@code least}. */
  public static List<RunOption<?>> differences(
      CentralityOptions some, CentralityOptions others, Bearing least) {
    return RunOptions.ALL.stream()
        .filter(upTo(least))
        .filter(option -> option.differs(some, others))
        .toList();
  }

  /** Whether a run that goes on from a state may have this other value. */
  public static boolean mayChange(
      RunOption<?> option, CentralityOptions earlier, CentralityOptions now) {
    if (option != RunOptions.EDGE_TTL) {
      return option.bearing() == Bearing.SCORES;
    }
    // Expiries are stored as window ends, so they can only move by windows of one length.
    return earlier.edgeTtlMillis() > 0
        && now.edgeTtlMillis() > 0
        && now.windowMillis() > 0
        && now.windowMonths() == 0
        && now.calendar().stream().allMatch(zone -> zone.getRules().isFixedOffset())
        && (now.edgeTtlMillis() - earlier.edgeTtlMillis()) % now.windowMillis() == 0;
  }

  /** For an error about a change that {@link #mayChange} refuses; empty if the flag says all. */
  public static String ruleFor(RunOption<?> option) {
    return option == RunOptions.EDGE_TTL
        ? " (an --edge-ttl can change only by whole windows of one fixed length)"
        : "";
  }

  private static ObjectNode write(CentralityOptions options, Predicate<RunOption<?>> chosen) {
    ObjectNode stored = JSON.createObjectNode();
    RunOptions.ALL.stream()
        .filter(chosen)
        .forEach(option -> stored.set(option.key(), JSON.valueToTree(option.json(options))));
    return stored;
  }

  private static Predicate<RunOption<?>> upTo(Bearing least) {
    return option -> option.bearing().compareTo(least) <= 0;
  }
}
