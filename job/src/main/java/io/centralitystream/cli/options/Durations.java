package io.centralitystream.cli.options;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Period;
import java.time.temporal.TemporalAmount;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import picocli.CommandLine.TypeConversionException;

/** Lengths of time as options take them and as messages show them. */
@Internal
public final class Durations {
  private static final Pattern FORM = Pattern.compile("(\\d+(?:\\.\\d+)?) ?([A-Za-z]*)");
  private static final long LONGEST_MILLIS = Duration.ofDays(365_000).toMillis();

  private static final Pattern MONTHS =
      Pattern.compile("(?i)(\\d{1,6}) ?(?:(mo|months?)|y|years?)");

  private Durations() {}

  /** As {@link #parse}, or whole months or years, such as {@code 3mo} or {@code 1y}. */
  public static TemporalAmount parseWindow(String text) {
    Matcher months = MONTHS.matcher(text.strip());
    return months.matches()
        ? Period.ofMonths(Integer.parseInt(months.group(1)) * (months.group(2) == null ? 12 : 1))
        : parse(text);
  }

  /** Takes a number and a unit, such as {@code 500ms}, {@code 1.5h} or {@code 7 days}. */
  public static Duration parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (text.strip().equals("0")) {
      return Duration.ZERO;
    }
    long unit = parts.matches() ? unitMillis(parts.group(2)) : 0;
    if (unit == 0) {
      throw new TypeConversionException(
          "'%s' is no length of time; write a number with ms, s, m (minutes), h, d or w, such as 30d; only --window takes whole months and years, as in 1mo and 1y"
              .formatted(text));
    }
    BigDecimal millis = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit));
    if (millis.stripTrailingZeros().scale() > 0) {
      throw new TypeConversionException("'%s' is not a whole number of ms".formatted(text));
    }
    if (millis.compareTo(BigDecimal.valueOf(LONGEST_MILLIS)) > 0) {
      throw new TypeConversionException("'%s' is over 1,000 years".formatted(text));
    }
    return Duration.ofMillis(millis.longValue());
  }

  /** Rounded for a person: {@code 8 s}, {@code 2 min 05 s}, {@code 3 h 20 min}. */
  public static String rough(Duration time) {
    if (time.toDays() > 2) {
      return String.format(Locale.ROOT, "%,d days", time.toDays());
    }
    if (time.toHours() > 0) {
      return String.format(Locale.ROOT, "%d h %02d min", time.toHours(), time.toMinutesPart());
    }
    return time.toMinutes() > 0
        ? String.format(Locale.ROOT, "%d min %02d s", time.toMinutes(), time.toSecondsPart())
        : time.toSeconds() + " s";
  }

  /** A capital M gives 0 like any unknown unit, since it may be meant as months. */
  private static long unitMillis(String unit) {
    return switch (unit.equals("M") ? "" : unit.toLowerCase(Locale.ROOT)) {
      case "ms" -> 1;
      case "s", "sec", "second", "seconds" -> 1000;
      case "m", "min", "minute", "minutes" -> 60_000;
      case "h", "hour", "hours" -> 3_600_000;
      case "d", "day", "days" -> 86_400_000;
      case "w", "week", "weeks" -> 604_800_000;
      default -> 0;
    };
  }
}
