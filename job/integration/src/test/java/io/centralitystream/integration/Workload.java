package io.centralitystream.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;

/** Writes seeded random changes to a topic, and knows the right scores after each window. */
final class Workload {
  static final long WINDOW = 10_000;
  static final long START = Instant.parse("2004-05-01T00:00:00Z").toEpochMilli();

  /** The first is long, the second short, and the last stays empty. */
  private static final int PARTITIONS = 4;

  private static final int NODES = 40;
  private static final int EVENTS_PER_WINDOW = 6;
  private static final List<String> ODD_IDS = List.of("東京", "o'hara \"x\", \\{y}", "NULL", "=1+1");

  final String topic;
  private final Random random;
  private final Graph<String, DefaultEdge> graph = new SimpleGraph<>(DefaultEdge.class);
  private final NavigableMap<Long, Map<Score, Double>> expected = new TreeMap<>();
  private long windowStart = START;
  private boolean edgeScores;
  private boolean drifts;
  private final List<ProducerRecord<byte[], byte[]>> junk = new ArrayList<>();

  Workload(String topic, long seed) throws Exception {
    this.topic = topic;
    random = new Random(seed);
    Servers.broker.createTopic(topic, PARTITIONS);
  }

  /** From now on each window has one id more and one fewer, so that none comes back. */
  void drift() {
    drifts = true;
  }

  void send(int windows) {
    Servers.broker.send(next(windows), true);
  }

  /**
   * Sends the records of one partition in a transaction that stays open while the others wait for
   * ten times the idle timeout.
   */
  void sendSlowly(int windows) throws InterruptedException {
    Map<Boolean, List<ProducerRecord<byte[], byte[]>>> records =
        next(windows).stream()
            .collect(Collectors.partitioningBy(record -> record.partition() == 2));
    assertThat(records.get(true)).isNotEmpty();
    try (var slow = Servers.broker.sendUncommitted("slow", records.get(true))) {
      Servers.broker.send(records.get(false), true);
      Thread.sleep(2000);
      slow.commitTransaction();
    }
  }

  /** Puts four bad records among the next that are sent; two are bad only where weights count. */
  void addJunk() {
    for (String value :
        List.of(
            "{\"source\": ",
            "n5,,1," + windowStart,
            "n5,junk,1e200," + windowStart,
            "n6,junk,1.7e12," + windowStart)) {
      junk.add(record(0, value));
    }
  }

  private List<ProducerRecord<byte[], byte[]>> next(int windows) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>(junk);
    junk.clear();
    for (int window = 0; window < windows; window++) {
      for (int i = 0; i < EVENTS_PER_WINDOW; i++) {
        int draw = random.nextInt(20);
        int partition = draw == 0 ? 1 : draw < 5 ? 2 : 0;
        records.add(record(partition, change(windowStart + i * 1000L)));
      }
      endWindow();
    }
    return records;
  }

  ProducerRecord<byte[], byte[]> record(int partition, String value) {
    return new ProducerRecord<>(topic, partition, null, value.getBytes(UTF_8));
  }

  /** Expects an edge that reaches the job in some other way. */
  void expectEdge(String source, String target) {
    Graphs.addEdgeWithVertices(graph, source, target);
  }

  void expectWindowAt(long end) {
    Map<Score, Double> scores = Score.of(graph);
    if (edgeScores) {
      scores.putAll(Score.ofEdges(graph));
    }
    expected.put(end, scores);
  }

  /** Whether the windows from now on have edge betweenness besides the default metrics. */
  void expectEdgeScores(boolean wanted) {
    edgeScores = wanted;
  }

  void endWindow() {
    windowStart += WINDOW;
    expectWindowAt(windowStart);
  }

  NavigableMap<Long, Map<Score, Double>> expected() {
    return expected;
  }

  Map<Score, Double> latest() {
    return expected.lastEntry().getValue();
  }

  private String change(long time) {
    if (graph.edgeSet().size() > 20 + random.nextInt(40)) {
      DefaultEdge edge = List.copyOf(graph.edgeSet()).get(random.nextInt(graph.edgeSet().size()));
      List<String> ends = List.of(graph.getEdgeSource(edge), graph.getEdgeTarget(edge));
      graph.removeEdge(edge);
      ends.stream().filter(end -> graph.degreeOf(end) == 0).forEach(graph::removeVertex);
      return json("remove", ends.get(0), ends.get(1), time);
    }
    int source = random.nextInt(NODES);
    int target = (source + 1 + random.nextInt(NODES - 1)) % NODES;
    expectEdge(id(source), id(target));
    return json("add", id(source), id(target), time);
  }

  private String id(int drawn) {
    int node = drawn + (drifts ? expected.size() : 0);
    return node < ODD_IDS.size() ? ODD_IDS.get(node) : "n" + node;
  }

  static String json(String op, String source, String target, long time) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("op", op)
        .put("source", source)
        .put("target", target)
        .put("time", time)
        .toString();
  }
}
