package io.centralitystream.cli.remote;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.format.InputOptions;
import io.centralitystream.kafka.ClientSettings;
import io.centralitystream.kafka.KafkaInput;
import io.centralitystream.kafka.KafkaOutput;
import io.centralitystream.kafka.Topic;
import io.centralitystream.postgres.Database;
import io.centralitystream.postgres.PostgresOutput;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.ResultStreams;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code run} for Kafka and PostgreSQL, and the streams that follow from them. */
public final class RemoteOptions {
  /** The default window for a topic. */
  public static final Duration KAFKA_WINDOW = Duration.ofSeconds(10);

  @Mixin private TopicFlags topicFlags = new TopicFlags();

  @Option(
      names = "--kafka-property",
      paramLabel = "KEY=VALUE",
      description =
          "A property for every Kafka client. Secrets belong in --config, or in variables such as"
              + " CENTRALITY_KAFKA_SASL_JAAS_CONFIG.")
  private Map<String, String> kafkaProperties = new HashMap<>();

  @Option(
      names = "--paths-topic",
      paramLabel = "URL",
      description = "Write the answers for --pairs to this kafka://HOST:PORT/TOPIC.")
  private @Nullable String pathsTopic;

  @Option(
      names = "--rejected-topic",
      paramLabel = "URL",
      description = "Write bad records to this kafka://HOST:PORT/TOPIC.")
  private @Nullable String rejectedTopic;

  @Option(
      names = "--postgres-table",
      paramLabel = "NAME",
      description = "TABLE or SCHEMA.TABLE for the scores. Default: centrality_scores.")
  private String postgresTable = "centrality_scores";

  @Option(
      names = "--postgres-property",
      paramLabel = "KEY=VALUE",
      description = "A property of the PostgreSQL driver. PGUSER and PGPASSWORD count too.")
  private Map<String, String> postgresProperties = new HashMap<>();

  private @Nullable Topic inputTopic;

  public static boolean isTopic(String input) {
    return Topic.isUrl(input);
  }

  public static boolean isRemote(String output) {
    return Topic.isUrl(output) || Database.isUrl(output);
  }

  /**
   * An input or output without its secrets.
   *
   * @throws BadInputException if it is the malformed address of a topic or a database
   */
  public static String printable(String location) {
    if (Database.isUrl(location)) {
      return new Database(location, Map.of(), Map.of()).toString();
    }
    return Topic.isUrl(location) ? Topic.parse(location).toString() : location;
  }

  public boolean stopsAtEnd() {
    return topicFlags.reading().stopAtEnd();
  }

  /** The events of {@code base}, if any, and then those of the topic. */
  public EventStreams read(
      StreamExecutionEnvironment env,
      String url,
      InputOptions input,
      CentralityOptions options,
      @Nullable EventStreams base,
      Consumer<String> notes) {
    if (options.emit() == CentralityOptions.Emit.FINAL && !stopsAtEnd()) {
      throw new BadInputException(
          "--emit final would write nothing, since a topic has no end; add --stop-at-end");
    }
    Topic topic = Topic.parse(url);
    inputTopic = topic;
    KafkaInput kafka = new KafkaInput(topic, kafkaClient(), topicFlags.reading());
    notes.accept(kafka.note());
    return kafka.events(env, input, options, base);
  }

  /**
   * Attaches the topics and tables among the outputs, and the topics for paths and rejections.
   *
   * @param overwrite whether to empty the tables first
   */
  public void write(
      List<String> outputs,
      ResultStreams results,
      DataStream<Rejected> rejected,
      boolean overwrite,
      Consumer<String> notes) {
    Set<String> taken = new HashSet<>();
    int databases = 0;
    for (String output : outputs) {
      if (Topic.isUrl(output)) {
        topicOutput(output, taken).writeScores(results.updates());
      } else {
        Database database = new Database(output, postgresProperties, System.getenv());
        PostgresOutput table = new PostgresOutput(database, postgresTable, overwrite);
        table.prepare(notes);
        table.write(results.updates(), databases++);
      }
    }
    if (pathsTopic != null) {
      topicOutput(pathsTopic, taken).writePaths(results.paths());
    }
    if (rejectedTopic != null) {
      topicOutput(rejectedTopic, taken).writeRejected(rejected);
    }
  }

  private KafkaOutput topicOutput(String url, Set<String> taken) {
    Topic topic = Topic.parse(url);
    if (topic.equals(inputTopic) || !taken.add(topic.name())) {
      throw new BadInputException(topic + " is named twice; each output needs a topic of its own");
    }
    return new KafkaOutput(topic, kafkaClient());
  }

  private ClientSettings kafkaClient() {
    return new ClientSettings(kafkaProperties, System.getenv());
  }
}
