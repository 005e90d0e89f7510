package io.centralitystream.format.table;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.columns.PairedNames;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.CellRecords;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.text.RecordLimits;
import io.centralitystream.format.text.Records;
import io.centralitystream.format.text.SeekableFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Parquet. Only the columns that have a role are read, a page of each at a time. */
@Internal
public final class ParquetFormat {
  private static final String MAGIC = "PAR1";
  private static final String KIND = "Parquet file";
  private static final int SAMPLED_AT_ONCE = 8;

  private final RawFile file;
  private final FileMetaData footer;
  private final List<ParquetColumn> schema;

  private ParquetFormat(RawFile file) {
    this.file = file;
    this.footer = LibraryCall.on(file, KIND, () -> footer(file));
    this.schema = LibraryCall.on(file, KIND, () -> ParquetColumn.allOf(footer.getSchema()));
  }

  public static Layout inspect(RawFile stored, InputOptions input, RequiredColumns needs) {
    RawFile file = stored.seekable();
    try {
      return new ParquetFormat(file).layout(input, needs);
    } catch (BadRecord e) {
      throw e.in(file.name());
    }
  }

  private Layout layout(InputOptions input, RequiredColumns needs) throws BadRecord {
    List<ParquetColumn> columns =
        schema.stream().filter(column -> !column.repeated()).limit(RecordLimits.COLUMNS).toList();
    List<String> names = columns.stream().map(ParquetColumn::name).toList();
    List<String> lists =
        schema.stream()
            .filter(ParquetColumn::repeated)
            .map(ParquetColumn::name)
            .distinct()
            .toList();
    refuseLists(names, lists, input, needs);
    SampleRows data = sample(columns);
    ColumnMap roles = ColumnMap.choose(names, data, input.columns(), needs, false);
    refuseForeignTypes(columns, roles, needs);
    // A guess at the ends is checked against the column after them.
    int next = roles.lastEnd() + 1;
    List<Integer> tested = input.where().stream().map(test -> roles.placeOf(test, names)).toList();
    IntPredicate wanted = c -> roles.uses(c) || (roles.guessed && c == next) || tested.contains(c);
    Layout layout =
        new Layout("Parquet", bytes -> new Cursor(columns, wanted, bytes), names, data, roles);
    layout.leftOut.addAll(lists);
    return layout;
  }

  /** Shows the visitor these columns of each row. One that the file lacks is empty. */
  public static void forEach(RawFile file, List<String> names, Consumer<List<String>> visitor) {
    ParquetFormat parquet = new ParquetFormat(file);
    List<ParquetColumn> columns =
        parquet.schema.stream()
            .filter(column -> !column.repeated() && names.contains(column.name()))
            .toList();
    List<String> found = columns.stream().map(ParquetColumn::name).toList();
    try (Records rows = parquet.new Cursor(columns, c -> true, bytes -> {})) {
      rows.visit(
          row -> {
            visitor.accept(names.stream().map(name -> row.text(found.indexOf(name))).toList());
            return true;
          });
    }
  }

  /** A few columns at a time, since each holds a page in memory. */
  private SampleRows sample(List<ParquetColumn> columns) {
    List<SampleRows.Cells> rows = new ArrayList<>();
    for (int from = 0; from < columns.size(); from += SAMPLED_AT_ONCE) {
      List<ParquetColumn> some =
          columns.subList(from, Math.min(from + SAMPLED_AT_ONCE, columns.size()));
      for (SampleRows.Cells part : SampleRows.of(new Cursor(some, c -> true, bytes -> {})).rows()) {
        if (from == 0) {
          rows.add(
              new SampleRows.Cells(part.line(), part.line(), new ArrayList<>(), part.quoted()));
        }
        List<String> values = rows.get((int) part.line() - 1).values();
        if (part.width() > 0) {
          values.addAll(Collections.nCopies(from - values.size(), ""));
          values.addAll(part.values());
        }
      }
    }
    return new SampleRows(rows);
  }

