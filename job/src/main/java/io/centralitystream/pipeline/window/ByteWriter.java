package io.centralitystream.pipeline.window;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A growing array of variable-length numbers and names, which {@link ByteReader} reads. */
final class ByteWriter {
  private static final int LONGEST_NUMBER = 10;

  private byte[] bytes = new byte[64];
  private int size;

  int size() {
    return size;
  }

  /** The bytes so far, valid until the next write. */
  byte[] array() {
    return bytes;
  }

  /** Seven bits a byte, the low ones first. */
  void writeCount(long value) {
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

  void writeSigned(long value) {
    writeCount((value << 1) ^ (value >> 63));
  }

  /** Reversed, so that round weights, whose low bits are 0, take two or three bytes. */
  void writeWeight(double value) {
    writeCount(Long.reverseBytes(Double.doubleToRawLongBits(value)));
  }

  /** The length, then UTF-8. */
  void writeName(String name) {
    int start = size;
    int length = name.length();
    writeCount(length);
    reserve(length);
    int seen = 0;
    for (int i = 0; i < length; i++) {
      char c = name.charAt(i);
      seen |= c;
      bytes[size + i] = (byte) c;
    }
    size += length;
    if (seen >= 0x80) {
      byte[] encoded = name.getBytes(StandardCharsets.UTF_8);
      size = start;
      writeCount(encoded.length);
      write(encoded, 0, encoded.length);
    }
  }

  void write(byte[] source, int from, int to) {
    reserve(to - from);
    System.arraycopy(source, from, bytes, size, to - from);
    size += to - from;
  }

  /** Returns what was written, and starts again. */
  byte[] take() {
    byte[] written = Arrays.copyOf(bytes, size);
    clear();
    return written;
  }

  void clear() {
    size = 0;
  }

  private void reserve(int more) {
    if (more > bytes.length - size) {
      bytes = ByteArrays.grow(bytes, Math.addExact(size, more), size);
    }
  }
}
