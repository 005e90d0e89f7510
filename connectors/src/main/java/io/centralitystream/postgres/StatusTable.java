package io.centralitystream.postgres;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * The table beside that of the scores which says up to which window they are complete. A job that
 * may not write it goes on without, since earlier releases needed no right to it.
 */
final class StatusTable {
  private static final String CREATE =
      """
      CREATE TABLE IF NOT EXISTS %s (
        scores text PRIMARY KEY,
        window_end timestamptz NOT NULL,
        written_at timestamptz NOT NULL)""";

  private static final String UPSERT =
      """
      INSERT INTO %s AS t (scores, window_end, written_at)
      VALUES (?, timestamptz 'epoch' + ? * interval '1 millisecond', clock_timestamp())
      ON CONFLICT (scores) DO UPDATE SET window_end = excluded.window_end, written_at = excluded.written_at""";

  /** The class of SQL states for a missing right, table, column or key. */
  private static final String MISFIT = "42";

  private final String scores;
  private final ScoreTableSql table;
  private final Consumer<String> notes;
  private boolean unusable;

  StatusTable(ScoreTableSql scores, Consumer<String> notes) {
    this.scores = scores.name();
    table = scores.withSuffix("_status");
    this.notes = notes;
  }

  /** In the caller's transaction. Without a window, it takes the row of an earlier run out. */
  void write(Connection connection, OptionalLong windowEnd) throws SQLException {
    if (unusable) {
      return;
    }
    Savepoint before = connection.setSavepoint();
    try {
      if (table.storage(connection) == 0) {
        ScoreTableSql.execute(connection, CREATE.formatted(table));
      }
      String sql = windowEnd.isPresent() ? UPSERT : "DELETE FROM %s WHERE scores = ?";
      try (PreparedStatement statement = connection.prepareStatement(sql.formatted(table))) {
        statement.setString(1, scores);
        if (windowEnd.isPresent()) {
          statement.setLong(2, windowEnd.getAsLong());
        }
        statement.execute();
      }
    } catch (SQLException e) {
      if (!String.valueOf(e.getSQLState()).startsWith(MISFIT)) {
        throw e;
      }
      connection.rollback(before);
      unusable = true;
      notes.accept(
          "The job goes on without %s, which would say up to which window the scores are complete: %s. Let it create that table, and restart it."
              .formatted(table, String.valueOf(e.getMessage()).lines().findFirst().orElse("")));
    }
  }
}
