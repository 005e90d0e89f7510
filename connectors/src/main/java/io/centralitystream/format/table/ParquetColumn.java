package io.centralitystream.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.format.text.RecordLimits;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.apache.parquet.VersionParser;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;
import org.jspecify.annotations.Nullable;

/**
 * A column, and the text of its values.
 *
 * @param name the path of a field within structs, joined by dots
 * @param leaf its place among all columns of the file, those within lists included
 * @param level the definition level of a value that is not null
 * @param repeated whether it is within a list or a map, whose name it then has
 */
record ParquetColumn(String name, int leaf, int level, boolean repeated, SchemaElement type) {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;

  /** No value is longer than a page may be. */
  private static final int LONGEST_VALUE = RecordLimits.blockBytes();

  static List<ParquetColumn> allOf(List<SchemaElement> schema) throws IOException {
    record Group(String name, int depth, int level, boolean repeated) {}
    List<ParquetColumn> columns = new ArrayList<>();
    // The schema is a tree in preorder. The stack has each group once for each child still to come.
    Deque<Group> parents = new ArrayDeque<>();
    for (SchemaElement field : schema) {
      Group parent = parents.poll();
      Group own = new Group("", 0, 0, false);
      if (parent != null) {
        FieldRepetitionType repetition = field.getRepetition_type();
        ConvertedType kind = field.getConverted_type();
        own =
            new Group(
                parent.repeated
                    ? parent.name
                    : parent.name + (parent.depth == 0 ? "" : ".") + field.getName(),
                parent.depth + 1,
                parent.level + (repetition == FieldRepetitionType.REQUIRED ? 0 : 1),
                parent.repeated
                    || repetition == FieldRepetitionType.REPEATED
                    || kind == ConvertedType.LIST
                    || kind == ConvertedType.MAP);
        if (field.getNum_children() == 0 && field.isSetType()) {
          columns.add(new ParquetColumn(own.name, columns.size(), own.level, own.repeated, field));
        }
      }
      if (own.depth > RecordLimits.JSON_DEPTH) {
        throw new IOException(
            "it is nested deeper than the limit of " + RecordLimits.JSON_DEPTH + " levels");
      }
      if (field.getNum_children() > schema.size() - parents.size()) {
        throw new IOException("the schema is cut short");
      }
      Collections.nCopies(field.getNum_children(), own).forEach(parents::push);
    }
    return columns;
  }

  private LogicalType logical() {
    return Objects.requireNonNullElseGet(type.getLogicalType(), LogicalType::new);
  }

  /** Whether the text of its values is a number as Java writes one. */
  boolean isNumeric() {
    return isDecimal()
        || logical().isSetFLOAT16()
        || type.getType() == Type.FLOAT
        || type.getType() == Type.DOUBLE;
  }

  private boolean isDecimal() {
    return type.getConverted_type() == ConvertedType.DECIMAL || logical().isSetDECIMAL();
  }

  private int scale() {
    return logical().isSetDECIMAL() ? logical().getDECIMAL().getScale() : type.getScale();
  }

  /** The name of a type whose values could pass for a weight or a time, but are not understood. */
  @Nullable String foreignType() {
    if (type.isSetLogicalType() && logical().getSetField() == null) {
      return "a type newer than this reader";
    }
    if (type.getConverted_type() == ConvertedType.INTERVAL) {
      return "the type INTERVAL";
    }
    if (logical().isSetBSON()
        || logical().isSetGEOMETRY()
        || logical().isSetGEOGRAPHY()
        || logical().isSetUUID()) {
      return "the type " + logical().getSetField();
    }
    boolean raw = type.getType() == Type.FIXED_LEN_BYTE_ARRAY && !isNumeric();
    return raw ? "the type FIXED_LEN_BYTE_ARRAY" : null;
  }

  /** {@code writer} is the file's created_by, from which the decoders work around known bugs. */
  ColumnReader reader(PageReader pages, @Nullable String writer) {
    PrimitiveTypeName primitive =
        type.getType() == Type.BYTE_ARRAY
            ? PrimitiveTypeName.BINARY
            : PrimitiveTypeName.valueOf(type.getType().name());
    PrimitiveType stored =
        new PrimitiveType(Repetition.OPTIONAL, primitive, type.getType_length(), name);
    ColumnDescriptor column = new ColumnDescriptor(new String[] {name}, stored, 0, level);
    return new ColumnReaderImpl(column, pages, new PrimitiveConverter() {}, version(writer));
  }

  private static VersionParser.@Nullable ParsedVersion version(@Nullable String writer) {
    try {
      return writer == null ? null : VersionParser.parse(writer);
    } catch (VersionParser.VersionParseException e) {
      return null;
    }
  }

