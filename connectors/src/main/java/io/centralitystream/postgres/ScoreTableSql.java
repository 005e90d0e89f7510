package io.centralitystream.postgres;

import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.ScoreRow;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The SQL for a table with a row for each node and metric, or each edge and metric. The caller
 * commits.
 */
final class ScoreTableSql implements Serializable {
  private static final String EDGE_SUFFIX = "_edges";
  private static final int MAX_NAME_BYTES = 63;
  static final int ROWS_PER_STATEMENT = 10_000;

  /** An entry of the primary key's index holds at most 2704 bytes. An edge's ids share them. */
  private static final int MAX_ID_BYTES = 2600;

  private static final int SHORTENED_ID_CODE_POINTS = 500;

  // In these, %1$s is the table, %2$s its columns of ids, and %3$s the rows that are bound.
  private static final String UPSERT =
      """
      INSERT INTO %1$s AS t (%2$s, metric, value, window_end)
      SELECT %2$s, metric, value, timestamptz 'epoch' + millis * interval '1 millisecond' FROM %3$s
      ON CONFLICT (%2$s, metric)
      DO UPDATE SET value = excluded.value, window_end = excluded.window_end""";

  /** A restated score keeps the window in which it changed. */
  private static final String IF_CHANGED = " WHERE t.value IS DISTINCT FROM excluded.value";

  /** Around {@link #UPSERT}: one of the latest rows that it changed. */
  private static final String LATEST_CHANGE =
      """
      WITH changed AS (%s RETURNING %%2$s, metric, window_end)
      SELECT %%2$s, metric, round(extract(epoch FROM window_end) * 1000) AS millis
      FROM changed ORDER BY window_end DESC LIMIT 1""";

  private static final String WINDOW_END =
      "timestamptz 'epoch' + millis * interval '1 millisecond'";

  private static final String STORAGE =
      "SELECT coalesce(pg_relation_filenode(r), r::oid) FROM to_regclass(?) AS r";

  private static final String DELETE = "DELETE FROM %1$s AS t USING %3$s WHERE t.metric = c.metric";
  private static final String KEEP_LATEST = DELETE + " AND t.window_end <> " + WINDOW_END;
  private static final String FIND = "SELECT 1 FROM %1$s AS t, %3$s WHERE t.metric = c.metric";

  private static final String GRANT =
      """
      SELECT format(
          CASE WHEN has_schema_privilege(s, 'USAGE') THEN '' ELSE 'GRANT USAGE ON SCHEMA %1$I TO %2$I; ' END
            || 'GRANT CREATE ON SCHEMA %1$I TO %2$I', s, current_user)
      FROM coalesce(nullif(?, ''), current_schema(), 'public') AS s""";

  /**
   * What {@link #apply} did to the table.
   *
   * @param latest a row of the latest window among those that it inserted or changed
   */
  record Effect(boolean deleted, Optional<ScoreRow> latest) {
    static final Effect NONE = new Effect(false, Optional.empty());

    Effect and(Effect other) {
      return new Effect(
          deleted || other.deleted,
          Stream.concat(latest.stream(), other.latest.stream())
              .max(Comparator.comparingLong(ScoreRow::windowEnd)));
    }
  }

  private final String name;
  private final boolean ofEdges;
  private final List<String> idColumns;
  private final String quoted;

  /**
   * The table of nodes.
   *
   * @param name {@code TABLE} or {@code SCHEMA.TABLE}, taken letter for letter
   */
  ScoreTableSql(String name) {
    this(name, false);
    requireValidName();
  }

  private ScoreTableSql(String name, boolean ofEdges) {
    this.name = name;
    this.ofEdges = ofEdges;
    idColumns = ScoreRow.idNames(ofEdges);
    quoted = '"' + name.replace("\"", "\"\"").replace(".", "\".\"") + '"';
  }

  /** The table of edges beside this one. Its name may be too long for PostgreSQL. */
  ScoreTableSql ofEdges() {
    return new ScoreTableSql(name + EDGE_SUFFIX, true);
  }

  String name() {
    return name;
  }

