package io.centralitystream.codec;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** The fields of codecs. Arrays move as one block of little-endian bytes. */
@Internal
public final class Fields {
  private static final int PIECE_BYTES = 1 << 14;

  /** Arrays pass through it in pieces, since a copy of each would double a window's garbage. */
  private static final ThreadLocal<ByteBuffer> PIECE =
      ThreadLocal.withInitial(
          () -> ByteBuffer.allocate(PIECE_BYTES).order(ByteOrder.LITTLE_ENDIAN));

  /** Copies between a piece and some values of an array. */
  private interface Copy {
    void copy(ByteBuffer piece, int first, int count);
  }

  private Fields() {}

  public static void writeBytes(byte[] values, DataOutput out) throws IOException {
    out.writeInt(values.length);
    out.write(values);
  }

  public static byte[] readBytes(DataInput in) throws IOException {
    byte[] values = new byte[in.readInt()];
    in.readFully(values);
    return values;
  }

  public static void writeString(String value, DataOutput out) throws IOException {
    writeBytes(value.getBytes(StandardCharsets.UTF_8), out);
  }

  public static String readString(DataInput in) throws IOException {
    return new String(readBytes(in), StandardCharsets.UTF_8);
  }

  public static void writeStrings(String[] values, DataOutput out) throws IOException {
    out.writeInt(values.length);
    for (String value : values) {
      writeString(value, out);
    }
  }

  public static String[] readStrings(DataInput in) throws IOException {
    String[] values = new String[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = readString(in);
    }
    return values;
  }

  /** Writes the codec's version, and then the values. */
  public static <T> void writeAll(Codec<T> codec, List<? extends T> values, DataOutputView out)
      throws IOException {
    out.writeInt(codec.version());
    out.writeInt(values.size());
    for (T value : values) {
      codec.write(value, out);
    }
  }

  public static <T> List<T> readAll(Codec<T> codec, DataInputView in) throws IOException {
    int version = in.readInt();
    List<T> values = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      values.add(codec.read(in, version));
    }
    return values;
  }

  /** Writes the codec's version and then the value, or version 0 for null. */
  public static <T> void writeOptional(Codec<T> codec, @Nullable T value, DataOutputView out)
      throws IOException {
    out.writeByte(value == null ? 0 : codec.version());
    if (value != null) {
      codec.write(value, out);
    }
  }

  public static <T> @Nullable T readOptional(Codec<T> codec, DataInputView in) throws IOException {
    int version = in.readByte();
    return version == 0 ? null : codec.read(in, version);
  }

  public static void writeInts(int[] values, DataOutput out) throws IOException {
    write(values.length, Integer.BYTES, (to, at, n) -> to.asIntBuffer().put(values, at, n), out);
  }

  public static int[] readInts(DataInput in) throws IOException {
    int[] values = new int[in.readInt() / Integer.BYTES];
    read(values.length, Integer.BYTES, (from, at, n) -> from.asIntBuffer().get(values, at, n), in);
    return values;
  }

  public static void writeLongs(long[] values, DataOutput out) throws IOException {
    write(values.length, Long.BYTES, (to, at, n) -> to.asLongBuffer().put(values, at, n), out);
  }

  public static long[] readLongs(DataInput in) throws IOException {
    long[] values = new long[in.readInt() / Long.BYTES];
    read(values.length, Long.BYTES, (from, at, n) -> from.asLongBuffer().get(values, at, n), in);
    return values;
  }

  public static void writeDoubles(double[] values, DataOutput out) throws IOException {
    write(values.length, Double.BYTES, (to, at, n) -> to.asDoubleBuffer().put(values, at, n), out);
  }

  public static double[] readDoubles(DataInput in) throws IOException {
    double[] values = new double[in.readInt() / Double.BYTES];
    read(
        values.length, Double.BYTES, (from, at, n) -> from.asDoubleBuffer().get(values, at, n), in);
    return values;
  }

  private static void write(int length, int width, Copy fill, DataOutput out) throws IOException {
    out.writeInt(Math.multiplyExact(length, width));
    for (int at = 0; at < length; at += PIECE_BYTES / width) {
      int count = Math.min(length - at, PIECE_BYTES / width);
      ByteBuffer piece = PIECE.get();
      fill.copy(piece, at, count);
      out.write(piece.array(), 0, count * width);
    }
  }

  private static void read(int length, int width, Copy take, DataInput in) throws IOException {
    for (int at = 0; at < length; at += PIECE_BYTES / width) {
      int count = Math.min(length - at, PIECE_BYTES / width);
      ByteBuffer piece = PIECE.get();
      in.readFully(piece.array(), 0, count * width);
      take.copy(piece, at, count);
    }
  }
}
