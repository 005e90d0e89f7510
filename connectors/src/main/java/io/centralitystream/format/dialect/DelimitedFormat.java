package io.centralitystream.format.dialect;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.DelimiterChoice;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.columns.HeaderSearch;
import io.centralitystream.format.columns.Matrices;
import io.centralitystream.format.columns.MissingIds;
import io.centralitystream.format.columns.PairedNames;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.DecimalMark;
import io.centralitystream.format.options.InputOptions.Format;
import io.centralitystream.format.options.InputOptions.Header;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.Records;
import io.centralitystream.format.text.Row;
import io.centralitystream.format.text.Splitter;
import io.centralitystream.format.text.TextFile;
import io.centralitystream.format.value.Numbers;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/** CSV and other delimited text: finds the delimiter, then the header, then the columns' roles. */
@Internal
public final class DelimitedFormat {
  private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([\\t!#-~])\"?[,;\\s]*");

  private static final String END_OF_METADATA = "<END OF METADATA>";

  private DelimitedFormat() {}

  public static Layout inspect(Head head, RequiredColumns needs) {
    Matcher hint = EXCEL_HINT.matcher(head.firstText());
    long lead = hint.matches() ? head.data().get(0).number() : metadataEnd(head);
    Map<Delimiter, SampleRows> samples = new HashMap<>();
    Function<Delimiter, SampleRows> splitter =
        mark -> samples.computeIfAbsent(mark, key -> SampleRows.of(head, key, lead));
    Delimiter delimiter =
        head.input().delimiter() == null && hint.matches()
            ? Delimiter.parse(hint.group(1))
            : DelimiterChoice.choose(head, splitter);
    HeaderSearch.Found header = header(head, splitter.apply(delimiter), delimiter);
    if (lead == 0 && NeighbourLists.recognises(head, header, delimiter)) {
      return NeighbourLists.inspect(head, Format.ADJLIST);
    }
    Columns stated = head.input().columns();
    SampleRows data = header.data();
    if (!stated.skipsAnEnd() && header.names().size() < 2 && data.size() > 1 && data.widest() < 2) {
      throw head.refusal("the rows have one field, but an edge has two ends; give --delimiter");
    }
    try {
      List<String> names = withRowNames(header.names(), data, stated);
      ColumnMap columns = ColumnMap.choose(names, data, stated, needs, delimiter.isBlanks());
      columns.bareWordsAreMissing = MissingIds.standOut(data, columns);
      int fewestFields = 1 + columns.lastEnd();
      long preamble = Math.max(lead, header.lastLine());
      TextFile file = head.file();
      Records.Opener records =
          file.records(
              lines ->
                  file.rows(lines.skipThrough(preamble), delimiter)
                      .skipping(header.names())
                      .needing(fewestFields));
      String format = delimiter + "-separated text with " + inWords(header);
      Layout layout = new Layout(format, records, names, data, columns);
      layout.usualMark =
          delimiter.equals(Delimiter.SEMICOLON) ? DecimalMark.COMMA : DecimalMark.POINT;
      Tntp.withZones(head).map(Tntp::hint).ifPresent(layout.hints::add);
      return layout
          .found("--delimiter", delimiter)
          .found("--header", header.names().isEmpty() ? "no" : "yes");
    } catch (BadRecord e) {
      throw header.lastLine() > 0
          ? head.refusal(header.lastLine(), e.reason())
          : head.refusal(e.reason());
    }
  }

  /** The last line of the block that opens a road network in TNTP's format, or 0. */
  private static long metadataEnd(Head head) {
    return head.data().stream()
        .filter(line -> line.text().startsWith(END_OF_METADATA))
        .mapToLong(Head.Line::number)
        .findFirst()
        .orElse(0);
  }

  private static String inWords(HeaderSearch.Found header) {
    long line = header.lastLine();
    if (header.names().isEmpty()) {
      return line == 0 ? "no header" : "a title on line " + line;
    }
    return line > 1 ? "a header on line " + line : "a header";
  }

  private static HeaderSearch.Found header(Head head, SampleRows sample, Delimiter delimiter) {
    InputOptions input = head.input();
    HeaderSearch.Found found = HeaderSearch.find(sample, input);
    if (delimiter.isBlanks() && isSentence(found)) {
      return new HeaderSearch.Found(List.of(), found.lastLine(), found.data());
    }
    boolean named = HeaderNames.namesBothEnds(found.names(), input.columns());
    if (named || sample.isEmpty() || input.header() == Header.NO) {
      return found;
    }
    // SNAP and numpy put the header in the last comment above the data.
    long firstRow = sample.rows().get(0).line();
    List<Head.Line> above = head.comments().stream().filter(c -> c.number() < firstRow).toList();
    for (int i = above.size() - 1; i >= 0 && i >= above.size() - 2; i--) {
      byte[] text =
          above.get(i).text().replaceFirst("^\\s*[#%]+ *", "").getBytes(StandardCharsets.UTF_8);
      for (Delimiter mark : List.of(delimiter, Delimiter.COMMA, Delimiter.BLANKS)) {
        Row row = new Row(head.file().decoder());
        new Splitter(mark).split(text, 0, text.length, row);
        List<String> names = row.texts();
        if (isCommentedHeader(names, sample, input.columns())) {
          return new HeaderSearch.Found(names, 0, sample);
        }
      }
    }
    return found;
  }

  /** A row with more words than the data has columns is a title, or has names with spaces. */
  private static boolean isSentence(HeaderSearch.Found header) {
    return !header.data().isEmpty()
        && header.names().size() > header.data().widest()
        && header.names().stream().anyMatch(name -> Role.named(name) == null);
  }

  /**
   * Whether a comment is a header. Its names for the two ends must be adjacent, which rules out
   * prose such as "mail from a to b".
   */
  private static boolean isCommentedHeader(List<String> names, SampleRows sample, Columns stated) {
    if (names.size() != sample.widest() && names.size() != sample.usualWidth()) {
      return false;
    }
    boolean adjacent =
        IntStream.range(1, names.size())
            .anyMatch(
                i ->
                    HeaderNames.namesBothEnds(
                        stated.names().isEmpty() ? names.subList(i - 1, i + 1) : names, stated));
    // A comment like "# u v x y" names no role, so it is ignored and the roles go by position.
    boolean informative =
        names.size() > 4
            || !stated.names().isEmpty()
            || names.stream().anyMatch(name -> Role.named(name) != null);
    return adjacent
        || PairedNames.conclusiveAmong(names).stream()
            .anyMatch(
                pair ->
                    pair.source() == 0 && pair.target() == 1
                        ? informative
                        : pair.target() == pair.source() + 1);
  }

  /** R's write.table starts each row with its number, and has no name for that column. */
  private static List<String> withRowNames(List<String> names, SampleRows data, Columns stated)
      throws BadRecord {
    if (names.isEmpty() || data.size() < 2 || data.anyRow(row -> row.width() != names.size() + 1)) {
      return names;
    }
    boolean numbered = data.always(0, Numbers::isNumber);
    boolean quoted = data.rows().stream().allMatch(row -> row.quoted().get(0));
    boolean rowNames =
        stated.byPlace()
            ? !stated.places().containsValue(0)
            : numbered
                && (quoted || !data.mostly(1, Numbers::isNumber))
                && Set.copyOf(data.column(0)).size() == data.size();
    List<String> shifted = Stream.concat(Stream.of(""), names.stream()).toList();
    if (rowNames) {
      return shifted;
    }
    if (!stated.byPlace()) {
      Matrices.refuse(shifted, data);
      throw new BadRecord(
          "every row has one field more than the header; give --columns _,source,target if the first"
              + " field numbers the rows, or else --columns source,target, with any further roles");
    }
    return names;
  }
}
