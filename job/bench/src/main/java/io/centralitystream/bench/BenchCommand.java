package io.centralitystream.bench;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.cli.ExtraCommand;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.GraphFlags;
import io.centralitystream.cli.options.InputFlags;
import io.centralitystream.cli.options.PairFlags;
import io.centralitystream.file.FileInput;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.graph.GraphLimitException;
import io.centralitystream.paths.search.Filter;
import io.centralitystream.paths.shard.Tuning;
import io.centralitystream.records.BadInputException;
import io.centralitystream.settings.Combinations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.apache.flink.annotation.Internal;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Chooses the input and the measurement. */
@Command(
    name = "bench",
    description =
        "Time the incremental job beside recomputing each window, and check that they agree.",
    customSynopsis = "centrality bench [--input X | --generate KIND] [--measure WHAT] [OPTION]...",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  centrality bench",
      "  centrality bench --input messages.csv --window 1d --no-jgrapht",
      "  centrality bench --generate small-world --nodes 5000 --measure filters"
    })
@Internal
public final class BenchCommand implements ExtraCommand {
  enum Measure {
    RECOMPUTE,
    FILTERS,
    STRATEGIES,
    SCALING,
    PARSE,
    LATENCY,
    CHECKPOINTS,
    JOB,
    CLUSTER,
    SAMPLE,
    OUTAGES,
    RAISE,
    SHORTEN,
    KERNELS
  }

  private static final Set<Measure> OF_ALL_PAIRS =
      Set.of(Measure.FILTERS, Measure.SAMPLE, Measure.OUTAGES, Measure.RAISE, Measure.SHORTEN);

  private static final Set<String> FOR_CLUSTER =
      Set.of(
          "--measure",
          "--generate",
          "--nodes",
          "--edges-per-node",
          "--windows",
          "--changes",
          "--save",
          "--parallelism",
          "--heap");

  @Spec private CommandSpec spec;

  @Option(
      names = "--measure",
      paramLabel = "WHAT",
      description = {
        "recompute (default): beside the static kernel and JGraphT.",
        "filters: the lean engine with each filter off.",
        "strategies: the choice of strategy beside each fixed one.",
        "scaling: a simulation of 1 to 32 shards; without a path metric, of each stage.",
        "job: the Flink job alone.",
        "cluster: the Laplacian and degree on TaskManager processes, of which one is killed.",
        "parse: a job that only parses the input.",
        "latency: from a window's close to its scores, and to their commit in --output.",
        "checkpoints: the job with and without them.",
        "sample: the error of --sample K against K.",
        "outages: what-if --each edge, beside recomputing.",
        "raise: suggest --raise with a budget of 10, for each of --metrics.",
        "shorten: suggest --shorten with a budget of 5, beside three simple rules.",
        "kernels: the JMH benchmarks, on their own graph."
      })
  private Measure measure = Measure.RECOMPUTE;

  @Option(names = "--input", paramLabel = "X", description = "A file, folder or glob, as for run.")
  private @Nullable String input;

  @Option(
      names = "--generate",
      paramLabel = "KIND",
      description = "Without --input: a random, small-world or preferential (default) graph.")
  private @Nullable String generate;

  @Option(names = "--nodes", paramLabel = "N", description = "Its nodes. Default: 2000.")
  private int nodes = 2000;

  @Option(names = "--edges-per-node", paramLabel = "N", description = "Default: 3.")
  private int edgesPerNode = 3;

  @Option(
      names = "--windows",
      paramLabel = "N",
      description = "The windows of one second that then change it. Default: 200.")
  private int windows = 200;

