package io.centralitystream.sql;

import io.centralitystream.format.options.Excerpt;
import io.centralitystream.records.BadInputException;
import java.io.FileNotFoundException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.apache.flink.table.api.SqlParserException;

/** Says in one line, without secrets, what the planner or a table's connector refuses. */
@Internal
public final class SqlErrors {
  static final String WHOLE_OLD_ROW =
      "a delete or update must carry the whole old row, which PostgreSQL sends after ALTER TABLE"
          + " NAME REPLICA IDENTITY FULL";

  private static final Pattern KAFKA_PLACE =
      Pattern.compile("ConsumerRecord\\(topic = (.+?), partition = (\\d+),.*? offset = (\\d+)");
  private static final Pattern RECORD_TEXT =
      Pattern.compile("(?s)^(?:Failed to deserialize|Corrupt) [\\w ]+ '(.*)'\\.$");
  private static final Pattern FORMAT_CLASS =
      Pattern.compile(
          "org\\.apache\\.flink\\.formats\\.(json|csv)\\.(?:(debezium|canal|maxwell|ogg)\\.)?.*");

  private static final int LONGEST = 500;
  private static final Pattern POSITION =
      Pattern.compile("(?i)(?:at|from) line (\\d+), column (\\d+)");
  private static final Pattern UNEXPECTED =
      Pattern.compile("(?:Encountered|keyword) [\"']([^\"]*?)[\"']");

  /** Reserved words that are usual names of columns. Any other word might be part of a secret. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "value|from|to|time|timestamp|date|user|start|end|count|table|partition|offset|year|month"
              + "|day|method|group|order|left|right");

  /** The classes of SQLSTATE for bad data, a failed login, and a missing database or table. */
  private static final Pattern LASTING_SQL_STATE = Pattern.compile("(22|23|28|3D|3F|42).*");

  private SqlErrors() {}

  /**
   * Explains a running job's failure that no restart would get past.
   *
   * @param causes from the outside in
   */
  public static Optional<String> lasting(List<Throwable> causes) {
    Throwable root = causes.get(causes.size() - 1);
    String cause = firstLine(root);
    // A format may need a server, such as a schema registry, and that may come back.
    if (root instanceof SocketException
        || root instanceof SocketTimeoutException
        || root instanceof UnknownHostException
        || root.getClass().getSimpleName().equals("RestClientException")
        || root instanceof Error) {
      return Optional.empty();
    }
    if (cause.startsWith("RowTime field should not be null")) {
      return Optional.of(
          "a row's time attribute is NULL; give it a value with COALESCE in its table");
    }
    if (thrownIn(causes, "org.apache.flink.formats.", "(?i).*(deserial|read|next).*")) {
      return Optional.of(unreadable(causes, cause));
    }
    if (root instanceof FileNotFoundException
        && thrownIn(causes, "org.apache.flink.connector.file.src.enumerate.", ".*")) {
      return Optional.of("a table's path cannot be read: " + cause);
    }
    for (int i = causes.size() - 1; i >= 0; i--) {
      if (causes.get(i) instanceof SQLException refusal
          && LASTING_SQL_STATE.matcher(String.valueOf(refusal.getSQLState())).matches()
          && thrownIn(causes, "org.apache.flink.connector.jdbc.", ".*")) {
        return Optional.of("the database of a JDBC table refuses: " + firstLine(refusal));
      }
    }
    return Optional.empty();
  }

  /** Flink's connectors and formats give a record's place and text only in their messages. */
  private static String unreadable(List<Throwable> causes, String cause) {
    String record =
        inMessages(causes, KAFKA_PLACE)
                .map(at -> "the record %s/%s@%s".formatted(at.group(1), at.group(2), at.group(3)))
                .orElse("a record")
            + inMessages(causes, RECORD_TEXT)
                .map(text -> ", " + Excerpt.quoted(text.group(1)))
                .orElse("");
    String explanation =
        cause.contains("REPLICA IDENTITY")
            ? WHOLE_OLD_ROW
            : cause + "; mend the record or the columns" + skipping(causes);
    return "a table's format cannot read " + record + ": " + explanation;
  }

  /**
   * Avro has no such option. A format of changes is built on the one for JSON, so it comes first.
   */
  private static String skipping(List<Throwable> causes) {
    return frames(causes)
        .map(frame -> FORMAT_CLASS.matcher(frame.getClassName()))
        .filter(Matcher::matches)
        .map(name -> name.group(2) == null ? name.group(1) : name.group(2) + "-json")
        .max(Comparator.comparingInt(String::length))
        .map(
            ", or skip such records with '%s.ignore-parse-errors' = 'true' (after 'value.' if the table has 'value.format')"
                ::formatted)
        .orElse("");
  }

  private static Optional<Matcher> inMessages(List<Throwable> causes, Pattern pattern) {
    return causes.stream()
        .map(cause -> pattern.matcher(String.valueOf(cause.getMessage())))
        .filter(Matcher::find)
        .findFirst();
  }

  /** The failure of a statement that starts at this line. */
  static BadInputException ofStatement(String file, int line, RuntimeException failure) {
    String message = String.valueOf(failure.getMessage());
    Matcher position = POSITION.matcher(message);
    boolean placed = position.find();
    String place = file + ":" + (placed ? position.group(1) + ":" + position.group(2) : line);
    return failure instanceof SqlParserException
        ? new BadInputException(place + ": " + syntaxError(message))
        : of(place, failure);
  }

  /** The two innermost messages. The outer ones only list the table's options. */
  static BadInputException of(String place, RuntimeException failure) {
    String outer = "";
    String root = "";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = cause.getMessage();
      if (message != null) {
        outer =
            root.contains("Table options are:") || root.startsWith("Cannot discover") ? "" : root;
        root = message;
      }
    }
    String text = outer.contains(root) ? outer : outer + " " + root;
    text = Secrets.scrub(text).replaceAll("[\\w.]+Exception: |SQL validation failed\\. ", "");
    text =
        text.replaceAll("(?i)(at|from) line \\d+, column \\d+( to line \\d+, column \\d+)?: ", "");
    text = text.replaceAll("\\s+", " ").strip();
    String wayOut =
        text.startsWith("Could not find any") ? "; --jar adds a connector or a format" : "";
    String shown = text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text;
    return new BadInputException(place + ": " + shown + wayOut);
  }

  private static String syntaxError(String message) {
    Matcher unexpected = UNEXPECTED.matcher(message);
    String token = unexpected.find() ? unexpected.group(1) : "";
    if (RESERVED.matcher(token.toLowerCase(Locale.ROOT)).matches()) {
      return "this is not valid Flink SQL; as a name, the reserved word %s needs backticks: `%s`"
          .formatted(token, token);
    }
    return token.equals("<EOF>")
        ? "this is not valid Flink SQL: the statement ends too early"
        : "this is not valid Flink SQL; check the spelling, commas, quotes and semicolons up to here";
  }

  private static boolean thrownIn(List<Throwable> causes, String prefix, String methods) {
    return frames(causes)
        .filter(frame -> frame.getClassName().startsWith(prefix))
        .anyMatch(frame -> frame.getMethodName().matches(methods));
  }

  private static Stream<StackTraceElement> frames(List<Throwable> causes) {
    return causes.stream().flatMap(cause -> Stream.of(cause.getStackTrace()));
  }

  private static String firstLine(Throwable failure) {
    String line = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return line.replaceFirst("\\.$", "");
  }
}
