package io.centralitystream.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Asks the brokers, on a thread of its own, which partitions the job has read to their end. */
final class LagProbe {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);
  private static final Duration POLL = Duration.ofMillis(50);

  /** What is known beyond the job's position {@code from}: no record lies before {@code to}. */
  private static final class Gap {
    final long from;
    long to;
    boolean endsAtRecord;

    Gap(long from) {
      this.from = from;
      this.to = from;
    }
  }

  private final Topic topic;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<Integer, Gap> gaps = new HashMap<>();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(new ExecutorThreadFactory("kafka-lag-probe"));

  LagProbe(Topic topic, ClientSettings client) {
    this.topic = topic;
    Properties properties = client.consumer(topic);
    properties.remove("group.id");
    properties.remove("group.instance.id");
    properties.put("max.poll.records", "1");
    properties.put("fetch.max.wait.ms", "50");
    consumer = new KafkaConsumer<>(properties);
  }

  /**
   * @param positions the offset after the last record that the job has seen, by partition
   * @return for every partition that the topic has now, whether no record lies beyond that
   */
  CompletableFuture<Map<Integer, Boolean>> drained(Map<Integer, Long> positions) {
    return CompletableFuture.supplyAsync(
        () -> {
          Map<Integer, Boolean> drained = new HashMap<>();
          consumer
              .endOffsets(OffsetRange.partitions(consumer, topic, TIMEOUT), TIMEOUT)
              .forEach(
                  (partition, end) -> {
                    long position = positions.getOrDefault(partition.partition(), 0L);
                    drained.put(partition.partition(), isDrained(partition, position, end));
                  });
          return drained;
        },
        thread);
  }

  /**
   * Offsets alone cannot tell: transaction markers, aborted records and deleted ones take offsets
   * that the job never sees. So where the job has stopped short of the end, this reads on.
   */
  private boolean isDrained(TopicPartition partition, long position, long end) {
    Gap gap = gaps.get(partition.partition());
    if (gap == null || gap.from != position) {
      gaps.put(partition.partition(), new Gap(position));
      return position >= end;
    }
    if (gap.to < end && !gap.endsAtRecord) {
      readOn(partition, gap, end);
    }
    return gap.to >= end && !gap.endsAtRecord;
  }

  private void readOn(TopicPartition partition, Gap gap, long end) {
    consumer.assign(List.of(partition));
    consumer.seek(partition, gap.to);
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (gap.to < end && !gap.endsAtRecord && System.nanoTime() < deadline) {
      List<ConsumerRecord<byte[], byte[]>> records = consumer.poll(POLL).records(partition);
      gap.endsAtRecord = !records.isEmpty();
      gap.to = records.isEmpty() ? consumer.position(partition, TIMEOUT) : records.get(0).offset();
    }
    consumer.unsubscribe();
  }

  void close() throws InterruptedException {
    consumer.wakeup();
    thread.execute(() -> consumer.close(Duration.ZERO));
    thread.shutdown();
    thread.awaitTermination(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
  }
}
