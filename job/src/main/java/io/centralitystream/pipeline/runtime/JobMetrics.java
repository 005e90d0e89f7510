package io.centralitystream.pipeline.runtime;

import org.apache.flink.annotation.Internal;

/**
 * The names of the job's Flink metrics, all in the operator metric group {@value #GROUP}.
 *
 * <p>Add a metric up over its subtasks, unless its comment says otherwise. A <em>total</em> counts
 * from the job's first start, across restarts, and is also an accumulator of the same name in the
 * result of a bounded job. Other counts start again with each attempt.
 */
@Internal
public final class JobMetrics {
  public static final String GROUP = "centrality";

  /** Counter: events read. */
  public static final String EVENTS = "events";

  /** Total: events in the windows that have been applied to the graph. */
  public static final String EVENTS_APPLIED = "eventsApplied";

  /** Total: self-loops, which change nothing. */
  public static final String SELF_LOOPS = "selfLoops";

  /** Total: removals of an edge or node that was not there. */
  public static final String IGNORED_REMOVALS = "ignoredRemovals";

  /** Total: events that came after their window had closed, and were applied in a later one. */
  public static final String LATE_EVENTS = "lateEvents";

  /** Those of the late events that this attempt has applied. It is an accumulator too. */
  public static final String LATE_SINCE_START = "lateEventsSinceStart";

  /** Total: additions that replaced a different weight from the same window. */
  public static final String REPLACED_WEIGHTS = "replacedWeights";

  /** Total: the events among those applied that cleared the graph, as a snapshot's start does. */
  public static final String SNAPSHOTS = "snapshots";

  /** Gauge: events that wait in state for their window's turn. */
  public static final String BACKLOG_EVENTS = "backlogEvents";

  /** Total: windows whose results have been emitted. */
  public static final String WINDOWS_DONE = "windowsDone";

  /** Gauge: 1 once the final scores have been emitted, else 0. */
  public static final String FINISHED = "finished";

  /** Gauge: windows known to hold events and not yet done, those under way included. */
  public static final String WINDOWS_WAITING = "windowsWaiting";

  /**
   * Gauge: how far the scores of an endless input are behind the clock: the milliseconds since the
   * start of the oldest window that has events and is not done, or 0.
   */
  public static final String SCORE_AGE = "scoreAgeMillis";

  /** Gauge: windows done or waiting. Those two gauges overlap until a window is acknowledged. */
  public static final String WINDOWS_KNOWN = "windowsKnown";

  /** Gauge: the share of its current window that a shard has done, or 0. Take the mean. */
  public static final String WINDOW_PROGRESS = "windowProgress";

  /** Gauge: the share of a large window's changes that the edges have sent, or 0. Take the mean. */
  public static final String WINDOW_SENT = "windowSent";

  /** Gauge: the end of the last window done, in epoch milliseconds; 0 before the first. */
  public static final String WINDOW_END = "windowEnd";

  /** Histogram: milliseconds from a window's close to its results, over recent windows. */
  public static final String WINDOW_LATENCY = "windowLatencyMillis";

  /** Gauge: the nodes of the newest assembled graph. */
  public static final String NODES = "nodes";

  /** Gauge: the edges of the newest assembled graph. */
  public static final String EDGES = "edges";

  /** Gauge: the sources that the last window done affected. */
  public static final String AFFECTED_SOURCES = "affectedSources";

  /** Gauge, as text: the engine that a shard used for its last window. All shards agree. */
  public static final String ENGINE = "engine";

  /** Gauge: the pairs from which {@code --error} estimates, or 0. All shards agree. */
  public static final String SAMPLED_PAIRS = "sampledPairs";

  /** Gauge, as text: the top nodes of an endless run, by one of its metrics. */
  public static final String TOP_NODES = "topNodes";

  /** Gauge: the score of the first of {@link #TOP_NODES}; NaN while there is none. */
  public static final String TOP_SCORE = "topScore";

  /** Gauge: the nodes of the graph that has {@link #TOP_NODES}. */
  public static final String SCORED_NODES = "scoredNodes";

  /** Gauge: the edges of that graph. */
  public static final String SCORED_EDGES = "scoredEdges";

  /** Gauge: rows that a shard found in memory or in state. */
  public static final String CACHE_HITS = "cacheHits";

  /** Gauge: rows that a shard had to build. */
  public static final String CACHE_MISSES = "cacheMisses";

  private JobMetrics() {}
}
