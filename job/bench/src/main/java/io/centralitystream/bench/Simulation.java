package io.centralitystream.bench;

import io.centralitystream.graph.GraphDelta;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.kernel.LocalKernels;
import io.centralitystream.paths.repair.RowStore;
import io.centralitystream.paths.shard.Strategy;
import io.centralitystream.paths.shard.Tuning;
import io.centralitystream.records.BadInputException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Runs a job's shards one after another on one thread. The busiest shard's CPU time is what the job
 * would take with a core for each, if nothing else held it up.
 */
record Simulation(Jobs jobs, FigureTable table) {
  private static final List<Integer> SHARDS = List.of(1, 2, 4, 8, 16, 32);

  private static final int SLOTS = 16;
  private static final Set<String> SERIAL = Set.of("assembler", "sequencer", "walks");

  /** A fixed strategy is stopped once it has taken this many times as long as the choice. */
  private static final int HOPELESS = 2;

  /** Each shard's best of so many runs counts, or the busiest would be the one most disturbed. */
  private static final int RUNS_OF_FIRST = 3;

  private static final double WARM_UP_SECONDS = 3;

  /** The busiest shard's seconds for the first window, and for all later ones. */
  private record Times(double first, double later) {}

  /** More and more shards, beside the stages that have one subtask. */
  void scaling() throws Exception {
    if (!new ChosenMetrics(jobs.options()).need(Kernel.PATHS)) {
      stages();
      return;
    }
    Map<String, Double> serial = jobs.run().stageSeconds();
    serial.keySet().retainAll(SERIAL);
    List<GraphDelta> deltas = deltas();
    table.heading("A simulation: the busiest shard's CPU time, and the gain against one shard.");
    table.row(
        "shards",
        "%20s %28s",
        "first window",
        String.format(Locale.ROOT, "%,d later windows", deltas.size() - 1));
    Times alone = replay(deltas, 1);
    for (int shards : SHARDS) {
      Times times = shards == 1 ? alone : replay(deltas, shards);
      table.row(
          Integer.toString(shards),
          "%,9.3f s %6.1f times %,13.3f s %6.1f times",
          times.first(),
          alone.first() / times.first(),
          times.later(),
          alone.later() / times.later());
    }
    table.heading("CPU time of the serial stages in the Flink job, for the later windows:");
    serial.forEach((stage, seconds) -> table.row(stage, "%,9.3f s", seconds));
  }

  /** The whole job on more slots than there may be cores. CPU time leaves out the waiting. */
  private void stages() throws Exception {
    // Untimed, so that neither of the two pays for the JIT.
    if (jobs.run().stageSeconds().isEmpty()) {
      throw new BadInputException("the input adds no edge, so there is nothing to time");
    }
    Map<String, Double> alone = jobs.withSlots(1).run().stageSeconds();
    Map<String, Double> spread = jobs.withSlots(SLOTS).run().stageSeconds();
    table.heading(
        "A simulation: the CPU time of each stage's busiest subtask, after the first window.");
    table.row("stage", "%11s %8d slots", "1 slot", SLOTS);
    spread.forEach(
        (stage, seconds) -> {
          double before = alone.getOrDefault(stage, 0.0);
          table.row(stage, "%,9.3f s %,12.3f s %6.1f times", before, seconds, before / seconds);
        });
    alone.keySet().removeAll(SERIAL);
    spread.keySet().removeAll(SERIAL);
    table.heading(
        "The busiest of the stages that are spread over the slots gains %.1f times.",
        Collections.max(alone.values()) / Collections.max(spread.values()));
  }

  /** The engine's own choice beside each fixed strategy. */
  void strategies(int shards) throws Exception {
    List<GraphDelta> deltas = deltas();
    later(deltas, shards, Tuning.DEFAULT, WARM_UP_SECONDS);
    double chosen = later(deltas, shards, Tuning.DEFAULT, Double.POSITIVE_INFINITY);
    table.heading(
        "The busiest of %d shards, over %,d windows after the first:", shards, deltas.size() - 1);
    table.row("auto", "%,12.3f s", chosen);
    double best = Double.POSITIVE_INFINITY;
    for (Strategy strategy : Strategy.values()) {
      double seconds = later(deltas, shards, Tuning.DEFAULT.with(strategy), HOPELESS * chosen);
      table.row(
          BenchCommand.label(strategy),
          "%,12.3f s%s",
          seconds,
          seconds > HOPELESS * chosen ? "   stopped" : "");
      best = Math.min(best, seconds);
    }
    table.heading("auto costs %.2f times the best fixed strategy.", chosen / best);
  }

  private List<GraphDelta> deltas() throws Exception {
    List<GraphDelta> deltas =
        jobs.windows().stream().map(new History(jobs.options())::apply).toList();
    if (deltas.size() < 2) {
      throw new BadInputException("the input has one window only; give --window, or more events");
    }
    return deltas;
  }

  private Times replay(List<GraphDelta> deltas, int shards) {
    long[] least = new long[shards];
    Arrays.fill(least, Long.MAX_VALUE);
    LocalKernels kernels;
    int runs = 0;
    do {
      kernels = new LocalKernels(jobs.options(), shards, RowStore.NONE, Tuning.DEFAULT);
      kernels.apply(deltas.get(0), memory(shards));
      long[] nanos = kernels.takeShardNanos();
      Arrays.setAll(least, shard -> Math.min(least[shard], nanos[shard]));
    } while (++runs < RUNS_OF_FIRST);
    for (GraphDelta delta : deltas.subList(1, deltas.size())) {
      kernels.apply(delta, memory(shards));
    }
    return new Times(busiest(least), busiest(kernels.takeShardNanos()));
  }

  /** Only times: it starts from the first window's graph without its sums. */
  private double later(List<GraphDelta> deltas, int shards, Tuning tuning, double mostSeconds) {
    LocalKernels kernels = new LocalKernels(jobs.options(), shards, RowStore.NONE, tuning);
    kernels.restart(shards, deltas.get(0));
    long[] nanos = new long[shards];
    for (int i = 1; i < deltas.size() && busiest(nanos) <= mostSeconds; i++) {
      kernels.apply(deltas.get(i), memory(shards));
      long[] more = kernels.takeShardNanos();
      Arrays.setAll(nanos, shard -> nanos[shard] + more[shard]);
    }
    return busiest(nanos);
  }

  private static double busiest(long[] nanos) {
    return Arrays.stream(nanos).max().orElse(0) / 1e9;
  }

  private static long memory(int shards) {
    return Runtime.getRuntime().maxMemory() / shards;
  }
}
