package io.centralitystream.folder;

import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.api.common.functions.FilterFunction;

/**
 * How a stream's records become the rows of a table.
 *
 * @param takes whether a record belongs to the table
 */
record RowFormat<T>(Table table, String header, Rows<T> rows, FilterFunction<T> takes)
    implements Serializable {
  RowFormat(Table table, String header, Rows<T> rows) {
    this(table, header, rows, value -> true);
  }

  /** Writes the rows of one record. */
  interface Rows<T> extends Serializable {
    void write(T value, CsvRows csv) throws IOException;
  }
}
