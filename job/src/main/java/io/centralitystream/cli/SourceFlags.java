package io.centralitystream.cli;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.cli.remote.RemoteOptions;
import io.centralitystream.file.FileInput;
import io.centralitystream.folder.Locations;
import io.centralitystream.format.InputOptions;
import io.centralitystream.records.BadInputException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of {@code run} that say what to read. */
final class SourceFlags {
  private static final String STANDARD_INPUT = "-";

  @Option(
      names = "--input",
      required = true,
      paramLabel = "X",
      description =
          "A file, folder or quoted glob (plain or compressed), - for standard input, or"
              + " kafka://HOST:PORT/TOPIC.")
  private String input = "";

  @Mixin private InputFlags reading;

  @Option(
      names = "--on-error",
      paramLabel = "fail|skip",
      description =
          "A bad record stops the run, or goes to rejected/. Default: files fail, Kafka skips.")
  private InputOptions.@Nullable OnError onError;

  @Option(
      names = "--watch",
      paramLabel = "D",
      arity = "0..1",
      fallbackValue = "true",
      description = "Go on reading new files from the folder, looking every second or every D.")
  private @Nullable String watch;

  @Option(
      names = "--base",
      paramLabel = "FILE",
      description = "The graph that a topic's changes start from.")
  private @Nullable String base;

  @Option(
      names = "--base-columns",
      paramLabel = "A,B,...",
      description = "As --columns, for the base graph.")
  private @Nullable String baseColumns;

  @Option(
      names = "--base-time",
      paramLabel = "TIME",
      description = "When the base graph's edges were added, which --edge-ttl needs to know.")
  private @Nullable Instant baseTime;

  @Option(
      names = "--pairs",
      paramLabel = "FILE",
      description = "Also report the shortest paths between the pairs of nodes in this file.")
  private @Nullable String pairs;

  /** Inspects the input, and says how it will be read. */
  RunInput open(GraphFlags graph, RemoteOptions remote, Consumer<String> notes) {
    InputOptions how = withErrorChoice(reading.options());
    if (base == null && (baseTime != null || baseColumns != null)) {
      throw new BadInputException("--base-time and --base-columns need a --base");
    }
    return RemoteOptions.isTopic(input)
        ? openTopic(how, graph, remote, notes)
        : openFiles(watchInterval().map(how::withWatch).orElse(how), graph, notes);
  }

  private RunInput openFiles(InputOptions how, GraphFlags graph, Consumer<String> notes) {
    if (base != null) {
      throw new BadInputException(
          "--base is for a Kafka input; with files, put the base graph into the input's folder");
    }
    FileInput files = FileInput.open(input, how, graph.options());
    CentralityOptions options = withPairs(graph.settledBy(files), how);
    if (!files.bounded() && options.emit() == CentralityOptions.Emit.FINAL) {
      throw new BadInputException("--emit final would write nothing, since --watch has no end");
    }
    files.notes().forEach(notes);
    String place = input.equals(STANDARD_INPUT) ? input : Locations.resolve(input).toString();
    long bytes = files.bounded() ? files.totalBytes() : 0;
    return new RunInput(
        Terminal.withoutSecrets(input),
        Terminal.withoutSecrets(place) + (files.bounded() ? " (" + bytes + " bytes)" : ""),
        options,
        paths(input, pairs),
        files.bounded(),
        bytes,
        env -> files.events(env, options));
  }

  private RunInput openTopic(
      InputOptions how, GraphFlags graph, RemoteOptions remote, Consumer<String> notes) {
    if (watchInterval().isPresent() || how.snapshots()) {
      throw new BadInputException("--watch and --snapshots are for files, not for a topic");
    }
    String name = RemoteOptions.printable(input);
    FileInput first = base == null ? null : openBase(base, graph.options(), notes);
    CentralityOptions given =
        withPairs(first == null ? graph.options() : graph.directedAs(first), how);
    CentralityOptions options =
        given.windowMillis() == 0 ? given.withWindow(RemoteOptions.KAFKA_WINDOW) : given;
    return new RunInput(
        name,
        "the topic " + name.substring(name.lastIndexOf('/') + 1),
        options,
        paths(base, pairs),
        remote.stopsAtEnd(),
        0,
        env ->
            remote.read(
                env,
                input,
                how,
                options,
                first == null ? null : first.events(env, options),
                notes));
  }

  private FileInput openBase(String location, CentralityOptions options, Consumer<String> notes) {
    InputOptions how = withErrorChoice(InputOptions.defaults());
    long micros = baseTime == null ? 0 : ChronoUnit.MILLIS.between(Instant.EPOCH, baseTime) * 1000;
    FileInput graph =
        FileInput.openBase(
            location, baseColumns == null ? how : how.withColumns(baseColumns), options, micros);
    graph.notes().forEach(notes);
    return graph;
  }

  private Optional<Duration> watchInterval() {
    if (watch == null || watch.equals("false")) {
      return Optional.empty();
    }
    try {
      return Optional.of(Durations.parse(watch.equals("true") ? "1s" : watch));
    } catch (TypeConversionException e) {
      throw new BadInputException("--watch: " + e.getMessage());
    }
  }

  private InputOptions withErrorChoice(InputOptions how) {
    return onError == null ? how : how.withOnError(onError);
  }

  private CentralityOptions withPairs(CentralityOptions options, InputOptions how) {
    return pairs == null ? options : options.withPairs(FileInput.readPairs(pairs, how));
  }

  private static List<Path> paths(@Nullable String... locations) {
    return Stream.of(locations)
        .filter(location -> location != null && !location.equals(STANDARD_INPUT))
        .map(Locations::resolve)
        .toList();
  }
}
