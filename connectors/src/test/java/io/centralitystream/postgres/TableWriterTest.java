package io.centralitystream.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.records.ScoreRow;
import io.centralitystream.records.SetsOwner;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TableWriterTest {
  /** The writer is never opened, and so does not connect. */
  @Test
  void theUnwrittenScoresOfAReleaseAreDueAfterARestore() throws Exception {
    var database = new Database("jdbc:postgresql://127.0.0.1/unused", Map.of(), Map.of());
    var target = new PostgresOutput(database, ScoreTables.named("t", true), Emit.CHANGES, false);
    var writer = new TableWriter(target, true, false);
    ScoreRow[] rows = {
      new ScoreRow(1, List.of("a"), Measure.of(Metric.DEGREE), Double.NaN),
      new ScoreRow(2, List.of("a"), Measure.of(Metric.LAPLACIAN), 4),
      new ScoreRow(2, List.of("a", "b"), Measure.of(Metric.EDGE_BETWEENNESS), 1)
    };
    assertThat(SetsOwner.migrate(writer, "unwritten-v2", "unwritten-v3", rows))
        .containsExactlyInAnyOrder(rows);
  }
}
