package io.centralitystream.metrics;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Measure;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/**
 * What follows from the metrics that a run's options name.
 *
 * @param list some or all of those, in the order of {@link CentralityOptions#measures}
 */
@Internal
public record ChosenMetrics(CentralityOptions options, List<Measure> list) {
  public ChosenMetrics(CentralityOptions options) {
    this(options, options.measures());
  }

  public ChosenMetrics ofNodes() {
    return new ChosenMetrics(options, list.stream().filter(each -> !each.isOfEdges()).toList());
  }

  public ChosenMetrics ofEdges() {
    return new ChosenMetrics(options, list.stream().filter(Measure::isOfEdges).toList());
  }

  /** Without the ends of intervals, which only the final scores have. */
  public ChosenMetrics scores() {
    return new ChosenMetrics(options, list.stream().filter(Measure::isScore).toList());
  }

  public Centrality get(Measure metric) {
    return Centrality.of(metric, options);
  }

  /** The columns that are written, in the order in which the state holds them. */
  public List<ScoreColumn> columns() {
    return list.stream().map(ScoreColumn::of).toList();
  }

  public List<Centrality> all() {
    return list.stream().map(this::get).toList();
  }

  /** Whether a metric needs the kernel. */
  public boolean need(Kernel kernel) {
    return all().stream().anyMatch(metric -> metric.kernel() == kernel);
  }

  /** The kernels that a job runs. Watched pairs need the shards, whatever the metrics are. */
  public List<Kernel> kernels() {
    return Stream.of(Kernel.values())
        .filter(kernel -> need(kernel) || (kernel == Kernel.PATHS && !options.pairs().isEmpty()))
        .toList();
  }

  /** In the order of {@link Sum}. */
  public Set<Sum> sums() {
    return sumsOf(all().stream());
  }

  public Set<Sum> sums(Kernel kernel) {
    return sumsOf(all().stream().filter(metric -> metric.kernel() == kernel));
  }

  public boolean isEstimated(Measure metric) {
    return options.estimatesByPairs(metric.metric())
        || (options.sample() > 0 && get(metric).isEstimatedBySample());
  }

  public boolean hasEstimates() {
    return list.stream().anyMatch(this::isEstimated);
  }

  private static Set<Sum> sumsOf(Stream<Centrality> metrics) {
    Set<Sum> sums = new TreeSet<>();
    metrics.forEach(metric -> sums.addAll(metric.sums()));
    return sums;
  }
}
