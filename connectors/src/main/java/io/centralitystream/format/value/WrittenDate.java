package io.centralitystream.format.value;

import io.centralitystream.format.options.TimePattern;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A date and time as people write them, taken apart without a pattern.
 *
 * @param days the day under each order in which it is valid; an unambiguous date has the same day
 *     under all three
 */
@Internal
public record WrittenDate(Map<DateOrder, LocalDate> days, long microOfDay, @Nullable ZoneId zone) {
  private static final int LONGEST = 100;
  private static final Pattern COMPACT =
      Pattern.compile("^(\\d{8})[T_ -]?(\\d\\d)(\\d\\d)(\\d\\d)?(?!\\d)");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?<!\\d)(?<h>\\d\\d?):(?<m>\\d\\d)(?::(?<s>\\d\\d)(?:[.,](?<f>\\d+))?)?(?!\\d)"
              + " ?(?:(?<half>[AaPp])\\.?[Mm]\\b\\.?)? ?(?<name>[A-Z]{1,5}(?![A-Za-z/])|z)?"
              + " ?(?:(?<sign>[+-])(?<oh>\\d\\d?)(?::?(?<om>\\d\\d))?(?!\\d)(?: [A-Z]{3,5}\\b)?)?"
              + " ?(?:\\[?(?<region>[A-Z][a-z]+/[\\w/+-]+)]?|\\([\\w ]+\\)|\\[UTC])?");
  private static final Pattern TOKEN = Pattern.compile("\\d+|[a-z]+|[^\\s,./:_-]");
  private static final Pattern FILLER =
      Pattern.compile("t|at|of|st|nd|rd|th|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?");
  private static final List<String> MONTHS =
      List.of(
          "january february march april may june july august september october november december"
              .split(" "));

  /** Null if the text is no date, or names a day or a time that does not exist. */
  public static @Nullable WrittenDate parse(String written) {
    if (written.length() > LONGEST) {
      return null;
    }
    String text = Normalizer.normalize(written, Normalizer.Form.NFKC);
    text = text.replace('年', '-').replace('月', '-').replace('日', ' ');
    Matcher compact = COMPACT.matcher(text);
    if (compact.find()) {
      text = compact.replaceFirst(compact.group(4) == null ? "$1 $2:$3" : "$1 $2:$3:$4");
    }
    Matcher clock = CLOCK.matcher(text);
    try {
      boolean timed = clock.find();
      String date =
          timed ? text.substring(0, clock.start()) + " " + text.substring(clock.end()) : text;
      Map<DateOrder, LocalDate> days = days(date.toLowerCase(Locale.ROOT));
      return days.isEmpty()
          ? null
          : new WrittenDate(days, timed ? microOfDay(clock) : 0, timed ? zone(clock) : null);
    } catch (DateTimeException e) {
      return null;
    }
  }

  long micros(LocalDate day, ZoneId fallback) {
    LocalDateTime time = day.atStartOfDay().plusSeconds(microOfDay / 1_000_000);
    return time.atZone(zone == null ? fallback : zone).toEpochSecond() * 1_000_000
        + microOfDay % 1_000_000;
  }

  private static long microOfDay(Matcher clock) {
    int hour = number(clock.group("h"));
    int minute = number(clock.group("m"));
    int second = number(clock.group("s"));
    String half = clock.group("half");
    boolean midnight = hour == 24 && minute == 0 && second == 0;
    if (minute > 59 || second > 60 || (half == null ? hour > 23 && !midnight : hour > 12)) {
      throw new DateTimeException("no such time of day");
    }
    hour = half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    String fraction = clock.group("f");
    int micros = fraction == null ? 0 : number((fraction + "00000").substring(0, 6));
    return ((hour * 60L + minute) * 60 + second) * 1_000_000 + micros;
  }

  private static @Nullable ZoneId zone(Matcher clock) {
    if (clock.group("sign") != null) {
      int seconds = number(clock.group("oh")) * 3600 + number(clock.group("om")) * 60;
      return ZoneOffset.ofTotalSeconds(clock.group("sign").equals("-") ? -seconds : seconds);
    }
    if (clock.group("name") == null) {
      return clock.group("region") == null ? null : ZoneId.of(clock.group("region"));
    }
    // Names with several meanings, such as CST, IST and BST, are left out.
    return ZoneOffset.ofHours(
        switch (clock.group("name")) {
          case "z", "Z", "UT", "UTC", "GMT" -> 0;
          case "CET" -> 1;
          case "CEST", "EET" -> 2;
          case "EEST" -> 3;
          case "JST" -> 9;
          case "EDT" -> -4;
          case "EST" -> -5;
          case "MDT" -> -6;
          case "MST", "PDT" -> -7;
          case "PST" -> -8;
          default -> throw new DateTimeException("unknown zone");
        });
  }

  private static Map<DateOrder, LocalDate> days(String date) {
    List<String> parts = new ArrayList<>();
    int month = 0;
    for (Matcher tokens = TOKEN.matcher(date); tokens.find(); ) {
      String token = tokens.group();
      if (token.charAt(0) >= '0' && token.charAt(0) <= '9' && token.length() <= 8) {
        parts.add(token);
      } else if (month == 0 && monthNamed(token) > 0) {
        month = monthNamed(token);
      } else if (!FILLER.matcher(token).matches()) {
        return Map.of();
      }
    }
    Map<DateOrder, LocalDate> days = new EnumMap<>(DateOrder.class);
    if (month == 0 && parts.size() == 3 && parts.get(0).length() <= 2) {
      put(days, DateOrder.DMY, parts.get(2), number(parts.get(1)), parts.get(0));
      put(days, DateOrder.MDY, parts.get(2), number(parts.get(0)), parts.get(1));
      if (!date.contains(".") && parts.get(1).length() == 2) {
        put(days, DateOrder.YMD, parts.get(0), number(parts.get(1)), parts.get(2));
      }
    } else if (!parts.isEmpty()) {
      for (DateOrder order : DateOrder.values()) {
        putEvident(days, order, parts, month);
      }
    }
    return days;
  }

  /** For a date that starts with its year, or spells its month. */
  private static void putEvident(
      Map<DateOrder, LocalDate> days, DateOrder order, List<String> parts, int month) {
    String first = parts.get(0);
    int count = parts.size();
    if (month == 0 && count == 1 && first.length() == 8) {
      put(days, order, first.substring(0, 4), number(first.substring(4, 6)), first.substring(6));
    } else if (month == 0 && count <= 3 && first.length() == 4) {
      put(days, order, first, count > 1 ? number(parts.get(1)) : 1, count > 2 ? parts.get(2) : "1");
    } else if (month > 0 && count <= 2 && first.length() == 4) {
      put(days, order, first, month, count > 1 ? parts.get(1) : "1");
    } else if (month > 0 && count == 2) {
      put(days, order, parts.get(1), month, first);
    }
  }

  private static void put(
      Map<DateOrder, LocalDate> days, DateOrder order, String year, int month, String day) {
    if ((year.length() != 2 && year.length() != 4) || month < 1 || month > 12 || day.length() > 2) {
      return;
    }
    int first = TimePattern.FIRST_SHORT_YEAR;
    int full = year.length() == 4 ? number(year) : first + Math.floorMod(number(year) - first, 100);
    LocalDate start = LocalDate.of(full, month, 1);
    if (number(day) >= 1 && number(day) <= start.lengthOfMonth()) {
      days.put(order, start.withDayOfMonth(number(day)));
    }
  }

  private static int monthNamed(String word) {
    for (int i = 0; i < MONTHS.size() && word.length() >= 3; i++) {
      if (MONTHS.get(i).startsWith(word)) {
        return i + 1;
      }
    }
    return 0;
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
