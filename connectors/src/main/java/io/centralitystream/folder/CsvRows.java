package io.centralitystream.folder;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads back what {@link CsvBuffer} wrote: nothing is trimmed, skipped or guessed. */
final class CsvRows {
  private final Reader text;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder cell = new StringBuilder();
  private int position;
  private int limit;

  CsvRows(Reader text) {
    this.text = text;
  }

  /** Null at the end. */
  String @Nullable [] next() throws IOException {
    int c = read();
    if (c < 0) {
      return null;
    }
    List<String> cells = new ArrayList<>();
    boolean inQuotes = false;
    for (int previous = -1; c >= 0 && (inQuotes || c != '\n'); previous = c, c = read()) {
      if (c == '"') {
        // A doubled quote closes the quotes and opens them again.
        if (!inQuotes && previous == '"') {
          cell.append('"');
        }
        inQuotes = !inQuotes;
      } else if (c == ',' && !inQuotes) {
        cells.add(takeCell());
      } else if (c != '\r' || inQuotes) {
        cell.append((char) c);
      }
    }
    cells.add(takeCell());
    return cells.toArray(String[]::new);
  }

  private String takeCell() {
    String taken = cell.toString();
    cell.setLength(0);
    return taken;
  }

  private int read() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, text.read(buffer));
    }
    return position < limit ? buffer[position++] : -1;
  }
}
