package io.centralitystream.integration;

import static io.centralitystream.integration.Servers.broker;
import static io.centralitystream.integration.Servers.flink;
import static io.centralitystream.integration.Servers.postgres;
import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.folder.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** {@code --once} on a topic, and what the readers of a database can ask. */
@ExtendWith(Servers.class)
class NightlyIT {
  @TempDir private Path folder;

  @Test
  void eachRunReadsWhatIsThereAndTheNextGoesOnAnywhere() throws Exception {
    ScoreFolder out = new ScoreFolder(folder.resolve("out"));
    Scenario scenario =
        new Scenario(
            "nightly",
            41,
            out.option(),
            "--once",
            "--state-dir=" + folder.resolve("state"),
            "--resume");
    Workload edges = scenario.edges;
    scenario.withEdgeScores(true).edges.send(10);
    try (LocalRun run = new LocalRun(scenario.options())) {
      assertThat(run.expectStatus(0)).contains("60 events in 10 windows");
    }
    scenario.withEdgeScores(false);
    broker.send(List.of(edges.record(0, "late,n7," + Workload.START)), true);
    edges.expectEdge("late", "n7");
    edges.send(5);
    assertThat(flink.client(List.of("run", "-p", "2"), FlinkCluster.JAR, scenario.options()))
        .contains("1 event came for a window that had closed", "in 15 windows");
    assertWritten(scenario, out);

    broker.send(
        List.of(edges.record(1, "soon,n7," + (System.currentTimeMillis() + 600_000))), true);
    edges.send(1);
    try (LocalRun run = new LocalRun(scenario.options())) {
      assertThat(run.expectStatus(0))
          .contains("not passed the end of 1 window")
          .doesNotContain("had closed");
    }
    assertWritten(scenario, out);
  }

  /** Nothing is waited for, since the run has ended. */
  private static void assertWritten(Scenario scenario, ScoreFolder out) throws Exception {
    Map<Score, Double> scores = new HashMap<>();
    for (String[] row : out.rows(Table.SCORES)) {
      int column = 1;
      for (String metric : List.of("closeness", "betweenness", "laplacian")) {
        scores.put(new Score(row[0], metric), Double.valueOf(row[column++]));
      }
    }
    Score.assertSame(scores, scenario.edges.latest());
    Score.assertSame(postgres.scores(scenario.table), scenario.edges.latest());
    assertThat(postgres.completeUpTo(scenario.table))
        .isGreaterThanOrEqualTo(scenario.edges.expected().lastKey());
    ScoreTopic.assertWindows(out.updates(), scenario.edges.expected());
    scenario.scores.awaitWindows(scenario.edges.expected());
  }

  /** The job has a table that was made for it, and no right to make another. */
  @Test
  void theManualsQueriesWorkAndAJobGoesOnWithoutAStatusTable() throws Exception {
    postgres.execute(
        """
    CREATE SCHEMA given;
    CREATE TABLE given.scores (node text, metric text, value float8, window_end timestamptz, PRIMARY KEY (node, metric));
    GRANT USAGE ON SCHEMA given TO job;
    GRANT ALL ON given.scores TO job;
    CREATE TABLE payments (source text, target text, time timestamptz)""");
    Path payments =
        Files.writeString(
            folder.resolve("payments.csv"),
            """
    source,target,time
    a,b,2024-01-01T00:00:00Z
    b,c,2024-01-01T00:01:00Z
    b,d,2024-01-01T00:30:00Z
    b,a,2024-01-01T00:31:00Z
    c,e,2024-01-01T01:40:00Z
    """);
    Path out = folder.resolve("out");
    try (LocalRun run =
        new LocalRun(
            List.of(
                "--input=" + payments,
                "--window=1m",
                "--output=" + out,
                "--output=" + postgres.url(Servers.PASSWORD),
                "--postgres-table=given.scores"))) {
      assertThat(run.expectStatus(0)).contains("goes on without \"given\".\"scores_status\"");
    }
    assertThat(postgres.query("SELECT count(*) FROM given.scores")).containsExactly("15");
    Matcher block =
        Pattern.compile("(?s)-- PostgreSQL\n(.*?)```")
            .matcher(Files.readString(FlinkCluster.ROOT.resolve("docs/cluster.md")));
    while (block.find()) {
      postgres.execute(block.group(1));
    }
    postgres.copy("payments", payments);
    try (Stream<Path> parts = Files.list(out.resolve("updates"))) {
      for (Path part : parts.toList()) {
        postgres.copy("history", part);
      }
    }
    assertThat(postgres.query("SELECT * FROM alert")).containsExactly("c 3");
    assertThat(postgres.query("SELECT rise FROM rises WHERE node = 'b' ORDER BY window_end"))
        .containsExactly("0", "1", "3", "2");
    assertThat(postgres.query("SELECT source, betweenness FROM scored ORDER BY time"))
        .containsExactly("a null", "b 0", "b 1", "b 3", "c 0");
  }
}
