package io.centralitystream.format.text;

import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.apache.flink.annotation.Internal;

/** An open file's records, one at a time, each as the fields of one edge event. */
@Internal
public abstract class Records implements AutoCloseable {

  /** Opens the file anew at its first row. */
  public interface Opener {
    Records open(LongConsumer bytesRead);

    default Records open() {
      return open(count -> {});
    }
  }

  /** What is done with a row. */
  public interface Action {
    void accept(Row row) throws BadRecord;
  }

  protected final Row row;

  protected Records(Decoder decoder) {
    this.row = new Row(decoder);
  }

  /** Moves to the next record. After a skippable fault, the next call goes on behind it. */
  public abstract boolean next() throws BadRecord;

  public final Row row() {
    return row;
  }

  /** The line or row, from 1, on which the current record or the last fault starts. */
  public abstract long line();

  public long lastLine() {
    return line();
  }

  /** The current record as the rejected output shows it. */
  public abstract String text();

  /** Shows the visitor each row that can be read, for as long as it returns true. */
  public final void visit(Predicate<Row> visitor) {
    boolean more = true;
    while (more) {
      try {
        more = next() && visitor.test(row);
      } catch (BadRecord e) {
        more = e.skippable();
      }
    }
  }

  /** Reads to the end, and refuses the file at its first bad record. */
  public final void forEach(String file, Action action) {
    try {
      while (next()) {
        action.accept(row);
      }
    } catch (BadRecord e) {
      throw e.at(file, line());
    }
  }

  @Override
  public abstract void close();
}
