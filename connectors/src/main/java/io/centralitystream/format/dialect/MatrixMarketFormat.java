package io.centralitystream.format.dialect;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Decoder;
import io.centralitystream.format.text.DelimitedRows;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.Lines;
import io.centralitystream.format.text.Records;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/** Matrix Market: a banner, a line {@code rows columns entries}, then the entries from 1 on. */
@Internal
public final class MatrixMarketFormat extends DelimitedRows {
  private static final Pattern BANNER = Pattern.compile("(?i)%+\\s*MatrixMarket\\b.*");
  private static final Pattern NAME = Pattern.compile("(?i)\\.mtx(\\.\\w+)?$");
  private static final Pattern SIZES = Pattern.compile("\\s*\\d{1,18}(\\s+\\d{1,18}){2}\\s*");

  private record Sizes(long line, long rows, long columns, long entries) {}

  private final Sizes sizes;
  private long count;

  private MatrixMarketFormat(Lines lines, Sizes sizes, Decoder decoder) {
    super(lines.skipThrough(sizes.line), Delimiter.BLANKS, decoder, true);
    this.sizes = sizes;
  }

  public static boolean recognises(Head head) {
    return BANNER.matcher(head.banner()).matches()
        || (NAME.matcher(head.file().name()).find() && SIZES.matcher(head.firstText()).matches());
  }

  public static Layout inspect(Head head, RequiredColumns needs) {
    String banner = BANNER.matcher(head.banner()).matches() ? head.banner() : "";
    List<String> words = List.of(banner.toLowerCase(Locale.ROOT).split("\\s+"));
    if (words.contains("array")) {
      throw head.refusal("this Matrix Market file is a dense array; save it as a sparse matrix");
    }
    if (words.contains("complex") && needs.weight()) {
      throw head.refusal("complex numbers cannot be weights; give --weights none");
    }
    if (!SIZES.matcher(head.firstText()).matches()) {
      throw head.refusal("Matrix Market needs the numbers of rows, columns and entries here");
    }
    Head.Line line = head.data().get(0);
    long[] numbers =
        Stream.of(line.text().strip().split("\\s+")).mapToLong(Long::parseLong).toArray();
    Sizes sizes = new Sizes(line.number(), numbers[0], numbers[1], numbers[2]);
    ColumnMap columns = ColumnMap.of(Role.SOURCE, Role.TARGET, Role.WEIGHT);
    if (sizes.rows != sizes.columns) {
      columns.sourcePrefix = "row:";
      columns.targetPrefix = "column:";
    }
    Decoder decoder = head.file().decoder();
    Records.Opener records =
        head.file().records(lines -> new MatrixMarketFormat(lines, sizes, decoder));
    SampleRows data = SampleRows.of(new MatrixMarketFormat(head.lines(), sizes, decoder));
    Layout layout =
        new Layout("Matrix Market", records, List.of("row", "column", "value"), data, columns);
    layout.symmetric = words.stream().anyMatch(word -> word.matches(".*symmetric|hermitian"));
    if (words.contains("general")) {
      layout.directions.add(Declared.DIRECTED);
    } else if (layout.symmetric) {
      layout.directions.add(Declared.UNDIRECTED);
    }
    return layout;
  }

  @Override
  public boolean next() throws BadRecord {
    count++;
    if (!super.next()) {
      if (--count != sizes.entries) {
        throw BadRecord.fatal(
            "the file has %d entries but declares %d; get it whole, or mend line %d"
                .formatted(count, sizes.entries, sizes.line));
      }
      return false;
    }
    long source = row.digits(0);
    long target = row.digits(1);
    if (source < 1 || source > sizes.rows || target < 1 || target > sizes.columns) {
      throw new BadRecord(
          "this is no entry of a %d by %d matrix, numbered from 1"
              .formatted(sizes.rows, sizes.columns));
    }
    return true;
  }
}
