package io.centralitystream.format.value;

import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.TimeUnit;
import io.centralitystream.format.options.TimePattern;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Row;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** Reads a time, numeric or written, as microseconds since the epoch, rounding down. */
@Internal
public final class Times {
  private static final long FIRST_MILLISECONDS = 100_000_000_000L;
  private static final long YEAR_1_MICROS = -62_135_596_800_000_000L;
  private static final long YEAR_10000_MICROS = 253_402_300_800_000_000L;
  private static final LocalDate EXCEL_DAY_0 = LocalDate.of(1899, 12, 30);
  private static final Pattern CUT_BY_SPREADSHEET =
      Pattern.compile("\\d([.,]\\d{1,5})?E\\+(09|1\\d)");

  private final Numbers numbers;
  private final TimeUnit unit;
  private final ZoneId zone;
  private final @Nullable TimePattern pattern;
  private final boolean digitsAreDates;
  private final Supplier<Set<DateOrder>> scan;
  private @Nullable Set<DateOrder> orders;
  private String lastText = "";
  private long lastMicros;

  /** {@code scan} gives the orders that fit all dates of the file. It is called at most once. */
  public Times(
      InputOptions input, Numbers numbers, boolean digitsAreDates, Supplier<Set<DateOrder>> scan) {
    String format = input.timeFormat();
    this.numbers = numbers;
    this.unit = input.timeUnit();
    this.zone = input.timezone();
    this.pattern = format == null ? null : TimePattern.of(format);
    this.digitsAreDates = digitsAreDates;
    this.scan = scan;
  }

  /** For values that stand alone, so that no others show the mark or the order of day and month. */
  public static Times alone(InputOptions input) {
    return new Times(input, Numbers.alone(input.decimalMark()), false, DateOrder::any);
  }

  /** What reads the numbers, also those that are no times. */
  public Numbers numbers() {
    return numbers;
  }

  /** Reads a field, with the time of day from another field if there is one. */
  public long micros(Row row, int field, int clockField) throws BadRecord {
    if (!row.isEmpty(clockField) && !row.isEmpty(field)) {
      return micros(row.text(field) + " " + row.text(clockField));
    }
    if (pattern == null && !row.isEmpty(field)) {
      long micros = digitsAreDates ? IsoTime.OTHER : epochQuickly(row, field);
      if (micros == IsoTime.OTHER) {
        micros = IsoTime.micros(row.bytes(), row.start(field), row.end(field), zone);
      }
      if (micros >= YEAR_1_MICROS && micros < YEAR_10000_MICROS) {
        return micros;
      }
    }
    return micros(row.text(field), row.isNumber(field));
  }

  private long epochQuickly(Row row, int field) {
    int to = row.end(field);
    int point = numbers.decimalPoint(row, field);
    long whole = point < 0 ? -1 : Row.digits(row.bytes(), row.start(field), point);
    long fraction = point < 0 || point == to ? 0 : Row.digits(row.bytes(), point + 1, to);
    int shift = unit == TimeUnit.EXCEL ? -1 : shiftToMicros(whole >= FIRST_MILLISECONDS);
    if (whole < 0
        || fraction < 0
        || shift < 0
        || whole >= YEAR_10000_MICROS / Numbers.powerOfTen(shift)) {
      return IsoTime.OTHER;
    }
    int spare = shift - Math.max(to - point - 1, 0);
    return whole * Numbers.powerOfTen(shift)
        + (spare >= 0
            ? fraction * Numbers.powerOfTen(spare)
            : fraction / Numbers.powerOfTen(-spare));
  }

  private int shiftToMicros(boolean large) {
    return switch (unit) {
      case AUTO -> large ? 3 : 6;
      case S, EXCEL -> 6;
      case MS -> 3;
      case US -> 0;
      case NS -> -3;
    };
  }

  public long micros(String text) throws BadRecord {
    return micros(text, false);
  }

  private long micros(String text, boolean typed) throws BadRecord {
    if (text.isEmpty()) {
      throw new BadRecord("the time is missing; fill it in, or leave the column out of --columns");
    }
    if (!text.equals(lastText)) {
      String number =
          pattern != null || digitsAreDates
              ? null
              : typed ? Numbers.plainWithPoint(text) : numbers.plain(text);
      long micros =
          pattern != null
              ? byPattern(text, pattern)
              : number != null ? numeric(text, new BigDecimal(number)) : written(text);
      if (micros < YEAR_1_MICROS || micros >= YEAR_10000_MICROS) {
        throw new BadRecord(
            "the time %s is not in the years 1 to 9999; if it counts micro- or nanoseconds, give"
                    .formatted(Excerpt.quoted(text))
                + " --time-unit us or ns");
      }
      lastText = text;
      lastMicros = micros;
    }
    return lastMicros;
  }

