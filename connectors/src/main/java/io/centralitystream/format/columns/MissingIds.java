package io.centralitystream.format.columns;

import io.centralitystream.format.options.Role;
import java.util.Set;
import org.apache.flink.annotation.Internal;

/** The words that R, pandas, spreadsheets and databases write where there is no value. */
@Internal
public final class MissingIds {
  private static final Set<String> WORDS =
      Set.of(
          "NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "#NULL!", "#DIV/0!",
          "#VALUE!", "#REF!", "#NAME?", "#NUM!");

  private MissingIds() {}

  public static boolean isPlaceholder(String id) {
    return WORDS.contains(id);
  }

  /** Whether all true ids are quoted or numbers. Among bare words, NA may be Namibia. */
  public static boolean standOut(SampleRows data, ColumnMap map) {
    return !data.anyRow(
            row -> isBareWord(row, map.at(Role.SOURCE)) || isBareWord(row, map.at(Role.TARGET)))
        && !data.isEmpty();
  }

  private static boolean isBareWord(SampleRows.Cells row, int column) {
    String id = row.at(column);
    return !id.isEmpty()
        && !row.quoted().get(column)
        && !isPlaceholder(id)
        && !ColumnProfile.isWholeNumber(id);
  }
}
