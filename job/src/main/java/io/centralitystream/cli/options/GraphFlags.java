package io.centralitystream.cli.options;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.file.FileInput;
import io.centralitystream.records.BadInputException;
import io.centralitystream.settings.RunOption;
import io.centralitystream.settings.RunOptions;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** The flags of {@link RunOptions}, for every command that takes them. */
@Command
@Internal
public final class GraphFlags {
  private final Map<String, OptionSpec> flags = new HashMap<>();

  @Spec
  void declare(CommandSpec spec) {
    for (RunOption<?> option : RunOptions.ALL) {
      if (!option.help().text().isEmpty()) {
        spec.addOption(flag(option.flag(), option.help().text(), option));
      }
      if (!option.help().opposite().isEmpty()) {
        spec.addOption(flag(option.help().opposite(), option.help().oppositeText(), option));
      }
    }
  }

  private OptionSpec flag(String name, String help, RunOption<?> option) {
    OptionSpec.Builder builder =
        OptionSpec.builder(name)
            .type(option.flagType())
            .paramLabel(option.help().label())
            .description(help)
            .initialValue(null);
    if (option.flagType().isArray()) {
      builder.splitRegex("\\s*,\\s*").splitRegexSynopsisLabel(",");
      builder.arity("1..*").hideParamSyntax(true);
    }
    OptionSpec flag = builder.build();
    flags.put(name, flag);
    return flag;
  }

  /** The options as given, before the input has had its say. */
  public CentralityOptions options() {
    return over(CentralityOptions.defaults());
  }

  /** Other options, with the values of the flags that are given. */
  public CentralityOptions over(CentralityOptions others) {
    CentralityOptions options = others;
    for (RunOption<?> option : RunOptions.ALL) {
      Object value = valueOf(option);
      options = value == null ? options : option.withFlag(options, value);
    }
    return options;
  }

  /** The options with the input's own direction and window, where none was given. */
  public CentralityOptions settledBy(FileInput input) {
    CentralityOptions options = directedAs(input);
    if (valueOf(RunOptions.WINDOW) != null) {
      return options;
    }
    if (options.calendar().isPresent() && input.defaultWindow().isEmpty()) {
      throw new BadInputException("--calendar needs a --window, such as 1d, 1w or 1mo");
    }
    return input.defaultWindow().map(options::withWindow).orElse(options);
  }

  /** The options with the input's own direction, where none was given. */
  public CentralityOptions directedAs(FileInput input) {
    return over(CentralityOptions.defaults().withDirected(input.declaredDirected().orElse(false)));
  }

  public boolean statesDirection() {
    return valueOf(RunOptions.DIRECTED) != null;
  }

  /** The metric of a name as outputs write it, in any case. */
  public static Metric metric(String name) {
    return Metric.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  private @Nullable Object valueOf(RunOption<?> option) {
    Object value = given(option.flag());
    if (!(given(option.help().opposite()) instanceof Boolean off)) {
      return value;
    }
    if (off.equals(value)) {
      throw new BadInputException(
          option.flag() + " and " + option.help().opposite() + " contradict each other; give one");
    }
    return !off;
  }

  private @Nullable Object given(String name) {
    OptionSpec flag = flags.get(name);
    return flag == null ? null : flag.getValue();
  }
}
