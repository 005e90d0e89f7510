package io.centralitystream.settings;

import com.fasterxml.jackson.databind.JsonNode;
import io.centralitystream.api.Metric;
import io.centralitystream.api.Radius;
import io.centralitystream.api.ValueTable;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.flink.util.TimeUtils;

/**
 * A kind of value that options have, on the command line and in JSON.
 *
 * @param flagType what the command line's parser makes of the flag's text
 * @param text the value as the flag would give it
 */
record ValueKind<T>(
    Class<?> flagType,
    Function<Object, T> fromFlag,
    Function<JsonNode, T> fromJson,
    Function<T, Object> json,
    Function<T, String> text) {

  static final ValueKind<Boolean> SWITCH = plain(Boolean.class, JsonNode::asBoolean);
  static final ValueKind<Integer> COUNT = plain(Integer.class, JsonNode::asInt);
  static final ValueKind<Long> WHOLE = plain(Long.class, JsonNode::asLong);
  static final ValueKind<Double> REAL = plain(Double.class, JsonNode::asDouble);
  static final ValueKind<String> WORD = plain(String.class, JsonNode::asText);

  static final ValueKind<Double> SHARE =
      new ValueKind<>(
          String.class, flag -> share((String) flag), REAL.fromJson, REAL.json, REAL.text);

  static final ValueKind<Duration> DURATION =
      new ValueKind<>(
          Duration.class,
          Duration.class::cast,
          json -> Duration.ofMillis(json.asLong()),
          Duration::toMillis,
          length -> TimeUtils.formatWithHighestUnit(length).replace(" ", ""));

  /** Months are stored as their mean length, and their number under a key of its own. */
  static final ValueKind<TemporalAmount> WINDOW =
      new ValueKind<>(
          TemporalAmount.class,
          TemporalAmount.class::cast,
          DURATION.fromJson::apply,
          size ->
              size instanceof Period period
                  ? ChronoUnit.MONTHS.getDuration().toMillis() * period.toTotalMonths()
                  : ((Duration) size).toMillis(),
          size ->
              size instanceof Period period
                  ? period.toTotalMonths() + "mo"
                  : DURATION.text.apply((Duration) size));

  static final ValueKind<List<Metric>> METRICS = listOf(choice(Metric.class));
  static final ValueKind<List<String>> WORDS = listOf(WORD);

  static final ValueKind<List<Radius>> RADII =
      listOf(
          new ValueKind<>(
              String.class,
              flag -> new Radius(((String) flag).equalsIgnoreCase("all") ? "all" : (String) flag),
              json -> new Radius(json.asText()),
              Radius::text,
              Radius::text));

  /** The commands read a table from its file, and only its label is stored. */
  static <K> ValueKind<ValueTable<K>> table() {
    return new ValueKind<>(
        String.class,
        flag -> ValueTable.none(),
        json -> ValueTable.known(labelIn(json)),
        table -> table.isSet() ? table.label() : false,
        table -> describe(table.label()));
  }

  private static ValueTable.Label labelIn(JsonNode json) {
    return new ValueTable.Label(
        json.path("checksum").asText(), json.path("file").asText(), json.path("column").asText());
  }

  private static String describe(ValueTable.Label label) {
    String origin = label.column().isEmpty() ? label.file() : label.column();
    return "%s (checksum %s)".formatted(origin, label.checksum()).strip();
  }

  static <E extends Enum<E>> ValueKind<E> choice(Class<E> type) {
    return new ValueKind<>(
        type,
        type::cast,
        json -> Enum.valueOf(type, json.asText().toUpperCase(Locale.ROOT).replace('-', '_')),
        ValueKind::label,
        ValueKind::label);
  }

  static String label(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static <T> ValueKind<T> plain(Class<T> type, Function<JsonNode, T> fromJson) {
    return new ValueKind<>(type, type::cast, fromJson, value -> value, String::valueOf);
  }

  private static <T> ValueKind<List<T>> listOf(ValueKind<T> item) {
    return new ValueKind<>(
        item.flagType.arrayType(),
        flag -> List.of((Object[]) flag).stream().map(item.fromFlag).toList(),
        json -> json.valueStream().map(item.fromJson).toList(),
        values -> values.stream().map(item.json).toList(),
        values -> values.stream().map(item.text).collect(Collectors.joining(",")));
  }

  private static double share(String text) {
    try {
      return text.endsWith("%")
          ? new BigDecimal(text.substring(0, text.length() - 1).strip())
              .movePointLeft(2)
              .doubleValue()
          : new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("'" + text + "' is no share such as 0.01 or 1%");
    }
  }
}
