package io.centralitystream.format.text;

import io.centralitystream.format.options.Delimiter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;

/** The rows of delimited text, without blanks, comments, rules and repeats of the header. */
@Internal
public class DelimitedRows extends LineRecords {
  /** Each field with a line break splits the row anew, so their number is bounded. */
  private static final int MOST_MULTILINE_FIELDS = 64;

  private static final byte DOS_END_OF_FILE = 0x1a;

  /** What psql, sqlcmd and Markdown put around a table. */
  private static final Pattern DECORATION =
      Pattern.compile("[-+|:,;\\s]+|```\\w*\\s*|\\(\\d+ rows?( affected)?\\)\\s*");

  private final Delimiter delimiter;
  private Splitter splitter;
  private final boolean comments;
  private BooleanSupplier isComment = () -> true;
  private List<String> header = List.of();
  private int headerStart = -1;
  private int fewestFields;

  /**
   * A search for a closing quote passed the lines before this in vain. Repeating it is quadratic.
   */
  private long unclosedBefore;

  public DelimitedRows(Lines lines, Delimiter delimiter, Decoder decoder, boolean comments) {
    super(lines, decoder);
    this.delimiter = delimiter;
    this.splitter = new Splitter(delimiter);
    this.comments = comments;
  }

  /** Lifts the limit on the number of fields, for rows that list a node's neighbours. */
  public DelimitedRows ofAnyWidth() {
    splitter = new Splitter(delimiter, Integer.MAX_VALUE);
    return this;
  }

  /** Narrows which of the lines that start with a comment's mark are comments. */
  public final DelimitedRows withCommentsIf(BooleanSupplier isComment) {
    this.isComment = isComment;
    return this;
  }

  /** Files that were joined end to end repeat their header. */
  public DelimitedRows skipping(List<String> names) {
    header = names;
    if (names.size() > 1 && !names.get(1).isEmpty()) {
      headerStart = names.get(1).getBytes(StandardCharsets.UTF_8)[0] & 0xff;
    }
    return this;
  }

  /**
   * Two stray quotes can join lines into one row. Such a row is refused if it has fewer fields than
   * this.
   */
  public DelimitedRows needing(int fields) {
    fewestFields = fields;
    return this;
  }

  @Override
  public boolean next() throws BadRecord {
    while (lines.next()) {
      if ((comments && lines.isComment() && isComment.getAsBoolean()) || isDecoration()) {
        continue;
      }
      lines.requireWhole();
      split();
      if (row.width() > 0 && !repeatsHeader()) {
        return true;
      }
    }
    return false;
  }

  private void split() throws BadRecord {
    Splitter.Outcome outcome = splitter.split(lines.bytes(), lines.start(), lines.end(), row);
    if (outcome == Splitter.Outcome.TEXT_AFTER_QUOTE) {
      throw new BadRecord("text follows a closing quote; write a quote inside quotes as \"\"");
    }
    if (outcome == Splitter.Outcome.DONE) {
      return;
    }
    long nextQuote = unclosedBefore;
    boolean hopeful = lines.number() >= unclosedBefore;
    for (int i = 0;
        hopeful && i < MOST_MULTILINE_FIELDS && outcome == Splitter.Outcome.OPEN_QUOTE;
        i++) {
      hopeful = extendPastQuote();
      nextQuote = i == 0 ? lines.lastNumber() : nextQuote;
      outcome = hopeful ? splitter.split(lines.bytes(), lines.start(), lines.end(), row) : outcome;
    }
    if (outcome != Splitter.Outcome.DONE || row.size() < fewestFields) {
      unclosedBefore = nextQuote;
      lines.retract();
      throw new BadRecord("a quote is opened and not closed; close it or take it out");
    }
  }

  private boolean extendPastQuote() {
    boolean open = true;
    while (open) {
      int length = lines.end() - lines.start();
      if (!lines.extend()) {
        return false;
      }
      for (int i = lines.start() + length; i < lines.end(); i++) {
        open ^= lines.bytes()[i] == '"';
      }
    }
    return true;
  }

  private boolean repeatsHeader() {
    return !row.isEmpty(1)
        && (row.bytes()[row.start(1)] & 0xff) == headerStart
        && row.text(1).equals(header.get(1))
        && row.texts().equals(header);
  }

  private boolean isDecoration() {
    byte[] bytes = lines.bytes();
    int at = lines.start();
    int length = lines.end() - at;
    if (length == 1) {
      return bytes[at] == DOS_END_OF_FILE;
    }
    return length > 2
        && (bytes[at] == '(' || bytes[at] == '`' || (bytes[at + 1] == '-' && bytes[at + 2] == '-'))
        && DECORATION.matcher(new String(bytes, at, length, StandardCharsets.ISO_8859_1)).matches();
  }
}
