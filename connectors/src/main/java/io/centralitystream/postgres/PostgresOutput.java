package io.centralitystream.postgres;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Metric;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.records.ScoreSets;
import java.io.Serializable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Consumer;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.postgresql.PGConnection;

/**
 * Keeps a table of the nodes' current scores, {@code node, metric, value, window_end}, and for a
 * metric of edges another with {@code source, target} in place of {@code node}.
 *
 * @param overwrite whether a job that starts without state deletes the rows of an earlier run
 */
@Internal
public record PostgresOutput(Database database, ScoreTables tables, Emit emit, boolean overwrite)
    implements Serializable {
  private static final String LOCK_TIMEOUT = "55P03";
  private static final String NO_PRIVILEGE = "42501";

  public PostgresOutput(
      Database database, String table, CentralityOptions options, boolean overwrite) {
    this(
        database,
        ScoreTables.named(table, options.metrics().stream().anyMatch(Metric::isOfEdges)),
        options.emit(),
        overwrite);
  }

  /**
   * Creates the tables that are absent and tries them out, so that a mistake shows before the job.
   *
   * @param anew whether the job starts without state, so that any rows are another job's
   */
  public void prepare(boolean anew, Consumer<String> notes) {
    tables.kept().forEach(table -> prepare(table, anew, notes));
  }

  private void prepare(ScoreTableSql table, boolean anew, Consumer<String> notes) {
    try (Connection connection = database.connect()) {
      String encoding = connection.unwrap(PGConnection.class).getParameterStatus("server_encoding");
      if (!"UTF8".equals(encoding) && !"SQL_ASCII".equals(encoding)) {
        throw new BadInputException(
            database + ": its encoding " + encoding + " cannot hold every id; use one in UTF8");
      }
      table.limitLockWait(connection);
      create(table, connection);
      table.tryOut(connection);
      if (anew && !overwrite && table.hasRows(connection)) {
        notes.accept(
            "The table %s has rows already. Those that this job does not write will stay;"
                    .formatted(table)
                + " --overwrite empties it for a new run");
      }
      connection.commit();
    } catch (SQLException e) {
      if (LOCK_TIMEOUT.equals(e.getSQLState())) {
        notes.accept("The table " + table + " is locked, so its scores will wait.");
        return;
      }
      throw new BadInputException(
          database.describe(e) + " (" + wayOut(table, e) + ")", Database.isTransient(e));
    }
  }

  private void create(ScoreTableSql table, Connection connection) throws SQLException {
    try {
      table.createIfAbsent(connection);
    } catch (SQLException e) {
      if (!NO_PRIVILEGE.equals(e.getSQLState())) {
        throw e;
      }
      connection.rollback();
      throw new BadInputException(
          "%s (to let the job create %s, have the schema's owner run: %s)"
              .formatted(database.describe(e), table, table.grantToCreate(connection)));
    }
  }

  private static String wayOut(ScoreTableSql table, SQLException failure) {
    String state = String.valueOf(failure.getSQLState());
    if (state.equals("42P05") || state.equals("26000")) {
      return "behind a connection pooler, leave prepareThreshold at 0";
    }
    if (state.equals("25006")
        || String.valueOf(failure.getMessage()).contains("targetServerType")) {
      return "a read-only standby takes no scores; name the primary, or all hosts with commas between them, and leave targetServerType at primary";
    }
    if (state.startsWith("42") || state.equals("3F000")) {
      return "%s needs the columns %2$s, metric, value and window_end, the key (%2$s, metric), and"
              .formatted(table, table.ids())
          + " the right to read and write it; or name another with --postgres-table";
    }
    return "check the address, PGUSER and PGPASSWORD";
  }

  /**
   * @param number the index among the job's databases. It forms the operator's uid, so that the
   *     address may change at a restore.
   * @param once whether the job stops by itself, and must then have written everything
   */
  public void write(DataStream<ScoreBatch> updates, int number, boolean once) {
    var env = updates.getExecutionEnvironment();
    boolean checkpointed =
        env.getCheckpointConfig().isCheckpointingEnabled()
            && env.getConfiguration().get(ExecutionOptions.RUNTIME_MODE)
                == RuntimeExecutionMode.STREAMING;
    DataStream<Void> written =
        updates
            .transform("PostgreSQL", Types.VOID, new TableWriter(this, checkpointed, once))
            .uid("postgres-" + number)
            .forceNonParallel();
    ScoreSets.enableFor(written);
  }
}
