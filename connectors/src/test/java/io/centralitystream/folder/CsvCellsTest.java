package io.centralitystream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.records.EdgeChanges;
import io.centralitystream.records.FinalScores;
import io.centralitystream.records.Occasion;
import io.centralitystream.records.PathUpdate;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.ScoreBatch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvCellsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "007|007",
        "=1+1|'=1+1",
        "+1|'+1",
        "@a|'@a",
        "-2+3|'-2+3",
        "-5|-5",
        "a#|a#",
        "`#a`|`#a`",
        "`a `|\"a \"",
        "'tis|'tis",
        "'=x|''=x",
        "＝x|'＝x",
        "` =x`|`' =x`",
        "a,b|\"a,b\"",
        "a;=b|\"a;=b\"",
        "5\" nail|\"5\"\" nail\"",
        "東京|東京"
      })
  void guardsAndQuotes(String id, String cell) throws IOException {
    assertThat(rows(RowFormats.rejected(), true, new Rejected(id, "b", "c")))
        .isEqualTo(cell + ",b,c\n");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anyTextSurvivesTheWayOutAndBack(boolean raw, @TempDir Path root) throws IOException {
    SplittableRandom random = new SplittableRandom(7);
    int[] alphabet = "ab15 '\",;=+-@\t\r\n#\\\0\u001bé東😀\ufeff".codePoints().toArray();
    List<List<String>> written = new ArrayList<>();
    StringBuilder file = new StringBuilder(RowFormats.rejected().header() + "\n");
    for (int i = 0; i < 2000; i++) {
      List<String> row = new ArrayList<>();
      while (row.size() < 3) {
        int length = i == 0 ? 200_000 : random.nextInt(5);
        row.add(
            new String(
                random.ints(length, 0, alphabet.length).map(c -> alphabet[c]).toArray(),
                0,
                length));
      }
      written.add(row);
      file.append(
          rows(RowFormats.rejected(), !raw, new Rejected(row.get(0), row.get(1), row.get(2))));
    }
    OutputFolder.at(root.toString())
        .prepare(RunInfo.of("in", CentralityOptions.defaults(), false, raw, ""), false);
    Files.writeString(root.resolve("rejected/part-0000000000.csv"), file);

    List<List<String>> read = new ArrayList<>();
    FolderReader.open(root.toString()).forEachRow(Table.REJECTED, row -> read.add(List.of(row)));

    assertThat(read).containsExactlyElementsOf(written);
  }

  @Test
  void rawIdsAreQuotedButNotGuarded() throws IOException {
    assertThat(rows(RowFormats.rejected(), false, new Rejected("=a", "=a,b", "")))
        .isEqualTo("=a,\"=a,b\",\n");
  }

  @Test
  void windowEndsOfARunHaveOneWidth() throws IOException {
    var batch =
        new ScoreBatch(
            1000,
            Measure.of(Metric.LAPLACIAN),
            new String[] {"a", "b"},
            new String[0],
            new double[] {6, Double.NaN},
            Occasion.WINDOW);
    assertThat(rows(new RowFormats(false).updates(), true, batch))
        .isEqualTo("1970-01-01T00:00:01Z,a,laplacian,6\n1970-01-01T00:00:01Z,b,laplacian,\n");
    assertThat(rows(new RowFormats(true).updates(), true, batch))
        .startsWith("1970-01-01T00:00:01.000Z,a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"3", "0.1", "1.3333333333333333", "0.0000001", "1.5e-8", "1e100"})
  void aWeightReadsBackAsItWas(String text, @TempDir Path folder) throws IOException {
    double weight = Double.parseDouble(text);
    var edge =
        new EdgeChanges(
            0, new String[] {"a"}, new String[] {"b"}, new double[] {weight}, Occasion.WINDOW);
    String row = rows(new RowFormats(false).edges(), true, edge);
    assertThat(row).endsWith(",a,b," + text + "\n");
    Path part =
        Files.writeString(folder.resolve("part.csv"), "window_end,source,target,weight\n" + row);
    try (RowScanner read = new RowScanner(List.of(Locations.resolve(part.toString())), 4)) {
      read.next();
      assertThat(read.number(3)).isEqualTo(weight);
    }
  }

  @Test
  void aRouteQuotesIdsWithSpacesAndIsEmptyWhereThereIsNone() throws IOException {
    RowFormat<PathUpdate> paths = new RowFormats(false).paths();
    assertThat(
            rows(paths, true, new PathUpdate(0, "a", "d", 2.5, 3, new String[] {"a", "b c", "d"})))
        .isEqualTo("1970-01-01T00:00:00Z,a,d,2.5,3,\"a \"\"b c\"\" d\"\n");
    assertThat(rows(paths, true, new PathUpdate(0, "a", "d", 0, 0, new String[0])))
        .isEqualTo("1970-01-01T00:00:00Z,a,d,,,\n");
  }

  @Test
  void finalScoresGoByNormalizedClosenessWithTiesById() throws IOException {
    var scores =
        new FinalScores(
            new String[] {"x", "c", "b", "a"},
            new double[][] {{1, 1 / 3.0, 0.5, 1 / 3.0}, {4, 6, 10, 6}},
            new double[][] {{0.25, Math.nextUp(1 / 3.0), 0.5, 1 / 3.0}, {4, 6, 10, 6}},
            List.of(),
            true);
    FinalScores ranked = scores.select(scores.top(0, 4), List.of(), true);
    assertThat(
            rows(
                RowFormats.scores(
                    List.of(Measure.of(Metric.CLOSENESS), Measure.of(Metric.LAPLACIAN))),
                true,
                ranked))
        .isEqualTo("b,0.5,10\na,0.333333333333,6\nc,0.333333333333,6\nx,1,4\n");
    assertThat(scores.top(1, 2)).containsExactly(2, 3);
  }

  private static <T> String rows(RowFormat<T> format, boolean guarded, T value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CsvRows csv = new CsvRows(bytes, guarded);
    format.rows().write(value, csv);
    csv.flush();
    return bytes.toString(UTF_8);
  }
}
