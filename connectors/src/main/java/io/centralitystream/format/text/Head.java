package io.centralitystream.format.text;

import io.centralitystream.format.options.InputOptions;
import io.centralitystream.records.BadInputException;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/** The first lines of a file, held in memory so that several readings can be tried on them. */
@Internal
public final class Head {
  public static final int DATA_LINES = 200;
  private static final int ENOUGH_BYTES = 1 << 20;
  private static final int MOST_COMMENTS = 1000;

  /** A line that is not blank. */
  public record Line(long number, String text) {}

  private final TextFile file;
  private final InputOptions input;
  private final byte[] bytes;
  private final List<Line> comments = new ArrayList<>();
  private final List<Line> data = new ArrayList<>();

  public Head(TextFile file, InputOptions input) {
    this.file = file;
    this.input = input;
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    long keptLines = 0;
    long dataBytes = 0;
    try (Lines lines = file.lines()) {
      while (data.size() < DATA_LINES && dataBytes < ENOUGH_BYTES && lines.next()) {
        if (lines.tooLong()
            && input.onErrorOr(InputOptions.OnError.FAIL) == InputOptions.OnError.FAIL) {
          throw refusal(lines.number(), RecordLimits.lineTooLong().reason());
        }
        boolean comment = input.comments() && lines.isComment();
        if (lines.tooLong()
            || lines.firstMark() < 0
            || (comment && comments.size() == MOST_COMMENTS)) {
          continue;
        }
        if (lines.number() > RecordLimits.LINE_BYTES) {
          throw refusal(lines.number(), "millions of lines hold next to no data; take them out");
        }
        int length = lines.end() - lines.start();
        String text =
            file.decoder()
                .lenient(
                    lines.bytes(),
                    lines.start(),
                    lines.start() + Math.min(length, RecordLimits.ID_BYTES));
        (comment ? comments : data).add(new Line(lines.number(), text));
        // Pad with blank lines to keep the line numbers. Keep comments too: they may be part of a
        // quoted multi-line field.
        for (; keptLines < lines.number() - 1; keptLines++) {
          kept.write('\n');
        }
        kept.write(
            lines.bytes(),
            lines.start(),
            comment ? Math.min(length, RecordLimits.ID_BYTES) : length);
        dataBytes += comment ? 0 : length;
      }
    }
    this.bytes = kept.toByteArray();
  }

  public TextFile file() {
    return file;
  }

  public InputOptions input() {
    return input;
  }

  public Lines lines() {
    return new Lines(bytes);
  }

  public List<Line> comments() {
    return comments;
  }

  /** The lines that are not comments, each cut to a few thousand characters. */
  public List<Line> data() {
    return data;
  }

  public Stream<String> commentTexts() {
    return comments.stream().map(Line::text);
  }

  public Stream<String> dataTexts() {
    return data.stream().map(Line::text);
  }

  /** The first line that is not a comment, or an empty string. */
  public String firstText() {
    return data.isEmpty() ? "" : data.get(0).text;
  }

  /** The comment that opens the file, or an empty string. */
  public String banner() {
    boolean opens =
        !comments.isEmpty() && (data.isEmpty() || comments.get(0).number < data.get(0).number);
    return opens ? comments.get(0).text.strip() : "";
  }

  public BadInputException refusal(long line, String reason) {
    return new BadInputException(file.name() + ":" + line + ": " + reason);
  }

  /** An error at the first line that is not a comment. */
  public BadInputException refusal(String reason) {
    return refusal(data.isEmpty() ? 1 : data.get(0).number, reason);
  }
}
