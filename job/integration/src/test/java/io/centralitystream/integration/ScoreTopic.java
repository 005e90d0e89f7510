package io.centralitystream.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A job's output topic, as a consumer of committed records sees it. */
record ScoreTopic(String name) {
  /** Stands for a tombstone; no score is negative. */
  static final double GONE = -1;

  private static final ObjectMapper JSON = new ObjectMapper();

  record Update(long windowEnd, Score score) {}

  /** In the topic's order. Fails if an update is there twice, or windows are out of order. */
  Map<Update, Double> updates() throws IOException {
    Map<Update, Double> updates = new LinkedHashMap<>();
    long previous = Long.MIN_VALUE;
    for (ConsumerRecord<String, String> record : Servers.broker.read(name, true)) {
      JsonNode key = JSON.readTree(record.key());
      String end = new String(record.headers().lastHeader("window_end").value(), UTF_8);
      Score score = new Score(key.get("node").asText(), key.get("metric").asText());
      Update update = new Update(Instant.parse(end).toEpochMilli(), score);
      double value = GONE;
      if (record.value() != null) {
        JsonNode json = JSON.readTree(record.value());
        assertThat(json.get("window_end").asText()).isEqualTo(end);
        assertThat(json.get("node")).isEqualTo(key.get("node"));
        value = json.get("value").asDouble();
      }
      assertThat(updates.put(update, value)).as("an earlier %s", update).isNull();
      assertThat(update.windowEnd()).isGreaterThanOrEqualTo(previous);
      previous = update.windowEnd();
    }
    return updates;
  }

  /** Waits until the updates, folded, give the expected scores after every window. */
  void awaitWindows(NavigableMap<Long, Map<Score, Double>> expected) {
    Servers.await("the scores in " + name)
        .untilAsserted(
            () -> {
              Map<Update, Double> updates = updates();
              assertThat(updates.keySet()).allMatch(one -> expected.containsKey(one.windowEnd()));
              expected
                  .descendingMap()
                  .forEach((end, scores) -> Score.assertSame(fold(updates, end), scores));
            });
  }

  private static Map<Score, Double> fold(Map<Update, Double> updates, long end) {
    Map<Score, Double> scores = new HashMap<>();
    updates.forEach(
        (update, value) -> {
          if (update.windowEnd() <= end) {
            scores.compute(update.score(), (score, old) -> value == GONE ? null : value);
          }
        });
    return scores;
  }
}
