package io.centralitystream.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.centralitystream.folder.RowScanner;
import io.centralitystream.records.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RowScannerTest {
  @TempDir Path folder;

  @Test
  void anyCellSurvivesBufferAndPartBoundaries() throws IOException {
    Random random = new Random(1);
    String alphabet = "ab,\"\r\n +-é語\u0000¬";
    List<String> cells = new ArrayList<>();
    String[] parts = new String[3];
    for (int part = 0; part < parts.length; part++) {
      StringBuilder csv = new StringBuilder("id,number\n");
      for (int row = 0; row < 10_000; row++) {
        StringBuilder id = new StringBuilder();
        random
            .ints(row == 77 ? 200_000 : random.nextInt(20), 0, alphabet.length())
            .forEach(i -> id.append(alphabet.charAt(i)));
        cells.add(RunFolder.quoted(id.toString()));
        csv.append(cells.get(cells.size() - 1)).append(',').append(cells.size()).append('\n');
      }
      parts[part] = csv.toString();
    }
    List<String> read = new ArrayList<>();
    try (RowScanner rows = scanner(parts)) {
      while (rows.next()) {
        read.add(rows.text(0));
        assertThat(rows.number(1)).isEqualTo(read.size());
      }
    }
    assertThat(read).isEqualTo(cells);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "90107.698637",
        "0.000000123456789012",
        "0.0000000000000000000000015",
        "1.5e-300",
        "9007199254740991",
        "123456789012345678901234567890"
      })
  void numbersAreReadAsJavaReadsThem(String number) throws IOException {
    try (RowScanner rows = scanner("id,number\r\na," + number + "\r\n")) {
      assertThat(rows.next()).isTrue();
      assertThat(rows.number(1)).isCloseTo(Double.parseDouble(number), withinPercentage(1e-13));
    }
  }

  @Test
  void thePointMayStandAnywhereAmongAnyNumberOfDigits() throws IOException {
    String digits = "907182736455463728190";
    for (int length = 1; length <= digits.length(); length++) {
      for (int point = 1; point <= length; point++) {
        String fraction = point == length ? "" : "." + digits.substring(point, length);
        numbersAreReadAsJavaReadsThem(digits.substring(0, point) + fraction);
      }
    }
  }

  @Test
  void aCellDiffersByAnyOneOfItsBytes() throws IOException {
    String text = "2024-01-31T00:00:00.125Z";
    for (int length = 1; length <= text.length(); length++) {
      try (RowScanner rows = scanner("end,number\n" + text.substring(0, length) + ",1\n")) {
        rows.next();
        byte[] cell = text.substring(0, length).getBytes(UTF_8);
        assertThat(rows.holds(0, cell)).isTrue();
        assertThat(rows.holds(0, Arrays.copyOf(cell, length - 1))).isFalse();
        for (int i = 0; i < length; i++) {
          byte[] other = cell.clone();
          other[i]++;
          assertThat(rows.holds(0, other)).isFalse();
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2024-01-31T00:00:00Z;      | fewer than 2 cells",
        "2024-01-31T00:00:00Z,1     | cut short",
        "2024-01-31T00:00:00Z,1.2.3;| cell 2 is no number",
        "yesterday,1;               | no time",
        "2024-01-31,1;              | no time",
        "2024-01-31T00:00:00,1;     | no time",
        "2024-01-31 00:00:00Z,1;    | no time"
      })
  void damageNamesTheFileAndTheRow(String row, String cause) throws IOException {
    try (RowScanner rows = scanner("end,number\n" + row.replace(';', '\n'))) {
      assertThatThrownBy(
              () -> {
                rows.next();
                rows.windowEnd();
                rows.number(1);
              })
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("0.csv, row 2", cause);
    }
  }

  private RowScanner scanner(String... parts) throws IOException {
    List<org.apache.flink.core.fs.Path> files = new ArrayList<>();
    for (String part : parts) {
      Path file = Files.writeString(folder.resolve(files.size() + ".csv"), part);
      files.add(new org.apache.flink.core.fs.Path(file.toUri()));
    }
    return new RowScanner(files, 2);
  }
}
