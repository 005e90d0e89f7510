package io.centralitystream.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.cli.Main;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;

/** What the report says of estimates, and of a run without an end. */
class LivePageTest extends InBrowser {
  @Test
  void theRankingHasTheIntervalsOfTheFinalScores() throws IOException {
    Files.write(
        root.resolve("edges.txt"),
        IntStream.range(1, 300).mapToObj(node -> "n" + node + " n" + (node - 1) / 3).toList());
    String output = root.resolve("out").toString();
    assertThat(
            Main.commandLine()
                .execute(
                    "run",
                    "--quiet",
                    "--input",
                    root + "/edges.txt",
                    "--output",
                    output,
                    "--metrics",
                    "betweenness",
                    "--normalize",
                    "--error",
                    "0.05"))
        .isZero();
    FolderReader folder = FolderReader.open(output);
    List<String[]> rows = new ArrayList<>();
    folder.forEachRow(Table.SCORES, rows::add);
    browser.get(root.resolve("out/report.html").toUri().toString());
    List<String> intervals = texts("#leaders .interval");
    List<String> ranks = texts("#leaders .rank");
    assertThat(ranks)
        .hasSize(10)
        .anyMatch(rank -> rank.startsWith("~"))
        .anyMatch(rank -> rank.matches("[2-9]"));
    for (int place = 0; place < ranks.size(); place++) {
      double[] ends =
          Stream.of(intervals.get(place).replaceAll("[()]", "").strip().split(" to "))
              .mapToDouble(Double::parseDouble)
              .toArray();
      double high = Double.parseDouble(rows.get(place)[3]);
      assertThat(ends[0])
          .isCloseTo(Double.parseDouble(rows.get(place)[2]), Percentage.withPercentage(0.5));
      assertThat(ends[1]).isCloseTo(high, Percentage.withPercentage(0.5));
      assertThat(ranks.get(place).startsWith("~"))
          .isEqualTo(place > 0 && high >= Double.parseDouble(rows.get(place - 1)[2]));
    }
    assertThat(folder.info().sampledPairs()).isBetween(1000, 90_000 - 1);
    assertThat(texts(".notice"))
        .anyMatch(
            text ->
                text.contains("from %,d sampled pairs".formatted(folder.info().sampledPairs())));
  }

  @Test
  void aLiveRunSaysHowFarBehindItIs() throws IOException {
    RunFolder folder =
        new RunFolder(root, CentralityOptions.defaults().withMetrics(List.of(Metric.DEGREE)))
            .window(1, 2, List.of("a,b,1"), List.of("a,degree,1", "b,degree,1"))
            .window(9, 2, List.of(), List.of());
    Files.writeString(
        Files.createDirectory(root.resolve("delays")).resolve("part-0000000000.csv"),
        """
    window_end,windows,late_events,windows_waiting,age_ms
    1970-01-01T00:00:01Z,1,2,0,40
    1970-01-01T00:00:09Z,8,1,30,148000
    """);
    open(folder);
    assertThat(String.join(" ", texts(".notice")))
        .contains(
            "2.47 min old when they left the job, with 30 windows waiting",
            "took 7 windows as part",
            "3 late events");
  }
}
