package io.centralitystream.format.value;

import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions.DecimalMark;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.RecordLimits;
import io.centralitystream.format.text.Row;
import java.text.Normalizer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** Numbers with a decimal point or comma, and with or without marks between the thousands. */
@Internal
public final class Numbers {
  /** Up to this many digits, a quotient of two doubles is the correctly rounded decimal. */
  private static final int EXACT_DIGITS = 15;

  private static final long[] POWERS_OF_TEN =
      LongStream.iterate(1, power -> 10 * power).limit(19).toArray();
  private static final Pattern WITH_POINT = spelling("\\.", ",");
  private static final Pattern WITH_COMMA = spelling(",", ".");

  private final DecimalMark stated;
  private final DecimalMark usual;
  private final Supplier<DecimalMark> scan;
  private @Nullable DecimalMark scanned;

  /**
   * For an ambiguous value such as 1,234, {@code scan} is called once to find the mark that other
   * values use. If they show none, the format's {@code usual} mark is read as decimal, and the
   * other mark is refused.
   */
  public Numbers(DecimalMark stated, DecimalMark usual, Supplier<DecimalMark> scan) {
    this.stated = stated;
    this.usual = usual;
    this.scan = scan;
  }

  /** For values that stand alone, so that no others show the mark. */
  public static Numbers alone(DecimalMark stated) {
    return new Numbers(stated, DecimalMark.POINT, () -> DecimalMark.AUTO);
  }

  private static Pattern spelling(String mark, String group) {
    String grouped = "[1-9]\\d{0,2}(?:[%s '’]\\d{3})+|[1-9]\\d?(?:,\\d\\d)+,\\d{3}(?!,)";
    return Pattern.compile(
        "([+-]?)(?=%s?\\d)(\\d*|%s)(?:%s(\\d*))?([eE][+-]?\\d{1,3})?"
            .formatted(mark, grouped.formatted(group), mark));
  }

  static long powerOfTen(int exponent) {
    return POWERS_OF_TEN[exponent];
  }

  public static boolean isNumber(String text) {
    return read(text, WITH_POINT) != null || read(text, WITH_COMMA) != null;
  }

  /** The mark that this value can only have been written with, or AUTO. */
  public static DecimalMark markShownBy(String text) {
    boolean point = read(text, WITH_POINT) != null;
    boolean comma = read(text, WITH_COMMA) != null;
    return point == comma ? DecimalMark.AUTO : point ? DecimalMark.POINT : DecimalMark.COMMA;
  }

  /**
   * For the fast path: the index of the field's point, the field's end if it has none, or -1 if the
   * point might separate thousands.
   */
  int decimalPoint(Row row, int field) {
    int from = row.start(field);
    int to = row.end(field);
    int point = from;
    while (point < to && row.bytes()[point] != '.') {
      point++;
    }
    if (point == to || row.isNumber(field)) {
      return point;
    }
    boolean likeThousands = to - point == 4 && point - from <= 3 && row.bytes()[from] != '0';
    boolean sure =
        stated == DecimalMark.POINT
            || (scanned == DecimalMark.AUTO ? usual : scanned) == DecimalMark.POINT;
    return stated == DecimalMark.COMMA || (likeThousands && !sure) ? -1 : point;
  }

  /** Reads the usual short decimals without making a string; NaN for all others. */
  private double quickly(Row row, int field) {
    int from = row.start(field);
    int to = row.end(field);
    int point = to - from > EXACT_DIGITS ? -1 : decimalPoint(row, field);
    long whole = point < 0 ? -1 : Row.digits(row.bytes(), from, point);
    if (whole < 0 || point == to) {
      return whole < 0 ? Double.NaN : whole;
    }
    long fraction = Row.digits(row.bytes(), point + 1, to);
    long scale = POWERS_OF_TEN[to - point - 1];
    return fraction < 0 ? Double.NaN : (double) (whole * scale + fraction) / scale;
  }

  /** The number as Java writes it, or null if the text is none. */
  @Nullable String plain(String text) throws BadRecord {
    String point = stated == DecimalMark.COMMA ? null : read(text, WITH_POINT);
    String comma = stated == DecimalMark.POINT ? null : read(text, WITH_COMMA);
    if (point == null || comma == null || point.equals(comma)) {
      return point == null ? comma : point;
    }
    DecimalMark mark = scanned == null ? scan.get() : scanned;
    scanned = mark;
    boolean hasComma = text.contains(",");
    if (mark == DecimalMark.AUTO && usual == (hasComma ? DecimalMark.COMMA : DecimalMark.POINT)) {
      mark = usual;
    }
    if (mark == DecimalMark.AUTO) {
      throw BadRecord.fatal(
          "%s could be %s or %s; give --decimal-mark point for the first, or comma for the second"
              .formatted(Excerpt.quoted(text), point, comma));
    }
    return mark == DecimalMark.POINT ? point : comma;
  }

  static @Nullable String plainWithPoint(String text) {
    return read(text, WITH_POINT);
  }

  /** Reads any number; NaN if the field is none. */
  public double value(Row row, int field) throws BadRecord {
    double value = quickly(row, field);
    if (!Double.isNaN(value)) {
      return value;
    }
    return row.isNumber(field) ? Double.parseDouble(row.text(field)) : value(row.text(field));
  }

  public double value(String text) throws BadRecord {
    String plain = stated != DecimalMark.COMMA && isLongDecimal(text) ? text : plain(text);
    return plain == null ? Double.NaN : Double.parseDouble(plain);
  }

  /** A plain decimal with four or more fraction digits is unambiguous, and skips the patterns. */
  private static boolean isLongDecimal(String text) {
    int point = text.indexOf('.');
    boolean plain = point > 0 && text.length() - point > 4;
    for (int i = 0; plain && i < text.length(); i++) {
      plain = i == point || (text.charAt(i) >= '0' && text.charAt(i) <= '9');
    }
    return plain && text.length() <= RecordLimits.NUMBER_CHARS;
  }

  private static @Nullable String read(String text, Pattern spelling) {
    if (text.length() > RecordLimits.NUMBER_CHARS) {
      return null;
    }
    Matcher number =
        spelling.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC).replace('−', '-'));
    if (!number.matches()) {
      return null;
    }
    StringBuilder plain = new StringBuilder(number.group(1));
    number.group(2).chars().filter(Character::isDigit).forEach(plain::appendCodePoint);
    plain.append(number.group(3) == null ? "" : "." + number.group(3));
    return plain.append(number.group(4) == null ? "" : number.group(4)).toString();
  }
}
