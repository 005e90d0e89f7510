package io.centralitystream.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.settings.RunOption.Bearing;
import io.centralitystream.settings.StoredOptions;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WindowsTest {
  @ParameterizedTest
  @CsvSource({
    "America/Los_Angeles, P1D,  2024-03-10T12:00, 2024-03-10T08:00, 2024-03-11T07:00",
    "America/Los_Angeles, P1D,  2024-11-03T07:00, 2024-11-03T07:00, 2024-11-04T08:00",
    "America/Los_Angeles, P7D,  2024-03-11T06:59, 2024-03-04T08:00, 2024-03-11T07:00",
    "America/Los_Angeles, PT6H, 2024-03-10T11:00, 2024-03-10T08:00, 2024-03-10T13:00",
    "America/Los_Angeles, PT1H, 2024-11-03T09:30, 2024-11-03T09:00, 2024-11-03T10:00",
    "America/Sao_Paulo,   P1D,  2018-11-04T12:00, 2018-11-04T03:00, 2018-11-05T02:00",
    "Pacific/Apia,        P1D,  2011-12-30T09:00, 2011-12-29T10:00, 2011-12-30T10:00",
    "Asia/Kolkata,        PT1H, 2024-01-01T00:10, 2023-12-31T23:30, 2024-01-01T00:30",
    "Europe/Paris,        1,    2024-02-29T22:59, 2024-01-31T23:00, 2024-02-29T23:00",
    "UTC,                 3,    1969-08-15T00:00, 1969-07-01T00:00, 1969-10-01T00:00",
    "UTC,                 12,   2024-12-31T23:59, 2024-01-01T00:00, 2025-01-01T00:00",
  })
  void windowsFollowTheCalendar(String zone, String size, String time, String start, String end) {
    Windows windows = new Windows(options(zone, size));
    assertThat(windows.startOf(millis(time))).isEqualTo(millis(start));
    assertThat(windows.of(millis(time))).isEqualTo(millis(end));
    assertThat(windows.closedBy(millis(end) - 1)).isEqualTo(millis(end));
    assertThat(windows.closedBy(millis(end) - 2)).isEqualTo(millis(start));
    assertThat(windows.between(millis(time), millis(end))).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"PT20M", "PT1H", "PT2H", "PT12H", "P1D", "P2D", "P7D", "1", "5"})
  void windowsNeitherOverlapNorLeaveGaps(String size) {
    Random random = new Random(1);
    for (String zone :
        List.of("America/St_Johns", "America/Havana", "Australia/Lord_Howe", "Pacific/Apia")) {
      Windows windows = new Windows(options(zone, size));
      for (var change : ZoneId.of(zone).getRules().getTransitions()) {
        for (int i = 0; i < 10; i++) {
          long time = 1000 * change.toEpochSecond() + 600_000L * (random.nextInt(25) - 12);
          long start = windows.startOf(time);
          long end = windows.endAfter(time);
          assertThat(time).isBetween(start, end - 1);
          assertThat(List.of(windows.endAfter(start), windows.startOf(end))).containsOnly(end);
          assertThat(List.of(windows.startOf(end - 1), windows.endAfter(start - 1)))
              .containsOnly(start);
        }
      }
    }
  }

  @Test
  void monthsAndTheZoneAreStored() {
    CentralityOptions given = options("Europe/Paris", "3");
    CentralityOptions read = StoredOptions.read(StoredOptions.write(given, Bearing.GRAPH));
    assertThat(read.windowMonths()).isEqualTo(3);
    assertThat(read.calendar()).contains(ZoneId.of("Europe/Paris"));
    assertThat(StoredOptions.differences(read, options("UTC", "3"), Bearing.GRAPH))
        .first()
        .satisfies(
            option -> assertThat(option.describe(read)).isEqualTo("--calendar Europe/Paris"));
  }

  @Test
  void aWindowThatFitsNoDayIsRefused() {
    assertThatThrownBy(() -> options("UTC", "PT7H")).hasMessageContaining("divides a day");
  }

  private static CentralityOptions options(String zone, String size) {
    CentralityOptions options = CentralityOptions.defaults().withCalendar(ZoneId.of(zone));
    return size.startsWith("P")
        ? options.withWindow(Duration.parse(size))
        : options.withWindowMonths(Integer.parseInt(size));
  }

  private static long millis(String time) {
    return Instant.parse(time + ":00Z").toEpochMilli();
  }
}
