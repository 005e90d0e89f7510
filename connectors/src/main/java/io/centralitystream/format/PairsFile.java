package io.centralitystream.format;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.dialect.DelimitedFormat;
import io.centralitystream.format.dialect.JsonLinesFormat;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.text.Records;
import io.centralitystream.format.text.Row;
import io.centralitystream.format.text.TextFile;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.records.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.annotation.Internal;

/** The file of {@code --pairs}: a source and a target on each row, written as edges may be. */
@Internal
public final class PairsFile {
  private PairsFile() {}

  public static List<CentralityOptions.Pair> read(
      RawFile file, InputOptions input, Consumer<String> notes) {
    InputOptions plain = input.forPairs();
    Head head = new Head(new TextFile(file, plain), plain);
    Layout layout =
        JsonLinesFormat.recognises(head)
            ? JsonLinesFormat.inspect(head)
            : DelimitedFormat.inspect(head, RequiredColumns.NONE);
    ColumnMap columns = layout.columns;
    int third = columns.has(Role.WEIGHT) ? columns.at(Role.WEIGHT) : 2;
    if (third != columns.at(Role.SOURCE) && third != columns.at(Role.TARGET)) {
      noteWeights(file, layout.data.column(third), notes);
    }
    List<CentralityOptions.Pair> pairs = new ArrayList<>();
    try (Records rows = layout.records.open()) {
      rows.forEach(file.name(), row -> pairs.add(pair(row, columns)));
    }
    if (pairs.isEmpty()) {
      throw new BadInputException(
          file.name() + ": there are no pairs; write source,target on each line");
    }
    return pairs;
  }

  private static CentralityOptions.Pair pair(Row row, ColumnMap columns) throws BadRecord {
    if (row.width() > columns.width) {
      throw new BadRecord(
          "the row has too many fields; put an id that holds the delimiter in quotes");
    }
    return new CentralityOptions.Pair(
        row.id(columns.at(Role.SOURCE), Role.SOURCE), row.id(columns.at(Role.TARGET), Role.TARGET));
  }

  private static void noteWeights(RawFile file, List<String> cells, Consumer<String> notes) {
    if (!cells.isEmpty() && cells.stream().allMatch(Numbers::isNumber)) {
      notes.accept(
          "Hint: --pairs only reports routes, and leaves out the numbers in %s; to weigh betweenness by them, give the file as --demand"
              .formatted(file.name()));
    }
  }
}
