package io.centralitystream.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** Verifies copies of one real run, on the graph of Sarmento et al., Table 1. */
class VerifyCommandTest {
  private static final String RUN_OPTIONS =
      "--window 1s --metrics closeness,harmonic,betweenness,laplacian --parallelism 1 --no-report"
          + " --on-error skip -D pipeline.name=test";

  @TempDir static Path shared;
  @TempDir Path output;

  private record Outcome(int status, String out, String err) {}

  @BeforeAll
  static void run() throws IOException {
    Files.writeString(
        shared.resolve("edges.csv"),
        """
        source,target,time
        4,6,2
        =1,2,0
        2,3,0
        3,5,0
        5,6,0
        5,4,0
        4,7,0
        8,9,never
        5,7,0
        """);
    Outcome run = centrality("run", shared.resolve("out"), RUN_OPTIONS);
    assertThat(run.status()).as(run.err()).isZero();
  }

  @BeforeEach
  void copyOutput() throws IOException {
    FileUtils.copyDirectory(shared.resolve("out").toFile(), output.toFile());
  }

  @Test
  void aRunAgreesUnderItsOwnCommandLine() {
    Outcome verify = centrality("verify", output, RUN_OPTIONS);
    assertThat(verify.out())
        .contains("At 1970-01-01T00:00:03Z the graph has 7 nodes and 8 edges", "OK: 56 scores")
        .doesNotContain("unchecked", "own graph");
    assertThat(verify.status()).isZero();
  }

  @Test
  void notesShowNoSecret() throws IOException {
    Path input = Files.copy(shared.resolve("edges.csv"), shared.resolve("edges?token=hunter2"));
    Outcome verify = centrality("verify", output, "--metrics laplacian --input " + input);
    assertThat(verify.err()).contains("token=***").doesNotContain("hunter2");
  }

  @Test
  void oneAlteredFinalScoreFails() throws IOException {
    alter("scores.csv", ",38\n", ",39\n");
    Outcome verify = centrality("verify", output, "--metrics laplacian");
    assertThat(verify.out()).contains("scores.csv: laplacian of 5 is 39; Gelly has 38");
    assertThat(verify.status()).isOne();
  }

  @Test
  void anAlteredEarlierUpdateFailsAtItsWindowAlsoInAnUnfinishedRun() throws IOException {
    alter("updates/part-0000000000.csv", "5,laplacian,34\n", "5,laplacian,35\n");
    Files.delete(output.resolve("scores.csv"));
    assertThat(centrality("verify", output, "--quiet").err()).contains("the run has not ended");
    Outcome verify = centrality("verify", output, "--metrics laplacian --at 1970-01-01T00:00:02Z");
    assertThat(verify.out()).contains("updates/: laplacian of 5 is 35; Gelly has 34");
    assertThat(verify.status()).isOne();
  }