  /** Only for its name and its {@link #storage}. */
  ScoreTableSql withSuffix(String suffix) {
    return new ScoreTableSql(name + suffix, false);
  }

  void requireValidName() {
    List<String> parts = Arrays.asList(name.split("\\.", -1));
    if (parts.size() > 2 || !parts.stream().allMatch(ScoreTableSql::isIdentifier)) {
      throw new BadInputException(
          ofEdges
              ? "the table of edges, %s, would have a name of over 63 bytes; shorten --postgres-table"
                  .formatted(quoted)
              : "--postgres-table takes TABLE or SCHEMA.TABLE, each of 1 to 63 bytes");
    }
  }

  boolean holds(ScoreRow row) {
    return row.metric().isOfEdges() == ofEdges;
  }

  /** Those of the rows that belong in this table. */
  List<ScoreRow> own(Collection<ScoreRow> rows) {
    return rows.stream().filter(this::holds).toList();
  }

  /** The columns that name a row's node or edge, with commas between them. */
  String ids() {
    return String.join(", ", idColumns);
  }

  private static boolean isIdentifier(String part) {
    return !part.isEmpty() && part.indexOf(0) < 0 && bytes(part).length <= MAX_NAME_BYTES;
  }

  /** Sets a lock timeout for this transaction, so that blocked sessions do not pile up. */
  void limitLockWait(Connection connection) throws SQLException {
    execute(connection, "SET LOCAL lock_timeout = '2s'");
  }

  /** A number that changes when the table is dropped or truncated; 0 if there is no table. */
  long storage(Connection connection) throws SQLException {
    try (PreparedStatement find = connection.prepareStatement(STORAGE)) {
      find.setString(1, quoted);
      try (ResultSet found = find.executeQuery()) {
        return found.next() ? found.getLong(1) : 0;
      }
    }
  }

  /** Checks first, since even CREATE TABLE IF NOT EXISTS needs the CREATE privilege. */
  void createIfAbsent(Connection connection) throws SQLException {
    if (storage(connection) == 0) {
      execute(
          connection,
          """
          CREATE TABLE IF NOT EXISTS %s (
            %smetric text NOT NULL,
            value double precision NOT NULL,
            window_end timestamptz NOT NULL,
            PRIMARY KEY (%s, metric))"""
              .formatted(quoted, eachId(id -> id + " text NOT NULL, "), ids()));
    }
  }

  /** The statement that gives the connection's user the right to create this table. */
  String grantToCreate(Connection connection) throws SQLException {
    try (PreparedStatement query = connection.prepareStatement(GRANT)) {
      query.setString(1, name.substring(0, Math.max(0, name.indexOf('.'))));
      try (ResultSet found = query.executeQuery()) {
        found.next();
        return found.getString(1);
      }
    }
  }

  /** Fails if the columns, the key or the privileges do not allow {@link #apply}. */
  void tryOut(Connection connection) throws SQLException {
    upsert(connection, UPSERT, List.of());
    delete(connection, DELETE + sameIds(), List.of());
  }

