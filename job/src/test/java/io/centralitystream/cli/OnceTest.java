package io.centralitystream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A folder that gains a file each night, against one run over all its files. */
class OnceTest {
  private static final String EVENTS = " --window 1d --edge-ttl 3d ";
  private static final String NIGHTLY =
      "run --input ~/days --once --state-dir ~/state --resume --output ~/out" + EVENTS;

  @TempDir private Path folder;
  private final Random random = new Random(1);

  @Test
  void eachNightEndsAsOneRunOverAllDaysWould() throws IOException {
    Files.writeString(folder.resolve("people.csv"), "node,people\nn1,2\nn2,5\nn3,1\nhermit,4\n");
    List<String> nights =
        List.of(
            "--min-change 20%",
            "--min-change 20% --metrics laplacian --normalize",
            "--min-change 20% --metrics harmonic,edge-betweenness --radius 2,all --node-table ~/people.csv --node-weight people --keep-nodes",
            "--min-change 20% --metrics betweenness,closeness --sample 5 --error 0.2");
    for (int night = 0; night < nights.size(); night++) {
      addDay(night);
      Invocation.of(folder, NIGHTLY + "--parallelism " + (1 + night % 2) + " " + nights.get(night))
          .succeeded();
      assertAsOneRun(nights.get(night));
    }
    assertThat(folder.resolve("out/edge-scores.csv")).doesNotExist();
    assertThat(rows(Table.OPTIONS))
        .contains(
            "2024-01-03T00:00:00Z,no --normalize,--normalize",
            "2024-01-05T00:00:00Z,no --error,--error 0.2");
    assertUpdatesHoldOnly("betweenness|closeness");
    assertThat(FolderReader.open(folder + "/out").info().sampledPairs()).isPositive();
    assertThat(folder.resolve("out/report.html"))
        .content()
        .contains("--normalize in place of no --normalize");
    Invocation.of(folder, "export ~/out --history --to ~/history.csv").succeeded();

    // Without a new window, the final scores are still those of the new options.
    String last = "--min-change 20% --metrics reach,pagerank";
    Invocation.of(folder, NIGHTLY + last).succeeded();
    assertAsOneRun(last);
    assertThat(rows(Table.WINDOWS)).hasSize(nights.size());

    // The updates never lost the earlier metrics, and so must lose the nodes that go now.
    addDay(nights.size() + 3);
    Invocation.of(folder, NIGHTLY + nights.get(3)).succeeded();
    assertUpdatesHoldOnly("betweenness|closeness");
  }

  /** A run without a new window comes between each change and the window that it holds from. */
  @Test
  void keptNodesComeAndGoWithTheNextWindow() throws IOException {
    Files.writeString(folder.resolve("people.csv"), "node\nn2\nhermit\n");
    String metrics = "--normalize --metrics closeness,pagerank";
    int day = 0;
    for (String options :
        List.of(metrics, metrics + " --node-table ~/people.csv --keep-nodes", metrics)) {
      if (day > 0) {
        Invocation.of(folder, NIGHTLY + options).succeeded();
      }
      Files.writeString(
          Files.createDirectories(folder.resolve("days")).resolve(day + ".csv"),
          "source,target,time\n"
              + (day > 0 ? "" : "n2,n3,1\nn3,n4,1\nn4,n5,1\nn5,n6,1\n")
              + "n%d,n2,%d\n".formatted(7 + day, 86_400 * day++));
      Invocation.of(folder, NIGHTLY + options).succeeded();
      assertAsOneRun(options);
      assertThat(rows(Table.SCORES).stream().anyMatch(row -> row.startsWith("hermit,")))
          .isEqualTo(day == 2);
    }
    assertUpdatesHoldOnly("closeness|pagerank");
  }