  /** A role whose column is a list must not pass to another column. */
  private static void refuseLists(
      List<String> names, List<String> lists, InputOptions input, RequiredColumns needs)
      throws BadRecord {
    Columns stated = input.columns();
    if (lists.isEmpty() || stated.byPlace()) {
      return;
    }
    List<String> all = Stream.concat(names.stream(), lists.stream()).toList();
    ColumnMap roles = HeaderNames.match(all, stated);
    if (!stated.namesAnEnd() && !HeaderNames.namesBothEnds(all, stated)) {
      PairedNames.conclusiveAmong(all).stream()
          .limit(PairedNames.conclusiveAmong(names).isEmpty() ? 1 : 0)
          .forEach(roles::putEnds);
    }
    for (Role role : Role.values()) {
      boolean needed = role == Role.WEIGHT ? needs.weight() : role != Role.TIME || needs.time();
      if (needed && roles.at(role) >= names.size()) {
        throw new BadRecord(
            "the %s, %s, is a list or a map; write a row for each of its values, as unnest or explode does, or name another with --columns %s=NAME"
                .formatted(role, Excerpt.quoted(all.get(roles.at(role))), role));
      }
    }
  }

  private static void refuseForeignTypes(
      List<ParquetColumn> columns, ColumnMap roles, RequiredColumns needs) throws BadRecord {
    for (Role role : needs.weight() ? List.of(Role.WEIGHT, Role.TIME) : List.of(Role.TIME)) {
      int place = roles.at(role);
      ParquetColumn column = place >= 0 && place < columns.size() ? columns.get(place) : null;
      if (column != null && column.foreignType() != null) {
        throw new BadRecord(
            "the %s, %s, has %s, which is not read; cast it, or name another with --columns %s=NAME"
                .formatted(role, Excerpt.quoted(column.name()), column.foreignType(), role));
      }
    }
  }

  /** The file ends with the footer, the footer's length, and the magic word. */
  private static FileMetaData footer(RawFile file) throws IOException {
    try (SeekableFile in = new SeekableFile(file)) {
      long end = in.size() - Integer.BYTES - MAGIC.length();
      int length = BytesUtils.readIntLittleEndian(in.position(end));
      String magic = new String(in.readNBytes(MAGIC.length()), StandardCharsets.ISO_8859_1);
      if (!magic.equals(MAGIC) || length < 0 || length > end) {
        throw new EOFException("the footer is missing");
      }
      // As objects, a footer takes several times its bytes.
      RecordLimits.checkBlock(
          file,
          "the Parquet footer",
          4L * length,
          "save the file with fewer row groups or columns");
      return Util.readFileMetaData(in.position(end - length), length + MAGIC.length());
    }
  }

  private final class Cursor extends CellRecords {
    private final SeekableFile in = new SeekableFile(file);
    private final Iterator<RowGroup> groups = footer.getRow_groups().iterator();
    private final List<ParquetColumn> columns;
    private final IntPredicate wanted;
    private final LongConsumer bytesRead;
    private final List<@Nullable ColumnReader> readers = new ArrayList<>();
    private final BitSet numeric = new BitSet();
    private long rowsLeftInGroup;

    Cursor(List<ParquetColumn> columns, IntPredicate wanted, LongConsumer bytesRead) {
      this.columns = columns;
      this.wanted = wanted;
      this.bytesRead = bytesRead;
      IntStream.range(0, columns.size())
          .filter(c -> columns.get(c).isNumeric())
          .forEach(numeric::set);
    }

    @Override
    protected @Nullable List<String> nextCells() {
      return LibraryCall.on(file, KIND, this::hasRow)
          ? LibraryCall.on(file, KIND, this::cells)
          : null;
    }

    private boolean hasRow() {
      while (rowsLeftInGroup <= 0 && groups.hasNext()) {
        RowGroup group = groups.next();
        rowsLeftInGroup = group.getNum_rows();
        readers.clear();
        for (int c = 0; c < columns.size() && rowsLeftInGroup > 0; c++) {
          ParquetColumn column = columns.get(c);
          ColumnMetaData chunk = group.getColumns().get(column.leaf()).getMeta_data();
          readers.add(
              wanted.test(c)
                  ? column.reader(
                      new ParquetPages(file, in, chunk, bytesRead), footer.getCreated_by())
                  : null);
        }
      }
      return rowsLeftInGroup > 0;
    }

    private List<String> cells() {
      rowsLeftInGroup--;
      line++;
      List<String> cells = new ArrayList<>(readers.size());
      for (int c = 0; c < readers.size(); c++) {
        ColumnReader reader = readers.get(c);
        cells.add(reader == null ? "" : columns.get(c).next(reader));
      }
      return cells;
    }

    @Override
    protected void markTypes() {
      for (int c = 0; c < readers.size(); c++) {
        // An infinity is the one value that ends in a letter.
        if (numeric.get(c) && !row.isEmpty(c) && row.bytes()[row.end(c) - 1] <= '9') {
          row.markNumber(c);
        }
      }
    }

    @Override
    public void close() {
      in.close();
    }
  }
}
