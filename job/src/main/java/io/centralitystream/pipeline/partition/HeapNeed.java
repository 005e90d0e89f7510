package io.centralitystream.pipeline.partition;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.graph.GraphLimitException;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.kernel.PathShard;
import io.centralitystream.metrics.kernel.RandomWalks;
import io.centralitystream.metrics.kernel.StarPartition;
import io.centralitystream.pipeline.names.Buckets;
import io.centralitystream.pipeline.runtime.KeyGroups;
import io.centralitystream.pipeline.window.EventRules;
import io.centralitystream.records.BadInputException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.flink.annotation.Internal;

/**
 * The heap that a slot needs for a graph, stage by stage. The memory check and {@code centrality
 * size} both use it. The figures allow for tables that have just grown.
 *
 * @param parallelism of the job
 */
@Internal
public record HeapNeed(CentralityOptions options, int parallelism) implements Serializable {
  /** The journals and the turns in flight have budgets. */
  private static final long MOST_IN_FLIGHT = 48 << 20;

  /** The young generation, and what Flink itself holds. */
  private static final long LEAST_SPARE = 64 << 20;

  /** Arrays grow by a quarter. */
  private static final double GROWTH = 1.25;

  /** Of a {@link io.centralitystream.pipeline.names.NameTable}, whose index is 3/8 to 3/4 full. */
  private static final double INDEX_BYTES = 9;

  /** An event's time, order, weight and places while it is sorted and replayed. */
  private static final double EVENT_BYTES = 80;

  /**
   * @param idBytes the mean length of a node's name in UTF-8
   */
  public record Size(long nodes, long edges, double idBytes) {}

  /** Whether some stage holds the whole graph. */
  public boolean hasCopies() {
    return new ChosenMetrics(options).kernels().stream().anyMatch(kernel -> kernel != Kernel.STARS);
  }

  /** The bytes of each stage in the fullest slot, in the order of the job. */
  public Map<String, Long> byStage(Size size) {
    ChosenMetrics metrics = new ChosenMetrics(options);
    List<Kernel> kernels = metrics.kernels();
    double ofBuckets = Math.ceil((double) Buckets.COUNT / parallelism) / Buckets.COUNT;
    double ofGroups = Math.ceil((double) KeyGroups.COUNT / parallelism) / KeyGroups.COUNT;
    double name = GROWTH * (size.idBytes + 1 + Integer.BYTES);
    double key = GROWTH * (2 * size.idBytes + 3 + Integer.BYTES);
    Map<String, Long> bytes = new LinkedHashMap<>();
    bytes.put("edges", (long) (ofBuckets * size.edges * (key + INDEX_BYTES + lifeBytes())));
    bytes.put(
        "nodes", (long) (ofBuckets * size.nodes * (name + INDEX_BYTES + GROWTH * Integer.BYTES)));
    if (kernels.contains(Kernel.PATHS)) {
      bytes.put("shortest paths", PathShard.bytes(size.nodes, size.edges, options, parallelism));
    }
    if (kernels.contains(Kernel.STARS)) {
      bytes.put("stars", StarPartition.bytes(size.nodes, size.edges, options, parallelism));
    }
    if (kernels.contains(Kernel.WALKS)) {
      bytes.put("walks", RandomWalks.bytes(size.nodes, size.edges, options));
    }
    double scores = size.nodes * (name + scoreBytes(metrics.ofNodes()));
    if (!metrics.ofEdges().list().isEmpty()) {
      scores += size.edges * (key + scoreBytes(metrics.ofEdges()));
    }
    bytes.put("scores", (long) (ofGroups * scores));
    // Events are reduced one bucket at a time, and a first window brings all edges at once.
    double reducing = size.edges * (key + EVENT_BYTES) / Buckets.COUNT;
    bytes.put(
        "a window in flight",
        (long) (reducing + Math.min(MOST_IN_FLIGHT, size.edges * (key + EVENT_BYTES))));
    return bytes;
  }

  /** The heap of a TaskManager that runs so many of the job's slots. PageRank runs in one only. */
  public long heap(Size size, int slots) {
    Map<String, Long> bytes = byStage(size);
    long once = bytes.getOrDefault("walks", 0L);
    long each = bytes.values().stream().mapToLong(Long::longValue).sum() - once;
    long live = once + each * Math.min(slots, parallelism);
    // The collector needs a tenth of a large heap to work in, and a fifth of a small one.
    return live + Math.min(live / 4, LEAST_SPARE + live / 9);
  }

  /** The keyed state: the edges, the nodes, and their sums and scores, before compression. */
  public long disk(Size size) {
    ChosenMetrics metrics = new ChosenMetrics(options);
    double edge = 2 * size.idBytes + 9 + lifeBytes();
    edge += metrics.ofEdges().list().isEmpty() ? 0 : scoreBytes(metrics.ofEdges()) / GROWTH;
    return (long)
        (size.edges * edge
            + size.nodes * (size.idBytes + 9 + scoreBytes(metrics.ofNodes()) / GROWTH));
  }

  /** A window that brings the whole graph waits as events, as parts and as changes, in turn. */
  public long scratchDisk(Size size) {
    return disk(size) + (long) (2 * size.edges * (2 * size.idBytes + 12 + lifeBytes()));
  }

  /** A graph is checked again once it has grown by 3%. */
  static boolean isDue(long size, long checkedSize) {
    return size > checkedSize + checkedSize / 32;
  }

  /** Stops the job before this TaskManager's heap runs out. */
  void require(Size size, int slots) {
    long heap = Runtime.getRuntime().maxMemory();
    long needed = heap(size, slots);
    if (needed > heap) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the graph has outgrown the heap of %,d MB: so far, %s%,d edges with ids of %.0f bytes need %,d MB,"
                  + " and `centrality size` gives the need of the whole; start anew with --edge-ttl, or use more TaskManagers, or %s",
              heap >> 20,
              size.nodes > 0
                  ? String.format(Locale.ROOT, "about %,d nodes and ", size.nodes)
                  : "about ",
              size.edges,
              size.idBytes,
              needed >> 20,
              GraphLimitException.MORE_HEAP));
    }
  }

  /** The weight, and under a TTL the expiry and its place in the schedule. */
  private double lifeBytes() {
    int weight = !EventRules.weighted(options) ? 0 : options.repeat() == Repeat.SUM ? 16 : 8;
    return GROWTH * (weight + (options.edgeTtlMillis() > 0 ? 20 : 0));
  }

  /** Two doubles for each sum, and for each score one that is written and one that ranks it. */
  private static double scoreBytes(ChosenMetrics metrics) {
    return GROWTH * Double.BYTES * (2 * metrics.sums().size() + 2 * metrics.scores().list().size());
  }
}
