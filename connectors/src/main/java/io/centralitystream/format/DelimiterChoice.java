package io.centralitystream.format;

import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Finds the delimiter. A mark that splits at least half of the lines beats blanks, which ids and
 * dates may hold. Among marks, the one that finds a header wins, then the one that cuts cleanest.
 */
final class DelimiterChoice {
  private static final Pattern NUMBERS_APART = Pattern.compile("\\d+ +\\d+");
  private static final Pattern DECIMAL_COMMAS =
      Pattern.compile("[^,]*|[+-]?[\\d.]+,\\d[\\d.,eE+-]*");

  private DelimiterChoice() {}

  /** The splitter gives the lines as rows under a delimiter. */
  static Delimiter choose(
      List<String> lines, Function<Delimiter, Sample> splitter, Columns stated) {
    Delimiter best = Delimiter.BLANKS;
    long bestScore = 0;
    for (Delimiter mark : Delimiter.MARKS) {
      if (lines.stream().noneMatch(line -> line.indexOf(mark.symbol()) >= 0)) {
        continue;
      }
      Sample sample = splitter.apply(mark);
      long split = sample.count(row -> row.width() > 1);
      boolean named =
          sample.rows().stream()
              .limit(HeaderSearch.MOST_TITLES)
              .anyMatch(row -> HeaderNames.namesBothEnds(row.values(), stated));
      // A line whose last field is empty is still cut by the mark.
      long marked =
          split > 0 ? lines.stream().filter(l -> l.indexOf(mark.symbol()) >= 0).count() : 0;
      if (!named && 2 * Math.min(marked, sample.rows().size()) < sample.rows().size()) {
        continue;
      }
      long score = (named ? 1_000_000 : 0) + 2 * split + sample.count(row -> isClean(row, mark));
      if (score > bestScore && (split > 0 || named) && !blanksFitBetter(mark, sample, splitter)) {
        best = mark;
        bestScore = score;
      }
    }
    return best;
  }

  private static boolean isClean(Sample.Cells row, Delimiter mark) {
    String ends = row.at(0) + row.at(1);
    return mark.equals(Delimiter.TAB)
        || Delimiter.MARKS.stream()
            .noneMatch(other -> !other.equals(mark) && ends.indexOf(other.symbol()) >= 0);
  }

  private static boolean blanksFitBetter(
      Delimiter mark, Sample marked, Function<Delimiter, Sample> splitter) {
    if (mark.equals(Delimiter.TAB)) {
      // Tabs mixed with spaces, or runs of tabs that line the columns up.
      boolean mixed =
          marked.count(row -> NUMBERS_APART.matcher(row.at(0)).matches()) * 2 > marked.rows().size()
              || marked.count(row -> row.width() == 1 && row.at(0).contains(" ")) > 0
              || marked.count(row -> row.width() > 2 && !row.at(0).isEmpty() && row.at(1).isEmpty())
                  > 0
              || marked.mostly(1, value -> NUMBERS_APART.matcher(value).matches());
      Sample words = mixed ? splitter.apply(Delimiter.BLANKS) : marked;
      int width = words.usualWidth();
      return mixed && words.count(row -> row.width() != width) == 0;
    }
    if (marked.count(row -> row.at(0).contains(" ") || row.at(0).contains("\t")) == 0) {
      return false;
    }
    // The mark is only in later words: a decimal comma, or the attributes that NetworkX writes.
    Sample words = splitter.apply(Delimiter.BLANKS);
    return mark.equals(Delimiter.COMMA)
        && marked.count(row -> row.values().stream().anyMatch(value -> value.contains(";"))) == 0
        && words.count(row -> !hasCommasOnlyInValues(row)) == 0;
  }

  private static boolean hasCommasOnlyInValues(Sample.Cells row) {
    return row.width() > 1
        && !(row.at(0) + row.at(1)).contains(",")
        && row.values().stream()
            .skip(2)
            .allMatch(value -> value.startsWith("{") || DECIMAL_COMMAS.matcher(value).matches());
  }
}
