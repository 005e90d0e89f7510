package io.centralitystream.bench;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Engine;
import io.centralitystream.api.Metric;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.paths.search.Filter;
import io.centralitystream.paths.shard.Tuning;
import io.centralitystream.records.TopK;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The smaller measurements, each of which varies one thing. */
record Experiments(Jobs jobs, FigureTable table) {
  private static final int TOP = 100;
  private static final List<Integer> SAMPLE_SIZES = List.of(64, 256, 1024, 2048, 4096);

  /** The lean engine with all filters, and with each one off. */
  void filters() throws Exception {
    CentralityOptions lean = jobs.options().withEngine(Engine.LEAN);
    History history = new History(lean);
    List<GraphDelta> deltas = jobs.windows().stream().map(history::apply).toList();
    GraphDelta whole = history.whole();
    TimedKernels warm = new TimedKernels(lean);
    replay(warm, deltas);
    double all = replay(new TimedKernels(lean), deltas);
    table.heading("The lean engine on one thread. Mean time for a window after the first:");
    table.row("all filters", "%,12.3f ms", all);
    for (Filter filter : Filter.values()) {
      TimedKernels without = new TimedKernels(lean, Tuning.DEFAULT.without(filter));
      double millis = replay(without, deltas);
      String label = "without " + BenchCommand.label(filter);
      warm.scores(whole).requireAgreement(without.scores(whole), "the engine " + label);
      table.row(label, "%,12.3f ms   %.2f times", millis, millis / all);
    }
    table.heading("All agree.");
  }

  /** The job, for graphs that are too large to recompute. */
  void job() throws Exception {
    Jobs.Run run = jobs.run();
    table.heading("The Flink job, over %,d windows:", run.windows());
    table.row("in all", "%,12.1f s", run.seconds());
    table.row("each window after the first", "%,12.3f ms", run.millisPerWindow());
    table.row("until the first scores", "%,12.1f s", run.firstSeconds());
    table.row(
        "computing the first window",
        "%,12.3f s",
        Arrays.stream(run.computeMillis()).limit(1).sum() / 1000);
    table.row(
        "computing each later one",
        "%,12.3f ms",
        Arrays.stream(run.computeMillis()).skip(1).average().orElse(0));
  }

  /** A job that only parses, to set beside {@link #job}. Each needs a JVM that is still cold. */
  void parse() throws Exception {
    table.heading("A Flink job that only parses the input:");
    table.row("in all", "%,12.1f s", jobs.parseOnly());
  }

  /** The job with checkpoints every 30 s, and with only the one at its end. */
  void checkpoints() throws Exception {
    // Untimed, so that neither of the two pays for the JIT.
    jobs.run();
    double with = jobs.withCheckpointsEvery(Duration.ofSeconds(30)).run().seconds();
    double without = jobs.withCheckpointsEvery(Duration.ofDays(365)).run().seconds();
    table.heading("Wall time of the job:");
    table.row("one checkpoint, at the end", "%,12.1f s", without);
    table.row("a checkpoint every 30 s", "%,12.1f s   %+.1f%%", with, 100 * (with / without - 1));
  }

  /** The estimates of the last graph against its exact scores. */
  void sample() throws Exception {
    CentralityOptions options =
        jobs.options()
            .withNormalize(true)
            .withMetrics(Set.of(Metric.CLOSENESS, Metric.HARMONIC, Metric.BETWEENNESS));
    History history = new History(options);
    jobs.windows().forEach(history::apply);
    GraphDelta whole = history.whole();
    Scores exact = TimedKernels.recompute(options, whole);
    table.heading(
        "Estimates for %,d nodes. An error is Σ |estimate − exact| / Σ exact.",
        exact.nodes().length);
    table.row(
        "sources",
        "%9s %9s %12s   top %d by betweenness",
        "closeness",
        "harmonic",
        "betweenness",
        TOP);
    for (int size : SAMPLE_SIZES) {
      Scores estimates = TimedKernels.recompute(options.withSample(size, 0), whole);
      Set<Integer> shared = top(exact);
      shared.retainAll(top(estimates));
      table.row(
          Integer.toString(size),
          "%8.2f%% %8.2f%% %11.2f%%   %d found",
          error(exact, estimates, Metric.CLOSENESS),
          error(exact, estimates, Metric.HARMONIC),
          error(exact, estimates, Metric.BETWEENNESS),
          shared.size());
    }
  }

  private static double error(Scores exact, Scores estimates, Metric metric) {
    double[] right = exact.column(metric);
    double[] found = estimates.column(metric);
    double off =
        IntStream.range(0, right.length).mapToDouble(i -> Math.abs(found[i] - right[i])).sum();
    return off == 0 ? 0 : 100 * off / Arrays.stream(right).sum();
  }

  private static Set<Integer> top(Scores scores) {
    int[] best = TopK.of(scores.column(Metric.BETWEENNESS), TOP, row -> scores.nodes()[row]);
    return Arrays.stream(best).boxed().collect(Collectors.toCollection(HashSet::new));
  }

  private static double replay(TimedKernels kernel, List<GraphDelta> deltas) {
    double first = kernel.apply(deltas.get(0));
    return deltas.stream().skip(1).mapToDouble(kernel::apply).average().orElse(first);
  }
}
