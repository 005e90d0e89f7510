package io.centralitystream.postgres;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import io.centralitystream.codec.Fields;
import io.centralitystream.records.ScoreRow;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * The job's last commit that changed a table. A standby that takes over has the commits up to some
 * point, so if it has this one, it has all. Transaction ids would not tell, as it hands the lost
 * ones out again.
 *
 * @param server when the server that is known to have the commit was started, in epoch microseconds
 * @param witness a row that the commit wrote; null if it only deleted, which leaves nothing to find
 */
@Internal
public record LastCommit(long server, @Nullable ScoreRow witness) {
  static final CodecType<LastCommit> TYPE = new CodecType<>(LastCommit.class, new Form());

  /** Behind a pooler the server can change without a reconnect, so each transaction asks. */
  static long serverOf(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet start =
            statement.executeQuery(
                "SELECT (extract(epoch FROM pg_postmaster_start_time()) * 1000000)::int8")) {
      start.next();
      return start.getLong(1);
    }
  }

  boolean isIn(ScoreTables tables, Connection connection) throws SQLException {
    for (ScoreTableSql table : tables.kept()) {
      if (witness != null && table.holds(witness)) {
        return table.has(connection, witness);
      }
    }
    return false;
  }

  public static final class Form implements Codec<LastCommit> {
    private static final Codec<ScoreRow> ROW = new ScoreRow.Form();

    @Override
    public void write(LastCommit value, DataOutputView out) throws IOException {
      out.writeLong(value.server);
      Fields.writeOptional(ROW, value.witness, out);
    }

    @Override
    public LastCommit read(DataInputView in, int version) throws IOException {
      return new LastCommit(in.readLong(), Fields.readOptional(ROW, in));
    }
  }
}
