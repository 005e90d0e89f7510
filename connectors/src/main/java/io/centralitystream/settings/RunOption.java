package io.centralitystream.settings;

import com.fasterxml.jackson.databind.JsonNode;
import io.centralitystream.api.CentralityOptions;
import io.centralitystream.records.BadInputException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.flink.annotation.Internal;

/** A row of {@link RunOptions}: one option's flag, its stored form, and what it bears on. */
@Internal
public final class RunOption<T> {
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

  private final String flag;
  private final String key;
  private final Bearing bearing;
  private final ValueKind<T> kind;
  private final Function<CentralityOptions, T> get;
  private final BiFunction<CentralityOptions, T, CentralityOptions> with;
  private String label = "";
  private String help = "";
  private String opposite = "";
  private String oppositeHelp = "";
  private boolean forStudies = true;

  /**
   * Without {@link #help}, the command declares the flag itself.
   *
   * @param key in run.json and in state, which never changes once it is released
   */
  RunOption(
      String flag,
      String key,
      Bearing bearing,
      ValueKind<T> kind,
      Function<CentralityOptions, T> get,
      BiFunction<CentralityOptions, T, CentralityOptions> with) {
    this.flag = flag;
    this.key = key;
    this.bearing = bearing;
    this.kind = kind;
    this.get = get;
    this.with = with;
  }

  RunOption<T> help(String valueLabel, String text) {
    label = valueLabel;
    help = text;
    return this;
  }

  /** A second flag that turns this switch off. */
  RunOption<T> opposite(String name, String text) {
    opposite = name;
    oppositeHelp = text;
    return this;
  }

  /** {@code what-if} and {@code suggest} do not have it. */
  RunOption<T> onlyForStreams() {
    forStudies = false;
    return this;
  }

  public String flag() {
    return flag;
  }

  public String key() {
    return key;
  }

  public Bearing bearing() {
    return bearing;
  }

  /** An array for a flag that takes a list. */
  public Class<?> flagType() {
    return kind.flagType();
  }

  public String label() {
    return label;
  }

  public String help() {
    return help;
  }

  /** Empty if there is none. */
  public String opposite() {
    return opposite;
  }

  public String oppositeHelp() {
    return oppositeHelp;
  }

  public boolean isForStudies() {
    return forStudies;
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
      return opposite.isEmpty() ? "no " + flag : opposite;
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
