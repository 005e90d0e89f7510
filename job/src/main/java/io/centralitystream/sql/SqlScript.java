package io.centralitystream.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.folder.Locations;
import io.centralitystream.records.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;

/**
 * The statements of a {@code --sql} file. Errors never quote it, since it may hold secrets.
 *
 * @param file as the user wrote it
 */
@Internal
public record SqlScript(String file, List<Statement> statements) {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([A-Z_][A-Z0-9_]*)}");

  /**
   * One statement, without comments.
   *
   * @param text starts with as many blanks as make its lines and columns those of the file
   */
  record Statement(int line, String text) {
    String firstWord() {
      return text.strip().split("[^A-Za-z]", 2)[0].toUpperCase(Locale.ROOT);
    }
  }

  /** Reads the file, and tells {@link Secrets} of those in it. */
  public static SqlScript read(String file, Map<String, String> environment) {
    try (InputStream in = Locations.open(file)) {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(in.readAllBytes())).toString();
      return parse(file, text.replaceFirst("^\uFEFF", ""), environment);
    } catch (IOException e) {
      throw new BadInputException("--sql " + file + " is missing, or is no readable UTF-8 text");
    }
  }

  static SqlScript parse(String file, String text, Map<String, String> environment) {
    return new SqlScript(file, new Lexer(file, text, environment).split());
  }

  /** Cuts at the semicolons outside quotes and comments. */
  private static final class Lexer {
    private final String file;
    private final String text;
    private final Map<String, String> environment;
    private final List<Statement> statements = new ArrayList<>();
    private final StringBuilder current = new StringBuilder();
    private String lastLiteral = "";
    private int at;

    Lexer(String file, String text, Map<String, String> environment) {
      this.file = file;
      this.text = text;
      this.environment = environment;
    }

    List<Statement> split() {
      while (at < text.length()) {
        int from = at;
        char c = text.charAt(at);
        if (c == '\'') {
          literal();
        } else if (c == '`' || c == '"') {
          current.append(text, from, skipThrough(String.valueOf(c), 1));
        } else if (text.startsWith("--", at)) {
          at = (text + "\n").indexOf('\n', at);
        } else if (text.startsWith("/*", at) && !text.startsWith("/*+", at)) {
          current.append(blanked(text.substring(from, skipThrough("*/", 2))));
        } else if (c == ';') {
          at++;
          endStatement();
        } else {
          current.append(text.charAt(at++));
        }
      }
      endStatement();
      return statements;
    }

    private void literal() {
      int from = at;
      do {
        skipThrough("'", 1);
      } while (text.startsWith("'", at));
      String value =
          VARIABLE
              .matcher(text.substring(from + 1, at - 1).replace("''", "'"))
              .replaceAll(name -> Matcher.quoteReplacement(variable(name.group(1), from)));
      Secrets.findIn(lastLiteral, value);
      lastLiteral = text.substring(at).stripLeading().startsWith("=") ? value : "";
      current.append('\'').append(value.replace("'", "''")).append('\'');
    }

    private String variable(String name, int place) {
      String value = environment.get(name);
      if (value == null) {
        throw error(place, "the environment variable " + name + " is not set");
      }
      return value;
    }

    private int skipThrough(String closing, int opening) {
      int end = text.indexOf(closing, at + opening);
      if (end < 0) {
        throw error(at, "no " + closing + " closes what opens here; check the lines above too");
      }
      at = end + closing.length();
      return at;
    }

    private void endStatement() {
      String statement = current.toString();
      if (!statement.isBlank()) {
        int start = statement.length() - statement.stripLeading().length();
        statements.add(new Statement(lineAt(statement, start), statement.stripTrailing()));
      }
      current.setLength(0);
      current.append("\n".repeat(lineAt(text, at) - 1));
      current.append(" ".repeat(at - 1 - text.lastIndexOf('\n', at - 1)));
    }

    private BadInputException error(int place, String cause) {
      return new BadInputException(file + ":" + lineAt(text, place) + ": " + cause);
    }

    private static String blanked(String comment) {
      return comment.replaceAll("[^\n]", " ");
    }

    private static int lineAt(String text, int place) {
      return 1 + (int) text.substring(0, place).chars().filter(c -> c == '\n').count();
    }
  }
}
