package io.centralitystream.pipeline.names;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.flink.annotation.Internal;

/** A growing array of variable-length numbers and names, which {@link ByteReader} reads. */
@Internal
public final class ByteWriter {
  private static final int LONGEST_NUMBER = 10;

  private byte[] bytes = new byte[64];
  private int size;

  public int size() {
    return size;
  }

  /** The bytes so far, valid until the next write. */
  public byte[] array() {
    return bytes;
  }

  /** Seven bits a byte, the low ones first. */
  public void writeCount(long value) {
    reserve(LONGEST_NUMBER);
    int next = size;
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      bytes[next++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    bytes[next] = (byte) rest;
    size = next + 1;
  }

  public void writeSigned(long value) {
    writeCount((value << 1) ^ (value >> 63));
  }

  /** Reversed, so that round weights, whose low bits are 0, take two or three bytes. */
  public void writeWeight(double value) {
    writeCount(Long.reverseBytes(Double.doubleToRawLongBits(value)));
  }

  /** The length, then UTF-8. */
  public void writeName(String name) {
    int start = size;
    int length = name.length();
    writeCount(length);
    reserve(length);
    byte[] into = bytes;
    int seen = 0;
    for (int i = 0, at = size; i < length; i++) {
      char c = name.charAt(i);
      seen |= c;
      into[at + i] = (byte) c;
    }
    size += length;
    if (seen >= 0x80) {
      byte[] encoded = name.getBytes(StandardCharsets.UTF_8);
      size = start;
      writeCount(encoded.length);
      write(encoded, 0, encoded.length);
    }
  }

  public void writeName(Name name) {
    writeCount(name.length());
    write(name);
  }

  /** The bytes alone. */
  public void write(Name name) {
    write(name.bytes(), name.start(), name.start() + name.length());
  }

  public void write(byte[] source, int from, int to) {
    reserve(to - from);
    System.arraycopy(source, from, bytes, size, to - from);
    size += to - from;
  }

  /** Returns what was written, and starts again. */
  public byte[] take() {
    byte[] written = Arrays.copyOf(bytes, size);
    clear();
    return written;
  }

  public void clear() {
    size = 0;
  }

  private void reserve(int more) {
    if (more > bytes.length - size) {
      int needed = Math.addExact(size, more);
      bytes =
          Arrays.copyOf(bytes, (int) Math.min(Integer.MAX_VALUE - 8, needed + needed / 4L + 64));
    }
  }
}
