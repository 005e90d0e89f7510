package io.centralitystream.integration;

import static io.centralitystream.integration.Servers.broker;
import static io.centralitystream.integration.Servers.postgres;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A workload, with a job that takes it to a topic and a table. */
final class Scenario {
  /** It can be this short because records are sent in transactions, which hold windows open. */
  static final String IDLE_TIMEOUT = "--idle-timeout=200ms";

  final Workload edges;
  final ScoreTopic scores;
  final String table;
  private final List<String> options = new ArrayList<>();

  Scenario(String name, long seed, String... more) throws Exception {
    edges = new Workload(name + "-edges", seed);
    scores = new ScoreTopic(name + "-scores");
    table = "Scores of \"" + name + "\"?";
    options.add("--input=" + broker.url(edges.topic));
    options.add("--output=" + broker.url(scores.name()));
    options.add("--output=" + postgres.url(Servers.PASSWORD));
    options.add("--postgres-table=" + table);
    options.add(IDLE_TIMEOUT);
    options.addAll(List.of(more));
  }

  /** For the jobs that start from now on. */
  void addOption(String option) {
    options.add(option);
  }

  void removeOption(String option) {
    options.remove(option);
  }

  /** Waits until the status table says that the table has every window, as it then must. */
  void awaitStatus() throws SQLException {
    Servers.await("the status")
        .ignoreExceptionsInstanceOf(SQLException.class)
        .until(() -> postgres.completeUpTo(table) >= edges.expected().lastKey());
    Score.assertSame(postgres.scores(table), edges.latest());
  }

  /** Adds edge betweenness to the metrics of the next job, or drops it. */
  Scenario withEdgeScores(boolean wanted) {
    String metrics = "--metrics=closeness,betweenness,laplacian," + Score.OF_EDGES;
    options.remove(metrics);
    if (wanted) {
      options.add(metrics);
    }
    edges.expectEdgeScores(wanted);
    return this;
  }

  List<String> options(String... more) {
    return Stream.concat(options.stream(), Stream.of(more)).toList();
  }

  Job start(int parallelism) throws Exception {
    return Servers.flink.submit(List.of("-p", "" + parallelism), options);
  }

  /** Starts a job on some windows, and waits for their scores. */
  Job startWith(int windows, int parallelism) throws Exception {
    edges.send(windows);
    Job job = start(parallelism);
    awaitScores();
    return job;
  }

  Job restore(Path savepoint, int parallelism) throws Exception {
    return Servers.flink.submit(
        List.of("-p", "" + parallelism, "-s", savepoint.toUri().toString()), options);
  }

  /** Waits until the topic is right for every window so far, and the table for the last. */
  void awaitScores() {
    scores.awaitWindows(edges.expected());
    awaitTable();
  }

  void awaitTable() {
    Servers.await("the table")
        .ignoreExceptionsInstanceOf(SQLException.class)
        .untilAsserted(() -> Score.assertSame(postgres.scores(table), edges.latest()));
  }
}
