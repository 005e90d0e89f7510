package io.centralitystream.cli.options;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.attributes.AttributeWriter;
import io.centralitystream.file.FileInput;
import io.centralitystream.file.ListFile;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.kafka.Topic;
import io.centralitystream.records.BadInputException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of {@code run} that say what to read. */
@Internal
public final class SourceFlags {

  @Option(
      names = "--input",
      required = true,
      paramLabel = "X",
      description =
          "A file, folder or quoted glob (plain or compressed), - for standard input,"
              + " kafka://HOST:PORT/TOPIC, or table:NAME from --sql.")
  private String input = "";

  @Mixin private InputFlags reading;

  @Option(
      names = "--on-error",
      paramLabel = "fail|skip",
      description =
          "A bad record stops the run, or goes to rejected/. Default: files and bounded tables fail, Kafka and endless tables skip.")
  private InputOptions.@Nullable OnError onError;

  @Option(
      names = "--watch",
      paramLabel = "D",
      arity = "0..1",
      fallbackValue = "true",
      description = "Go on reading new files from the folder, looking every second or every D.")
  private @Nullable String watch;

  @Option(
      names = "--once",
      description =
          "Read what a folder or topic has now, write the final scores, and stop. With --state-dir and --resume, the next run goes on from there.")
  private boolean once;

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

  @Option(
      names = "--nodes",
      paramLabel = "FILE",
      description = "Write updates only for the nodes in this file, and for the edges at them.")
  private @Nullable String nodes;

  @Mixin private PairFlags tables;

  /** The graph that a topic starts from, and when its edges were added. */
  public record Base(String location, InputOptions reading, long timeMicros) {}

  public String input() {
    return input;
  }

  public boolean isOfFiles() {
    return !SqlFlags.isTable(input) && !Topic.isUrl(input);
  }

  /** The files of the lists and tables that are read beside the input. */
  public Stream<String> lists() {
    return Stream.concat(Stream.of(pairs, nodes).filter(Objects::nonNull), tables.files());
  }

  /** Adds what {@code --nodes} and {@code --pairs} list. */
  public CentralityOptions withLists(CentralityOptions given, Consumer<String> notes) {
    CentralityOptions options =
        nodes == null ? given : given.withNodes(ListFile.nodes("--nodes", nodes, reading()));
    return pairs == null
        ? options
        : options.withPairs(FileInput.readPairs(pairs, reading(), notes));
  }

  public PairFlags tables() {
    return tables;
  }

  /** {@code files} is null for an input of another kind. */
  public AttributeWriter attributes(@Nullable FileInput files, CentralityOptions options) {
    return new AttributeWriter(files, tables.nodeTable, reading(), reading, options);
  }

  public InputOptions reading() {
    InputOptions how = withErrorChoice(reading.options()).withOnce(once);
    return watchInterval().map(how::withWatch).orElse(how);
  }

  public boolean watches() {
    return watchInterval().isPresent();
  }

  public @Nullable Base base() {
    if (base == null) {
      require(
          baseTime == null && baseColumns == null, "--base-time and --base-columns need a --base");
      return null;
    }
    InputOptions how =
        withErrorChoice(InputOptions.defaults().withBipartite(reading.options().bipartite()));
    long micros = baseTime == null ? 0 : ChronoUnit.MILLIS.between(Instant.EPOCH, baseTime) * 1000;
    return new Base(base, baseColumns == null ? how : how.withColumns(baseColumns), micros);
  }

  private Optional<Duration> watchInterval() {
    if (watch == null || watch.equals("false")) {
      return once && isOfFiles() ? Optional.of(Duration.ofSeconds(1)) : Optional.empty();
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
}
