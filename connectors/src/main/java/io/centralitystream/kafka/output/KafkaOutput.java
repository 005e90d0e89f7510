package io.centralitystream.kafka.output;

import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.kafka.ClientSettings;
import io.centralitystream.kafka.Topic;
import io.centralitystream.kafka.TopicAdmin;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.PathUpdate;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.records.ScoreRow;
import io.centralitystream.records.ScoreSets;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.CheckpointConfig;
import org.apache.flink.streaming.api.operators.ChainingStrategy;
import org.apache.flink.streaming.api.transformations.PhysicalTransformation;
import org.apache.kafka.common.KafkaException;

/**
 * Writes results to a topic exactly once: each checkpoint commits a transaction. The sink has
 * parallelism 1, so windows stay in order.
 */
@Internal
public record KafkaOutput(Topic topic, ClientSettings client) {
  static final String COMPACTED = "compact";

  private static final String TRANSACTION_PREFIX = "transactional.id";
  private static final String TIMEOUT = "transaction.timeout.ms";
  private static final String REQUEST_BYTES = "max.request.size";

  /** More than the headers of a batch and of its one record take. */
  private static final int RECORD_OVERHEAD = 128;

  /** A transaction lasts from one checkpoint to the end of the next, so that needs time too. */
  private static final double INTERVAL_SHARE_OF_TIMEOUT = 0.75;

  /** The brokers' default maximum. They would refuse the connector's default of one hour. */
  private static final Duration TRANSACTION_TIMEOUT = Duration.ofMinutes(15);

  /** Creates the topic if it is absent, so that a mistake shows before the job. */
  public void prepare(boolean compacted) {
    try (TopicAdmin admin = new TopicAdmin(topic, client)) {
      admin.createIfAbsent(compacted ? COMPACTED : "delete");
    } catch (KafkaException e) {
      throw client.explain(topic, e);
    }
  }

  /**
   * With {@code overwrite}, a job that starts without state deletes the scores of an earlier run.
   */
  public void writeScores(DataStream<ScoreBatch> batches, Emit emit, boolean overwrite) {
    String name = topic.name();
    var settings =
        new ScoreUnpacker.Settings(
            emit,
            overwrite,
            Duration.ofMillis(number(TIMEOUT)),
            producer().containsKey("partitioner.class"));
    DataStream<Tuple3<ScoreRow, Boolean, Integer>> updates =
        batches
            .transform(
                "Single scores", ScoreUnpacker.TYPE, new ScoreUnpacker(topic, client, settings))
            .uid("kafka-single-scores-" + name)
            .setParallelism(1);
    ((PhysicalTransformation<?>) updates.getTransformation())
        .setChainingStrategy(ChainingStrategy.ALWAYS);
    ScoreSets.enableFor(updates);
    write(
        "scores",
        updates,
        (update, context, time) -> JsonRecords.score(name, update.f0, update.f1, update.f2));
  }

  public void writePaths(DataStream<PathUpdate> paths) {
    String name = topic.name();
    long mostBytes = number(REQUEST_BYTES) - RECORD_OVERHEAD;
    write("paths", paths, (path, context, time) -> JsonRecords.path(name, path, mostBytes));
  }

  public void writeRejected(DataStream<Rejected> rejected) {
    String name = topic.name();
    write("rejected", rejected, (bad, context, time) -> JsonRecords.rejected(name, bad));
  }

  private Properties producer() {
    return client.properties(
        topic,
        Map.of(
            TRANSACTION_PREFIX,
            "centrality-stream",
            TIMEOUT,
            Long.toString(TRANSACTION_TIMEOUT.toMillis()),
            REQUEST_BYTES,
            Integer.toString(1 << 20),
            "linger.ms",
            "20"));
  }

  private long number(String property) {
    String text = producer().getProperty(property).strip();
    if (!text.matches("\\d{1,10}")) {
      throw new BadInputException(property + " must be a whole number");
    }
    return Long.parseLong(text);
  }

  private void requireTimeToCommit(CheckpointConfig checkpoints) {
    long interval =
        Math.max(checkpoints.getCheckpointInterval(), checkpoints.getMinPauseBetweenCheckpoints());
    long longest = (long) (INTERVAL_SHARE_OF_TIMEOUT * number(TIMEOUT));
    if (interval > longest) {
      throw new BadInputException(
          ("%s: checkpoints are %d ms apart, and the brokers drop a checkpoint's records after the %s of %d;"
                  + " give a --checkpoint-interval of at most %dms, or raise that property with --kafka-property")
              .formatted(topic, interval, TIMEOUT, number(TIMEOUT), longest));
    }
  }

  private <T> void write(
      String kind, DataStream<T> stream, KafkaRecordSerializationSchema<T> form) {
    requireTimeToCommit(stream.getExecutionEnvironment().getCheckpointConfig());
    Properties properties = producer();
    String id = kind + "-" + topic.name();
    String prefix = properties.remove(TRANSACTION_PREFIX) + "-" + id;
    KafkaSink<T> sink =
        KafkaSink.<T>builder()
            .setKafkaProducerConfig(properties)
            .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
            .setTransactionalIdPrefix(prefix)
            .setRecordSerializer(form)
            .build();
    stream
        .sinkTo(GuardedSink.around(sink, topic))
        .name("Kafka " + topic.name())
        .uid("kafka-" + id)
        .setParallelism(1);
  }
}
