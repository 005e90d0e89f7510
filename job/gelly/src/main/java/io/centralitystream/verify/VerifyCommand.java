package io.centralitystream.verify;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.cli.ExtraCommand;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.GraphFlags;
import io.centralitystream.cli.options.InputFlags;
import io.centralitystream.cli.options.PairFlags;
import io.centralitystream.cli.options.RemoteFlags;
import io.centralitystream.cli.options.SqlFlags;
import io.centralitystream.file.FileInput;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.Table;
import io.centralitystream.format.options.InputOptions.OnError;
import io.centralitystream.kafka.Topic;
import io.centralitystream.records.BadInputException;
import io.centralitystream.settings.RunOption;
import io.centralitystream.settings.RunOption.Bearing;
import io.centralitystream.settings.StoredOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.Unmatched;
import picocli.CommandLine.UnmatchedArgumentException;

/** Replays a run's input, has Gelly compute the scores, and compares them with the run's output. */
@Command(
    name = "verify",
    description = {
      "Check a run's scores against an independent computation on Flink Gelly.",
      "Takes the options of the run. Those that define the scores default to what its run.json"
          + " says. Exits with 1 on a mismatch."
    },
    customSynopsis = "centrality verify --input X --output DIR [--at WINDOW_END] [OPTION]...",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  centrality verify --input edges.csv --output out",
      "  centrality verify --input messages.txt.gz --columns source,target,time --output out \\",
      "      --at 2004-06-01"
    })
@Internal
public final class VerifyCommand implements ExtraCommand {
  @Spec private CommandSpec spec;

  @Option(
      names = "--input",
      paramLabel = "X",
      description = "The run's file, folder or glob. Default: as in run.json.")
  private @Nullable String input;

  @Option(names = "--output", required = true, paramLabel = "DIR", description = "Its output.")
  private List<String> outputs = new ArrayList<>();

  @Option(
      names = "--at",
      paramLabel = "WINDOW_END",
      description = "The window to check, as in updates/, or a date. Default: the last one.")
  private @Nullable Instant at;

  @Option(
      names = "--sources",
      paramLabel = "N|all",
      description =
          "Check closeness and harmonic of N nodes; either betweenness needs all. Default: all on a small"
              + " graph, else up to 256.")
  private @Nullable String sources;

  @Option(
      names = "--on-error",
      paramLabel = "fail|skip",
      description = "Default: skip if the run rejected records.")
  private @Nullable OnError onError;

  @Option(names = "--quiet", description = "Show no progress and no notes.")
  private boolean quiet;

  @Mixin private InputFlags reading;
  @Mixin private GraphFlags graphFlags;
  @Mixin private PairFlags tables;
  @Unmatched private List<String> otherArguments = new ArrayList<>();

  @Override
  public Integer call() throws Exception {
    requireOthersToBeRunOptions();
    int sourceCount = requestedSources();
    FolderReader folder = openOutput();
    CentralityOptions run = folder.info().options();
    FileInput files = openInput(folder, toCheck(run, graphFlags.over(run)));
    CentralityOptions options =
        toCheck(
            run,
            tables
                .reader(reading.options(), this::note)
                .read(graphFlags.over(run), () -> Optional.of(files)));
    Replay replay = new Replay(options);
    files.forEachWithEnd(options, replay::addSpell, rejected -> {});
    ChosenWindow window = new ChosenWindow(folder, options, at, replay.lastWindowEnd().orElse(0));
    Snapshot graph = replay.graphAt(window.end());
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "At %s the graph has %,d nodes and %,d edges.%n",
        Instant.ofEpochMilli(window.end()),
        graph.nodes().size(),
        graph.edges().size());
    window.hintIfAnotherGraph(graph).map(Terminal::printable).ifPresent(out::println);

    if (sourceCount == 0) {
      sourceCount = Expected.affordableSources(graph, options);
    }
    Expected expected = new Expected(graph, options, sourceCount, this::note);
    Verdict verdict = new Verdict(window.tables(), expected, options);
    out.println();
    verdict.print(out);
    return verdict.mismatches() == 0 ? 0 : 1;
  }

  /** The run's options. Flags may repeat them, and {@code --metrics} may narrow them. */
  private CentralityOptions toCheck(CentralityOptions run, CentralityOptions given) {
    CentralityOptions whole =
        run.metrics().containsAll(given.metrics()) ? given.withMetrics(run.metrics()) : given;
    RunOption<?> other =
        StoredOptions.differences(run, whole, Bearing.OUTPUT).stream().findFirst().orElse(null);
    if (other != null) {
      throw new BadInputException(
          "%s contradicts run.json: the run had %s; leave it out, or name another --output"
              .formatted(other.describe(whole), other.describe(run)));
    }
    return given;
  }

  /** A run's whole command line may be given, with the options that do not concern its scores. */
  private void requireOthersToBeRunOptions() {
    List<String> arguments = new ArrayList<>(List.of("--input=unused"));
    arguments.addAll(otherArguments);
    CommandLine run = Objects.requireNonNull(spec.root().subcommands().get("run"));
    try {
      run.parseArgs(arguments.toArray(String[]::new));
    } catch (UnmatchedArgumentException e) {
      throw new UnmatchedArgumentException(spec.commandLine(), e.getUnmatched());
    }
  }

  /** 0 leaves the choice to the graph's size. */
  private int requestedSources() {
    if (sources == null) {
      return 0;
    }
    if (!sources.matches("all|[1-9]\\d{0,8}")) {
      throw new BadInputException(
          "--sources: '" + sources + "' is neither all nor a number from 1");
    }
    return sources.equals("all") ? Integer.MAX_VALUE : Integer.parseInt(sources);
  }

  private FolderReader openOutput() throws IOException {
    List<String> folders = outputs.stream().filter(o -> !RemoteFlags.isRemote(o)).toList();
    if (folders.isEmpty()) {
      throw new BadInputException(
          "verify reads a folder; name the one that the run had as --output");
    }
    if (outputs.size() > 1) {
      note("Of the outputs, only " + folders.get(0) + " is checked.");
    }
    return FolderReader.open(folders.get(0));
  }

  private FileInput openInput(FolderReader folder, CentralityOptions options) throws IOException {
    String location = input == null ? folder.info().input() : input;
    if (Topic.isUrl(location)) {
      throw new BadInputException(
          "verify replays files; save the topic's events to one, and name it with --input");
    }
    if (SqlFlags.isTable(location)) {
      throw new BadInputException(
          "verify replays files; save the table's edges to one, and name it with --input");
    }
    if (input == null && location.equals("-")) {
      throw new BadInputException("the run read standard input; give the same events with --input");
    }
    OnError asTheRun = folder.parts(Table.REJECTED).isEmpty() ? OnError.FAIL : OnError.SKIP;
    FileInput files =
        FileInput.open(
            location,
            reading.options().withOnError(Objects.requireNonNullElse(onError, asTheRun)),
            options);
    // Leave out the reader's hints: they suggest other options, but a finished run's options cannot
    // change.
    files.notes().stream().filter(line -> !line.startsWith("Hint")).forEach(this::note);
    return files;
  }

  private void note(String line) {
    new Terminal(spec.commandLine().getErr(), quiet).note(line);
  }
}
