package io.centralitystream.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.apache.flink.annotation.Internal;

/**
 * A cursor over lines that end in LF, CRLF or CR. The current line is a slice of a shared buffer,
 * valid until the cursor moves.
 */
@Internal
public final class Lines implements AutoCloseable {
  private static final int FIRST_BUFFER_BYTES = 16 << 10;

  private final InputStream in;
  private byte[] bytes;
  private int filled;
  private boolean drained;
  private int start;
  private int end;
  private int firstLineLength;
  private long number;
  private int extraLines;
  private long skipThrough;
  private boolean tooLong;

  public Lines(InputStream in) {
    this.in = in;
    this.bytes = new byte[FIRST_BUFFER_BYTES];
  }

  public Lines(byte[] all) {
    this.in = InputStream.nullInputStream();
    this.bytes = all;
    this.filled = all.length;
    this.drained = true;
  }

  /** Leaves out the lines up to and including this one. */
  public Lines skipThrough(long line) {
    skipThrough = Math.max(skipThrough, line);
    return this;
  }

  public boolean next() {
    do {
      // Skip the rest of an overlong line only now, so that a caller that refuses it need not wait.
      while (tooLong) {
        start = end;
        tooLong = !findLineEnd();
      }
      start = end;
      if (number > 0 && !passLineBreak()) {
        return false;
      }
      start = end;
      if (!hasByteAtEnd()) {
        return false;
      }
      number += 1 + extraLines;
      extraLines = 0;
      tooLong = !findLineEnd();
    } while (number <= skipThrough);
    // Files that were joined with cat have byte-order marks on later lines too.
    if (end - start >= 3 && bytes[start] == (byte) 0xef) {
      start += bytes[start + 1] == (byte) 0xbb && bytes[start + 2] == (byte) 0xbf ? 3 : 0;
    }
    firstLineLength = end - start;
    return true;
  }

  /** Moves to the next line that is neither blank nor, if there are any, a comment. */
  public boolean nextData(boolean comments) {
    while (next()) {
      int mark = firstMark();
      if (mark >= 0 && !(comments && isCommentMark(mark))) {
        return true;
      }
    }
    return false;
  }

  /** Adds the following line to the current one; false at the end of the file or at the limit. */
  boolean extend() {
    if (!passLineBreak() || !hasByteAtEnd()) {
      return false;
    }
    extraLines++;
    return findLineEnd();
  }

  /** Undoes every {@link #extend}. */
  void retract() {
    end = start + firstLineLength;
    extraLines = 0;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** Counts from 1. For an extended line, it is the number of the first. */
  public long number() {
    return number;
  }

  public long lastNumber() {
    return number + extraLines;
  }

  /** Whether the slice is only the beginning of a line beyond {@link RecordLimits#LINE_BYTES}. */
  public boolean tooLong() {
    return tooLong;
  }

  public void requireWhole() throws BadRecord {
    if (tooLong) {
      throw RecordLimits.lineTooLong();
    }
  }

  /** The first byte that is not blank, or -1. */
  public int firstMark() {
    for (int i = start; i < end; i++) {
      if (!Row.isBlank(bytes[i])) {
        return bytes[i] & 0xff;
      }
    }
    return -1;
  }

  public boolean isComment() {
    return isCommentMark(firstMark());
  }

  private static boolean isCommentMark(int mark) {
    return mark == '#' || mark == '%';
  }

  private boolean findLineEnd() {
    while (true) {
      byte[] buffer = bytes;
      int stop = Math.min(filled, start + RecordLimits.LINE_BYTES + 1);
      for (int i = end; i < stop; i++) {
        if (buffer[i] == '\n' || buffer[i] == '\r') {
          end = i;
          return true;
        }
      }
      end = Math.max(end, stop);
      if (end - start > RecordLimits.LINE_BYTES) {
        return false;
      }
      if (!hasByteAtEnd()) {
        return true;
      }
    }
  }

  private boolean passLineBreak() {
    if (!hasByteAtEnd()) {
      return false;
    }
    if (bytes[end++] == '\r' && hasByteAtEnd() && bytes[end] == '\n') {
      end++;
    }
    return true;
  }

  private boolean hasByteAtEnd() {
    while (end == filled && !drained) {
      fill();
    }
    return end < filled;
  }

  private void fill() {
    if (start > 0) {
      System.arraycopy(bytes, start, bytes, 0, filled - start);
      filled -= start;
      end -= start;
      start = 0;
    } else if (filled == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * filled);
    }
    try {
      int count = in.read(bytes, filled, bytes.length - filled);
      drained = count < 0;
      filled += Math.max(count, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
