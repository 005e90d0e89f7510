package io.centralitystream.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A job's output topic, as a consumer of committed records sees it. */
record ScoreTopic(String name) {
  /** Stands for a tombstone; no score is negative. */
  static final double GONE = -1;

  private static final ObjectMapper JSON = new ObjectMapper();

  record Update(long windowEnd, Score score) {}

  /**
   * What the windows wrote, in the topic's order. Fails if an update is there twice, or windows are
   * out of order.
   */
  Map<Update, Double> updates() throws IOException {
    Map<Update, Double> updates = new LinkedHashMap<>();
    long previous = Long.MIN_VALUE;
    for (ConsumerRecord<String, String> record : Servers.broker.read(name, true)) {
      if (isRestated(record)) {
        continue;
      }
      String end = new String(record.headers().lastHeader("window_end").value(), UTF_8);
      Score score = keyOf(record);
      Update update = new Update(Instant.parse(end).toEpochMilli(), score);
      double value = GONE;
      if (record.value() != null) {
        JsonNode json = JSON.readTree(record.value());
        assertThat(json.get("window_end").asText()).isEqualTo(end);
        assertThat(scoreIn(json)).isEqualTo(score);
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
    Servers.await("the scores in " + name).untilAsserted(() -> assertWindows(updates(), expected));
  }

  /** Waits until the topic, once compacted, would hold just these scores. */
  void awaitCompacted(Map<Score, Double> expected) {
    Servers.await("the last records of " + name)
        .ignoreExceptions()
        .untilAsserted(() -> Score.assertSame(compacted(), expected));
  }

  /** Compaction works within a partition. Fails if a score would be left in two. */
  Map<Score, Double> compacted() throws IOException {
    Map<Map.Entry<Integer, Score>, Double> last = new HashMap<>();
    for (ConsumerRecord<String, String> record : Servers.broker.read(name, true)) {
      Double value =
          record.value() == null ? null : JSON.readTree(record.value()).get("value").asDouble();
      last.compute(Map.entry(record.partition(), keyOf(record)), (key, earlier) -> value);
    }
    Map<Score, Double> scores = new HashMap<>();
    last.forEach(
        (key, value) ->
            assertThat(scores.put(key.getValue(), value)).as("a second %s", key).isNull());
    return scores;
  }

  /** Writes a tombstone behind the job's back, which {@link #updates} passes over. */
  void delete(Score score) throws IOException {
    var tombstone = new ProducerRecord<byte[], byte[]>(name, JSON.writeValueAsBytes(score), null);
    tombstone
        .headers()
        .add("window_end", Instant.EPOCH.toString().getBytes(UTF_8))
        .add("restated", new byte[0]);
    Servers.broker.send(List.of(tombstone), true);
  }

  long restated() {
    return Servers.broker.read(name, true).stream().filter(ScoreTopic::isRestated).count();
  }

  static void assertWindows(
      Map<Update, Double> updates, NavigableMap<Long, Map<Score, Double>> expected) {
    assertThat(updates.keySet()).allMatch(one -> expected.containsKey(one.windowEnd()));
    Map<Long, List<Update>> byWindow =
        updates.keySet().stream().collect(Collectors.groupingBy(Update::windowEnd));
    Map<Score, Double> folded = new HashMap<>();
    expected.forEach(
        (end, scores) -> {
          for (Update update : byWindow.getOrDefault(end, List.of())) {
            folded.compute(
                update.score(),
                (score, old) -> updates.get(update) == GONE ? null : updates.get(update));
          }
          Score.assertSame(folded, scores);
        });
  }

  private static boolean isRestated(ConsumerRecord<String, String> record) {
    return record.headers().lastHeader("restated") != null;
  }

  private static Score keyOf(ConsumerRecord<String, String> record) throws IOException {
    return scoreIn(JSON.readTree(record.key()));
  }

  private static Score scoreIn(JsonNode json) {
    String metric = json.get("metric").asText();
    return json.has("node")
        ? new Score(json.get("node").asText(), metric)
        : Score.ofEdge(json.get("source").asText(), json.get("target").asText(), metric);
  }
}
