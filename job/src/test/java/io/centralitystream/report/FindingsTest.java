package io.centralitystream.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.api.PairTables;
import io.centralitystream.api.Radius;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.TopK;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FindingsTest {
  private static final CentralityOptions LAPLACIAN =
      CentralityOptions.defaults().withMetrics(List.of(Metric.LAPLACIAN));

  @TempDir Path root;

  @Test
  void closenessRanksByItsNormalizedFormAtEveryFrame() throws IOException {
    Findings.Content content =
        new RunFolder(root, LAPLACIAN.withMetrics(List.of(Metric.CLOSENESS)))
            .window(1, 2, List.of("x,y,1"), List.of("x,closeness,1", "y,closeness,1"))
            .window(
                2,
                5,
                List.of("a,b,1", "b,c,1"),
                List.of(
                    "a,closeness,0.333333333333", "b,closeness,0.5", "c,closeness,0.333333333333"))
            .content();
    List<Leaders.Standing> standings = content.metrics().get(0).standings();
    assertThat(standings.get(0).scores()).containsExactly(1, 1);
    assertThat(ids(content, standings.get(1).nodes())).containsExactly("b", "a", "c", "x", "y");
    assertThat(standings.get(1).scores()).startsWith(0.5).endsWith(0.25);
    assertThat(content.table().rows()).extracting(row -> row.ranks()[0]).contains(1, 2, 2, 4, 4);
  }

  @Test
  void aRunningJobIsShownUpToItsLastWholeWindow() throws IOException {
    RunFolder folder =
        new RunFolder(root, LAPLACIAN).window(1, 2, List.of("a,b,1"), List.of("a,laplacian,4"));
    folder.append("updates", 2, List.of("a,laplacian,99"));
    Files.writeString(root.resolve("updates/.part-0000000001.csv"), "half a ro");
    Findings.Content content = folder.content();
    assertThat(content.coverage().finished()).isFalse();
    assertThat(content.table().rows().get(0).scores()).containsExactly(4.0);
  }

  @Test
  void nodesThatCameAndWentRiseFromAndFallToNothing() throws IOException {
    Findings.Content content =
        new RunFolder(root, LAPLACIAN)
            .window(1, 3, List.of(), List.of("a,laplacian,5", "b,laplacian,7", "c,laplacian,1"))
            .window(2, 3, List.of(), List.of("a,laplacian,8", "b,laplacian,", "d,laplacian,4"))
            .content();
    Movers.Period period = content.metrics().get(0).periods().get(0);
    assertThat(moves(content, period.risers())).containsExactly("d null 4.0", "a 5.0 8.0");
    assertThat(moves(content, period.fallers())).containsExactly("b 7.0 null");
  }

  @Test
  void leavingTheTopEndsAHistoryAndIsNoFall() throws IOException {
    Findings.Content content =
        new RunFolder(root, LAPLACIAN.withEmitTop(1))
            .window(1, 2, List.of(), List.of("a,laplacian,9"))
            .window(2, 2, List.of(), List.of("b,laplacian,5"))
            .window(3, 2, List.of(), List.of("b,laplacian,6"))
            .finish("node,laplacian", List.of("b,6", "a,2"))
            .content();
    Findings.Section section = content.metrics().get(0);
    assertThat(ids(content, section.standings().get(1).nodes())).containsExactly("b");
    assertThat(moves(content, section.periods().get(0).fallers())).containsExactly("a 9.0 2.0");
    assertThat(moves(content, section.periods().get(0).risers())).isEmpty();
  }

  @Test
  void aChangeThatTheMinimumChangeCouldHideIsNoMoveAndNoLead() throws IOException {
    Findings.Content content =
        new RunFolder(root, LAPLACIAN.withMinChange(0.1))
            .window(
                1,
                4,
                List.of(),
                List.of(
                    "old,laplacian,101", "a,laplacian,100", "b,laplacian,100", "c,laplacian,100"))
            .window(2, 3, List.of(), List.of("old,laplacian,", "b,laplacian,111"))
            .finish("node,laplacian", List.of("b,111", "a,109", "c,91"))
            .content();
    Findings.Section section = content.metrics().get(0);
    assertThat(moves(content, section.periods().get(0).risers())).containsExactly("b 100.0 111.0");
    assertThat(moves(content, section.periods().get(0).fallers()))
        .containsExactly("old 101.0 null");
    assertThat(ids(content, section.featured())).containsExactly("b", "a", "c");
  }

  @Test
  void pageRanksWithinTheirAccuracyNeitherMoveNorDifferInRank() throws IOException {
    Findings.Content content =
        new RunFolder(root, LAPLACIAN.withMetrics(List.of(Metric.PAGERANK)))
            .window(1, 2, List.of(), List.of("a,pagerank,0.5", "b,pagerank,0.5"))
            .window(2, 2, List.of(), List.of())
            .finish("node,pagerank", List.of("a,0.500001", "b,0.499999"))
            .content();
    assertThat(content.metrics().get(0).periods().get(0).risers()).isEmpty();
    assertThat(content.table().rows()).extracting(row -> row.ranks()[0]).containsExactly(1, 1);
  }

  @Test
  void nodesThatAreNotListedRankInTheTableButAreNoNewcomers() throws IOException {
    Findings.Content content =
        new RunFolder(root, LAPLACIAN.withNodes(List.of("a")))
            .window(1, 2, List.of(), List.of("a,laplacian,5"))
            .window(2, 2, List.of(), List.of("a,laplacian,6"))
            .finish("node,laplacian", List.of("hub,50", "a,6"))
            .content();
    Findings.Section section = content.metrics().get(0);
    assertThat(moves(content, section.periods().get(0).risers())).containsExactly("a 5.0 6.0");
    assertThat(ids(content, section.standings().get(1).nodes())).containsExactly("a");
    assertThat(content.table().rows())
        .extracting(row -> row.id() + row.ranks()[0])
        .containsExactly("a2", "hub1");
  }

  @Test
  void aTopWithoutListedNodesLeavesNoScoreStanding() throws IOException {
    CentralityOptions options =
        LAPLACIAN
            .withMetrics(List.of(Metric.LAPLACIAN, Metric.EDGE_BETWEENNESS))
            .withNodes(List.of("a"))
            .withEmitTop(1);
    RunFolder folder =
        new RunFolder(root, options).window(1, 2, List.of("a,b,1"), List.of("a,laplacian,4"));
    folder.append("edge-updates", 1, List.of("a,b,edge-betweenness,1"));
    assertThat(folder.content().edges().get(0).best()).hasSize(1);
    Findings.Content content = folder.window(2, 3, List.of("b,c,1"), List.of()).content();
    assertThat(content.metrics().get(0).standings().get(1).nodes()).isEmpty();
    assertThat(content.edges().get(0).best()).isEmpty();
  }

  @Test
  void manyWindowsAreThinnedButKeepTheFirstAndTheLastTwo() throws IOException {
    RunFolder folder = new RunFolder(root, LAPLACIAN);
    for (int second = 1; second <= 4100; second++) {
      folder.append("windows", second, List.of("2,1,1,0,0,2,repair," + (second == 50 ? 9 : 1)));
    }
    Timeline timeline = folder.content().timeline();
    assertThat(timeline.frames()).hasSize(120).startsWith(1000).endsWith(4_099_000, 4_100_000);
    assertThat(timeline.windows()).hasSizeLessThanOrEqualTo(2001).anyMatch(w -> w.end() == 50_000);
    assertThat(timeline.totals().millis()).isEqualTo(4108);
  }

  @Test
  void endlessNewIdsTakeNoMemoryAndASecondPassFindsTheirHistories() throws IOException {
    RunFolder folder = new RunFolder(root, LAPLACIAN);
    for (int second = 1; second <= 50; second++) {
      folder.window(second, 200, List.of(), rows(second, "%d,laplacian," + second));
      folder.append("updates", second, rows(second - 2, "%d,laplacian,"));
    }
    StoredRun stored = new StoredRun(root.toString(), RunFolder.ALL_WINDOWS);
    Playback run = new Playback(stored, NodeIds.all(stored.folder));
    Histories histories = new Histories(run, 500);
    run.play(histories::recordFrame);
    assertThat(run.ids.capacity()).isLessThan(1500);

    int newest = TopK.of(run.scores(0), 1, run.ids::text)[0];
    int older = TopK.of(run.scores(0), 101, run.ids::text)[100];
    histories.complete(IntList.of(newest, older));
    assertThat(run.ids.text(older)).isEqualTo("4900");
    assertThat(List.of(histories.age(newest), histories.age(older))).containsExactly(1, 2);
  }

  @Test
  void thePageStaysUnderTenMegabytesWithManyLongIds() throws IOException {
    String prefix = "<".repeat(300);
    List<String> scores = IntStream.range(0, 12_000).mapToObj(i -> prefix + i + "," + i).toList();
    new RunFolder(root, LAPLACIAN)
        .window(1, scores.size(), List.of(), List.of())
        .finish("node,laplacian", scores);
    Path page = ReportWriter.write(root);
    assertThat(Files.size(page)).isLessThan(10_000_000);
    assertThat(Files.readString(page).contains("\"cut\":true")).isTrue();
    assertThat(root).isDirectoryNotContaining("glob:**/.report*");
  }

  @Test
  void idsOfEveryLengthThatDifferInOneByteStayApart() throws IOException {
    List<String> ids = new ArrayList<>();
    for (int length = 1; length < 20; length++) {
      ids.add("\0".repeat(length));
      for (int place = 0; place < length; place++) {
        ids.add("é".repeat(place) + "x" + "0".repeat(length - place - 1));
      }
    }
    List<String> rows = ids.stream().map(id -> id + ",laplacian,1").toList();
    RunFolder folder = new RunFolder(root, LAPLACIAN).window(1, ids.size(), List.of(), rows);
    assertThat(folder.window(2, ids.size(), List.of(), rows).content().table().rows())
        .extracting(NodeTable.Row::id)
        .containsExactlyInAnyOrderElementsOf(ids);
  }

  @Test
  void aThinnedRunKeepsTheWindowBeforeALongQuiet() throws IOException {
    RunFolder folder = new RunFolder(root, LAPLACIAN);
    for (int window = 1; window <= 1000; window++) {
      long second = window + (window > 3 ? 500 : 0) + (window > 503 ? 500 : 0);
      folder.append("windows", second, List.of("2,1,1,0,0,2,repair,1"));
    }
    assertThat(folder.content().timeline().frames())
        .hasSize(120)
        .isSorted()
        .contains(3000, 1_003_000);
  }

  @Test
  void aPeriodLeavesOutAPartialLastWindow() throws IOException {
    RunFolder folder =
        new RunFolder(root, LAPLACIAN)
            .window(10, 2, List.of("a,b,1"), List.of("a,laplacian,1", "b,laplacian,7"))
            .window(20, 2, List.of(), List.of("a,laplacian,2"))
            .window(30, 2, List.of(), List.of("a,laplacian,9"))
            .window(40, 2, List.of(), List.of("a,laplacian,0"))
            .finish("node,laplacian", List.of("b,7", "a,0"));
    Findings.Content content = folder.content(new Timeline.Bounds(25_000, 39_999), 10, 1 << 30);
    assertThat(content.timeline().frames()).containsExactly(20_000, 30_000);
    assertThat(content.timeline().totals().windows()).isEqualTo(2);
    assertThat(content.coverage().endsWithRun()).isFalse();
    assertThat(moves(content, content.metrics().get(0).periods().get(0).risers()))
        .containsExactly("a 2.0 9.0");
    assertThat(content.table().rows()).extracting(row -> row.scores().get(0)).contains(9.0, 7.0);
    assertThatThrownBy(() -> folder.content(new Timeline.Bounds(0, 9999), 10, 1 << 30))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("--to", "1970-01-01T00:00:10Z");
    assertThatThrownBy(() -> folder.content(new Timeline.Bounds(40_001, 50_000), 10, 1 << 30))
        .hasMessageContainingAll("--from", "1970-01-01T00:00:40Z");
  }

  @Test
  void closenessOfChosenPairsRanksByTheWeightReached() throws IOException {
    PairTables tables =
        PairTables.NONE.withTargetWeights(
            PairTables.ofWeights(Map.of("a", 2.0, "b", 7.0, "c", 5.0)).from("t.csv", "jobs"));
    RunFolder folder =
        new RunFolder(
                root,
                LAPLACIAN
                    .withMetrics(List.of(Metric.CLOSENESS))
                    .withRadii(List.of(new Radius("1"), Radius.ALL))
                    .withTables(tables))
            .window(1, 3, List.of("a,b,1", "b,c,1"), List.of())
            .finish(
                "node,closeness_1,closeness",
                List.of(
                    "a,0.142857142857,0.0588235294118",
                    "b,0.142857142857,0.142857142857",
                    "c,0.142857142857,0.0909090909091"));
    Findings.Content content = folder.describe("node,jobs\na,2\nb,7\nc,5\n").content();
    assertThat(content.metrics().get(0).standings().get(0).scores())
        .containsExactly(new double[] {7, 7, 7}, within(1e-9));
    Leaders.Standing all = content.metrics().get(1).standings().get(0);
    assertThat(ids(content, all.nodes())).containsExactly("a", "c", "b");
    assertThat(all.scores()).containsExactly(new double[] {144 / 17.0, 81 / 11.0, 7}, within(1e-9));

    content = folder.describe("node,jobs\na,2\nb,7\nc,6\n").content();
    assertThat(content.metrics())
        .as("with other weights than the run's")
        .noneMatch(m -> m.column().ranked());
    assertThat(content.table().rows()).hasSize(3).allMatch(row -> row.ranks()[1] == 0);
  }

  @Test
  void aGraphTooLargeToHoldGetsTheSameRankingsFromItsSlices() throws IOException {
    RunFolder folder =
        new RunFolder(
            root,
            LAPLACIAN.withMetrics(
                List.of(Metric.LAPLACIAN, Metric.DEGREE, Metric.EDGE_BETWEENNESS)));
    Random random = new Random(8);
    int nodes = 3000;
    List<String> ring = IntStream.range(0, nodes).mapToObj(i -> i + "," + (i + 1) % nodes).toList();
    Map<Integer, String> last = new TreeMap<>();
    for (int second = 1; second <= 12; second++) {
      List<String> updates = new ArrayList<>();
      for (int node = 0; node < nodes; node += second == 1 ? 1 : 1 + random.nextInt(9)) {
        String[] scores = {"" + random.nextInt(100_000), "" + random.nextInt(50)};
        updates.addAll(List.of(node + ",laplacian," + scores[0], node + ",degree," + scores[1]));
        last.put(node, node + "," + String.join(",", scores));
      }
      folder.window(
          second,
          nodes,
          second > 1 ? List.of() : ring.stream().map(e -> e + ",1").toList(),
          updates);
    }
    folder.finish("node,laplacian,degree", List.copyOf(last.values()));
    Files.write(
        root.resolve("edge-scores.csv"),
        Stream.concat(
                Stream.of("source,target,edge-betweenness"),
                ring.stream().map(edge -> edge + "," + random.nextDouble()))
            .toList());

    Findings.Content whole = folder.content(RunFolder.ALL_WINDOWS, 200, 1 << 30);
    Findings.Content sliced = folder.content(RunFolder.ALL_WINDOWS, 200, 400_000);
    assertThat(List.of(whole.coverage().wholeGraph(), sliced.coverage().wholeGraph()))
        .containsExactly(true, false);
    assertThat(rankingsIn(sliced)).isEqualTo(rankingsIn(whole));
    assertThat(rowsIn(sliced)).containsExactlyInAnyOrderElementsOf(rowsIn(whole));
  }

  private static List<Object> rankingsIn(Findings.Content content) {
    List<Object> all = new ArrayList<>();
    for (Findings.Section section : content.metrics()) {
      section.standings().forEach(standing -> all.add(ids(content, standing.nodes())));
      section.periods().forEach(period -> all.add(moves(content, period.risers())));
      section.periods().forEach(period -> all.add(moves(content, period.fallers())));
      all.add(Set.copyOf(ids(content, section.network().nodes())));
    }
    content
        .edges()
        .get(0)
        .best()
        .forEach(edge -> all.add(ids(content, edge.source(), edge.target())));
    return all;
  }

  private static List<String> rowsIn(Findings.Content content) {
    return content.table().rows().stream()
        .map(row -> row.id() + row.scores() + Arrays.toString(row.ranks()) + row.history())
        .toList();
  }

  private static List<String> rows(int second, String form) {
    return IntStream.range(100 * second, 100 * second + 100).mapToObj(form::formatted).toList();
  }

  private static List<String> ids(Findings.Content content, int... rows) {
    return Arrays.stream(rows).mapToObj(row -> content.table().rows().get(row).id()).toList();
  }

  private static List<String> moves(Findings.Content content, List<Movers.Move> moves) {
    return moves.stream()
        .map(move -> ids(content, move.node()).get(0) + " " + move.from() + " " + move.to())
        .toList();
  }
}