  @Test
  void whatDoesNotFitItsNightIsNamed() throws IOException {
    addDay(0);
    assertThat(Invocation.of(folder, NIGHTLY + "--metrics degree").succeeded().err())
        .doesNotContain("had closed", "wait");
    Files.writeString(
        folder.resolve("days/0.csv"),
        "lost,edge,2024-01-01T23:00:00Z\n",
        StandardOpenOption.APPEND);
    Files.writeString(
        folder.resolve("days/1.csv"),
        "source,target,time\nlate,n1,2024-01-01T12:00:00Z\nsoon,n1,"
            + Instant.now().plusSeconds(600)
            + "\n");
    assertThat(
            Invocation.of(folder, NIGHTLY.replace("3d", "7000d") + "--metrics degree")
                .succeeded()
                .err())
        .contains(
            "0.csv has changed since it was read",
            "1 event came for a window that had closed",
            "not passed the end of 1 window",
            "The longer --edge-ttl holds");
    assertThat(rows(Table.SCORES))
        .contains("late,1")
        .noneMatch(row -> row.matches("(soon|lost),.*"));
    assertThat(rows(Table.DELAYS).get(1)).startsWith("2024-01-03T00:00:00Z,1,1,");
  }

  @Test
  void whatCannotChangeOrDoesNotFitIsRefusedByName() throws IOException {
    addDay(0);
    Invocation.of(folder, NIGHTLY + "--metrics degree --catch-up").succeeded();
    Map.of(
            NIGHTLY.replace("3d", "36h"),
            "has --edge-ttl 36h (an --edge-ttl can change only by whole windows",
            NIGHTLY + "--directed",
            "had --undirected, but this one has --directed",
            NIGHTLY + "--emit final",
            "--emit final does not go with --once",
            NIGHTLY + "--stop-at-end",
            "--stop-at-end ends a run for good",
            "run --input ~/days/0.csv --once",
            "--once needs a folder",
            "run --input ~/days --catch-up",
            "--catch-up is for an input without an end")
        .forEach(
            (line, message) -> assertThat(Invocation.of(folder, line).refusal()).contains(message));
    assertThat(folder.resolve("out/scores.csv")).exists();
  }

  private void addDay(int day) throws IOException {
    StringBuilder rows = new StringBuilder("source,target,time\n");
    for (int hour = 10; hour < 24; hour++) {
      rows.append(
          "n%d,n%d,2024-01-0%dT%d:00:00Z\n"
              .formatted(2 * day + random.nextInt(12), random.nextInt(20), day + 1, hour));
    }
    Files.writeString(Files.createDirectories(folder.resolve("days")).resolve(day + ".csv"), rows);
  }

  private void assertAsOneRun(String options) throws IOException {
    Invocation.of(
            folder,
            "run --input ~/days --output ~/whole --overwrite --no-report" + EVENTS + options)
        .succeeded();
    for (String table : List.of("scores.csv", "edge-scores.csv")) {
      if (Files.exists(folder.resolve("whole").resolve(table))) {
        assertThat(rounded("out", table))
            .as(options)
            .hasSizeGreaterThan(5)
            .containsExactlyInAnyOrderElementsOf(rounded("whole", table));
      }
    }
  }

  private void assertUpdatesHoldOnly(String twoMetrics) throws IOException {
    Map<String, String> folded = new HashMap<>();
    for (String line : rows(Table.UPDATES)) {
      String[] row = line.split(",", -1);
      String key = row[1] + "," + row[2];
      if (row[3].isEmpty()) {
        assertThat(folded.remove(key)).as(line).isNotNull();
      } else {
        folded.put(key, row[3]);
      }
    }
    assertThat(folded.keySet())
        .hasSize(2 * rows(Table.SCORES).size())
        .allMatch(key -> key.matches("n\\d+,(" + twoMetrics + ")"));
  }

  private List<String> rounded(String run, String table) throws IOException {
    Pattern number = Pattern.compile("\\d+\\.\\d{5,}");
    return Files.readAllLines(folder.resolve(run).resolve(table)).stream()
        .map(
            row ->
                number
                    .matcher(row)
                    .replaceAll(found -> "%.4f".formatted(Double.valueOf(found.group()))))
        .toList();
  }

  private List<String> rows(Table table) throws IOException {
    List<String> rows = new ArrayList<>();
    FolderReader.open(folder + "/out").forEachRow(table, row -> rows.add(String.join(",", row)));
    return rows;
  }
}
