package io.centralitystream.format.document;

import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Decoder;
import io.centralitystream.format.text.Lines;
import io.centralitystream.format.text.RecordLimits;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What GML and Pajek share: lines that are cut into words, brackets and quoted strings. */
abstract class LineGraphParser extends GraphParser {
  private static final Pattern TOKEN = Pattern.compile("\"[^\"]*\"?|[\\[\\]]|[^\\s\\[\\]]+");

  private final Lines lines;
  private final Decoder decoder;
  private final Matcher tokens = TOKEN.matcher("");

  LineGraphParser(Lines lines, Decoder decoder) {
    this.lines = lines;
    this.decoder = decoder;
  }

  /** Moves to the next line that is no comment. */
  boolean nextLine() throws BadRecord {
    while (lines.next()) {
      if (!lines.isComment()) {
        tokens.reset(lineText());
        return true;
      }
    }
    return false;
  }

  /** The next token of this line, with any quotes; null at the line's end. */
  @Nullable String nextOnLine() {
    return tokens.find() ? tokens.group() : null;
  }

  String nextOnLineOr(String fallback) {
    return tokens.find() ? tokens.group() : fallback;
  }

  void skipLine() {
    tokens.reset("");
  }

  /** Reads on to the end of a string that the last token has left open. */
  String closed(String start) throws BadRecord {
    StringBuilder string = new StringBuilder(start);
    while (string.length() < 2 || string.charAt(string.length() - 1) != '"') {
      if (!lines.next() || string.length() > RecordLimits.LINE_BYTES) {
        throw BadRecord.fatal("a quote is not closed; get the file whole, or close it");
      }
      String text = lineText();
      int end = text.contains("\"") ? text.indexOf('"') + 1 : text.length();
      string.append('\n').append(text, 0, end);
      tokens.reset(text.substring(end));
    }
    return string.toString();
  }

  static String unquoted(String token) {
    return token.startsWith("\"") ? token.replace("\"", "") : token;
  }

  private String lineText() throws BadRecord {
    try {
      lines.requireWhole();
      return decoder.strict(lines.bytes(), lines.start(), lines.end());
    } catch (BadRecord e) {
      throw BadRecord.fatal(e.reason());
    }
  }

  @Override
  long line() {
    return lines.number();
  }

  @Override
  public void close() {
    lines.close();
  }
}
