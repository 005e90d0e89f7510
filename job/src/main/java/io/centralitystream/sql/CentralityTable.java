package io.centralitystream.sql;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.pipeline.CentralityPipeline;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.records.TimeLimits;
import java.time.Duration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.api.config.ExecutionConfigOptions;
import org.apache.flink.types.Row;

/**
 * Centrality in the Table API: a table of edges in, a table of the current scores out.
 *
 * <pre>{@code
 * Table scores = CentralityTable.scores(tables, tables.from("friendships"), options);
 * }</pre>
 *
 * <p>The columns {@code source}, {@code target}, {@code weight} and {@code time} are found by their
 * names; a time attribute is the time. In a table with updates or deletes, an edge lives while at
 * least one row for it does. A row with a null id, or with a weight that counts and is not above 0,
 * fails the job without a restart.
 */
public final class CentralityTable {
  private static final ScoreColumns COLUMNS = ScoreColumns.standard();

  private CentralityTable() {}

  /**
   * Returns a table with the columns {@code node STRING}, {@code metric STRING}, {@code value
   * DOUBLE} and {@code window_end TIMESTAMP_LTZ(3)}, whose key is the node and the metric. A node's
   * rows are deleted when it loses its last edge.
   *
   * @throws IllegalArgumentException if a column is missing or has the wrong type, if a metric
   *     scores edges, or if the table is unbounded and the options have no window
   */
  public static Table scores(
      StreamTableEnvironment tables, Table edges, CentralityOptions options) {
    return scores(tables, edges, options, CentralityPipeline.DEFAULT_NAME);
  }

  /**
   * As {@link #scores(StreamTableEnvironment, Table, CentralityOptions)}, for a job with more than
   * one graph.
   *
   * @param name starts the uid of each operator, so it must be unique in the job and never change
   */
  public static Table scores(
      StreamTableEnvironment tables, Table edges, CentralityOptions options, String name) {
    return COLUMNS.keyedTable(tables, rows(tables, edges, options, name));
  }

  /**
   * Returns the same scores as a table that only grows, with a row for each change. Its {@code
   * value} is NULL where a node has gone, and {@code window_end} is its row time. The latest row
   * for each node is a versioned view, which {@code FOR SYSTEM_TIME AS OF} can join.
   *
   * @throws IllegalArgumentException as {@link #scores(StreamTableEnvironment, Table,
   *     CentralityOptions)}
   */
  public static Table history(
      StreamTableEnvironment tables, Table edges, CentralityOptions options) {
    return history(tables, edges, options, CentralityPipeline.DEFAULT_NAME);
  }

  /**
   * As {@link #history(StreamTableEnvironment, Table, CentralityOptions)}, for a job with more than
   * one graph.
   */
  public static Table history(
      StreamTableEnvironment tables, Table edges, CentralityOptions options, String name) {
    return COLUMNS.timedTable(
        tables, rows(tables, edges, options, name).getSideOutput(ScoreRows.logOf(COLUMNS)));
  }

  private static SingleOutputStreamOperator<Row> rows(
      StreamTableEnvironment tables, Table edges, CentralityOptions options, String name) {
    Duration idle = tables.getConfig().get(ExecutionConfigOptions.TABLE_EXEC_SOURCE_IDLE_TIMEOUT);
    TableReading reading =
        new TableReading(
            TableReading.OF_API,
            InputOptions.defaults().withOnError(InputOptions.OnError.FAIL),
            TimeLimits.DISORDER,
            idle.isZero() ? TimeLimits.IDLE : idle,
            TimeLimits.FUTURE,
            false);
    DataStream<EdgeEvent> events;
    try {
      ScoreColumns.requireNodeMetrics(COLUMNS.table(), options);
      events = new TableInput(tables, edges, reading, options).events(name).events();
    } catch (BadInputException e) {
      throw new IllegalArgumentException(forPrograms(String.valueOf(e.getMessage())));
    }
    DataStream<ScoreBatch> updates = CentralityPipeline.build(events, options, name).updates();
    return ScoreRows.attach(updates, COLUMNS, name + "-table-scores");
  }

  /** A program chooses its columns by naming them, and has no {@code --columns}. */
  private static String forPrograms(String message) {
    return message
        .replace("--weights", "withWeights")
        .replaceFirst(
            "; [^;]*--columns.*",
            "; select the columns as source, target, weight and time, with a CAST where needed");
  }
}
