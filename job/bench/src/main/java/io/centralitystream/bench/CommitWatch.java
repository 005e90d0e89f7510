package io.centralitystream.bench;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.kafka.ClientSettings;
import io.centralitystream.kafka.Topic;
import io.centralitystream.kafka.output.KafkaOutput;
import io.centralitystream.postgres.Database;
import io.centralitystream.postgres.PostgresOutput;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.ResultStreams;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Writes a job's scores to a topic or a database, and notes when a reader finds each window there.
 */
final class CommitWatch {
  private static final String TABLE = "centrality_bench";
  private static final Duration POLL = Duration.ofMillis(5);

  // The job runs in this JVM.
  private static final AtomicLong ROWS = new AtomicLong();
  private static final List<Long> ROWS_UP_TO_WINDOW = new CopyOnWriteArrayList<>();

  private final String url;

  /** Waits a moment, and gives how many windows have been committed. */
  private interface Poll {
    long windows() throws Exception;
  }

  CommitWatch(String url) {
    if (!Topic.isUrl(url) && !Database.isUrl(url)) {
      throw new BadInputException(
          "--output must be kafka://HOST:PORT/TOPIC or jdbc:postgresql://HOST/DATABASE");
    }
    this.url = url;
  }

  /** The windows must be the first seconds of the epoch. Gives {@link System#nanoTime} for each. */
  Future<List<Long>> attach(ResultStreams results, CentralityOptions options, int windows)
      throws SQLException {
    FutureTask<List<Long>> reader =
        new FutureTask<>(
            Topic.isUrl(url)
                ? toTopic(results, options, windows)
                : toDatabase(results, options, windows));
    Thread thread = new Thread(reader, "bench-reader");
    thread.setDaemon(true);
    thread.start();
    return reader;
  }

  private Callable<List<Long>> toTopic(
      ResultStreams results, CentralityOptions options, int windows) {
    Topic topic = Topic.parse(url);
    ClientSettings client = new ClientSettings(Map.of(), System.getenv());
    KafkaOutput output = new KafkaOutput(topic, client);
    output.prepare(true);
    output.writeScores(results.updates(), options.emit(), false);
    ROWS.set(0);
    ROWS_UP_TO_WINDOW.clear();
    Jobs.tap(results.updates(), batch -> ROWS.addAndGet(batch.values().length) < 0);
    Jobs.tap(results.windows(), window -> !ROWS_UP_TO_WINDOW.add(ROWS.get()));
    KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(client.helperConsumer(topic));
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic.name()).stream()
            .map(partition -> new TopicPartition(topic.name(), partition.partition()))
            .toList();
    consumer.assign(partitions);
    consumer.endOffsets(partitions).forEach(consumer::seek);
    AtomicLong read = new AtomicLong();
    return () -> {
      try (consumer) {
        return follow(
            windows,
            () -> {
              long rows = read.addAndGet(consumer.poll(POLL).count());
              return ROWS_UP_TO_WINDOW.stream().takeWhile(upTo -> upTo <= rows).count();
            });
      }
    };
  }

  private Callable<List<Long>> toDatabase(
      ResultStreams results, CentralityOptions options, int windows) throws SQLException {
    Database database = new Database(url, Map.of(), System.getenv());
    PostgresOutput output = new PostgresOutput(database, TABLE, options, true);
    output.prepare(true, note -> {});
    output.write(results.updates(), 0, false);
    Connection connection = database.connect();
    connection.setAutoCommit(true);
    Statement statement = connection.createStatement();
    statement.execute("DROP TABLE IF EXISTS " + TABLE + "_status");
    return () -> {
      try (connection) {
        while (!connection.getMetaData().getTables(null, null, TABLE + "_status", null).next()) {
          Thread.sleep(POLL.toMillis());
        }
        return follow(
            windows,
            () -> {
              Thread.sleep(POLL.toMillis());
              ResultSet row =
                  statement.executeQuery(
                      "SELECT extract(epoch FROM window_end)::int8 FROM " + TABLE + "_status");
              return row.next() ? row.getLong(1) : 0;
            });
      }
    };
  }

  private static List<Long> follow(int windows, Poll poll) throws Exception {
    List<Long> times = new ArrayList<>();
    while (times.size() < windows) {
      for (long committed = Math.min(windows, poll.windows()); times.size() < committed; ) {
        times.add(System.nanoTime());
      }
    }
    return times;
  }
}