  /** Reads a value, and writes it as a text file would have it. Null is empty. */
  String next(ColumnReader reader) {
    String text =
        reader.getCurrentDefinitionLevel() < level
            ? ""
            : switch (type.getType()) {
              case BOOLEAN -> Boolean.toString(reader.getBoolean());
              case INT32 ->
                  ofInteger(
                      type.getConverted_type() == ConvertedType.UINT_32
                          ? Integer.toUnsignedLong(reader.getInteger())
                          : reader.getInteger());
              case INT64 -> ofInteger(reader.getLong());
              case FLOAT -> ofReal(Float.toString(reader.getFloat()));
              case DOUBLE -> ofReal(Double.toString(reader.getDouble()));
              case INT96 -> ofLegacyTimestamp(reader.getBinary().toByteBuffer());
              case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> ofBytes(bytesOf(reader.getBinary()));
            };
    reader.consume();
    return text;
  }

  /** The library allocates the length that a dictionary states, before it looks for the bytes. */
  private static byte[] bytesOf(Binary value) {
    if (value.length() > LONGEST_VALUE) {
      throw new ParquetDecodingException("a value is longer than its page");
    }
    return value.getBytes();
  }

  private String ofInteger(long value) {
    LogicalType logical = logical();
    if (isDecimal()) {
      return plain(BigDecimal.valueOf(value, scale()));
    }
    if (logical.isSetDATE()) {
      return LocalDate.ofEpochDay(value).toString();
    }
    if (logical.isSetTIMESTAMP()) {
      Instant time = Instant.EPOCH.plus(value, unit(logical.getTIMESTAMP().getUnit()));
      String text = time.toString();
      // Without its Z, a local time gets the zone of --timezone.
      return logical.getTIMESTAMP().isIsAdjustedToUTC()
          ? text
          : text.substring(0, text.length() - 1);
    }
    if (logical.isSetTIME()) {
      return LocalTime.MIDNIGHT.plus(value, unit(logical.getTIME().getUnit())).toString();
    }
    return switch (Objects.requireNonNullElse(type.getConverted_type(), ConvertedType.INT_64)) {
      case DATE -> LocalDate.ofEpochDay(value).toString();
      case TIMESTAMP_MILLIS -> Instant.ofEpochMilli(value).toString();
      case TIMESTAMP_MICROS -> Instant.EPOCH.plus(value, ChronoUnit.MICROS).toString();
      case TIME_MILLIS -> LocalTime.MIDNIGHT.plus(value, ChronoUnit.MILLIS).toString();
      case TIME_MICROS -> LocalTime.MIDNIGHT.plus(value, ChronoUnit.MICROS).toString();
      case UINT_64 -> Long.toUnsignedString(value);
      default -> Long.toString(value);
    };
  }

  private static ChronoUnit unit(TimeUnit unit) {
    return unit.isSetMILLIS()
        ? ChronoUnit.MILLIS
        : unit.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.NANOS;
  }

  /** Data frames store whole ids as reals, with NaN for none, once a column has a gap. */
  private static String ofReal(String text) {
    if (text.equals("NaN")) {
      return "";
    }
    return text.endsWith(".0") || text.contains("E") ? plain(new BigDecimal(text)) : text;
  }

  static String plain(BigDecimal number) {
    return Math.abs(number.scale()) > 400
        ? number.toString()
        : number.stripTrailingZeros().toPlainString();
  }

  /** IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction. */
  private static double ofHalf(short bits) {
    int exponent = bits >> 10 & 0x1f;
    int fraction = bits & 0x3ff;
    double size =
        exponent == 0x1f
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb(
                (double) (exponent == 0 ? fraction : fraction + 0x400), Math.max(exponent, 1) - 25);
    return bits < 0 ? -size : size;
  }

  private static String ofLegacyTimestamp(ByteBuffer bytes) {
    long nanosOfDay = bytes.order(ByteOrder.LITTLE_ENDIAN).getLong();
    return Instant.ofEpochSecond((bytes.getInt() - JULIAN_DAY_OF_EPOCH) * 86_400, nanosOfDay)
        .toString();
  }

  private String ofBytes(byte[] bytes) {
    if (isDecimal()) {
      return plain(new BigDecimal(new BigInteger(bytes), scale()));
    }
    if (logical().isSetFLOAT16()) {
      return ofReal(
          Double.toString(
              ofHalf(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getShort())));
    }
    if (type.isSetLogicalType() && type.getLogicalType().isSetUUID()) {
      ByteBuffer halves = ByteBuffer.wrap(bytes);
      return new UUID(halves.getLong(), halves.getLong()).toString();
    }
    String text = new String(bytes, UTF_8);
    // Binary values such as hashes become hex, since decoding would merge different ones.
    boolean exact = text.indexOf('\ufffd') < 0 || Arrays.equals(text.getBytes(UTF_8), bytes);
    return exact && text.indexOf(0) < 0 ? text : HexFormat.of().formatHex(bytes);
  }
}
