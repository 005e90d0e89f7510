package io.centralitystream.cli.options;

import io.centralitystream.format.options.InputOptions;
import io.centralitystream.kafka.TopicReading;
import io.centralitystream.kafka.TopicReading.Start;
import io.centralitystream.records.TimeLimits;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that say how a topic is read. */
final class TopicFlags {
  @Option(
      names = "--start",
      paramLabel = "WHERE",
      converter = StartConverter.class,
      description =
          "Where to start in a topic: earliest, latest, committed, or a record time such as"
              + " 2024-01-31T12:00:00Z. Default: earliest.")
  private Position start = new Position(Start.EARLIEST, Instant.EPOCH);

  @Option(names = "--stop-at-end", description = "Stop at the end that the topic has now.")
  private boolean stopAtEnd;

  @Option(
      names = "--max-disorder",
      paramLabel = "D",
      description = "How far an event may lag within its partition and not be late. Default: 1s.")
  private Duration disorder = TimeLimits.DISORDER;

  @Option(
      names = "--idle-timeout",
      paramLabel = "D",
      description = "How long a partition without news holds windows open. Default: 5s.")
  private Duration idle = TimeLimits.IDLE;

  @Option(
      names = "--max-future",
      paramLabel = "D",
      description = "Reject a topic's events further than this ahead of the clock. Default: 1d.")
  private Duration future = TimeLimits.FUTURE;

  @Option(
      names = "--follow-clock",
      description =
          "While the topic is quiet, let the wall clock move time on, so that edges expire.")
  private boolean followClock;

  @Option(
      names = "--on-data-loss",
      paramLabel = "fail|skip",
      description =
          "Offsets that were deleted before they were read stop the run (default), or are listed as rejected.")
  private InputOptions.OnError onDataLoss = InputOptions.OnError.FAIL;

  TopicReading reading() {
    return new TopicReading(
        start.kind(),
        start.time(),
        stopAtEnd,
        disorder,
        idle,
        future,
        followClock,
        onDataLoss == InputOptions.OnError.SKIP);
  }

  record Position(Start kind, Instant time) {}

  static final class StartConverter implements ITypeConverter<Position> {
    @Override
    public Position convert(String text) {
      String word = text.strip().toUpperCase(Locale.ROOT);
      try {
        return switch (word) {
          case "EARLIEST", "LATEST", "COMMITTED" ->
              new Position(Start.valueOf(word), Instant.EPOCH);
          default -> new Position(Start.TIME, Instants.parse(text));
        };
      } catch (TypeConversionException e) {
        throw new TypeConversionException(e.getMessage() + ", or earliest, latest or committed");
      }
    }
  }
}
