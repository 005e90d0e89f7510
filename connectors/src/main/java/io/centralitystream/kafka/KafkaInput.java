package io.centralitystream.kafka;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEventType;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.Origins;
import io.centralitystream.records.Rejected;
import java.io.Serializable;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** A topic of edge events, after a base graph if there is one. */
@Internal
public record KafkaInput(
    Topic topic, ClientSettings client, TopicReading reading, OffsetRange range)
    implements Serializable {
  /** Asks the brokers for the topic's offsets, so that a wrong address fails before the job. */
  public KafkaInput(Topic topic, ClientSettings client, TopicReading reading) {
    this(topic, client, reading, OffsetRange.lookUp(topic, client, reading));
  }

  /** A note for the user on the partitions and the backlog. */
  public String note() {
    return "Reading %s: %d partition(s), about %d record(s) from the start offsets to the end"
        .formatted(topic, range.starts().size(), range.backlog());
  }

  public static Origins origins(Topic topic) {
    return MessageDecoder.origins(topic.name());
  }

  public EventStreams events(
      StreamExecutionEnvironment env,
      InputOptions input,
      CentralityOptions options,
      @Nullable EventStreams base) {
    MessageDecoder decoder = new MessageDecoder(topic, input, options, reading.future());
    KafkaSourceBuilder<Message> source =
        KafkaSource.<Message>builder()
            .setProperties(client.consumer(topic))
            .setTopics(topic.name())
            .setStartingOffsets(new OffsetRange.Fixed(range.starts()))
            .setDeserializer(decoder);
    if (reading.stopAtEnd()) {
      source.setBounded(new OffsetRange.Fixed(range.ends()));
    }
    // The offsets in a savepoint belong to one topic, hence its name in the uids.
    DataStream<Message> messages =
        env.fromSource(
                new TopicSource(source.build(), decoder, this),
                WatermarkStrategy.noWatermarks(),
                "Kafka " + topic.name(),
                Message.TYPE)
            .uid("kafka-source-" + topic.name());
    if (base != null) {
      messages =
          messages.union(
              base.events()
                  .transform("Base graph", Message.TYPE, new BaseGraph(options.edgeTtlMillis() > 0))
                  .uid("base-graph")
                  .forceNonParallel());
    }
    ClockOperator clock = new ClockOperator(this, input, options, base != null);
    SingleOutputStreamOperator<EdgeEvent> events =
        messages
            .transform("Topic clock", EdgeEventType.TYPE, clock)
            .uid("kafka-clock-" + topic.name())
            .forceNonParallel();
    DataStream<Rejected> rejected = events.getSideOutput(ClockOperator.REJECTED);
    return new EventStreams(
        events, base == null ? rejected : rejected.union(base.rejected()), input.once());
  }
}
