package io.centralitystream.format.text;

import org.apache.flink.annotation.Internal;

/** The records of a format that is read line by line. */
@Internal
public abstract class LineRecords extends Records {
  protected final Lines lines;

  protected LineRecords(Lines lines, Decoder decoder) {
    super(decoder);
    this.lines = lines;
  }

  @Override
  public final long line() {
    return lines.number();
  }

  @Override
  public final long lastLine() {
    return lines.lastNumber();
  }

  @Override
  public final String text() {
    return row.decoder().lenient(lines.bytes(), lines.start(), lines.end());
  }

  @Override
  public final void close() {
    lines.close();
  }
}