  @Test
  void readingTheInputAnotherWayGetsAHint() {
    Outcome verify = centrality("verify", output, "--metrics laplacian --skip-lines 3");
    assertThat(verify.out()).contains("The run's own graph had 7 nodes and 7 edges");
    assertThat(verify.status()).isOne();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--directed                   | --directed contradicts run.json: the run had --undirected",
        "--window 1m                  | the run had --window 1s",
        "--edge-ttl 2d                | --edge-ttl 2d contradicts run.json: the run had no --edge-ttl",
        "--at 1970-01-01T00:00:01.5Z  | the nearest are 1970-01-01T00:00:01Z and",
        "--at 2004-06-01              | last window ends at 1970-01-01T00:00:03Z",
        "--at 0                       | before the run's first window",
        "--source 5                   | unknown option --source; did you mean --sources?",
        "--sources some               | neither all nor a number",
        "--on-error fail              | edges.csv"
      })
  void badOptionsGetOneLine(String options, String message) {
    Outcome verify = centrality("verify", output, "--quiet " + options);
    assertThat(verify.err()).contains(message).hasLineCount(1);
    assertThat(verify.status()).isEqualTo(2);
  }

  @Test
  void edgesAndPageRankAreHeldToThePromiseOfTheMinimumChange(@TempDir Path folder)
      throws IOException {
    Path nodes = Files.writeString(folder.resolve("nodes.txt"), "'=1\n5\n");
    String options =
        "--window 1s --metrics pagerank,edge-betweenness --damping 0.6 --min-change 30% --parallelism 1 --no-report --on-error skip --overwrite --nodes "
            + nodes;
    assertThat(centrality("run", output, options).status()).isZero();
    assertThat(centrality("verify", output, options).out()).contains("OK: 22 scores");
    assertThat(centrality("verify", output, "--metrics pagerank --at 1").out())
        .contains("OK: 2 scores");
    assertThat(centrality("verify", output, "--damping 0.85").err()).contains("had --damping 0.6");

    alter("edge-scores.csv", "3,5,12\n", "3,5,12.001\n");
    alter(
        "edge-updates/part-0000000000.csv",
        "3,5,edge-betweenness,12\n",
        "3,5,edge-betweenness,9\n");
    Outcome verify = centrality("verify", output, "--metrics edge-betweenness");
    assertThat(verify.out())
        .contains(
            "edge-scores.csv: edge-betweenness of 3 to 5 is 12.001; Gelly has 12",
            "edge-updates/: edge-betweenness of 3 to 5 is 9; Gelly has 12",
            "in 2 places");
    assertThat(verify.status()).isOne();
  }

  @Test
  void aRunThatRejectedAWeightForItsSizeIsNotCalledWrong(@TempDir Path folder) throws IOException {
    Path input = Files.writeString(folder.resolve("weights.csv"), "a,b,1\nb,c,2\nc,d,1.7e12\n");
    StringWriter err = new StringWriter();
    CommandLine run = Main.commandLine().setOut(new PrintWriter(new StringWriter()));
    String options =
        " --weights=length --columns=source,target,weight --input=%s --output=%s"
            .formatted(input, folder.resolve("out"));
    assertThat(run.execute(("run --on-error=skip --no-report --quiet" + options).split(" ")))
        .isZero();

    int status =
        Main.commandLine()
            .setOut(new PrintWriter(new StringWriter()))
            .setErr(new PrintWriter(err))
            .execute(("verify" + options).split(" "));
    assertThat(err.toString()).contains("rejected a weight", "record 3");
    assertThat(status).isEqualTo(2);
  }

  @Test
  void chosenPairsAreCheckedWithTheTablesThatTheRunNamed(@TempDir Path folder) throws IOException {
    Path nodes =
        Files.writeString(folder.resolve("n.csv"), "node,w,zone\n2,3,0\n4,1,1\n6,2,0\n10,1,0\n");
    Path trips = Files.writeString(folder.resolve("t.csv"), "2,7,5\n6,7,2\n");
    String options =
        "--window 1s --on-error skip --parallelism 1 --no-report --radius 2,all --keep-nodes --no-through zone"
            + " --metrics closeness,reach,betweenness,edge-betweenness,degree --target-weight w"
            + " --node-table %s --demand %s".formatted(nodes, trips);
    Path out = folder.resolve("out");
    assertThat(centrality("run", out, options).status()).isZero();
    assertThat(centrality("verify", out, "--quiet").out())
        .contains("OK: 144 scores agree with a plain search");

    Path scores = out.resolve("edge-scores.csv");
    Files.writeString(scores, Files.readString(scores).replace("5,7,2,7", "5,7,3,7"));
    assertThat(centrality("verify", out, options).out())
        .contains("edge-betweenness_2 of 5 to 7 is 3; a plain search has 2");
  }

  @Test
  void estimatesAreHeldToTheirBoundAndIntervals(@TempDir Path folder) throws IOException {
    Path out = folder.resolve("out");
    String options =
        "--window 1s --on-error skip --parallelism 2 --error 0.01 --metrics betweenness,edge-betweenness";
    Outcome run = centrality("run", out, options);
    assertThat(run.err()).contains("estimated from 49 pairs", "exact scores are likely cheaper");
    assertThat(run.out())
        .contains("betweenness (estimates)", "within 0.01 at a confidence of 0.99", " to ");
    assertThat(Files.readString(out.resolve("updates/part-0000000000.csv"))).doesNotContain("-low");
    assertThat(centrality("verify", out, "--quiet").out())
        .contains("OK: 60 scores", "held to --error 0.01");

    Path scores = out.resolve("scores.csv");
    assertThat(Files.readString(scores))
        .startsWith("node,betweenness,betweenness-low,betweenness-high\n");
    Files.writeString(
        scores, Files.readString(scores).replaceFirst("\n2,5,[^,]*,", "\n2,5.2,5.1,"));
    assertThat(centrality("verify", out, "--quiet").out())
        .contains("betweenness of 2 is 5.2", "betweenness-low of 2 is 5.1");
  }

  private void alter(String file, String from, String to) throws IOException {
    String text = Files.readString(output.resolve(file));
    assertThat(text).containsOnlyOnce(from);
    Files.writeString(output.resolve(file), text.replace(from, to));
  }

  private static Outcome centrality(String command, Path folder, String options) {
    List<String> args = new ArrayList<>(List.of(command, "--output", folder.toString()));
    if (!options.contains("--input")) {
      args.addAll(List.of("--input", shared.resolve("edges.csv").toString()));
    }
    args.addAll(List.of(options.split(" ")));
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(args.toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }
}
