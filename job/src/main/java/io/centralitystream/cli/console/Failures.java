package io.centralitystream.cli.console;

import io.centralitystream.api.Metric;
import io.centralitystream.cli.options.Spelling;
import io.centralitystream.cli.resume.Disks;
import io.centralitystream.graph.GraphLimitException;
import io.centralitystream.records.BadInputException;
import io.centralitystream.sql.SqlErrors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.annotation.Internal;
import org.apache.flink.client.deployment.application.UnsuccessfulExecutionException;
import org.apache.flink.configuration.IllegalConfigurationException;
import org.apache.flink.runtime.client.DuplicateJobSubmissionException;
import org.apache.flink.util.SerializedThrowable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns every failure into one line and an exit status. Stack traces go to the log. */
@Internal
public final class Failures
    implements CommandLine.IParameterExceptionHandler, CommandLine.IExecutionExceptionHandler {
  private static final int MAX_CAUSES = 50;

  private String lastMessage = "the command failed";

  /** By this an application cluster tells its job's end from a fatal error. */
  private @Nullable Throwable endOfJob;

  /**
   * Picocli passes only an Exception to its handler, so this wraps errors such as OutOfMemoryError.
   */
  public static int executeCatchingErrors(ParseResult parsed) {
    try {
      return new CommandLine.RunLast().execute(parsed);
    } catch (VirtualMachineError | LinkageError e) {
      throw new CommandLine.ExecutionException(parsed.commandSpec().commandLine(), e.toString(), e);
    }
  }

  /** The failure that was last shown, for Flink's client to show in its own way. */
  public static RuntimeException forCluster(CommandLine commands) {
    Failures shown = (Failures) commands.getExecutionExceptionHandler();
    var failure = new IllegalStateException(shown.lastMessage, shown.endOfJob);
    failure.setStackTrace(new StackTraceElement[0]);
    return failure;
  }

  public static boolean isBadInput(Throwable failure) {
    return find(failure, BadInputException.class).isPresent();
  }

  /** Whether trying again would end the same way. */
  public static boolean isPermanent(Throwable failure) {
    return find(failure, OutOfMemoryError.class).isPresent()
        || find(failure, GraphLimitException.class).isPresent()
        || SqlErrors.lasting(causes(failure)).isPresent();
  }

  /** The first line of the innermost cause. */
  public static String rootCause(Throwable failure) {
    List<Throwable> causes = causes(failure);
    Throwable root = causes.get(causes.size() - 1);
    String message = Objects.requireNonNullElse(root.getMessage(), "");
    if (root instanceof Disks.Trouble) {
      return message;
    }
    String type = root.getClass().getSimpleName();
    return message.lines().findFirst().map(line -> line + " (" + type + ")").orElse(type);
  }

  @Override
  public int handleParseException(ParameterException failure, String[] args) {
    return show(failure.getCommandLine(), describe(failure), ExitCode.USAGE);
  }

  @Override
  public int handleExecutionException(Exception failure, CommandLine command, ParseResult parsed) {
    endOfJob =
        find(failure, DuplicateJobSubmissionException.class)
            .or(() -> find(failure, UnsuccessfulExecutionException.class))
            .orElse(null);
    if (endOfJob instanceof DuplicateJobSubmissionException again && again.isGloballyTerminated()) {
      command.getErr().println("The job has ended already, and is not started again.");
      return ExitCode.SOFTWARE;
    }
    HeapAdvice heap = new HeapAdvice(command.getCommandSpec());
    Optional<Throwable> usersOwn =
        find(failure, BadInputException.class).or(() -> find(failure, GraphLimitException.class));
    if (usersOwn.isPresent()) {
      return show(command, heap.addTo(String.valueOf(usersOwn.get().getMessage())), ExitCode.USAGE);
    }
    Optional<String> ofTable = SqlErrors.lasting(causes(failure));
    if (ofTable.isPresent()) {
      return show(command, ofTable.get(), ExitCode.USAGE);
    }
    if (find(failure, IllegalConfigurationException.class).isPresent()) {
      return show(command, "a Flink setting is wrong: " + rootCause(failure), ExitCode.USAGE);
    }
    LoggerFactory.getLogger(Failures.class).error("The command failed", failure);
    String log = System.getProperty("centrality.log");
    String cause =
        find(failure, OutOfMemoryError.class)
            .map(error -> heap.addTo(outOfMemory(error)))
            .orElseGet(() -> rootCause(failure));
    return show(command, cause + (log == null ? "" : "; the log is " + log), ExitCode.SOFTWARE);
  }

  private static String outOfMemory(Throwable error) {
    return String.format(
        Locale.ROOT,
        "out of memory (%s) in a heap of %,d MB; %s",
        error.getMessage(),
        Runtime.getRuntime().maxMemory() >> 20,
        GraphLimitException.MORE_HEAP_FOR_SLOTS);
  }

  private int show(CommandLine command, String message, int status) {
    lastMessage = Terminal.printable(Terminal.withoutSecrets(message));
    command.getErr().println("error: " + lastMessage);
    return status;
  }

  private static String describe(ParameterException failure) {
    if (failure instanceof UnmatchedArgumentException unmatched) {
      return unknown(unmatched.getUnmatched().get(0).split("=", 2)[0], failure.getCommandLine());
    }
    ArgSpec argument = failure.getArgSpec();
    if (argument instanceof OptionSpec option && failure.getValue() != null) {
      if (option.typeInfo().isMap()) {
        return option.longestName() + " takes KEY=VALUE";
      }
      Object[] constants = option.auxiliaryTypes()[0].getEnumConstants();
      if (constants != null) {
        List<String> choices = Arrays.stream(constants).map(Failures::label).toList();
        String hint =
            Spelling.suggestion(failure.getValue(), choices).map(text -> "; " + text).orElse("");
        return "%s: '%s' is none of %s%s"
            .formatted(option.longestName(), failure.getValue(), String.join(", ", choices), hint);
      }
    }
    return String.valueOf(failure.getMessage());
  }

  private static String label(Object choice) {
    return choice instanceof Metric metric
        ? metric.label()
        : choice.toString().toLowerCase(Locale.ROOT);
  }

  private static String unknown(String word, CommandLine command) {
    String help = "see '" + command.getCommandSpec().qualifiedName() + " --help'";
    boolean option = word.startsWith("-");
    if (!option && command.getSubcommands().isEmpty()) {
      return "'%s' follows no option; put a glob or a name with spaces in quotes, or %s"
          .formatted(word, help);
    }
    var names =
        option ? command.getCommandSpec().optionsMap().keySet() : command.getSubcommands().keySet();
    String wayOut = Spelling.suggestion(word, names).orElse(help);
    return "unknown %s %s; %s".formatted(option ? "option" : "command", word, wayOut);
  }

  private static Optional<Throwable> find(Throwable failure, Class<? extends Throwable> type) {
    return causes(failure).stream().filter(type::isInstance).findFirst();
  }

  /**
   * From the outside in. Those that Flink has serialized are turned back into their own classes.
   */
  private static List<Throwable> causes(Throwable failure) {
    List<Throwable> causes = new ArrayList<>();
    for (Throwable next = failure;
        next != null && causes.size() < MAX_CAUSES;
        next = next.getCause()) {
      next = SerializedThrowable.get(next, Failures.class.getClassLoader());
      causes.add(next);
    }
    return causes;
  }
}
