package io.centralitystream.bench;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Measure;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.metrics.kernel.LocalKernels;
import io.centralitystream.paths.repair.RowStore;
import io.centralitystream.paths.shard.Tuning;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** The job's kernels on one thread, without Flink. Given a whole graph, it is the static kernel. */
final class TimedKernels {
  private final CentralityOptions options;
  private final LocalKernels kernels;

  TimedKernels(CentralityOptions options) {
    this(options, Tuning.DEFAULT);
  }

  TimedKernels(CentralityOptions options, Tuning tuning) {
    this.options = options;
    kernels = new LocalKernels(options, 1, RowStore.NONE, tuning);
  }

  /** The static kernel's scores of a graph. */
  static Scores recompute(CentralityOptions options, GraphDelta whole) {
    TimedKernels kernel = new TimedKernels(options);
    kernel.apply(whole);
    return kernel.scores(whole);
  }

  /** Applies a window, and gives the milliseconds that the sums took. */
  double apply(GraphDelta delta) {
    long start = System.nanoTime();
    kernels.apply(delta, Runtime.getRuntime().maxMemory() / 2);
    return (System.nanoTime() - start) / 1e6;
  }

  /** The scores of the graph as it is now, given as one delta from nothing. */
  Scores scores(GraphDelta whole) {
    Map<Measure, double[]> columns = new LinkedHashMap<>();
    GraphDelta.Edges edges = whole.edges();
    for (Measure metric : options.measures()) {
      columns.put(
          metric,
          metric.isOfEdges()
              ? IntStream.range(0, edges.size())
                  .mapToDouble(i -> kernels.score(metric, edges.sources()[i], edges.targets()[i]))
                  .toArray()
              : kernels.scores(metric, whole.arrivals().ids()));
    }
    return new Scores(whole, columns);
  }
}
