package io.centralitystream.kafka;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.format.FieldUse;
import io.centralitystream.format.ForeignMessages;
import io.centralitystream.format.MessageParser;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.OnError;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.Origins;
import io.centralitystream.records.Rejected;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Makes a message of every record, even a blank one, since the clock needs every offset. */
@SuppressWarnings("NullAway.Init")
final class MessageDecoder implements KafkaRecordDeserializationSchema<Message> {

  /** Even with every byte escaped, a rejection of this size fits in a record of its own. */
  private static final int KEPT_BYTES = 65_536;

  /** The partition fills the low bits of the order, so that ties fall the same way in a replay. */
  private static final int PARTITION_BITS = 16;

  private final Topic topic;
  private final InputOptions input;
  private final CentralityOptions options;
  private final Duration future;
  private transient MessageParser parser;

  MessageDecoder(Topic topic, InputOptions input, CentralityOptions options, Duration future) {
    this.topic = topic;
    this.input = input;
    this.options = options;
    this.future = future;
  }

  @Override
  public void open(DeserializationSchema.InitializationContext context) {
    parser = new MessageParser(input, options);
  }

  @Override
  public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Message> out) {
    Message message = decode(record, System.currentTimeMillis());
    FieldUse use = parser.takeNews();
    if (use != null) {
      out.collect(Message.news(record.partition(), record.offset(), use));
    }
    out.collect(message);
  }

  /** Only once it is open. */
  MessageParser parser() {
    return parser;
  }

  private Message decode(ConsumerRecord<byte[], byte[]> record, long now) {
    if (record.value() == null) {
      return reject(record, "the record has no value; to remove an edge, send it with op remove");
    }
    long recordTime = record.timestamp() < 0 ? now : record.timestamp();
    long order = (record.offset() << PARTITION_BITS) + record.partition();
    MessageParser.Result result =
        parser.parse(record.value(), TimeUnit.MILLISECONDS.toMicros(recordTime), order);
    // Avro may pass for delimited text, as when a string's length is the code of a comma.
    if (input.encoding() == null
        && (result.reason() != null || ForeignMessages.startsBinary(record.value()))) {
      Optional<String> advice =
          ForeignMessages.advice(record.value(), topic.name(), topic.servers());
      if (advice.isPresent()) {
        return reject(record, advice.get());
      }
    }
    if (result.reason() != null) {
      return reject(record, result.reason());
    }
    EdgeEvent event = result.event();
    if (event != null && event.timeMillis() > now + future.toMillis()) {
      return reject(record, MessageParser.tooFarAhead(event));
    }
    return new Message(record.partition(), record.offset(), event, null);
  }

  static String origin(String topic, int partition, long offset) {
    return topic + "/" + partition + "@" + offset;
  }

  /** The base graph's events have orders below 0. */
  static Origins origins(String topic) {
    return order ->
        order < 0
            ? "the base graph"
            : origin(topic, (int) (order & ((1 << PARTITION_BITS) - 1)), order >> PARTITION_BITS);
  }

  private Message reject(ConsumerRecord<byte[], byte[]> record, String reason) {
    String origin = origin(record.topic(), record.partition(), record.offset());
    if (input.onErrorOr(OnError.SKIP) == OnError.FAIL) {
      throw new BadInputException(origin + ": " + reason + " (--on-error skip goes past it)");
    }
    byte[] value = record.value() == null ? new byte[0] : record.value();
    String text = new String(value, 0, Math.min(value.length, KEPT_BYTES), StandardCharsets.UTF_8);
    Rejected rejected = new Rejected(origin, reason, text);
    return new Message(record.partition(), record.offset(), null, rejected);
  }

  @Override
  public TypeInformation<Message> getProducedType() {
    return Message.TYPE;
  }
}
