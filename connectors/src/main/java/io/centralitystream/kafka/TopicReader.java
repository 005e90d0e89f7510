package io.centralitystream.kafka;

import io.centralitystream.format.FieldUse;
import io.centralitystream.format.KeptFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/**
 * Checks each partition before the connector's reader gets it. Where the next offset is gone, it
 * reports the gap and goes on from the first that is left; where the job now stops at the end, it
 * sets that end.
 *
 * <p>A partition is held back until its gap has been reported, so no checkpoint has the new offset
 * without the report.
 */
final class TopicReader implements SourceReader<Message, KafkaPartitionSplit> {
  private static final FieldUse AS_IN_RELEASE =
      new FieldUse(
          Map.of(),
          "",
          "this run began in release 0.1.0, so it goes on finding the fields of each message anew, and by their usual names only; a new run finds them as in a file, and keeps them");

  private final SourceReader<Message, KafkaPartitionSplit> kafka;
  private final TopicSource source;
  private final List<KafkaPartitionSplit> unchecked = new ArrayList<>();

  /** Completes when there is a record to read or a partition to check. */
  private CompletableFuture<Void> available = CompletableFuture.completedFuture(null);

  private boolean endDeferred;

  TopicReader(SourceReader<Message, KafkaPartitionSplit> kafka, TopicSource source) {
    this.kafka = kafka;
    this.source = source;
  }

  @Override
  public void addSplits(List<KafkaPartitionSplit> splits) {
    splits.forEach(split -> source.decoder().parser().restore(SplitWithFields.keptIn(split)));
    unchecked.addAll(splits);
    available.complete(null);
  }

  @Override
  public void notifyNoMoreSplits() {
    endDeferred = !unchecked.isEmpty();
    if (!endDeferred) {
      kafka.notifyNoMoreSplits();
    }
  }

  @Override
  public InputStatus pollNext(ReaderOutput<Message> output) throws Exception {
    if (!unchecked.isEmpty()) {
      kafka.addSplits(check(output));
      unchecked.clear();
      if (endDeferred) {
        kafka.notifyNoMoreSplits();
      }
    }
    return kafka.pollNext(output);
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    if (available.isDone() && unchecked.isEmpty()) {
      CompletableFuture<Void> next = new CompletableFuture<>();
      kafka.isAvailable().thenRun(() -> next.complete(null));
      available = next;
    }
    return available;
  }

  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpoint) {
    KeptFields kept = source.decoder().parser().keptFields();
    return Stream.concat(kafka.snapshotState(checkpoint).stream(), unchecked.stream())
        .<KafkaPartitionSplit>map(split -> new SplitWithFields(split, kept))
        .toList();
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    kafka.notifyCheckpointComplete(checkpoint);
  }

  @Override
  public void start() {
    kafka.start();
  }

  @Override
  public void close() throws Exception {
    kafka.close();
  }

  private List<KafkaPartitionSplit> check(ReaderOutput<Message> output) {
    List<TopicPartition> partitions =
        unchecked.stream().map(KafkaPartitionSplit::getTopicPartition).toList();
    KafkaInput input = source.input();
    try (TopicAdmin admin = new TopicAdmin(input.topic(), input.client())) {
      Map<TopicPartition, Long> firsts = admin.offsets(partitions, OffsetSpec.earliest());
      Map<TopicPartition, Long> ends = admin.offsets(partitions, OffsetSpec.latest());
      List<KafkaPartitionSplit> checked = new ArrayList<>();
      for (KafkaPartitionSplit split : unchecked) {
        TopicPartition partition = split.getTopicPartition();
        long first = firsts.getOrDefault(partition, 0L);
        long end = ends.getOrDefault(partition, 0L);
        // A partition that was added later has a marker for "earliest", and began at 0.
        long next = Math.max(0, split.getStartingOffset());
        if (next < first || next > end) {
          output.collect(Message.gap(partition.partition(), next, first));
          next = first;
        }
        if (SplitWithFields.keptIn(split).asInRelease()) {
          output.collect(Message.news(partition.partition(), next, AS_IN_RELEASE));
        }
        long endAtStart = input.range().ends().getOrDefault(partition.partition(), 0L);
        long stop = Math.min(end, split.getStoppingOffset().orElse(endAtStart));
        checked.add(
            new KafkaPartitionSplit(
                partition,
                next,
                source.isBounded() ? stop : KafkaPartitionSplit.NO_STOPPING_OFFSET));
      }
      return checked;
    }
  }
}
