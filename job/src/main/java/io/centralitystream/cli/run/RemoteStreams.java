package io.centralitystream.cli.run;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.RemoteFlags;
import io.centralitystream.cli.options.SqlFlags;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.kafka.KafkaInput;
import io.centralitystream.kafka.Topic;
import io.centralitystream.kafka.TopicReading;
import io.centralitystream.kafka.output.KafkaOutput;
import io.centralitystream.postgres.PostgresOutput;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.ResultStreams;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.flink.annotation.Internal;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** Connects a run to its topics, databases and SQL tables. */
@Internal
public final class RemoteStreams {
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(5);

  private final RemoteFlags flags;
  private final SqlStreams tables;
  private final Terminal terminal;

  /** What the outputs need done before the job starts. Each is told whether the run is new. */
  private final List<Consumer<Boolean>> preparations = new ArrayList<>();

  private final Set<String> outputTopics = new HashSet<>();
  private @Nullable Topic inputTopic;

  public RemoteStreams(RemoteFlags flags, SqlStreams tables, Terminal terminal) {
    this.tables = tables;
    this.flags = flags;
    this.terminal = terminal;
  }

  SqlStreams tables() {
    return tables;
  }

  TopicReading reading() {
    return flags.topicReading();
  }

  /** The events of {@code base}, if any, and then those of the topic. */
  EventStreams read(
      StreamExecutionEnvironment env,
      Topic topic,
      InputOptions input,
      CentralityOptions options,
      @Nullable EventStreams base) {
    if (options.emit() == CentralityOptions.Emit.FINAL && !reading().stopAtEnd()) {
      throw new BadInputException(
          "--emit final would write nothing, since a topic has no end; add --stop-at-end");
    }
    inputTopic = topic;
    KafkaInput kafka = onceReachable(() -> new KafkaInput(topic, flags.kafkaClient(), reading()));
    terminal.note(kafka.note());
    return kafka.events(env, input, options, base);
  }

  /**
   * Attaches the topics and tables among the outputs, and the topics for paths and rejections. No
   * server is touched before {@link #prepare}.
   *
   * @param overwrite whether to delete the scores of an earlier run first
   * @param once whether the job stops by itself, and must then have written everything
   */
  public void write(
      List<String> outputs,
      ResultStreams results,
      DataStream<Rejected> rejected,
      CentralityOptions options,
      boolean overwrite,
      boolean once) {
    int databases = 0;
    for (String output : outputs) {
      if (Topic.isUrl(output)) {
        topicOutput(output, true).writeScores(results.updates(), options.emit(), overwrite);
      } else if (SqlFlags.isTable(output)) {
        tables.write(output, results.updates(), options);
      } else {
        PostgresOutput table = flags.postgres(output, options, overwrite);
        preparations.add(anew -> table.prepare(anew, terminal::note));
        table.write(results.updates(), databases++, once);
      }
    }
    String pathsTopic = flags.pathsTopic();
    if (pathsTopic != null) {
      topicOutput(pathsTopic, true).writePaths(results.paths());
    }
    String rejectedTopic = flags.rejectedTopic();
    if (rejectedTopic != null) {
      topicOutput(rejectedTopic, false).writeRejected(rejected);
    }
  }

  /** Creates the topics and tables that are absent, and tries them out. */
  public void prepare(boolean anew) {
    for (Consumer<Boolean> preparation : preparations) {
      onceReachable(
          () -> {
            preparation.accept(anew);
            return true;
          });
    }
  }

  private KafkaOutput topicOutput(String url, boolean compacted) {
    Topic topic = Topic.parse(url);
    if (topic.equals(inputTopic) || !outputTopics.add(topic.name())) {
      throw new BadInputException(topic + " is named twice; each output needs a topic of its own");
    }
    KafkaOutput output = new KafkaOutput(topic, flags.kafkaClient());
    preparations.add(anew -> output.prepare(compacted));
    return output;
  }

  /** Waits out an outage under high availability, where a failed check would end the JobManager. */
  private <T> T onceReachable(Supplier<T> check) {
    while (true) {
      try {
        return check.get();
      } catch (BadInputException e) {
        if (!e.isOutage() || !Cluster.rerunsMain()) {
          throw e;
        }
        terminal.warn("Waiting for " + e.getMessage());
        try {
          Thread.sleep(RETRY_PAUSE.toMillis());
        } catch (InterruptedException stop) {
          Thread.currentThread().interrupt();
          throw e;
        }
      }
    }
  }
}
