package io.centralitystream.format.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Decoder;
import io.centralitystream.format.text.DelimitedRows;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.Lines;
import io.centralitystream.format.text.Records;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** The logs of Zeek and in W3C's extended format, whose columns a {@code #fields} line names. */
@Internal
public final class LogFormat extends DelimitedRows {
  /** Zeek has its separator after the word, and W3C a colon. */
  private static final Pattern FIELDS = Pattern.compile("(?i)#fields(?::\\s*|([\\t,;|]))(.+)");

  private static final Pattern NO_VALUE = Pattern.compile("#(?:unset|empty)_field.(.+)");

  private record Header(String line, Delimiter delimiter, List<String> names) {}

  private final List<byte[]> unset;
  private boolean otherFields;

  private LogFormat(Lines lines, Header header, List<byte[]> unset, Decoder decoder) {
    super(lines, header.delimiter, decoder, true);
    this.unset = unset;
    withCommentsIf(
        () -> {
          String line = text().strip();
          otherFields |= FIELDS.matcher(line).matches() && !line.equals(header.line);
          return true;
        });
  }

  /** Null unless there is such a line, and the rows bear it out. */
  public static @Nullable Layout inspect(Head head, RequiredColumns needs) throws BadRecord {
    Header header =
        head.commentTexts()
            .map(line -> FIELDS.matcher(line.strip()))
            .filter(Matcher::matches)
            .findFirst()
            .map(fields -> header(fields, head))
            .orElse(null);
    Delimiter stated = head.input().delimiter();
    if (header == null
        || (stated != null && !stated.equals(header.delimiter))
        || !SampleRows.of(head, header.delimiter, 0)
            .anyRow(row -> row.width() == header.names.size())) {
      return null;
    }
    List<String> declared =
        head.commentTexts()
            .map(NO_VALUE::matcher)
            .filter(Matcher::matches)
            .map(mark -> mark.group(1))
            .toList();
    List<byte[]> unset =
        (declared.isEmpty() ? List.of("-") : declared)
            .stream().map(mark -> mark.getBytes(UTF_8)).toList();
    Decoder decoder = head.file().decoder();
    Records.Opener records =
        head.file().records(lines -> new LogFormat(lines, header, unset, decoder));
    SampleRows data = SampleRows.of(records.open());
    ColumnMap columns = ColumnMap.choose(header.names, data, head.input().columns(), needs, false);
    return new Layout("a log with #fields", records, header.names, data, columns)
        .found("--delimiter", header.delimiter)
        .found("--header", "yes");
  }

  private static Header header(Matcher fields, Head head) {
    String mark = fields.group(1);
    if (mark != null) {
      return new Header(
          fields.group(),
          Delimiter.parse(mark),
          List.of(fields.group(2).split(Pattern.quote(mark))));
    }
    boolean tabs = head.dataTexts().anyMatch(line -> line.contains("\t"));
    // Between blanks, a date and the time after it are one field.
    String names =
        tabs
            ? fields.group(2)
            : fields.group(2).replaceFirst("(?<!\\S)date time(?!\\S)", "date-time");
    return new Header(
        fields.group(), tabs ? Delimiter.TAB : Delimiter.BLANKS, List.of(names.split("\\s+")));
  }

  @Override
  public boolean next() throws BadRecord {
    if (!super.next()) {
      return false;
    }
    if (otherFields) {
      throw BadRecord.fatal(
          "the #fields have changed above this row; split the log into files there");
    }
    for (int field = 0; field < row.size(); field++) {
      for (byte[] mark : unset) {
        if (Arrays.equals(row.bytes(), row.start(field), row.end(field), mark, 0, mark.length)) {
          row.clear(field);
        }
      }
    }
    return true;
  }
}
