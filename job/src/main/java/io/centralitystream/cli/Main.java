package io.centralitystream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.api.Metric;
import io.centralitystream.cli.console.Failures;
import io.centralitystream.cli.options.ConfigFile;
import io.centralitystream.cli.options.Durations;
import io.centralitystream.cli.options.GraphFlags;
import io.centralitystream.cli.options.Instants;
import io.centralitystream.cli.options.OptionSections;
import io.centralitystream.cli.plan.ExplainCommand;
import io.centralitystream.cli.plan.SuggestCommand;
import io.centralitystream.cli.plan.WhatIfCommand;
import io.centralitystream.cli.run.Cluster;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.TemporalAmount;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.annotation.Internal;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The jar's entry point, for {@code bin/centrality} and for {@code flink run}. */
@Command(
    name = "centrality",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    description =
        "Keeps closeness, harmonic, betweenness and Laplacian centrality exact while edges come"
            + " and go.",
    footer = {
      "%nExamples:",
      "  centrality demo",
      "  centrality run --input edges.csv --window 1d --output out",
      "  centrality run --help"
    })
@Internal
public final class Main implements Runnable {
  @Spec private CommandSpec spec;

  private Main() {}

  public static void main(String[] args) throws Exception {
    // Setting up the log takes as long as building the commands, which write nothing to it.
    CompletableFuture<?> logging =
        CompletableFuture.runAsync(() -> LoggerFactory.getLogger(Main.class));
    Scratch.claim();
    CommandLine commands = commandLine(args.length > 0 && args[0].equals("run"));
    logging.join();
    int status = commands.execute(args);
    if (!Cluster.isPresent()) {
      commands.getOut().flush();
      if (status == 0 && System.out.checkError()) {
        commands
            .getErr()
            .println(
                "error: cannot write to standard output; is its disk full, or its reader gone?"
                    + " Files that the command wrote are whole");
        status = CommandLine.ExitCode.SOFTWARE;
      }
      System.exit(status);
    }
    if (status != 0) {
      // The JVM is Flink's, and Flink learns of a failure only by an exception.
      throw Failures.forCluster(commands);
    }
    Application.ensureJob();
  }

  /** All commands. Parsing applies {@code --config}, and executing never exits the JVM. */
  public static CommandLine commandLine() {
    return commandLine(false);
  }

  /** Building the other commands would add a tenth to a short run. */
  private static CommandLine commandLine(boolean runOnly) {
    CommandLine root = new CommandLine(new Main());
    CommandLine run = add(root, new RunCommand());
    run.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, OptionSections::render);
    ConfigFile.addTo(run);
    if (!runOnly) {
      addOthers(root);
    }
    Failures failures = new Failures();
    return root.registerConverter(Duration.class, Durations::parse)
        .registerConverter(TemporalAmount.class, Durations::parseWindow)
        .registerConverter(Instant.class, Instants::parse)
        .registerConverter(Metric.class, GraphFlags::metric)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(26)
        .setParameterExceptionHandler(failures)
        .setExecutionExceptionHandler(failures)
        .setExecutionStrategy(Failures::executeCatchingErrors)
        .setOut(new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true))
        .setErr(new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true));
  }

  private static void addOthers(CommandLine root) {
    add(root, new DemoCommand());
    add(root, new ReportCommand());
    add(root, new ExportCommand());
    ConfigFile.addTo(add(root, new ExplainCommand()));
    ConfigFile.addTo(add(root, new WhatIfCommand()));
    ConfigFile.addTo(add(root, new SuggestCommand()));
    ConfigFile.addTo(add(root, new SizeCommand()));
    ServiceLoader.load(ExtraCommand.class).forEach(extra -> ConfigFile.addTo(add(root, extra)));
    for (AbsentCommand absent : AbsentCommand.ALL) {
      if (!root.getSubcommands().containsKey(absent.name())) {
        add(root, absent.spec()).setUnmatchedArgumentsAllowed(true);
      }
    }
    add(root, new CompletionCommand());
  }

  private static CommandLine add(CommandLine root, Object command) {
    CommandLine added = new CommandLine(command);
    OptionSpec help =
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build();
    added.getCommandSpec().addOption(help);
    root.addSubcommand(added);
    return added;
  }

  @Override
  public void run() {
    spec.commandLine().usage(spec.commandLine().getErr());
    throw new ParameterException(spec.commandLine(), "name a command");
  }

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String own = Main.class.getPackage().getImplementationVersion();
      return new String[] {
        "centrality-stream %s (Flink %s, Java %s)"
            .formatted(
                Objects.requireNonNullElse(own, "unpackaged"),
                EnvironmentInformation.getVersion(),
                System.getProperty("java.version"))
      };
    }
  }
}