  @Option(
      names = "--changes",
      paramLabel = "N",
      description = "Removals and additions in each of them. Default: 1.")
  private int changes = 1;

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description = "Keep the generated events in this new file.")
  private @Nullable Path save;

  @Option(
      names = "--checks",
      paramLabel = "N",
      description = "The windows or outages to recompute. Default: 3.")
  private int checks = 3;

  @Option(
      names = "--no-jgrapht",
      description = "Leave out JGraphT, which takes minutes from 10,000 nodes on.")
  private boolean noJgrapht;

  @Option(
      names = "--without",
      paramLabel = "FILTER",
      split = ",",
      description =
          "Switch filters off on the incremental thread: level, biconnected, identical, direction, smaller-side, cover, lanes.")
  private List<String> without = List.of();

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "The job's slots. Default: the cores.")
  private @Nullable Integer parallelism;

  @Option(
      names = "--heap",
      paramLabel = "SIZE",
      description = "For cluster: the heap of each TaskManager, which has one slot. Default: 1g.")
  private @Nullable String heap;

  @Option(
      names = "--output",
      paramLabel = "X",
      description = "For latency: a topic, or a database whose table centrality_bench it replaces.")
  private @Nullable String output;

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "D",
      description = "With --output. Default: 2s.")
  private @Nullable Duration checkpointInterval;

  @Mixin private GraphFlags graph;
  @Mixin private PairFlags tables;
  @Mixin private InputFlags reading;

  @Override
  public Integer call() throws Exception {
    if (measure == Measure.KERNELS) {
      new Runner(
              new OptionsBuilder()
                  .include(KernelBenchmarks.class.getName())
                  .shouldFailOnError(true)
                  .build())
          .run();
      return 0;
    }
    Path scratch = Files.createTempDirectory("centrality-bench");
    try {
      checkFlags();
      FigureTable table = new FigureTable(spec.commandLine().getOut());
      if (measure == Measure.CLUSTER) {
        onCluster(scratch, table);
      } else {
        measure(jobs(scratch), table);
      }
      return 0;
    } catch (Scores.Disagreement e) {
      spec.commandLine().getErr().println("error: " + e.getMessage());
      return 1;
    } catch (GraphLimitException e) {
      throw new BadInputException(Objects.requireNonNull(e.getMessage()));
    } finally {
      FileUtils.deleteDirectoryQuietly(scratch.toFile());
    }
  }

  static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private void measure(Jobs jobs, FigureTable table) throws Exception {
    require(
        jobs.options().countsAllPairs() || !OF_ALL_PAIRS.contains(measure),
        "--measure %s is about the scores of all pairs; leave out %s"
            .formatted(label(measure), Combinations.choiceOfPairs(jobs.options())));
    Experiments experiments = new Experiments(jobs, table);
    switch (measure) {
      case FILTERS -> experiments.filters();
      case STRATEGIES -> new Simulation(jobs, table).strategies(slots());
      case SCALING -> new Simulation(jobs, table).scaling();
      case JOB -> experiments.job();
      case PARSE -> experiments.parse();
      case LATENCY ->
          Latency.measure(
              output == null
                  ? jobs
                  : jobs.withCheckpointsEvery(
                      Objects.requireNonNullElse(checkpointInterval, Duration.ofSeconds(2))),
              output == null ? null : new CommitWatch(output),
              table);
      case CHECKPOINTS -> experiments.checkpoints();
      case SAMPLE -> experiments.sample();
      case OUTAGES -> new Planning(jobs, table).outages(checks);
      case RAISE -> new Planning(jobs, table).raise();
      case SHORTEN -> new Planning(jobs, table).shorten();
      default -> {
        Set<Filter> filters = EnumSet.allOf(Filter.class);
        without.forEach(name -> filters.remove(named("--without", name, Filter.values())));
        // JGraphT knows neither our scaling, nor our sample, nor a choice of pairs or nodes.
        CentralityOptions options = jobs.options();
        boolean withJgrapht =
            !noJgrapht
                && options.sample() == 0
                && options.error() == 0
                && options.countsAllPairs()
                && !options.tables().kept().isSet();
        new Recomputing(
                jobs.with(jobs.options().withNormalize(false)),
                new Tuning(filters, null),
                checks,
                withJgrapht,
                table)
            .measure();
      }
    }
  }

  /** The generator's own graph gives the right scores, so no other input or option fits. */
  private void onCluster(Path scratch, FigureTable table) throws Exception {
    for (OptionSpec given : spec.commandLine().getParseResult().matchedOptions()) {
      require(
          FOR_CLUSTER.contains(given.longestName()),
          "--measure cluster has its own input and scores; leave out " + given.longestName());
    }
    String size = Objects.requireNonNullElse(heap, "1g");
    require(size.matches("[1-9]\\d{0,5}[mg]"), "--heap must be a size such as 800m or 3g");
    Path file = eventFile(scratch);
    StarScores right = StarScores.of(nodes, generate(file).edges());
    long edges = Arrays.stream(right.degrees()).sum() / 2;
    // The generator's heap goes back to the machine, before the TaskManagers need it.
    System.gc();
    FileInput events = FileInput.open(file.toString(), reading.options(), ClusterRun.OPTIONS);
    String output = scratch.resolve("output").toString();
    table.heading("%,d edges on %d TaskManagers with %s of heap each:", edges, slots(), size);
    try (ProcessCluster cluster = new ProcessCluster(slots(), MemorySize.parse(size), scratch)) {
      long removals = ((long) windows * changes + 1) / 2;
      new ClusterRun(cluster, events, OutputFolder.at(output), table).measure(edges + 2 * removals);
    }
    table.heading(
        "All %,d nodes agree with a recomputation.",
        right.requireAgreement(FolderReader.open(output)));
  }

  private int slots() {
    return Objects.requireNonNullElse(parallelism, Runtime.getRuntime().availableProcessors());
  }

  private void checkFlags() {
    require(
        output == null || measure == Measure.LATENCY,
        "--output is for --measure latency; leave it out");
    require(
        checkpointInterval == null || output != null,
        "--checkpoint-interval is for --output; leave it out");
    require(
        heap == null || measure == Measure.CLUSTER,
        "--heap is for --measure cluster; leave it out");
    require(
        input == null || (generate == null && save == null),
        "give --input, or --generate and --save, not both");
    require(
        checks > 0 && changes > 0 && windows >= 0,
        "--checks and --changes must be at least 1, and --windows at least 0");
    require(parallelism == null || parallelism > 0, "--parallelism must be at least 1");
    require(
        measure != Measure.SAMPLE || graph.options().sample() == 0,
        "--measure sample tries several sizes itself; leave out --sample");
  }

  private Jobs jobs(Path scratch) throws IOException {
    CentralityOptions given = graph.options();
    if (input == null && given.windowMillis() == 0) {
      given = given.withWindow(Duration.ofSeconds(1));
    }
    String location = input;
    if (location == null) {
      location = eventFile(scratch).toString();
      generate(eventFile(scratch));
    }
    FileInput events = FileInput.open(location, reading.options(), given);
    Configuration settings = new Configuration();
    if (parallelism != null) {
      settings.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    }
    CentralityOptions options =
        tables
            .reader(reading.options(), new Terminal(spec.commandLine().getErr(), false)::note)
            .readFor(events, input == null ? given : graph.settledBy(events));
    return new Jobs(events, options, settings, scratch);
  }

  private Path eventFile(Path scratch) {
    return save == null ? scratch.resolve("events.csv") : save;
  }

  private Generator generate(Path file) {
    Generator.Kind kind =
        generate == null
            ? Generator.Kind.PREFERENTIAL
            : named("--generate", generate, Generator.Kind.values());
    require(!Files.exists(file), file + " exists; give --save a new file");
    Generator generator = new Generator(kind, nodes, edgesPerNode, 1);
    try {
      generator.write(windows, changes, file);
    } catch (IOException e) {
      throw new BadInputException("cannot write " + file + "; check its folder and the free space");
    }
    return generator;
  }

  private static <T extends Enum<T>> T named(String flag, String name, T[] choices) {
    List<String> labels = Arrays.stream(choices).map(BenchCommand::label).toList();
    int place = labels.indexOf(name.toLowerCase(Locale.ROOT));
    require(place >= 0, flag + ": '" + name + "' is none of " + String.join(", ", labels));
    return choices[place];
  }
}
