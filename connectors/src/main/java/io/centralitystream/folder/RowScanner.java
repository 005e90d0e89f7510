package io.centralitystream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.format.value.IsoTime;
import io.centralitystream.records.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.Path;

/**
 * A cursor over the rows of a table's parts, which allocates nothing for a row: a short run can
 * write ten million of them. Cells are ranges of {@link #bytes}, with their CSV quotes still on.
 */
@Internal
public final class RowScanner implements Closeable {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;
  private static final int LONGEST_ROW = 1 << 26;
  private static final int DATE_LENGTH = 10;
  private static final int MOST_DIGITS = 18;
  private static final long[] POWERS_OF_TEN =
      LongStream.iterate(1, power -> 10 * power).limit(MOST_DIGITS + 1).toArray();

  private final Iterator<Path> parts;
  private final int columns;

  /** Cell i lies between bounds i and i + 1, which are the places of separators. */
  private int[] bounds = new int[16];

  private int cells;

  private String part = "";
  private InputStream in = InputStream.nullInputStream();
  private long rowInPart;

  /** A word of zeros follows the filled bytes, so that whole words can be read up to the end. */
  private byte[] bytes = new byte[1 << 17];

  private int filled;
  private int position;
  private byte[] timeText = {0};
  private long time;

  /**
   * @param columns the fewest cells that a row may have
   */
  public RowScanner(List<Path> parts, int columns) {
    this.parts = parts.iterator();
    this.columns = columns;
  }

  /** Moves to the next row that is no header. */
  public boolean next() throws IOException {
    while (true) {
      if (splitRow()) {
        if (++rowInPart > 1) {
          return true;
        }
      } else if (!readMore() && !openNextPart()) {
        return false;
      }
    }
  }

  public byte[] bytes() {
    return bytes;
  }

  /** The eight bytes from a place in the row on, the first of them lowest. */
  public long wordAt(int place) {
    return (long) WORDS.get(bytes, place);
  }

  int cells() {
    return cells;
  }

  public boolean holds(int column, byte[] cell) {
    int start = start(column);
    int last = cell.length - Long.BYTES;
    if (last < 0 || end(column) - start != cell.length) {
      return Arrays.equals(bytes, start, end(column), cell, 0, cell.length);
    }
    long differing = wordAt(start + last) ^ (long) WORDS.get(cell, last);
    for (int at = 0; at < last; at += Long.BYTES) {
      differing |= wordAt(start + at) ^ (long) WORDS.get(cell, at);
    }
    return differing == 0;
  }

  public int start(int column) {
    return bounds[column] + 1;
  }

  public int end(int column) {
    return bounds[column + 1];
  }

  public String text(int column) {
    return new String(bytes, start(column), end(column) - start(column), UTF_8);
  }

  /** The first cell, in epoch milliseconds. */
  public long windowEnd() {
    if (!holds(0, timeText)) {
      // IsoTime would also take a bare date, and a time without a zone.
      boolean usual =
          end(0) - start(0) > DATE_LENGTH
              && bytes[start(0) + DATE_LENGTH] == 'T'
              && bytes[end(0) - 1] == 'Z';
      long micros = usual ? IsoTime.micros(bytes, start(0), end(0), ZoneOffset.UTC) : IsoTime.OTHER;
      try {
        time =
            micros == IsoTime.OTHER
                ? Instant.parse(text(0)).toEpochMilli()
                : Math.floorDiv(micros, 1000);
      } catch (DateTimeException | ArithmeticException e) {
        throw damaged("its window_end is no time");
      }
      timeText = Arrays.copyOfRange(bytes, start(0), end(0));
    }
    return time;
  }

