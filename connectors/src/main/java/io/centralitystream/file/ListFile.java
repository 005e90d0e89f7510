package io.centralitystream.file;

import io.centralitystream.folder.ResultFiles;
import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.text.DelimitedRows;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.TextFile;
import io.centralitystream.records.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;

/** Reads a short list that an option names: delimited text whose rows start with an id. */
@Internal
public final class ListFile {
  /**
   * @param origin the file and the line, for messages
   * @param whole the row as one text, in case its delimiters are part of an id
   */
  public record Entry(String origin, List<String> cells, String whole) {
    /** Whether it starts with a comment's mark, as a hashtag does too. */
    public boolean mayBeComment() {
      return whole.startsWith("#") || whole.startsWith("%");
    }
  }

  private static final Set<String> HEADERS = Set.of("node", "nodes", "id", "name", "label");

  /** A mark with a word right after it starts an id, such as a hashtag. */
  private static final Pattern COMMENT = Pattern.compile("\\s*[#%]+(\\s|$)");

  private ListFile() {}

  /** Whether a row could be a list's header. */
  public static boolean mayBeHeader(Entry entry) {
    return HEADERS.contains(entry.cells().get(0).toLowerCase(Locale.ROOT));
  }

  /**
   * The ids of a list that no graph is there to check: whole lines, or the first column of a table
   * such as {@code scores.csv}.
   */
  public static List<String> nodes(String option, String location, InputOptions input) {
    List<Entry> entries = read(option, location, input);
    if (entries.isEmpty()) {
      throw noNode(option, location);
    }
    Entry first = entries.get(0);
    if (entries.size() == 1 && (hasColumns(first) || first.cells().size() > 2)) {
      throw new BadInputException(
          first.origin()
              + ": this one line could be several nodes; write one on each line, in double quotes if it holds a delimiter");
    }
    boolean header = entries.size() > 1 && mayBeHeader(first);
    boolean table =
        header ? first.cells().size() > 1 : entries.stream().allMatch(ListFile::hasColumns);
    List<String> ids =
        entries.stream()
            .skip(header ? 1 : 0)
            .map(
                entry ->
                    table || entry.whole().startsWith("\"") ? entry.cells().get(0) : entry.whole())
            .map(ResultFiles::unguarded)
            .filter(id -> !id.isEmpty())
            .toList();
    if (ids.isEmpty()) {
      throw noNode(option, location);
    }
    return ids;
  }

  public static BadInputException noNode(String option, String location) {
    return new BadInputException(
        option + " " + location + " lists no node; write one on each line");
  }

  /** A comma with a space after it is taken for part of a name, as in {@code Smith, John}. */
  private static boolean hasColumns(Entry entry) {
    return entry.cells().size() > 1 && !entry.whole().startsWith(entry.cells().get(0) + ", ");
  }

  public static List<Entry> read(String option, String location, InputOptions input) {
    InputOptions plain = input.forPairs();
    TextFile text = new TextFile(Listing.singleFile(option, location), plain);
    Head head = new Head(text, plain.withComments(false));
    Predicate<String> isComment = line -> plain.comments() && COMMENT.matcher(line).lookingAt();
    String first =
        head.dataTexts()
            .filter(isComment.negate())
            .findFirst()
            .orElse("")
            .replaceAll("\"[^\"]*\"", "");
    Delimiter delimiter =
        Delimiter.MARKS.stream()
            .filter(mark -> first.indexOf(mark.symbol()) >= 0)
            .findFirst()
            .orElse(Delimiter.COMMA);
    List<Entry> entries = new ArrayList<>();
    try (DelimitedRows rows = text.rows(text.lines(), delimiter)) {
      rows.withCommentsIf(() -> isComment.test(rows.text()));
      rows.forEach(
          text.name(),
          row ->
              entries.add(
                  new Entry(text.name() + ":" + rows.line(), row.texts(), rows.text().strip())));
    }
    return entries;
  }
}
