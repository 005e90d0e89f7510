package io.centralitystream.format.dialect;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions.DecimalMark;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.Records;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/**
 * How a file is to be read. It is filled in while the file is inspected, and then stays as it is.
 */
@Internal
public final class Layout {
  /** The format's name for the user. */
  public String format;

  public Records.Opener records;

  /** Empty where there is no header. */
  public List<String> names;

  public SampleRows data;
  public final ColumnMap columns;

  /** The directions of the file's edges; empty if the format does not say. */
  public final Set<Declared> directions = EnumSet.noneOf(Declared.class);

  /** Whether each row stands for both directions, so that a directed run needs both. */
  public boolean symmetric;

  /** The decimal mark where no number shows it. */
  public DecimalMark usualMark = DecimalMark.POINT;

  /** What only this format can tell the user. */
  public final List<String> hints = new ArrayList<>();

  /** What was detected, as the values of the flags that would state it. */
  public final Map<String, String> flags = new HashMap<>();

  /** The names of what the file holds beyond the columns, such as other sheets. */
  public final List<String> leftOut = new ArrayList<>();

  public Layout(
      String format,
      Records.Opener records,
      List<String> names,
      SampleRows data,
      ColumnMap columns) {
    this.format = format;
    this.records = records;
    this.names = names;
    this.data = data;
    this.columns = columns;
  }

  /** The first value for a flag stays. */
  public Layout found(String flag, Object value) {
    flags.putIfAbsent(flag, value.toString());
    return this;
  }

  public String nameOf(int column) {
    return column >= 0 && column < names.size() ? names.get(column) : "";
  }

  /** What messages call a column. */
  public String label(int column) {
    return nameOf(column).isEmpty() ? "column " + (column + 1) : Excerpt.quoted(nameOf(column));
  }

  /** The names of the columns, and of what is left out. */
  public Stream<String> allNames() {
    return Stream.concat(names.stream(), leftOut.stream());
  }

  /** The sample's values for a role that are not empty. */
  public List<String> values(Role role) {
    return data.column(columns.at(role));
  }
}
