package io.centralitystream.format;

import io.centralitystream.records.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/** What separates fields. A space stands for any run of spaces and tabs. */
record Delimiter(char symbol) implements Serializable {
  static final Delimiter TAB = new Delimiter('\t');
  static final Delimiter SEMICOLON = new Delimiter(';');
  static final Delimiter BAR = new Delimiter('|');
  static final Delimiter COMMA = new Delimiter(',');
  static final Delimiter BLANKS = new Delimiter(' ');

  /** Those that are least likely to be part of a value come first. */
  static final List<Delimiter> MARKS = List.of(TAB, SEMICOLON, BAR, COMMA);

  static Delimiter parse(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "tab", "\\t" -> TAB;
      case "semicolon" -> SEMICOLON;
      case "bar", "pipe" -> BAR;
      case "comma" -> COMMA;
      case "space", "spaces", "whitespace" -> BLANKS;
      default -> {
        if (!text.matches("[\\x01-\\x7f&&[^\"\r\n]]")) {
          throw new BadInputException(
              "--delimiter %s is not one ASCII character, or comma, semicolon, tab, bar or space"
                  .formatted(Excerpt.quoted(text)));
        }
        yield new Delimiter(text.charAt(0));
      }
    };
  }

  boolean isBlanks() {
    return symbol == ' ';
  }

  @Override
  public String toString() {
    return switch (symbol) {
      case '\t' -> "tab";
      case ';' -> "semicolon";
      case '|' -> "bar";
      case ',' -> "comma";
      case ' ' -> "space";
      default -> Excerpt.quoted(String.valueOf(symbol));
    };
  }
}
