package io.centralitystream.cli.plan;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.Metric;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.GraphFlags;
import io.centralitystream.cli.options.InputFlags;
import io.centralitystream.cli.options.PairFlags;
import io.centralitystream.cli.options.PairTableReader;
import io.centralitystream.cli.options.SqlFlags;
import io.centralitystream.export.RunWindow;
import io.centralitystream.file.FileInput;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.MissingParts;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.folder.RunInfo;
import io.centralitystream.folder.Table;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.kafka.Topic;
import io.centralitystream.plan.EventLog;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.records.BadInputException;
import io.centralitystream.settings.RunOption;
import io.centralitystream.settings.RunOption.Bearing;
import io.centralitystream.settings.RunOptions;
import io.centralitystream.settings.StoredOptions;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say which network to study, and how it is read. */
final class NetworkFlags {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--input",
      required = true,
      order = StudyCommand.LISTED_FIRST - 1,
      paramLabel = "X",
      description =
          "A file, folder or quoted glob, - for standard input, or a run's output folder.")
  private String input = "";

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Take the graph of the events before this time. Default: of all.")
  private @Nullable Instant at;

  @Option(
      names = "--on-error",
      paramLabel = "fail|skip",
      description = "A bad record of the input stops the command (default), or is skipped.")
  private InputOptions.OnError onError = InputOptions.OnError.FAIL;

  @Mixin private InputFlags reading;
  @Mixin private GraphFlags graph;
  @Mixin private PairFlags tables;

  private String moment = "";

  /** After {@link #read}: which window's graph it is. Empty for an input without times. */
  String moment() {
    return moment;
  }

  String input() {
    return input;
  }

  /** The files of the node table and the demand. */
  Stream<String> tableFiles() {
    return tables.files();
  }

  InputOptions reading() {
    return reading.options();
  }

  Network read(Terminal terminal) throws IOException {
    require(
        !Topic.isUrl(input),
        "a topic has no last graph; run it into a folder with --stop-at-end, and give that folder as --input");
    require(
        !SqlFlags.isTable(input),
        "only run reads a table; run it into a folder, and give that folder as --input");
    Network network = isRunFolder() ? readRun(terminal) : readEvents(terminal);
    if (network.edges().length == 0) {
      String when =
          at == null ? "its end; give --at an earlier time" : at + "; give --at another time";
      throw new BadInputException(
          Terminal.withoutSecrets(input) + " has no edges at " + when + ", or check the input");
    }
    if (!moment.isEmpty()) {
      terminal.note(moment);
    }
    String nodes = Terminal.count(network.size(), "node");
    String edges = Terminal.count(network.edges().length, "edge");
    terminal.note("The graph has %s and %s.".formatted(nodes, edges));
    return network;
  }

  private boolean isRunFolder() throws IOException {
    return !input.matches("-|https?://.*") && OutputFolder.at(input).info().isPresent();
  }

  private Network readEvents(Terminal terminal) {
    FileInput files = open();
    tables.notesOn(files).forEach(terminal::note);
    PairTableReader reader = tables.reader(reading(), terminal::note);
    CentralityOptions options = reader.read(graph.settledBy(files), () -> Optional.of(files));
    EventLog log = new EventLog();
    Skips skips = new Skips("bad record");
    files.forEachWithEnd(
        options, log::addSpell, bad -> skips.add(bad.origin() + ": " + bad.reason()));
    skips.show(terminal);
    reader.match(log.ids(), options);
    long end = endIn(log, options);
    if (at != null || options.windowMillis() > 0 || options.edgeTtlMillis() > 0) {
      moment =
          StudiedMoment.of(end, at == null ? "the last window" : "a window", files.snapshots());
    }
    return log.at(end, options);
  }

  /** The time of the graph that is studied. */
  private long endIn(EventLog log, CentralityOptions options) {
    return at == null ? log.end(options) : at.toEpochMilli();
  }

  /** {@code --at} needs a time column, so the input is opened as if it had a window. */
  private FileInput open() {
    CentralityOptions options = graph.options();
    boolean asWindow = at != null && options.windowMillis() == 0;
    try {
      return FileInput.open(
          input,
          reading().withOnError(onError).withDirectionStated(graph.statesDirection()),
          asWindow ? options.withWindow(Duration.ofSeconds(1)) : options);
    } catch (BadInputException e) {
      throw asWindow
          ? new BadInputException(
              String.valueOf(e.getMessage()).replace("--window needs", "--at needs"))
          : e;
    }
  }

  private Network readRun(Terminal terminal) throws IOException {
    for (String flag : List.of("--where", "--bipartite", "--snapshot-time")) {
      require(
          !isGiven(flag),
          flag + " is not for a run's folder; leave it out, or give the run's own input");
    }
    FolderReader folder = FolderReader.open(input);
    PairTableReader reader = tables.reader(reading(), terminal::note);
    CentralityOptions options =
        reader.read(optionsOf(folder.info().options()), () -> inputOf(folder.info(), reading()));
    terminal.note("Reading the graph of the run in " + input + ", with its options.");
    moment = StudiedMoment.ofRun(input, RunWindow.at(folder, at));
    new MissingParts(folder).requireGraph(at == null ? Long.MAX_VALUE : at.toEpochMilli());
    EventLog log = new EventLog();
    folder.forEachRow(Table.EDGES, row -> log.add(eventOf(row)));
    reader.match(log.ids(), options);
    // The rows hold combined weights, so replay them with REPLACE; the run's own rule applies to
    // the trials.
    CentralityOptions replacing = options.withRepeat(Repeat.REPLACE);
    return log.at(endIn(log, replacing), replacing).with(options);
  }

  static Optional<FileInput> inputOf(RunInfo run, InputOptions reading) {
    try {
      return run.input().equals("-") || Topic.isUrl(run.input()) || SqlFlags.isTable(run.input())
          ? Optional.empty()
          : Optional.of(FileInput.open(run.input(), reading, CentralityOptions.defaults()));
    } catch (BadInputException e) {
      throw new BadInputException(
          "the nodes' columns are in the run's input, which cannot be read (%s); give that input as --input, or give --node-table"
              .formatted(e.getMessage()));
    }
  }

  /** A row of edges/ as the last event of its window. */
  private EdgeEvent eventOf(String[] row) {
    try {
      Instant time = Instant.parse(row[0]).minusMillis(1);
      return row[3].isEmpty()
          ? EdgeEvent.remove(row[1], row[2], time)
          : EdgeEvent.add(row[1], row[2], Double.parseDouble(row[3]), time);
    } catch (DateTimeException | NumberFormatException | IndexOutOfBoundsException e) {
      throw new BadInputException(
          "a row in %s/edges is damaged: %s; give the run's own input instead"
              .formatted(input, Excerpt.quoted(String.join(",", row))));
    }
  }

  /** The run's options. Flags may change how its graph is scored, but not the graph itself. */
  private CentralityOptions optionsOf(CentralityOptions run) {
    CentralityOptions given = graph.over(run.withMetrics(scorable(run)));
    // Weights that the run kept may be read in another way.
    CentralityOptions built =
        run.weights() == Weights.NONE ? given : given.withWeights(run.weights());
    RunOption<?> other =
        StoredOptions.differences(run, built, Bearing.GRAPH).stream().findFirst().orElse(null);
    if (other != null) {
      throw new BadInputException(
          "%s contradicts the run in %s; leave it out, or give the run's own input"
              .formatted(other.describe(built), input));
    }
    // The rows of edges/ have had their windows and expiries.
    List<RunOption<?>> done =
        List.of(RunOptions.WINDOW, RunOptions.MONTHS, RunOptions.CALENDAR, RunOptions.EDGE_TTL);
    return StoredOptions.only(given, option -> option.isForStudies() && !done.contains(option));
  }

  /** Those of the run's metrics that a trial can score, or else the default ones. */
  private static Collection<Metric> scorable(CentralityOptions run) {
    List<Metric> metrics = run.metrics().stream().filter(StudyCommand.METRICS::contains).toList();
    return metrics.isEmpty() ? CentralityOptions.defaults().metrics() : metrics;
  }

  boolean isGiven(String flag) {
    return spec.commandLine().getParseResult().hasMatchedOption(flag);
  }
}
