package io.centralitystream.integration;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.postgresql.PGConnection;

/** A PostgreSQL server, at which jobs need a password. */
final class Postgres implements AutoCloseable {
  private final int port = Child.freePort();
  private final Path data = Child.FOLDER.resolve("tmp/postgres-" + port);
  private Closeable server;

  Postgres() throws IOException, SQLException {
    start();
    execute("CREATE ROLE job LOGIN PASSWORD '" + Servers.PASSWORD + "'");
    execute("GRANT CREATE ON SCHEMA public TO job");
    Files.writeString(
        data.resolve("pg_hba.conf"),
        "host all job samehost scram-sha-256\nhost all,replication postgres samehost trust\n");
    execute("SELECT pg_reload_conf()");
  }

  /** A physical standby, which streams from {@code primary}. That stops while it is copied. */
  Postgres(Postgres primary) throws IOException {
    primary.close();
    try (Stream<Path> files = Files.walk(primary.data)) {
      for (Path file : files.toList()) {
        Files.copy(
            file, data.resolve(primary.data.relativize(file)), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
    primary.start();
    Files.createFile(data.resolve("standby.signal"));
    Files.writeString(
        data.resolve("postgresql.auto.conf"),
        "primary_conninfo = 'host=127.0.0.1 port=%d user=postgres'\n".formatted(primary.port));
    start();
  }

  void start() throws IOException {
    if (server == null) {
      server = PostgresServer.start(data, port);
    }
  }

  /** Makes a standby fall behind from now on. */
  void stopStreaming() throws SQLException {
    execute("ALTER SYSTEM SET primary_conninfo = ''");
    execute("SELECT pg_reload_conf()");
    Servers.await("the end of streaming")
        .until(
            () -> {
              try (Connection connection = connect();
                  Statement statement = connection.createStatement()) {
                return !statement.executeQuery("SELECT 1 FROM pg_stat_wal_receiver").next();
              }
            });
  }

  private Connection connect() throws SQLException {
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=postgres");
  }

  @Override
  public void close() throws IOException {
    if (server != null) {
      server.close();
      server = null;
    }
  }

  String url(String password) {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=job&password=" + password;
  }

  int port() {
    return port;
  }

  /** Holds the lock that CREATE INDEX takes, until the connection is closed. */
  Connection lock(String table) throws SQLException {
    Connection connection = connect();
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      statement.execute("LOCK " + quoted(table) + " IN SHARE MODE");
    }
    return connection;
  }

  static String quoted(String table) {
    return '"' + table.replace("\"", "\"\"") + '"';
  }

  void execute(String sql) throws SQLException {
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** The rows of a query, with spaces between their cells. */
  List<String> query(String sql) throws SQLException {
    try (Connection connection = connect();
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      List<String> lines = new ArrayList<>();
      while (rows.next()) {
        StringJoiner line = new StringJoiner(" ");
        for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
          line.add(rows.getString(column));
        }
        lines.add(line.toString());
      }
      return lines;
    }
  }

  void copy(String table, Path csv) throws SQLException, IOException {
    try (Connection connection = connect();
        Reader rows = Files.newBufferedReader(csv)) {
      connection
          .unwrap(PGConnection.class)
          .getCopyAPI()
          .copyIn("COPY " + table + " FROM STDIN CSV HEADER", rows);
    }
  }

  /** In epoch milliseconds. */
  long completeUpTo(String table) throws SQLException {
    return query(
            "SELECT (extract(epoch FROM window_end) * 1000)::int8 FROM "
                + quoted(table + "_status"))
        .stream()
        .mapToLong(Long::parseLong)
        .findAny()
        .orElse(Long.MIN_VALUE);
  }

  /** The rows of the table, and of the table of edges beside it if there is one. */
  Map<Score, Double> scores(String table) throws SQLException {
    Map<Score, Double> scores = new HashMap<>();
    try (Connection connection = connect();
        Statement statement = connection.createStatement();
        ResultSet ofEdges =
            connection.getMetaData().getTables(null, null, table + "_edges", null)) {
      ResultSet rows = statement.executeQuery("SELECT node, metric, value FROM " + quoted(table));
      while (rows.next()) {
        scores.put(new Score(rows.getString(1), rows.getString(2)), rows.getDouble(3));
      }
      if (ofEdges.next()) {
        rows =
            statement.executeQuery(
                "SELECT source, target, metric, value FROM " + quoted(table + "_edges"));
        while (rows.next()) {
          scores.put(
              Score.ofEdge(rows.getString(1), rows.getString(2), rows.getString(3)),
              rows.getDouble(4));
        }
      }
    }
    return scores;
  }
}
