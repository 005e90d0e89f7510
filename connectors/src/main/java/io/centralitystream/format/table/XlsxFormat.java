package io.centralitystream.format.table;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.columns.HeaderSearch;
import io.centralitystream.format.columns.PairedNames;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.text.Records;
import io.centralitystream.records.BadInputException;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/**
 * Excel workbooks. The packed file and its strings are held in memory, and the rows are streamed.
 */
@Internal
public final class XlsxFormat {
  private static final Pattern OF_EDGES =
      Pattern.compile(".*(edge|link|relation|connection).*|ties|arcs|kanten|liens|aristas|arestas");

  private final RawFile file;
  private final InputOptions input;
  private final ReadableWorkbook book;
  private final boolean uncalculated;

  private XlsxFormat(RawFile file, InputOptions input) {
    this.file = file;
    this.input = input;
    WorkbookParts parts = LibraryCall.on(file, SheetRecords.KIND, () -> new WorkbookParts(file));
    this.book = LibraryCall.on(file, SheetRecords.KIND, parts::open);
    this.uncalculated = parts.isUncalculated();
  }

  private Records rows(Sheet sheet, HeaderSearch.Found header) {
    return new SheetRecords(file, book, sheet, header, uncalculated);
  }

  public static Layout inspect(RawFile stored, InputOptions input, RequiredColumns needs) {
    RawFile file = stored.seekable();
    XlsxFormat workbook = new XlsxFormat(file, input);
    List<Sheet> sheets = workbook.book.getSheets().toList();
    Sheet sheet = input.sheet() == null ? workbook.choose(sheets) : workbook.named(sheets);
    HeaderSearch.Found header = workbook.header(sheet);
    Records.Opener records =
        bytesRead -> {
          bytesRead.accept(file.bytes());
          return workbook.rows(sheet, header);
        };
    try {
      ColumnMap columns =
          ColumnMap.choose(header.names(), header.data(), input.columns(), needs, false);
      columns.bareWordsAreMissing = true;
      String format = "the sheet " + Excerpt.quoted(sheet.getName()) + " of a workbook";
      Layout layout = new Layout(format, records, header.names(), header.data(), columns);
      sheets.stream()
          .filter(other -> !other.equals(sheet))
          .forEach(other -> layout.leftOut.add("sheet " + other.getName()));
      return layout
          .found("--sheet", sheet.getName())
          .found("--header", header.names().isEmpty() ? "no" : "yes");
    } catch (BadRecord e) {
      throw e.at(file.name(), header.lastLine());
    }
  }

  private HeaderSearch.Found header(Sheet sheet) {
    var skipped = new HeaderSearch.Found(List.of(), input.skipLines(), new SampleRows(List.of()));
    HeaderSearch.Found found = HeaderSearch.find(SampleRows.of(rows(sheet, skipped)), input);
    return new HeaderSearch.Found(
        found.names(), Math.max(found.lastLine(), input.skipLines()), found.data());
  }

  private Sheet named(List<Sheet> sheets) {
    return sheets.stream()
        .filter(sheet -> sheet.getName().equalsIgnoreCase(input.sheet()))
        .findFirst()
        .orElseThrow(() -> refusal("--sheet names no sheet of this workbook", sheets));
  }

  /**
   * The only sheet with rows; of several, the only one that is visible, has a header of edges, or
   * has such a name.
   */
  private Sheet choose(List<Sheet> sheets) {
    List<Predicate<Sheet>> tests =
        List.of(
            sheet -> !header(sheet).data().isEmpty(),
            sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE,
            sheet -> namesEnds(header(sheet).names()),
            sheet -> OF_EDGES.matcher(Role.key(sheet.getName())).matches());
    List<Sheet> left = sheets;
    for (Predicate<Sheet> test : tests) {
      List<Sheet> passing = left.size() > 1 ? left.stream().filter(test).toList() : left;
      left = passing.isEmpty() ? left : passing;
    }
    if (left.size() != 1) {
      throw refusal("it is not clear which sheet holds the edges", left);
    }
    return left.get(0);
  }

  private boolean namesEnds(List<String> names) {
    return HeaderNames.namesBothEnds(names, input.columns())
        || !PairedNames.conclusiveAmong(names).isEmpty();
  }

  private BadInputException refusal(String cause, List<Sheet> sheets) {
    return new BadInputException(
        "%s: %s; give --sheet with one of %s"
            .formatted(
                file.name(),
                cause,
                HeaderNames.listed(sheets.stream().map(Sheet::getName).toList())));
  }
}
