package io.centralitystream.cli.plan;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.api.Metric;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.FlinkFlags;
import io.centralitystream.cli.options.RemoteFlags;
import io.centralitystream.cli.run.Embedded;
import io.centralitystream.cli.run.StatelessJob;
import io.centralitystream.folder.Locations;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.folder.ResultFiles;
import io.centralitystream.kafka.Topic;
import io.centralitystream.plan.Answer;
import io.centralitystream.plan.Study;
import io.centralitystream.plan.StudyOutput;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.settings.RunOption;
import io.centralitystream.settings.RunOptions;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * What {@code what-if} and {@code suggest} share: they read a network, run a study, and print its
 * answer.
 */
abstract class StudyCommand implements Callable<Integer> {
  /** The metrics that a trial can score. */
  static final Set<Metric> METRICS = EnumSet.complementOf(EnumSet.of(Metric.PAGERANK));

  static final String METRICS_HELP =
      "%nMetrics: closeness, harmonic, betweenness, laplacian, degree, reach; for differences also edge-betweenness.";

  /** In the help, before the options that have no order. */
  static final int LISTED_FIRST = -2;

  @Spec private CommandSpec spec;

  @Option(
      names = ChangeFile.COLUMNS_OPTION,
      paramLabel = "A,B,...",
      description = "As --columns, for the file of changes.")
  private @Nullable String changeColumns;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "Write the whole table and report.html here.")
  private @Nullable String output;

  @Option(names = "--overwrite", description = "Replace earlier results.")
  private boolean overwrite;

  @Option(
      names = "--raw-ids",
      description = "In CSV, do not put ' before ids that a spreadsheet would run as formulas.")
  private boolean rawIds;

  @Option(
      names = "--no-report",
      description = "Do not write report.html, for which all nodes must be scored.")
  private boolean noReport;

  @Mixin(name = "Time and progress")
  private PatienceFlags patience;

  @Mixin(name = "Input and graph")
  private NetworkFlags source;

  @Mixin(name = "Flink")
  private FlinkFlags flink;

  @Mixin private WithoutStreamOptions trimming;

  /** Removes the shared options that apply only to streams. It must be the last mixin. */
  @Command
  static final class WithoutStreamOptions {
    private static final List<String> OF_FLINK =
        List.of("--state-dir", "--checkpoint-interval", "--from-savepoint", "--web-ui");

    @Spec(Spec.Target.MIXEE)
    void trim(CommandSpec command) {
      Stream<String> ofGraph =
          RunOptions.ALL.stream()
              .filter(option -> !option.isForStudies() && !option.help().text().isEmpty())
              .map(RunOption::flag);
      Stream.concat(ofGraph, OF_FLINK.stream())
          .map(command::findOption)
          .filter(Objects::nonNull)
          .forEach(command::remove);
    }
  }

  /** Refuses options that contradict each other, before anything is read. */
  abstract void checkOptions();

  /** The files that the command reads beside the input. */
  abstract Stream<@Nullable String> lists();

  /** The files that it may write. */
  abstract List<String> results();

  abstract Study study(NodeLists nodes, @Nullable StudyOutput output);

  /** Returns whether it has given the whole answer, so that no job is needed. */
  boolean answersWithoutTrials(NodeLists nodes, @Nullable ResultFiles files, PrintWriter out)
      throws IOException {
    return false;
  }

  /** A note to follow the answer. */
  Optional<String> afterword(Network network) {
    return Optional.empty();
  }

  @Override
  public Integer call() throws Exception {
    checkOptions();
    Embedded.initializeFileSystems(flink.settings());
    try (Closeable lock = output == null ? () -> {} : folderAt(output).lock()) {
      return answer();
    }
  }

  private int answer() throws Exception {
    String input = Terminal.withoutSecrets(source.input());
    StatelessJob job =
        new StatelessJob(
            spec.name() + " on " + Terminal.printable(input), flink.requested(), terminal());
    ResultFiles claimed = output == null ? null : claim(output);
    NodeLists nodes = new NodeLists(source.read(job.terminal()), source.reading());
    if (answersWithoutTrials(nodes, claimed, spec.commandLine().getOut())) {
      return 0;
    }
    StudyOutput files =
        claimed == null ? null : new StudyOutput(claimed, !noReport, input, source.moment());
    Optional<Answer> answer = patience.answer(study(nodes, files), job);
    answer.ifPresent(found -> AnswerTable.print(found, spec.commandLine().getOut()));
    answer.flatMap(found -> afterword(nodes.network())).ifPresent(job.terminal()::note);
    if (output != null) {
      String where =
          (answer.isPresent() ? "The results are in " : "The results will be in ") + output;
      job.terminal().note(where + (noReport ? "." : "; open report.html there."));
    } else if (answer.isEmpty()) {
      job.terminal().warn("A detached job prints no table; give --output to get its results.");
    }
    return 0;
  }

  ChangeFile changeFile(String location, NodeLists nodes) {
    return new ChangeFile(location, changeColumns, nodes, terminal());
  }

  boolean isGiven(String option) {
    return source.isGiven(option);
  }

  static void requireScorable(Set<Metric> metrics) {
    for (Metric metric : metrics) {
      require(
          METRICS.contains(metric),
          "trials cannot score "
              + metric.label()
              + "; give --metric or --metrics some of "
              + METRICS.stream().map(Metric::label).collect(Collectors.joining(", ")));
    }
  }

  Terminal terminal() {
    return patience.terminal(spec);
  }

  private static OutputFolder folderAt(String location) {
    require(!RemoteFlags.isRemote(location) && !location.equals("-"), "--output must be a folder");
    return OutputFolder.at(location);
  }

  private ResultFiles claim(String location) throws IOException {
    List<Path> inputs =
        Stream.concat(
                Stream.of(source.input()),
                Stream.concat(lists(), source.tableFiles()).filter(Objects::nonNull))
            .filter(name -> !name.equals("-") && !Topic.isUrl(name))
            .map(Locations::resolve)
            .toList();
    return ResultFiles.claim(location, results(), inputs, overwrite, rawIds);
  }
}
