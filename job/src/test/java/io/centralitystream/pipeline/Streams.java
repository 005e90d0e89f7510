package io.centralitystream.pipeline;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEvent.Op;
import io.centralitystream.api.Metric;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;

/** Events for tests. */
final class Streams {
  static final CentralityOptions EVERY_METRIC =
      CentralityOptions.defaults()
          .withWindow(Duration.ofSeconds(1))
          .withMetrics(EnumSet.allOf(Metric.class));
  static final CentralityOptions LAPLACIAN = EVERY_METRIC.withMetrics(List.of(Metric.LAPLACIAN));

  private static final int[] WINDOW_SIZES = {0, 0, 1, 1, 1, 1, 2, 5, 25};

  /** Their sums and inverses are exact, as JGraphT needs for ties. */
  private static final double[] WEIGHTS = {0.5, 1, 1, 2, 4};

  private Streams() {}

  /** Additions such as {@code "a-b b-c:2.5"}, and removals such as {@code "!a-b !c"}. */
  static List<EdgeEvent> at(double second, String changes) {
    Instant time = Instant.ofEpochMilli(Math.round(second * 1000));
    List<EdgeEvent> events = new ArrayList<>();
    for (String change : changes.split(" ")) {
      String[] parts = change.replace("!", "").split("-|:", 3);
      if (!change.startsWith("!")) {
        double weight = parts.length > 2 ? Double.parseDouble(parts[2]) : 1;
        events.add(EdgeEvent.add(parts[0], parts[1], weight, time));
      } else if (parts.length == 2) {
        events.add(EdgeEvent.remove(parts[0], parts[1], time));
      } else {
        events.add(EdgeEvent.removeNode(parts[0], time));
      }
    }
    return events;
  }

  /** Every op, by time, from before the epoch on; with quiet seconds and many equal times. */
  static List<EdgeEvent> churn(long seed, int nodes, int seconds) {
    Random random = new Random(seed);
    List<EdgeEvent> events = new ArrayList<>();
    for (int second = -10; second < seconds - 10; second++) {
      int size = events.isEmpty() ? nodes : WINDOW_SIZES[random.nextInt(WINDOW_SIZES.length)];
      for (int i = 0; i < size; i++) {
        long micros = second * 1_000_000L + i * 4 / size * 333_333;
        String source = name(random.nextInt(nodes));
        String target = name(random.nextInt(nodes));
        double dice = random.nextDouble();
        if (dice < 0.5 && !events.isEmpty()) {
          EdgeEvent recent =
              events.get(events.size() - 1 - random.nextInt(Math.min(events.size(), 20)));
          boolean flip = random.nextInt(4) == 0;
          source = flip ? recent.target() : recent.source();
          target = flip ? recent.source() : recent.target();
        }
        Op op = dice < 0.25 ? Op.REMOVE : dice < 0.96 ? Op.ADD : Op.REMOVE_NODE;
        double weight = WEIGHTS[random.nextInt(WEIGHTS.length)];
        events.add(
            new EdgeEvent(
                dice > 0.995 ? Op.CLEAR : op, source, target, weight, micros, events.size()));
      }
    }
    return events;
  }

  /** Short, long and non-ASCII names, which take different routes through the dictionary. */
  static String name(int node) {
    return List.of("n", "a long name ", "é", "節点🙂").get(node % 4) + node;
  }
}