  boolean hasRows(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT 1 FROM " + quoted + " LIMIT 1")) {
      return rows.next();
    }
  }

  void clear(Connection connection) throws SQLException {
    execute(connection, "DELETE FROM " + quoted);
  }

  /** Whether the table has this score as of this window. */
  boolean has(Connection connection, ScoreRow row) throws SQLException {
    String sql = FIND + sameIds() + " AND t.window_end = " + WINDOW_END;
    try (PreparedStatement query = bind(connection, sql, List.of(row));
        ResultSet found = query.executeQuery()) {
      return found.next();
    }
  }

  /** Repeats deletions, but leaves the rows that have been written since. */
  void deleteAgain(Connection connection, List<ScoreRow> deletions) throws SQLException {
    for (List<ScoreRow> rows : pieces(deletions)) {
      delete(connection, DELETE + sameIds() + " AND t.window_end < " + WINDOW_END, rows);
    }
  }

  /** Idempotent. There may be only one update for a key. */
  Effect apply(Connection connection, Collection<ScoreRow> updates, Emit emit) throws SQLException {
    Effect effect = Effect.NONE;
    for (List<ScoreRow> rows : pieces(updates.stream().filter(ScoreRow::isGone).toList())) {
      effect = effect.and(delete(connection, DELETE + sameIds(), rows));
    }
    for (List<ScoreRow> rows : pieces(updates.stream().filter(row -> !row.isGone()).toList())) {
      effect =
          effect.and(upsert(connection, emit == Emit.CHANGES ? UPSERT + IF_CHANGED : UPSERT, rows));
    }
    return effect;
  }

  /** Of each row's metric, deletes the scores of all other windows than that row's. */
  Effect keepLatest(Connection connection, List<ScoreRow> latest) throws SQLException {
    return latest.isEmpty() ? Effect.NONE : delete(connection, KEEP_LATEST, latest);
  }

  private static List<List<ScoreRow>> pieces(List<ScoreRow> rows) {
    List<List<ScoreRow>> pieces = new ArrayList<>();
    for (int from = 0; from < rows.size(); from += ROWS_PER_STATEMENT) {
      pieces.add(rows.subList(from, Math.min(rows.size(), from + ROWS_PER_STATEMENT)));
    }
    return pieces;
  }

  private Effect delete(Connection connection, String sql, List<ScoreRow> rows)
      throws SQLException {
    try (PreparedStatement statement = bind(connection, sql, rows)) {
      return new Effect(statement.executeUpdate() > 0, Optional.empty());
    }
  }

  private Effect upsert(Connection connection, String sql, List<ScoreRow> rows)
      throws SQLException {
    try (PreparedStatement statement = bind(connection, LATEST_CHANGE.formatted(sql), rows);
        ResultSet changed = statement.executeQuery()) {
      if (!changed.next()) {
        return Effect.NONE;
      }
      List<String> ids = new ArrayList<>();
      for (String column : idColumns) {
        ids.add(changed.getString(column));
      }
      String label = changed.getString("metric").strip();
      Measure metric = Measure.parse(label).orElseThrow();
      return new Effect(
          false, Optional.of(new ScoreRow(changed.getLong("millis"), ids, metric, 0)));
    }
  }

  private String sameIds() {
    return eachId(id -> " AND t." + id + " = c." + id);
  }

  private String eachId(UnaryOperator<String> sql) {
    return idColumns.stream().map(sql).collect(Collectors.joining());
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private PreparedStatement bind(Connection connection, String sql, List<ScoreRow> rows)
      throws SQLException {
    String bound =
        "unnest(?::text[], ?::float8[], ?::int8[]%s) AS c(metric, value, millis, %s)"
            .formatted(eachId(id -> ", ?::text[]"), ids());
    PreparedStatement statement = connection.prepareStatement(sql.formatted(quoted, ids(), bound));
    statement.setObject(1, rows.stream().map(r -> r.metric().label()).toArray(String[]::new));
    statement.setObject(2, rows.stream().mapToDouble(ScoreRow::value).toArray());
    statement.setObject(3, rows.stream().mapToLong(ScoreRow::windowEnd).toArray());
    for (int i = 0; i < idColumns.size(); i++) {
      int column = i;
      statement.setObject(
          4 + i, rows.stream().map(r -> storable(r.ids().get(column))).toArray(String[]::new));
    }
    return statement;
  }

  /**
   * Returns the id unchanged if PostgreSQL can store it. An id with a NUL, or too long for the
   * index, becomes a prefix (with ␀ for NUL) plus a digest of the whole id.
   */
  String storable(String id) {
    byte[] bytes = bytes(id);
    if (id.indexOf(0) < 0 && bytes.length <= MAX_ID_BYTES / idColumns.size()) {
      return id;
    }
    int kept =
        Math.min(SHORTENED_ID_CODE_POINTS / idColumns.size(), id.codePointCount(0, id.length()));
    String start = id.substring(0, id.offsetByCodePoints(0, kept));
    return start.replace('\0', '␀') + "#" + UUID.nameUUIDFromBytes(bytes);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  @Override
  public String toString() {
    return quoted;
  }
}