  /** NaN for an empty cell. */
  public double number(int column) {
    int start = start(column);
    int end = end(column);
    if (start == end) {
      return Double.NaN;
    }
    long digits = 0;
    int point = end;
    // Takes up to eight digits at a time. A separator ends the last run.
    for (int at = start; at < end; ) {
      long word = wordAt(at) ^ '0' * EACH_BYTE;
      int run =
          Long.numberOfTrailingZeros((word + (0x7f - 9) * EACH_BYTE | word) & HIGH_BITS) >>> 3;
      if (run > 0 && digits < POWERS_OF_TEN[MOST_DIGITS - run]) {
        digits = digits * POWERS_OF_TEN[run] + valueOf(word << Byte.SIZE * (Long.BYTES - run));
        at += run;
      } else if (bytes[at] == '.' && point == end && end - at <= MOST_DIGITS + 1) {
        point = at++;
      } else {
        return unusualNumber(column);
      }
    }
    // A quotient is rounded right only if the digits fit a double.
    return digits < 1L << 53
        ? (double) digits / POWERS_OF_TEN[Math.max(0, end - point - 1)]
        : unusualNumber(column);
  }

  public BadInputException damaged(String cause) {
    return new BadInputException(
        "%s, row %d, is not as a run writes it: %s; restore the file or run again"
            .formatted(part, rowInPart, cause));
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** The number with a digit in each byte, by joining neighbours three times over. */
  private static long valueOf(long digits) {
    long pairs = (10 * digits + (digits >>> 8)) & 0x00ff00ff00ff00ffL;
    long fours = (100 * pairs + (pairs >>> 16)) & 0x0000ffff0000ffffL;
    return (10_000 * fours + (fours >>> 32)) & 0xffffffffL;
  }

  private double unusualNumber(int column) {
    try {
      return Double.parseDouble(text(column));
    } catch (NumberFormatException e) {
      throw damaged("cell " + (column + 1) + " is no number");
    }
  }

  /** Looks at eight bytes at a time for those up to the comma, among which are all that matter. */
  private boolean splitRow() {
    cells = 0;
    boolean quoted = false;
    bounds[0] = position - 1;
    for (int at = position; at < filled; at += Long.BYTES) {
      long word = wordAt(at);
      long above = ((word & ~HIGH_BITS) + (0x7f - ',') * EACH_BYTE) | word;
      for (long low = ~above & HIGH_BITS; low != 0; low &= low - 1) {
        int i = at + (Long.numberOfTrailingZeros(low) >>> 3);
        byte character = bytes[i];
        if (character == '"') {
          quoted = !quoted;
        } else if (character == ',' && !quoted) {
          endCell(i);
        } else if (character == '\n' && !quoted) {
          endRow(i);
          return true;
        }
      }
    }
    return false;
  }

  private void endCell(int separator) {
    if (++cells == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * cells);
    }
    bounds[cells] = separator;
  }

  private void endRow(int lineFeed) {
    endCell(lineFeed > position && bytes[lineFeed - 1] == '\r' ? lineFeed - 1 : lineFeed);
    if (cells < columns) {
      rowInPart++;
      throw damaged("it has fewer than " + columns + " cells");
    }
    position = lineFeed + 1;
  }

  private boolean readMore() throws IOException {
    int kept = filled - position;
    if (kept > LONGEST_ROW) {
      throw damaged("the next row has no end");
    }
    System.arraycopy(bytes, position, bytes, 0, kept);
    if (kept > bytes.length / 2) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
    }
    position = 0;
    filled = kept + in.readNBytes(bytes, kept, bytes.length - kept - Long.BYTES);
    WORDS.set(bytes, filled, 0L);
    return filled > kept;
  }

  private boolean openNextPart() throws IOException {
    if (filled > position) {
      rowInPart++;
      throw damaged("it is cut short");
    }
    in.close();
    in = InputStream.nullInputStream();
    if (!parts.hasNext()) {
      return false;
    }
    Path next = parts.next();
    part = next.getPath();
    in = next.getFileSystem().open(next);
    rowInPart = 0;
    return true;
  }
}
