package io.centralitystream.format.columns;

import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.Head;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/**
 * Finds the delimiter. A mark (tab, semicolon, bar or comma) on at least half of the lines beats
 * blanks, which ids and dates may contain. Among marks, one that yields a header wins, then the one
 * that splits most rows and leaves no other mark in their ids.
 */
@Internal
public final class DelimiterChoice {
  private static final long HEADER_SCORE = 1_000_000;
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern NUMBERS_APART = Pattern.compile("\\d+ +\\d+");
  private static final Pattern DECIMAL_COMMAS =
      Pattern.compile("[^,]*|[+-]?[\\d.]+,\\d[\\d.,eE+-]*");

  private DelimiterChoice() {}

  /** The stated delimiter, or else the best. {@code splitter} parses the head with a given one. */
  public static Delimiter choose(Head head, Function<Delimiter, SampleRows> splitter) {
    Delimiter stated = head.input().delimiter();
    if (stated != null) {
      return stated;
    }
    List<String> unquoted =
        head.dataTexts()
            .map(line -> line.indexOf('"') < 0 ? line : QUOTED.matcher(line).replaceAll(""))
            .toList();
    Delimiter best = Delimiter.BLANKS;
    long bestScore = 0;
    for (Delimiter mark : Delimiter.MARKS) {
      long marked = unquoted.stream().filter(line -> line.indexOf(mark.symbol()) >= 0).count();
      if (marked == 0) {
        continue;
      }
      SampleRows sample = splitter.apply(mark);
      long split = sample.count(row -> row.width() > 1);
      boolean named = hasHeader(sample, head.input().columns());
      long score = (named ? HEADER_SCORE : 0) + 2 * split + sample.count(row -> isClean(row, mark));
      if ((named || (split > 0 && 2 * marked >= sample.size())) && score > bestScore) {
        best = blanksFitBetter(mark, sample, splitter) ? Delimiter.BLANKS : mark;
        bestScore = score;
      }
    }
    boolean unnamed = bestScore > 0 && bestScore < HEADER_SCORE;
    return unnamed && hasHeaderOfWords(head) ? Delimiter.BLANKS : best;
  }

  /** Whether a first line is nothing but the names of roles, with blanks between them. */
  private static boolean hasHeaderOfWords(Head head) {
    return head.dataTexts()
        .limit(HeaderSearch.MOST_TITLES)
        .filter(line -> line.indexOf(' ') > 0)
        .map(line -> List.of(line.strip().split("\\s+")))
        .anyMatch(
            words ->
                words.stream().allMatch(word -> Role.named(word) != null)
                    && HeaderNames.namesBothEnds(words, Columns.UNSTATED));
  }

  private static boolean hasHeader(SampleRows sample, Columns stated) {
    return sample.rows().stream()
        .limit(HeaderSearch.MOST_TITLES)
        .anyMatch(row -> HeaderNames.namesBothEnds(row.values(), stated));
  }

  private static boolean isClean(SampleRows.Cells row, Delimiter mark) {
    if (mark.symbol() == '\t') {
      return true;
    }
    String ends = row.at(0).concat(row.at(1));
    return Delimiter.MARKS.stream()
        .noneMatch(other -> other.symbol() != mark.symbol() && ends.indexOf(other.symbol()) >= 0);
  }

  private static boolean blanksFitBetter(
      Delimiter mark, SampleRows marked, Function<Delimiter, SampleRows> splitter) {
    if (mark.equals(Delimiter.TAB)) {
      // Tabs mixed with spaces, or runs of tabs that line the columns up.
      boolean mixed =
          marked.mostly(0, DelimiterChoice::isTwoNumbers)
              || marked.anyRow(row -> row.width() == 1 && row.at(0).contains(" "))
              || marked.anyRow(
                  row -> row.width() > 2 && !row.at(0).isEmpty() && row.at(1).isEmpty())
              || marked.mostly(1, DelimiterChoice::isTwoNumbers);
      if (!mixed) {
        return false;
      }
      SampleRows words = splitter.apply(Delimiter.BLANKS);
      int width = words.usualWidth();
      return words.count(row -> row.width() == width) >= marked.size();
    }
    if (!marked.anyRow(
        row -> row.at(0).contains(" ") || row.at(0).contains("\t") || row.at(0).startsWith("("))) {
      return false;
    }
    // Blanks win if commas occur only as decimal commas, or in NetworkX's tuples and attributes.
    SampleRows words = splitter.apply(Delimiter.BLANKS);
    return mark.equals(Delimiter.COMMA)
        && words.count(DelimiterChoice::hasCommasOnlyInValues) >= marked.size();
  }

  private static boolean isTuple(String value) {
    return value.startsWith("(") && value.endsWith(")");
  }

  private static boolean isTwoNumbers(String value) {
    return value.indexOf(' ') > 0 && NUMBERS_APART.matcher(value).matches();
  }

  private static boolean hasCommasOnlyInValues(SampleRows.Cells row) {
    return (row.width() > 1 || isTuple(row.at(0)))
        && Stream.of(row.at(0), row.at(1)).allMatch(id -> !id.contains(",") || isTuple(id))
        && row.values().stream()
            .skip(2)
            .allMatch(
                value ->
                    value.startsWith("{")
                        || isTuple(value)
                        || DECIMAL_COMMAS.matcher(value).matches());
  }
}
