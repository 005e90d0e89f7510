package io.centralitystream.cli.options;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.kafka.ClientSettings;
import io.centralitystream.kafka.Topic;
import io.centralitystream.kafka.TopicReading;
import io.centralitystream.postgres.Database;
import io.centralitystream.postgres.PostgresOutput;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code run} for Kafka and PostgreSQL. */
@Internal
public final class RemoteFlags {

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
      description =
          "TABLE or SCHEMA.TABLE for the scores; those of edges go to NAME_edges. Default: centrality_scores.")
  private String postgresTable = "centrality_scores";

  @Option(
      names = "--postgres-property",
      paramLabel = "KEY=VALUE",
      description = "A property of the PostgreSQL driver. PGUSER and PGPASSWORD count too.")
  private Map<String, String> postgresProperties = new HashMap<>();

  /** Whether an output is anything but a folder. */
  public static boolean isRemote(String output) {
    return Topic.isUrl(output) || Database.isUrl(output) || SqlFlags.isTable(output);
  }

  public TopicReading topicReading() {
    return topicFlags.reading();
  }

  public ClientSettings kafkaClient() {
    return new ClientSettings(kafkaProperties, System.getenv());
  }

  public @Nullable String pathsTopic() {
    return pathsTopic;
  }

  public @Nullable String rejectedTopic() {
    return rejectedTopic;
  }

  public PostgresOutput postgres(String url, CentralityOptions options, boolean overwrite) {
    Database database = new Database(url, postgresProperties, System.getenv());
    return new PostgresOutput(database, postgresTable, options, overwrite);
  }
}