  private long numeric(String text, BigDecimal value) throws BadRecord {
    if (unit == TimeUnit.AUTO && CUT_BY_SPREADSHEET.matcher(text).matches()) {
      throw BadRecord.fatal(
          ("the time %s seems rounded by a spreadsheet; export it with all digits, or give"
                  + " --time-unit s or ms to take it as it is")
              .formatted(Excerpt.quoted(text)));
    }
    if (unit == TimeUnit.EXCEL && Math.abs(value.doubleValue()) < 1e7) {
      // A serial number is only as exact as its digits, and stands for the nearest millisecond.
      long millis = Math.round(value.doubleValue() * 86_400_000);
      return EXCEL_DAY_0
              .atStartOfDay()
              .plus(millis, ChronoUnit.MILLIS)
              .atZone(zone)
              .toInstant()
              .toEpochMilli()
          * 1000;
    }
    boolean large = value.abs().compareTo(BigDecimal.valueOf(FIRST_MILLISECONDS)) >= 0;
    BigDecimal micros = value.scaleByPowerOfTen(shiftToMicros(large));
    return unit == TimeUnit.EXCEL || Math.abs(micros.doubleValue()) > 1e18
        ? Long.MAX_VALUE
        : micros.setScale(0, RoundingMode.FLOOR).longValue();
  }

  private long byPattern(String text, TimePattern format) throws BadRecord {
    try {
      Instant time = format.parse(text, zone);
      return Math.multiplyExact(time.getEpochSecond(), 1_000_000) + time.getNano() / 1000;
    } catch (DateTimeException | ArithmeticException e) {
      throw new BadRecord("the time " + Excerpt.quoted(text) + " does not fit --time-format");
    }
  }

  private long written(String text) throws BadRecord {
    WrittenDate date = Numbers.isNumber(text) && !digitsAreDates ? null : WrittenDate.parse(text);
    if (date == null) {
      throw new BadRecord(
          "%s is not a time; give --time-format, or --columns if this is another column"
              .formatted(Excerpt.quoted(text)));
    }
    Map<DateOrder, LocalDate> days = date.days();
    if (days.size() == DateOrder.values().length && Set.copyOf(days.values()).size() == 1) {
      return date.micros(days.values().iterator().next(), zone);
    }
    Set<DateOrder> fitting = orders == null ? scan.get() : orders;
    orders = fitting;
    List<LocalDate> readings =
        days.keySet().stream().filter(fitting::contains).map(days::get).distinct().toList();
    if (readings.isEmpty()) {
      throw new BadRecord(
          "the date %s has day and month in another order than the rest of the file"
              .formatted(Excerpt.quoted(text)));
    }
    if (readings.size() > 1) {
      throw BadRecord.fatal(
          "the date %s could be %s or %s; give --time-format, such as '%s' or '%s'"
              .formatted(
                  Excerpt.quoted(text),
                  readings.get(0),
                  readings.get(1),
                  patternFor(text, "dd", "MM"),
                  patternFor(text, "MM", "dd")));
    }
    return date.micros(readings.get(0), zone);
  }

  /** The pattern that the user is likely to need for a date that is all numbers. */
  private static String patternFor(String text, String first, String second) {
    String hour = text.matches("(?i).*[ap]m") ? "hh" : "HH";
    return Excerpt.printable(text)
        .replaceFirst("\\d+(\\D+)\\d+(\\D+)\\d{4}", first + "$1" + second + "$2yyyy")
        .replaceFirst("^\\d+(\\D+)\\d+(\\D+)\\d\\d", first + "$1" + second + "$2yy")
        .replaceFirst("\\d+:\\d\\d", hour + ":mm")
        .replaceFirst("mm:\\d\\d", "mm:ss")
        .replaceFirst("ss([.,])\\d+", "ss$1SSS")
        .replaceFirst("(?i)[ap]m$", "a")
        .replaceFirst("Z$|[+-]\\d\\d:?\\d\\d$", "XXX");
  }
}
