package io.centralitystream.cli.remote;

import io.centralitystream.kafka.TopicReading;
import io.centralitystream.kafka.TopicReading.Start;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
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
  private Duration disorder = Duration.ofSeconds(1);

  @Option(
      names = "--idle-timeout",
      paramLabel = "D",
      description = "How long a partition without news holds windows open. Default: 5s.")
  private Duration idle = Duration.ofSeconds(5);

  @Option(
      names = "--max-future",
      paramLabel = "D",
      description = "Reject a topic's events further than this ahead of the clock. Default: 1d.")
  private Duration future = Duration.ofDays(1);

  TopicReading reading() {
    return new TopicReading(start.kind(), start.time(), stopAtEnd, disorder, idle, future);
  }

  record Position(Start kind, Instant time) {}

  static final class StartConverter implements ITypeConverter<Position> {
    /** As in the input, a number from here on counts milliseconds. */
    private static final long FIRST_MILLIS = 100_000_000_000L;

    @Override
    public Position convert(String text) {
      String word = text.strip().toUpperCase(Locale.ROOT);
      try {
        return switch (word) {
          case "EARLIEST", "LATEST", "COMMITTED" ->
              new Position(Start.valueOf(word), Instant.EPOCH);
          default -> new Position(Start.TIME, time(word.replace(' ', 'T')));
        };
      } catch (DateTimeException e) {
        throw new TypeConversionException(
            "expected earliest, latest, committed, or a time such as 2024-01-31T12:00:00Z");
      }
    }

    private static Instant time(String text) {
      if (text.matches("\\d{1,15}")) {
        long number = Long.parseLong(text);
        return Instant.ofEpochMilli(number < FIRST_MILLIS ? number * 1000 : number);
      }
      if (!text.contains("T")) {
        return LocalDate.parse(text).atStartOfDay().toInstant(ZoneOffset.UTC);
      }
      return text.matches(".*T.*[Z+-].*")
          ? OffsetDateTime.parse(text).toInstant()
          : LocalDateTime.parse(text).toInstant(ZoneOffset.UTC);
    }
  }
}
