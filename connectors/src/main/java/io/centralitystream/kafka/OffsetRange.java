package io.centralitystream.kafka;

import io.centralitystream.kafka.TopicReading.Start;
import io.centralitystream.records.BadInputException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Each partition's first offset to read, and its end when the job is submitted. Fixing them once
 * means that a failure before the first checkpoint does not move "latest".
 *
 * @param atMillis the wall-clock time at which the topic had those ends
 */
record OffsetRange(Map<Integer, Long> starts, Map<Integer, Long> ends, long atMillis)
    implements Serializable {
  static OffsetRange lookUp(Topic topic, ClientSettings client, TopicReading reading) {
    Duration timeout = client.startTimeout();
    try (Consumer<byte[], byte[]> consumer = new KafkaConsumer<>(client.consumer(topic))) {
      List<TopicPartition> partitions = partitions(consumer, topic, timeout);
      if (partitions.isEmpty()) {
        throw new BadInputException(
            topic + ": there is no such topic; create it, or mend the name");
      }
      long now = System.currentTimeMillis();
      Map<Integer, Long> ends = byNumber(consumer.endOffsets(partitions, timeout), end -> end);
      Map<Integer, Long> starts = new HashMap<>(ends);
      if (reading.start() == Start.EARLIEST || reading.start() == Start.COMMITTED) {
        starts.putAll(byNumber(consumer.beginningOffsets(partitions, timeout), first -> first));
      }
      if (reading.start() == Start.COMMITTED) {
        var committed = consumer.committed(new HashSet<>(partitions), timeout);
        starts.putAll(byNumber(committed, OffsetAndMetadata::offset));
      } else if (reading.start() == Start.TIME) {
        Map<TopicPartition, Long> times = new HashMap<>();
        partitions.forEach(p -> times.put(p, Math.max(0, reading.startTime().toEpochMilli())));
        starts.putAll(
            byNumber(consumer.offsetsForTimes(times, timeout), OffsetAndTimestamp::offset));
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
  record Fixed(Map<Integer, Long> offsets) implements OffsetsInitializer {
    @Override
    public Map<TopicPartition, Long> getPartitionOffsets(
        Collection<TopicPartition> partitions, PartitionOffsetsRetriever brokers) {
      return partitions.stream()
          .collect(Collectors.toMap(p -> p, p -> offsets.getOrDefault(p.partition(), 0L)));
    }

    /**
     * A deleted offset fails the reader. After the restart, {@link TopicReader} reports the gap.
     */
    @Override
    public OffsetResetStrategy getAutoOffsetResetStrategy() {
      return OffsetResetStrategy.NONE;
    }
  }

  /** Leaves out the partitions for which the brokers have no answer. */
  private static <T> Map<Integer, Long> byNumber(
      Map<TopicPartition, T> answers, ToLongFunction<T> offset) {
    Map<Integer, Long> offsets = new HashMap<>();
    for (Map.Entry<TopicPartition, T> answer : answers.entrySet()) {
      if (answer.getValue() != null) {
        offsets.put(answer.getKey().partition(), offset.applyAsLong(answer.getValue()));
      }
    }
    return offsets;
  }

  /** An upper bound on the records between the starts and the ends. */
  long backlog() {
    return starts.entrySet().stream()
        .mapToLong(start -> Math.max(0, ends.getOrDefault(start.getKey(), 0L) - start.getValue()))
        .sum();
  }
}
