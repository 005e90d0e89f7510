package io.centralitystream.postgres;

import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.postgres.ScoreTableSql.Effect;
import io.centralitystream.records.PendingScores;
import io.centralitystream.records.ScoreRow;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the scores that are due on a thread of its own, so that no lock or outage holds up the
 * job. Each round is one transaction, and a round that fails is tried again until it succeeds. It
 * fetches its rows from the task's state, a statement's worth at a time.
 */
final class TableFeed {
  private static final Logger LOG = LoggerFactory.getLogger(TableFeed.class);
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);
  private static final long POLL_MILLIS = 10;
  private static final BinaryOperator<ScoreRow> LATER =
      BinaryOperator.maxBy(Comparator.comparingLong(ScoreRow::windowEnd));

  /**
   * What the first round starts from.
   *
   * @param mustClear whether it is to empty the tables
   * @param deletions what it repeats if the server lacks {@code lastCommit}
   */
  record Start(boolean mustClear, @Nullable LastCommit lastCommit, List<ScoreRow> deletions) {}

  private record Round(Iterator<ScoreRow> rows, OptionalLong completeUpTo) {}

  private final Database database;
  private final ScoreTables tables;
  private final Emit emit;
  private final List<ScoreRow> earlierDeletions;
  private final PendingScores pending;
  private final Completeness completeness;
  private final StatusTable status;
  private final TaskThread task;
  private final Thread thread = new Thread(this::run, "postgres-writer");

  // Guarded by this.
  private boolean mustClear;
  private @Nullable LastCommit lastCommit;
  private boolean foundBehind;
  private long roundsWanted;
  private long roundsDone;
  private @Nullable SQLException failure;
  private @Nullable Throwable fatal;
  private boolean closed;
  private @Nullable Connection connection;

  /**
   * Each table's {@link ScoreTableSql#storage} at the last write since the job's last start. Only
   * the writer thread uses it.
   */
  private Map<ScoreTableSql, Long> storages = Map.of();

  /** What that write said of the scores. */
  private OptionalLong statusWritten = OptionalLong.empty();

  TableFeed(
      PostgresOutput target,
      Start start,
      PendingScores pending,
      Completeness completeness,
      TaskThread task,
      Consumer<String> notes) {
    database = target.database();
    tables = target.tables();
    emit = target.emit();
    this.pending = pending;
    this.completeness = completeness;
    status = new StatusTable(tables.nodes(), notes);
    this.task = task;
    mustClear = start.mustClear();
    lastCommit = start.lastCommit();
    earlierDeletions = start.deletions();
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  synchronized boolean mustClear() {
    return mustClear;
  }

  synchronized @Nullable LastCommit lastCommit() {
    return lastCommit;
  }

  /** Whether the first round found a server that may lack earlier commits. */
  synchronized boolean foundBehind() {
    return foundBehind;
  }

  /**
   * Requests a round. It runs even with nothing due, which detects a dropped table or a lost
   * database.
   */
  synchronized void write() throws IOException {
    requireAlive();
    roundsWanted++;
    notifyAll();
  }

  /** The number of due scores that a failure keeps from being written. */
  synchronized long waiting() {
    return failure != null || closed ? pending.waiting() : 0;
  }

  synchronized String trouble() {
    return failure == null ? "" : "Scores wait for " + database.describe(failure);
  }

  /**
   * Waits until all is written, through transient failures, since no later checkpoint will retry.
   * The timeout starts again while rows are being written.
   */
  void finish(Duration timeout) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (isBusy(Database::isTransient) && deadline - System.nanoTime() > 0) {
      if (task.serve(POLL_MILLIS) && trouble().isEmpty()) {
        deadline = System.nanoTime() + timeout.toNanos();
      }
    }
    synchronized (this) {
      requireAlive();
      if (roundsDone < roundsWanted) {
        throw new IOException(
            failure == null ? database + " does not answer" : database.describe(failure), failure);
      }
    }
  }

  /**
   * Waits for the current round unless it fails, then stops. Unwritten scores remain in the job's
   * state.
   */
  void close(Duration timeout) throws InterruptedException, SQLException {
    long deadline = System.nanoTime() + timeout.toNanos();
    try {
      while (isBusy(any -> false) && deadline - System.nanoTime() > 0) {
        task.serve(POLL_MILLIS);
      }
    } finally {
      stop();
    }
  }

  private synchronized void stop() throws SQLException {
    closed = true;
    thread.interrupt();
    if (connection != null) {
      connection.abort(Runnable::run);
    }
  }

  private synchronized boolean isBusy(Predicate<SQLException> tolerated) {
    return roundsDone < roundsWanted
        && fatal == null
        && (failure == null || tolerated.test(failure));
  }

  private synchronized boolean isClosed() {
    return closed;
  }

  private void requireAlive() throws IOException {
    if (fatal != null) {
      throw new IOException("cannot go on writing to " + database, fatal);
    }
  }

  private void run() {
    try {
      while (!isClosed()) {
        if (!tryRound()) {
          Thread.sleep(RETRY_PAUSE.toMillis());
        }
      }
    } catch (InterruptedException | IOException | RuntimeException | Error e) {
      synchronized (this) {
        fatal = e;
      }
    } finally {
      disconnect();
    }
  }

  /** Returns whether the next round may follow at once. */
  private boolean tryRound() throws InterruptedException, IOException {
    long round;
    boolean wasConnected;
    synchronized (this) {
      while (roundsDone == roundsWanted) {
        wait();
      }
      round = roundsWanted;
      wasConnected = connection != null;
    }
    Round due = task.call(() -> new Round(pending.claim().iterator(), completeness.due()));
    try {
      transact(due.rows(), due.completeUpTo());
    } catch (SQLException e) {
      disconnect();
      // An old connection may simply be stale: retry at once, and report only a new one's failure.
      if (!wasConnected) {
        report(e);
      }
      return wasConnected;
    }
    task.call(this::release);
    synchronized (this) {
      failure = null;
      roundsDone = round;
    }
    return true;
  }

  /**
   * One step of the task, so that no checkpoint lacks the rows and would still empty the tables.
   */
  private boolean release() throws Exception {
    pending.release();
    synchronized (this) {
      mustClear = false;
    }
    return true;
  }

  private void transact(Iterator<ScoreRow> rows, OptionalLong completeUpTo)
      throws SQLException, IOException, InterruptedException {
    Connection open = connect();
    tables.nodes().limitLockWait(open);
    Map<ScoreTableSql, Long> found = new LinkedHashMap<>();
    for (ScoreTableSql table : tables.kept()) {
      found.put(table, requireSame(open, table));
    }
    long server = LastCommit.serverOf(open);
    LastCommit last = lastCommit();
    boolean behind = last != null && last.server() != server && !last.isIn(tables, open);
    if (behind && !storages.isEmpty()) {
      throw new IOException(
          database + " may lack the job's last commits; a restart repairs its tables");
    }
    Effect effect = new Effect(behind || mustClear(), Optional.empty());
    for (ScoreTableSql table : tables.kept()) {
      prepare(open, table, behind);
    }
    Map<Measure, ScoreRow> latest = new HashMap<>();
    for (List<ScoreRow> piece = fetch(rows); !piece.isEmpty(); piece = fetch(rows)) {
      for (ScoreTableSql table : tables.all()) {
        List<ScoreRow> own = table.own(piece);
        if (!own.isEmpty() && !found.containsKey(table)) {
          found.put(table, requireSame(open, table));
          prepare(open, table, behind);
        }
        effect = effect.and(table.apply(open, own, emit));
      }
      piece.forEach(row -> latest.merge(row.metric(), row, LATER));
    }
    if (emit == Emit.TOP) {
      // Each window sends its whole top K, so rows from other windows have dropped out of it.
      for (ScoreTableSql table : found.keySet()) {
        effect = effect.and(table.keepLatest(open, table.own(latest.values())));
      }
    }
    if (mustClear() || !completeUpTo.equals(statusWritten)) {
      status.write(open, completeUpTo);
    }
    open.commit();
    statusWritten = completeUpTo;
    storages = found;
    synchronized (this) {
      foundBehind |= behind;
      if (!effect.equals(Effect.NONE)) {
        lastCommit = new LastCommit(server, effect.latest().orElse(null));
      } else if (last != null) {
        lastCommit = new LastCommit(server, last.witness());
      }
    }
  }

  private List<ScoreRow> fetch(Iterator<ScoreRow> rows) throws IOException, InterruptedException {
    return task.call(
        () -> {
          List<ScoreRow> piece = new ArrayList<>();
          while (piece.size() < ScoreTableSql.ROWS_PER_STATEMENT && rows.hasNext()) {
            piece.add(rows.next());
          }
          return piece;
        });
  }

  private void prepare(Connection open, ScoreTableSql table, boolean behind) throws SQLException {
    if (mustClear()) {
      table.clear(open);
    } else if (behind) {
      table.deleteAgain(open, table.own(earlierDeletions));
    }
  }

  /** Returns the storage of a table, which is created at the first write. */
  private long requireSame(Connection open, ScoreTableSql table) throws SQLException, IOException {
    Long known = storages.get(table);
    if (known == null) {
      table.createIfAbsent(open);
    }
    long found = table.storage(open);
    if (known != null && found != known) {
      throw new IOException(
          "the table " + table + " was dropped or rewritten; a restart fills it again");
    }
    return found;
  }

  private Connection connect() throws SQLException, InterruptedException {
    synchronized (this) {
      if (connection != null) {
        return connection;
      }
    }
    Connection opened = database.connect();
    synchronized (this) {
      connection = opened;
      if (closed) {
        throw new InterruptedException();
      }
    }
    return opened;
  }

  private synchronized void report(SQLException e) {
    String before = trouble();
    failure = e;
    if (!closed && !trouble().equals(before)) {
      LOG.warn("{}", trouble());
    }
  }

  private synchronized void disconnect() {
    IOUtils.closeQuietly(connection);
    connection = null;
  }
}
