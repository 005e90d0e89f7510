package io.centralitystream.pipeline.window;

import java.nio.charset.StandardCharsets;

/** Reads what a {@link ByteWriter} wrote. */
final class ByteReader {
  private final byte[] bytes;
  private int position;

  ByteReader(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
  }

  int position() {
    return position;
  }

  boolean hasMore() {
    return position < bytes.length;
  }

  long readCount() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[position++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  long readSigned() {
    long folded = readCount();
    return (folded >>> 1) ^ -(folded & 1);
  }

  double readWeight() {
    return Double.longBitsToDouble(Long.reverseBytes(readCount()));
  }

  String readName() {
    int length = (int) readCount();
    position += length;
    return new String(bytes, position - length, length, StandardCharsets.UTF_8);
  }

  void readName(Name name) {
    int length = (int) readCount();
    name.set(bytes, position, length);
    position += length;
  }

  void skipName() {
    int length = (int) readCount();
    position += length;
  }
}
