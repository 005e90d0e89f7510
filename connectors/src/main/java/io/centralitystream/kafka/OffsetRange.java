package io.centralitystream.kafka;

import io.centralitystream.records.BadInputException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Each partition's first offset to read, and its end when the job is submitted. Fixing them once
 * means that a failure before the first checkpoint does not move "latest".
 */
record OffsetRange(
    Map<TopicPartition, Long> starts, Map<TopicPartition, Long> ends, long atMillis) {
  static OffsetRange lookUp(Topic topic, ClientSettings client, TopicReading reading) {
    Duration timeout = client.startTimeout();
    try (Consumer<byte[], byte[]> consumer = new KafkaConsumer<>(client.consumer(topic))) {
      List<TopicPartition> partitions = partitions(consumer, topic, timeout);
      if (partitions.isEmpty()) {
        throw new BadInputException(
            topic + ": there is no such topic; create it, or mend the name");
      }
      long now = System.currentTimeMillis();
      Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(partitions, timeout));
      Map<TopicPartition, Long> starts = new HashMap<>(ends);
      switch (reading.start()) {
        case LATEST -> {}
        case EARLIEST -> starts.putAll(consumer.beginningOffsets(partitions, timeout));
        case COMMITTED -> {
          starts.putAll(consumer.beginningOffsets(partitions, timeout));
          consumer
              .committed(new HashSet<>(partitions), timeout)
              .forEach(
                  (partition, committed) -> {
                    if (committed != null) {
                      starts.put(partition, committed.offset());
                    }
                  });
        }
        case TIME -> {
          Map<TopicPartition, Long> times = new HashMap<>();
          partitions.forEach(p -> times.put(p, Math.max(0, reading.startTime().toEpochMilli())));
          consumer
              .offsetsForTimes(times, timeout)
              .forEach(
                  (partition, first) -> {
                    if (first != null) {
                      starts.put(partition, first.offset());
                    }
                  });
        }
      }
      return new OffsetRange(starts, ends, now);
    } catch (KafkaException | IllegalArgumentException e) {
      throw client.explain(topic, e);
    }
  }

  static List<TopicPartition> partitions(Consumer<?, ?> consumer, Topic topic, Duration timeout) {
    return consumer.partitionsFor(topic.name(), timeout).stream()
        .map(info -> new TopicPartition(topic.name(), info.partition()))
        .toList();
  }

  /**
   * Partitions created later get offset 0: as a start they are read whole, and as an end not at
   * all.
   */
  static OffsetsInitializer initializer(Map<TopicPartition, Long> offsets) {
    return new Fixed(new HashMap<>(offsets));
  }

  private record Fixed(Map<TopicPartition, Long> offsets) implements OffsetsInitializer {
    @Override
    public Map<TopicPartition, Long> getPartitionOffsets(
        Collection<TopicPartition> partitions, PartitionOffsetsRetriever brokers) {
      return partitions.stream()
          .collect(
              Collectors.toMap(
                  partition -> partition, partition -> offsets.getOrDefault(partition, 0L)));
    }

    /**
     * A deleted offset fails the reader. After the restart, {@link TopicReader} reports the gap.
     */
    @Override
    public OffsetResetStrategy getAutoOffsetResetStrategy() {
      return OffsetResetStrategy.NONE;
    }
  }

  static Map<Integer, Long> byNumber(Map<TopicPartition, Long> offsets) {
    Map<Integer, Long> numbered = new HashMap<>();
    offsets.forEach((partition, offset) -> numbered.put(partition.partition(), offset));
    return numbered;
  }

  /** An upper bound on the records between the starts and the ends. */
  long backlog() {
    return starts.entrySet().stream()
        .mapToLong(start -> Math.max(0, ends.getOrDefault(start.getKey(), 0L) - start.getValue()))
        .sum();
  }
}
