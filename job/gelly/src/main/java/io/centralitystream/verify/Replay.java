package io.centralitystream.verify;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.records.EventStreams.EndingEvent;
import io.centralitystream.records.Windows;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.flink.graph.Edge;

/** Builds the graph by its definition: all earlier events, one at a time, in order of time. */
final class Replay {
  private record Ends(String source, String target) {}

  /** An edge's exact weight, and the number of the event that last added it. */
  private record Added(BigDecimal weight, int event) {}

  private final CentralityOptions options;
  private final List<EdgeEvent> events = new ArrayList<>();
  private final Map<EdgeEvent, Long> spellEnds = new IdentityHashMap<>();
  private final Map<String, String> sharedIds = new HashMap<>();

  Replay(CentralityOptions options) {
    this.options = options;
  }

  /** Takes the input's next event. */
  void add(EdgeEvent event) {
    events.add(
        new EdgeEvent(
            event.op(),
            sharedIds.computeIfAbsent(event.source(), id -> id),
            sharedIds.computeIfAbsent(event.target(), id -> id),
            event.weight(),
            event.timeMicros(),
            event.order()));
  }

  void addSpell(EndingEvent spell) {
    add(spell.event());
    if (spell.endMillis() != EndingEvent.NEVER) {
      spellEnds.put(events.get(events.size() - 1), spell.endMillis());
    }
  }

  /** The end of the last event's window in epoch milliseconds, if there is an event. */
  OptionalLong lastWindowEnd() {
    return events.stream()
        .mapToLong(EdgeEvent::timeMillis)
        .map(new Windows(options)::endAfter)
        .max();
  }

  Snapshot graphAt(long windowEnd) {
    events.sort(
        Comparator.comparingLong(EdgeEvent::timeMicros).thenComparingLong(EdgeEvent::order));
    // Older additions no longer count, and so older removals have nothing to remove.
    long oldest =
        options.edgeTtlMillis() > 0 ? windowEnd - options.edgeTtlMillis() : Long.MIN_VALUE;
    Map<Ends, Added> edges = new LinkedHashMap<>();
    Map<String, Integer> nodeRemovedBy = new HashMap<>();
    for (int i = 0; i < events.size() && events.get(i).timeMillis() < windowEnd; i++) {
      EdgeEvent event = events.get(i);
      if (event.timeMillis() < oldest || spellEnds.getOrDefault(event, windowEnd) < windowEnd) {
        continue;
      }
      Ends ends = endsOf(event);
      switch (event.op()) {
        case CLEAR -> edges.clear();
        case REMOVE_NODE -> nodeRemovedBy.put(event.source(), i);
        case REMOVE -> edges.remove(ends);
        case ADD -> {
          Added before = edges.get(ends);
          BigDecimal kept =
              before != null && stands(ends, before, nodeRemovedBy)
                  ? before.weight()
                  : BigDecimal.ZERO;
          edges.put(ends, new Added(weightAfter(event, kept), i));
        }
      }
    }
    edges.entrySet().removeIf(edge -> !stands(edge.getKey(), edge.getValue(), nodeRemovedBy));
    return numbered(edges);
  }

  private Ends endsOf(EdgeEvent event) {
    return options.directed() || event.source().compareTo(event.target()) < 0
        ? new Ends(event.source(), event.target())
        : new Ends(event.target(), event.source());
  }

  private BigDecimal weightAfter(EdgeEvent addition, BigDecimal weightBefore) {
    if (options.weights() == Weights.NONE) {
      return BigDecimal.ONE;
    }
    BigDecimal weight = new BigDecimal(Math.max(addition.weight(), options.minWeight()));
    return switch (options.repeat()) {
      case REPLACE -> weight;
      case SUM -> weightBefore.add(weight);
      case MIN -> weightBefore.signum() > 0 ? weightBefore.min(weight) : weight;
      case MAX -> weightBefore.max(weight);
    };
  }

  /** Whether the edge is no self-loop, and neither end was removed after it was added. */
  private static boolean stands(Ends ends, Added added, Map<String, Integer> nodeRemovedBy) {
    return !ends.source().equals(ends.target())
        && nodeRemovedBy.getOrDefault(ends.source(), -1) < added.event()
        && nodeRemovedBy.getOrDefault(ends.target(), -1) < added.event();
  }

  private Snapshot numbered(Map<Ends, Added> edges) {
    Map<String, Integer> numbers = new LinkedHashMap<>();
    List<Edge<Integer, Double>> numbered = new ArrayList<>();
    edges.forEach(
        (ends, added) ->
            numbered.add(
                new Edge<>(
                    numbers.computeIfAbsent(ends.source(), id -> numbers.size()),
                    numbers.computeIfAbsent(ends.target(), id -> numbers.size()),
                    added.weight().doubleValue())));
    options.tables().kept().keys().forEach(node -> numbers.putIfAbsent(node, numbers.size()));
    return new Snapshot(List.copyOf(numbers.keySet()), numbered);
  }
}
