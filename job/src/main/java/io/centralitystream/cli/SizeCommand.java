package io.centralitystream.cli;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.GraphFlags;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.paths.sweep.SweepPlanner;
import io.centralitystream.pipeline.partition.HeapNeed;
import io.centralitystream.pipeline.runtime.KeyGroups;
import io.centralitystream.records.BadInputException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "size",
    description =
        "Print the heap and the disk that a graph needs, from the figures of the memory check.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  centrality size --nodes 10000000 --edges 100000000 --metrics laplacian,degree --parallelism 4",
      "  centrality size --nodes 50000 --edges 400000 --config job.yaml"
    })
final class SizeCommand implements Callable<Integer> {
  /** Ids are ints, with gaps. */
  private static final long MOST = 1_900_000_000;

  @Spec private CommandSpec spec;

  @Option(
      names = "--nodes",
      required = true,
      paramLabel = "N",
      description = "The graph's nodes, at its largest.")
  private long nodes;

  @Option(names = "--edges", required = true, paramLabel = "M", description = "Its edges.")
  private long edges;

  @Option(
      names = "--id-bytes",
      paramLabel = "N",
      description = "The mean length of an id. Default: that of the number N.")
  private @Nullable Integer idBytes;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "The job's slots. Default: the cores.")
  private int parallelism = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--slots",
      paramLabel = "N",
      description = "The slots of each TaskManager. Default: 1.")
  private int slots = 1;

  @Mixin private GraphFlags graph;

  @Override
  public Integer call() {
    if (nodes < 1 || edges < 1 || Math.max(nodes, edges) > MOST) {
      throw new BadInputException(
          String.format(Locale.ROOT, "--nodes and --edges must be from 1 to %,d", MOST));
    }
    require(
        parallelism > 0 && slots > 0 && (idBytes == null || idBytes > 0),
        "--parallelism, --slots and --id-bytes must be at least 1");
    int used = Math.min(parallelism, KeyGroups.COUNT);
    CentralityOptions options = graph.options().withIntervals();
    HeapNeed need = new HeapNeed(options, used);
    HeapNeed.Size size =
        new HeapNeed.Size(nodes, edges, idBytes == null ? Long.toString(nodes).length() : idBytes);
    PrintWriter out = spec.commandLine().getOut();
    out.println("In the fullest of " + Terminal.count(used, "slot") + ":");
    need.byStage(size).forEach((stage, bytes) -> row(out, "  " + stage, bytes));
    row(
        out,
        "Heap of a TaskManager with " + Terminal.count(Math.min(slots, used), "slot"),
        need.heap(size, slots));
    row(out, "Heap of bin/centrality run", need.heap(size, used));
    if (options.weights() != CentralityOptions.Weights.NONE
        && options.countsAllPairs()
        && new ChosenMetrics(options).need(Kernel.PATHS)) {
      row(out, "Sweeps, in each slot that has the room", SweepPlanner.bytes(nodes, edges));
    }
    row(out, "State, in each checkpoint", need.disk(size));
    row(out, "Local disk in all, for a first window", need.scratchDisk(size));
    return 0;
  }

  private static void row(PrintWriter out, String what, long bytes) {
    out.printf(Locale.ROOT, "%-42s %,10d MB%n", what, (bytes >> 20) + 1);
  }
}
