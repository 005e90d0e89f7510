package io.centralitystream.metrics.kernel;

import io.centralitystream.graph.SparseNodeSet;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.metrics.GraphTotals;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.NodeSums;
import io.centralitystream.metrics.Sum;
import io.centralitystream.paths.sums.Extent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.flink.annotation.Internal;

/**
 * Adds the kernels' reports to the sums of some nodes, and knows which sums a window touched. For
 * the metrics of edges, read edge for node.
 */
@Internal
public final class SumTable {
  private final Map<Kernel, Set<Sum>> sumsOfKernel = new EnumMap<>(Kernel.class);
  private final Set<Sum> ofPairs = new HashSet<>();
  private final UnaryOperator<int[]> indicesOf;
  private final NodeSums sums = new NodeSums();

  // Of the last window, by index.
  private final Map<Sum, SparseNodeSet> touched = new HashMap<>();
  private final Set<Sum> replaced = new HashSet<>();

  private final SparseNodeSet union = new SparseNodeSet();

  /** {@code indicesOf} numbers this table's nodes densely, and keeps their order. */
  public SumTable(ChosenMetrics metrics, UnaryOperator<int[]> indicesOf) {
    this.indicesOf = indicesOf;
    metrics.kernels().forEach(kernel -> sumsOfKernel.put(kernel, metrics.sums(kernel)));
    metrics.sums().stream().filter(Sum::isOfSampledPairs).forEach(ofPairs::add);
    sumsOfKernel.values().forEach(own -> own.removeAll(ofPairs));
    metrics.sums().forEach(sum -> touched.put(sum, new SparseNodeSet()));
  }

  /**
   * Applies a window, and gives the graph's totals after it.
   *
   * @param nodes of the whole graph
   * @param reports of all senders, with the changes of this table's nodes; in the same order for
   *     every table, so that all round the totals alike
   */
  public GraphTotals apply(
      int nodes, int[] arrivals, int[] departures, List<KernelReport> reports) {
    requireSameDecisions(reports);
    touched.values().forEach(SparseNodeSet::clear);
    replaced.clear();
    touchAllSums(arrivals);
    sumsOfKernel.forEach((kernel, own) -> add(kernel, own, reports));
    addPairs(reports);
    for (int index : touchAllSums(departures)) {
      sums.clear(index);
    }
    int sampleSize = 0;
    int pairs = 0;
    double[] totals = new double[Kernel.values().length];
    for (KernelReport report : reports) {
      sampleSize = Math.max(sampleSize, report.sampleSize());
      pairs = Math.max(pairs, report.pairs().pairs());
      totals[report.kernel().ordinal()] += report.total();
    }
    return new GraphTotals(
        nodes, sampleSize, totals[Kernel.STARS.ordinal()], totals[Kernel.WALKS.ordinal()], pairs);
  }

  /** By index. */
  public NodeSums sums() {
    return sums;
  }

  /** The ascending indices at which the last window touched any sum. */
  public int[] touched() {
    return touched(touched.keySet());
  }

  /** The indices at which it touched one of these. */
  public int[] touched(Set<Sum> some) {
    union.clear();
    some.forEach(sum -> union.addAll(touchedBy(sum)));
    return union.toArray();
  }

  /** Whether the last window replaced one of these sums for all nodes. */
  public boolean replaces(Set<Sum> some) {
    return !Collections.disjoint(replaced, some);
  }

  private static void requireSameDecisions(List<KernelReport> reports) {
    Map<Kernel, Long> first = new EnumMap<>(Kernel.class);
    for (KernelReport report : reports) {
      if (first.computeIfAbsent(report.kernel(), kernel -> report.decisions())
          != report.decisions()) {
        throw new IllegalStateException(
            "the shards divided a window's work in different ways, so its scores would be wrong;"
                + " this is a fault in centrality-stream, which a parallelism of 1 avoids");
      }
    }
  }

  private void add(Kernel kernel, Set<Sum> own, List<KernelReport> reports) {
    List<KernelReport> valid = new ArrayList<>();
    for (KernelReport report : reports) {
      if (report.kernel() == kernel) {
        if (report.extent() != Extent.CHANGES && replaced.addAll(own)) {
          own.forEach(sums::clear);
        }
        if (report.extent() == Extent.WHOLE_SUMS) {
          valid = List.of(report);
          break;
        }
        valid.add(report);
      }
    }
    valid.forEach(report -> add(own, report));
  }

  private void addPairs(List<KernelReport> reports) {
    if (reports.stream().anyMatch(report -> report.pairs().replaces())) {
      replaced.addAll(ofPairs);
      ofPairs.forEach(sums::clear);
    }
    reports.forEach(report -> add(ofPairs, report));
  }

  private void add(Set<Sum> own, KernelReport report) {
    for (SumChanges changes : report.changes()) {
      if (changes.nodes().length > 0 && own.contains(changes.sum())) {
        int[] indices = indicesOf.apply(changes.nodes());
        touchedBy(changes.sum()).addAll(indices);
        sums.addAll(changes.sum(), indices, changes.high(), changes.low());
      }
    }
  }

  private int[] touchAllSums(int[] nodes) {
    int[] indices = indicesOf.apply(nodes);
    for (SparseNodeSet some : touched.values()) {
      some.addAll(indices);
    }
    return indices;
  }

  private SparseNodeSet touchedBy(Sum sum) {
    return Objects.requireNonNull(touched.get(sum));
  }
}
