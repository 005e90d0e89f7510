package io.centralitystream.kafka;

import io.centralitystream.records.BadInputException;
import java.io.Serializable;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** The user's properties for every Kafka client. They hold secrets, so they are never printed. */
@Internal
public final class ClientSettings implements Serializable {
  private static final String ENVIRONMENT_PREFIX = "CENTRALITY_KAFKA_";
  private static final String API_TIMEOUT = "default.api.timeout.ms";
  private static final Duration START_TIMEOUT = Duration.ofSeconds(15);
  private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(30);
  private static final Pattern SECRET_KEY = Pattern.compile("password|secret|token|\\.key$");

  private final Map<String, String> given = new HashMap<>();

  /**
   * @param environment where {@code CENTRALITY_KAFKA_SASL_MECHANISM} stands for {@code
   *     sasl.mechanism}, and so on; {@code properties} win over it
   */
  public ClientSettings(Map<String, String> properties, Map<String, String> environment) {
    environment.forEach(
        (name, value) -> {
          if (name.startsWith(ENVIRONMENT_PREFIX)) {
            String key = name.substring(ENVIRONMENT_PREFIX.length());
            given.put(key.toLowerCase(Locale.ROOT).replace('_', '.'), value);
          }
        });
    given.putAll(properties);
    // An admin client refuses to start if one request may take longer than a whole call.
    if (given.containsKey(API_TIMEOUT) && startTimeout().compareTo(REQUEST_TIMEOUT) < 0) {
      given.putIfAbsent("request.timeout.ms", Long.toString(startTimeout().toMillis()));
    }
  }

  /** The user's properties over {@code defaults}, for the topic's brokers. */
  public Properties properties(Topic topic, Map<String, String> defaults) {
    Properties properties = new Properties();
    properties.putAll(defaults);
    properties.putAll(given);
    properties.put("bootstrap.servers", topic.servers());
    return properties;
  }

  Properties consumer(Topic topic) {
    Properties properties =
        properties(
            topic,
            Map.of(
                "group.id", "centrality-stream",
                "isolation.level", "read_committed",
                "allow.auto.create.topics", "false",
                "metadata.max.age.ms", "5000",
                "partition.discovery.interval.ms", "10000"));
    properties.put("enable.auto.commit", "false");
    properties.put("auto.offset.reset", "none");
    properties.put("key.deserializer", ByteArrayDeserializer.class.getName());
    properties.put("value.deserializer", ByteArrayDeserializer.class.getName());
    return properties;
  }

  /** For a helper consumer, which joins no group and commits no offsets. */
  public Properties helperConsumer(Topic topic) {
    Properties properties = consumer(topic);
    properties.remove("group.id");
    properties.remove("group.instance.id");
    properties.put("fetch.max.wait.ms", "50");
    return properties;
  }

  /** How long the checks before a job's start wait for a broker. */
  public Duration startTimeout() {
    String millis = given.getOrDefault(API_TIMEOUT, "").strip();
    return millis.matches("\\d{1,9}") ? Duration.ofMillis(Long.parseLong(millis)) : START_TIMEOUT;
  }

  /** A client's failure as one line without secrets, and without the cause, which may hold some. */
  public BadInputException explain(Topic topic, Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null && !(cause instanceof AuthenticationException)) {
      cause = cause.getCause();
    }
    String problem;
    if (cause instanceof TimeoutException) {
      problem =
          "no broker answered within %d s; check the address, and security.protocol in"
                  .formatted(startTimeout().toSeconds())
              + " --kafka-property";
    } else if (isAboutJaas(cause)) {
      problem = "sasl.jaas.config is missing or malformed; check its quotes and its final ';'";
    } else if (cause instanceof AuthenticationException) {
      problem = "the login failed (" + scrub(cause) + "); check --kafka-property";
    } else if (cause instanceof AuthorizationException) {
      problem = "access is denied (" + scrub(cause) + "); check the broker's ACLs";
    } else {
      problem = scrub(cause) + "; check the address and --kafka-property";
    }
    // A host name may be unknown while its broker is down.
    boolean outage =
        cause instanceof RetriableException
            || String.valueOf(cause.getMessage()).startsWith("No resolvable bootstrap");
    return new BadInputException(topic + ": " + problem, outage);
  }

  /** The JAAS parser quotes pieces of what it could not read, such as half a password. */
  private static boolean isAboutJaas(Throwable cause) {
    StackTraceElement[] trace = cause.getStackTrace();
    return trace.length > 0 && trace[0].getClassName().contains(".Jaas");
  }

  private String scrub(Throwable cause) {
    String message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    for (Map.Entry<String, String> property : given.entrySet()) {
      if (SECRET_KEY.matcher(property.getKey()).find() && !property.getValue().isEmpty()) {
        message = message.replace(property.getValue(), "***");
      }
    }
    return message.replaceAll("\\s+", " ");
  }
}
