package io.centralitystream.pipeline.assemble;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.api.Radius;
import org.apache.flink.annotation.Internal;

/** How many steps the assembler begins before the first of them is done. */
@Internal
public final class Headroom {
  public static final int MOST_WINDOWS_AHEAD = 256;
  private static final int FEWEST_WINDOWS_AHEAD = 4;

  /** Bounds the memory of reports that wait for a slow shard: any window may change every score. */
  private static final int MOST_SCORES_AHEAD = 8 << 20;

  /** To catch up, what closes meanwhile must wait for the next step. */
  private final boolean oneAtATime;

  /** Whether a change moves only the scores near it. */
  private final boolean local;

  /** The most events of a step in flight, which may bring as many nodes. */
  private long mostEvents;

  Headroom(CentralityOptions options) {
    oneAtATime = options.catchUp();
    local =
        !options.normalize()
            && options.emit() != CentralityOptions.Emit.ALL
            && options.measures().stream()
                .noneMatch(
                    each ->
                        each.metric() == Metric.PAGERANK
                            || (each.metric().isOfPaths() && each.radius().equals(Radius.ALL)));
  }

  void onStep(long events) {
    mostEvents = Math.max(mostEvents, events);
  }

  boolean allowsMore(int inFlight, long nodes) {
    mostEvents = inFlight == 0 ? 0 : mostEvents;
    long scores = Math.max(local ? 0 : nodes, mostEvents) + 1;
    return inFlight
        < (oneAtATime
            ? 1
            : Math.min(MOST_WINDOWS_AHEAD, FEWEST_WINDOWS_AHEAD + MOST_SCORES_AHEAD / scores));
  }
}
