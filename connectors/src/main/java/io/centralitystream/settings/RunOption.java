package io.centralitystream.settings;

import com.fasterxml.jackson.databind.JsonNode;
import io.centralitystream.api.CentralityOptions;
import io.centralitystream.records.BadInputException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.flink.annotation.Internal;

/**
 * A row of {@link RunOptions}: one option's flag, its stored form, and what it bears on.
 *
 * @param key in run.json and in state, which never changes once it is released
 */
@Internal
public record RunOption<T>(
    String flag,
    String key,
    Bearing bearing,
    ValueKind<T> kind,
    Function<CentralityOptions, T> get,
    BiFunction<CentralityOptions, T, CentralityOptions> with,
    Help help) {
  /** What an option decides, from the most to the least binding. */
  public enum Bearing {
    /** Which edges there are. A state and a folder hold only for its value. */
    GRAPH,
    /** What the scores mean. A restore may change it, since the graph gives the scores again. */
    SCORES,
    /** Which scores are written. A folder holds only for its value. */
    OUTPUT,
    /** Only how the scores are computed. It is not stored. */
    METHOD
  }

  /**
   * How the commands offer an option.
   *
   * @param text empty where the command declares the flag itself
   * @param opposite a second flag that turns this switch off, or empty
   * @param forStudies whether {@code what-if} and {@code suggest} have it
   */
  public record Help(
      String label, String text, String opposite, String oppositeText, boolean forStudies) {}

  /** An option that has yet to be told where its value is. */
  record Unbound<T>(String flag, String key, Bearing bearing, ValueKind<T> kind) {
    RunOption<T> value(
        Function<CentralityOptions, T> get,
        BiFunction<CentralityOptions, T, CentralityOptions> with) {
      return new RunOption<>(flag, key, bearing, kind, get, with, new Help("", "", "", "", true));
    }
  }

  static <T> Unbound<T> option(String flag, String key, Bearing bearing, ValueKind<T> kind) {
    return new Unbound<>(flag, key, bearing, kind);
  }

  RunOption<T> help(String label, String text) {
    return offered(new Help(label, text, "", "", true));
  }

  RunOption<T> opposite(String name, String text) {
    return offered(new Help(help.label, help.text, name, text, true));
  }

  RunOption<T> onlyForStreams() {
    return offered(new Help(help.label, help.text, "", "", false));
  }

  private RunOption<T> offered(Help other) {
    return new RunOption<>(flag, key, bearing, kind, get, with, other);
  }

  /** An array for a flag that takes a list. */
  public Class<?> flagType() {
    return kind.flagType();
  }

  public boolean isForStudies() {
    return help.forStudies;
  }

  /** Sets the option to what the parser made of its flag. */
  public CentralityOptions withFlag(CentralityOptions options, Object value) {
    try {
      return with.apply(options, kind.fromFlag().apply(value));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(flag + ": " + e.getMessage());
    }
  }

  /** The words that give this value on a command line, or say that the flag is left out. */
  public String describe(CentralityOptions options) {
    T value = get.apply(options);
    Object json = json(options);
    if (json.equals(false)) {
      return help.opposite.isEmpty() ? "no " + flag : help.opposite;
    }
    if ((json instanceof Number number && number.doubleValue() == 0)
        || json.equals(List.of())
        || json.equals("")) {
      return "no " + flag;
    }
    return json.equals(true) ? flag : "%s %.200s".formatted(flag, kind.text().apply(value));
  }

  boolean differs(CentralityOptions some, CentralityOptions others) {
    return !get.apply(some).equals(get.apply(others));
  }

  Object json(CentralityOptions options) {
    return kind.json().apply(get.apply(options));
  }

  /** An option that is not set is stored as 0, which its {@code with} method would refuse. */
  CentralityOptions withJson(CentralityOptions options, JsonNode json) {
    T value = kind.fromJson().apply(json);
    return value.equals(get.apply(options)) ? options : with.apply(options, value);
  }
}
