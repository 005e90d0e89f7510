package io.centralitystream.format;

import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.value.WrittenDate;
import java.util.function.Predicate;

/** Judges whether a column of digits holds epoch times, or dates such as 20240131. */
final class TimeColumn {
  private TimeColumn() {}

  static boolean digitsAreDates(Layout layout, int column, InputOptions input) throws BadRecord {
    if (input.timeFormat() != null || input.timeUnit() != InputOptions.TimeUnit.AUTO) {
      return false;
    }

    String name = Role.key(layout.nameOf(column));
    boolean namedDate = name.matches(".*(date|datum|fecha).*|day|year");
    SampleRows data = layout.data;
    if (data.mostly(column, isDigitDate(14))
        || (name.equals("year") && data.mostly(column, isDigitDate(4)))) {
      return true;
    }
    for (String pattern : new String[] {"yyyyMMdd", "yyyyMMddHHmm"}) {
      if (namedDate && data.mostly(column, isDigitDate(pattern.length()))) {
        return true;
      }
      if (data.always(column, isDigitDate(pattern.length()))) {
        throw ambiguous(
            data.column(column).get(0),
            "a date",
            "--time-format " + pattern,
            pattern.length() > 8 ? "ms" : "s");
      }
    }
    if (namedDate && data.always(column, isDigitDate(4))) {
      throw ambiguous(data.column(column).get(0), "a year", "--time-format yyyy", "s");
    }
    if (name.contains("date") && data.always(column, TimeColumn::mayBeSerialDate)) {
      throw ambiguous(
          data.column(column).get(0), "a spreadsheet's serial date", "--time-unit excel", "s");
    }
    return false;
  }

  /** Whether a spreadsheet could mean a day from 1954 to 2091 by this. */
  static boolean mayBeSerialDate(String value) {
    return value.matches("[2-6]\\d{4}([.,]\\d+)?");
  }

  private static Predicate<String> isDigitDate(int length) {
    return value ->
        value.length() == length
            && (value.startsWith("19") || value.startsWith("20"))
            && value.chars().allMatch(Character::isDigit)
            && WrittenDate.parse(value) != null;
  }

  private static BadRecord ambiguous(String value, String what, String option, String unit) {
    return new BadRecord(
        "the time %s could be %s or an epoch time; give %s or --time-unit %s"
            .formatted(Excerpt.quoted(value), what, option, unit));
  }
}
