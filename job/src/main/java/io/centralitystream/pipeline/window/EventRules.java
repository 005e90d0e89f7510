package io.centralitystream.pipeline.window;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEvent.Op;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EventStreams.EndingEvent;
import io.centralitystream.records.Windows;
import java.time.Instant;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** What an event must satisfy, and what its weight means. Users' own jobs can send anything. */
@Internal
public final class EventRules {
  private EventRules() {}

  public static boolean weighted(CentralityOptions options) {
    return options.weights() != CentralityOptions.Weights.NONE;
  }

  /** The rule for repeated additions of an edge. Without weights, all rules are the same. */
  public static Repeat repeat(CentralityOptions options) {
    return weighted(options) ? options.repeat() : Repeat.REPLACE;
  }

  /** Which end of an undirected edge is its source: the shorter name, as with whole numbers. */
  public static boolean precedes(String a, String b) {
    return a.length() != b.length() ? a.length() < b.length() : a.compareTo(b) < 0;
  }

  /** The first window end at which an addition no longer counts, by the TTL or by its own end. */
  public static long expiry(
      long timeMillis, long endMillis, CentralityOptions options, Windows windows) {
    return Math.min(
        options.edgeTtlMillis() > 0 ? windows.expiry(timeMillis) : LiveAdditions.NEVER,
        endMillis == EndingEvent.NEVER ? LiveAdditions.NEVER : windows.endAfter(endMillis));
  }

  /** Returns the weight with which the event counts. */
  static double check(EdgeEvent event, CentralityOptions options) {
    Op op = event.op();
    if (op == null) {
      throw refusal(event, "it has no op");
    }
    if (op != Op.CLEAR && missing(event.source())) {
      throw refusal(event, "its source is empty");
    }
    if ((op == Op.ADD || op == Op.REMOVE) && missing(event.target())) {
      throw refusal(event, "its target is empty");
    }
    if (op != Op.ADD || !weighted(options)) {
      return 1;
    }
    if (!Double.isFinite(event.weight())) {
      throw refusal(event, "its weight is " + event.weight() + ", not a finite number");
    }
    double weight = Math.max(event.weight(), options.minWeight());
    if (weight <= 0) {
      throw refusal(
          event,
          "its weight is %s, not above 0; %s"
              .formatted(
                  event.weight(),
                  event.weight() == 0
                      ? "--min-weight (withMinWeight) raises such weights"
                      : "leave such events out if they are no edges"));
    }
    return weight;
  }

  private static boolean missing(@Nullable String name) {
    return name == null || name.isEmpty();
  }

  private static BadInputException refusal(EdgeEvent event, String cause) {
    return new BadInputException(
        "the event from %s to %s at %s cannot be used: %s"
            .formatted(
                Excerpt.quoted(String.valueOf(event.source())),
                Excerpt.quoted(String.valueOf(event.target())),
                Instant.ofEpochMilli(event.timeMillis()),
                cause));
  }
}
