package io.centralitystream.format.text;

import java.util.List;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** The records of a format whose parser gives strings, and not slices of a line. */
@Internal
public abstract class CellRecords extends Records {
  protected long line;
  private List<String> cells = List.of();

  protected CellRecords() {
    super(new Decoder(() -> false));
  }

  /** The next record, or null at the end. One without cells counts, but gives no event. */
  protected abstract @Nullable List<String> nextCells() throws BadRecord;

  /** Whether a cell counts as one without quotes. */
  protected boolean isBare(String cell) {
    return false;
  }

  /** Marks the cells of the current record whose type the format knows. */
  protected void markTypes() {}

  @Override
  public final boolean next() throws BadRecord {
    cells = List.of();
    List<String> next = nextCells();
    if (next != null) {
      cells = next;
      row.set(next, this::isBare);
      markTypes();
    }
    return next != null;
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public final String text() {
    return String.join(",", cells);
  }
}
