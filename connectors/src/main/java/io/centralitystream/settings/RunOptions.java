package io.centralitystream.settings;

import static io.centralitystream.settings.RunOption.Bearing.GRAPH;
import static io.centralitystream.settings.RunOption.Bearing.METHOD;
import static io.centralitystream.settings.RunOption.Bearing.OUTPUT;
import static io.centralitystream.settings.RunOption.Bearing.SCORES;
import static io.centralitystream.settings.RunOption.option;
import static io.centralitystream.settings.ValueKind.choice;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.CentralityOptions.Engine;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.Metric;
import io.centralitystream.api.PairTables;
import io.centralitystream.api.ValueTable;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Period;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.flink.annotation.Internal;

/**
 * The options that define a run. A row here gives the flag of every command with its help, the
 * config key, the entry in run.json, and the checks against a state and a folder.
 */
@Internal
public final class RunOptions {
  public static final RunOption<TemporalAmount> WINDOW =
      option("--window", "windowMillis", GRAPH, ValueKind.WINDOW)
          .value(RunOptions::window, RunOptions::withWindow)
          .help(
              "D",
              "Tumbling event-time windows: 500ms, 1s, 5m, 1h, 1d, 1w, 1mo, 1y. Default: files are one window;"
                  + " dated snapshots 1d, others 1s; Kafka 10s.");

  /** Its name is no flag, since {@code --window} sets it. */
  public static final RunOption<Integer> MONTHS =
      option("--window in months", "windowMonths", GRAPH, ValueKind.COUNT)
          .value(CentralityOptions::windowMonths, CentralityOptions::withWindowMonths);

  public static final RunOption<String> CALENDAR =
      option("--calendar", "calendar", GRAPH, ValueKind.WORD)
          .value(o -> o.calendar().map(ZoneId::getId).orElse(""), RunOptions::withCalendar)
          .help(
              "ZONE",
              "Windows follow this zone's calendar, such as Europe/Paris: days start at midnight, and weeks on Monday.");

  public static final RunOption<Duration> EDGE_TTL =
      option("--edge-ttl", "edgeTtlMillis", GRAPH, ValueKind.DURATION)
          .value(o -> Duration.ofMillis(o.edgeTtlMillis()), CentralityOptions::withEdgeTtl)
          .help("D", "At a window's end, only additions at most this old count.");

  public static final RunOption<Boolean> DIRECTED =
      option("--directed", "directed", GRAPH, ValueKind.SWITCH)
          .value(CentralityOptions::directed, CentralityOptions::withDirected)
          .help("", "Edges go from source to target only.")
          .opposite(
              "--undirected",
              "Edges go both ways. The default, unless the input declares otherwise.");

  /** In the order of the help, and in which they are applied. */
  public static final List<RunOption<?>> ALL =
      List.of(
          WINDOW,
          MONTHS,
          CALENDAR,
          EDGE_TTL,
          DIRECTED,
          option("--direction", "direction", SCORES, choice(Direction.class))
              .value(CentralityOptions::direction, CentralityOptions::withDirection)
              .help(
                  "out|in",
                  "Closeness, harmonic and degree go out from the node (default), or in to it."),
          option("--weights", "weights", GRAPH, choice(Weights.class))
              .value(CentralityOptions::weights, CentralityOptions::withWeights)
              .help(
                  "MODE",
                  "none (default): ignore weights; length: use them; strength: use 1/weight."),
          option("--repeat", "repeat", GRAPH, choice(Repeat.class))
              .value(CentralityOptions::repeat, CentralityOptions::withRepeat)
              .help(
                  "RULE",
                  "Adding an edge again: replace (default) keeps the latest weight; sum, min and max combine the weights."),
          option("--min-weight", "minWeight", GRAPH, ValueKind.REAL)
              .value(CentralityOptions::minWeight, CentralityOptions::withMinWeight)
              .help("X", "Raise smaller weights to X."),
          option("--error", "error", SCORES, ValueKind.REAL)
              .value(CentralityOptions::error, CentralityOptions::withError)
              .help(
                  "E",
                  "Estimate betweenness from sampled pairs, so that every normalized score is within E, such as 0.005.")
              .onlyForStreams(),
          option("--confidence", "confidence", SCORES, ValueKind.REAL)
              .value(o -> o.error() > 0 ? o.confidence() : 0, CentralityOptions::withConfidence)
              .help("P", "The chance that a window keeps to --error. Default: 0.99.")
              .onlyForStreams(),
          option("--metrics", "metrics", SCORES, ValueKind.METRICS)
              .value(o -> List.copyOf(o.metrics()), CentralityOptions::withMetrics)
              .help(
                  "M",
                  "A comma-separated list of the metrics below. Default: closeness, betweenness, laplacian; with --error no closeness."),
          option("--radius", "radii", SCORES, ValueKind.RADII)
              .value(CentralityOptions::radii, CentralityOptions::withRadii)
              .help(
                  "R",
                  "Count only pairs within this length, or these hops. Several radii give a score each, such as betweenness_800; all has no limit."),
          table(
              "--source-weight",
              "sourceWeights",
              PairTables::sourceWeights,
              PairTables::withSourceWeights),
          table(
              "--target-weight",
              "targetWeights",
              PairTables::targetWeights,
              PairTables::withTargetWeights),
          table("--demand", "demand", PairTables::demand, PairTables::withDemand),
          table("--no-through", "noThrough", PairTables::closed, PairTables::withClosed),
          table("--keep-nodes", "keptNodes", PairTables::kept, PairTables::withKept),
          option("--damping", "damping", SCORES, ValueKind.REAL)
              .value(
                  o -> o.metrics().contains(Metric.PAGERANK) ? o.damping() : 0,
                  CentralityOptions::withDamping)
              .help("X", "The chance that PageRank's walk follows an edge. Default: 0.85.")
              .onlyForStreams(),
          option("--normalize", "normalize", SCORES, ValueKind.SWITCH)
              .value(CentralityOptions::normalize, CentralityOptions::withNormalize)
              .help("", "Scale the scores by the size of the graph."),
          option("--catch-up", "catchUp", METHOD, ValueKind.SWITCH)
              .value(CentralityOptions::catchUp, CentralityOptions::withCatchUp)
              .help("", "An endless run that is behind takes all waiting windows as one.")
              .onlyForStreams(),
          option("--emit", "emit", OUTPUT, ValueKind.WORD)
              .value(RunOptions::emit, RunOptions::withEmit)
              .help(
                  "WHAT",
                  "The scores that each window writes: changes (default), all, top:K or final.")
              .onlyForStreams(),
          option("--min-change", "minChange", OUTPUT, ValueKind.SHARE)
              .value(CentralityOptions::minChange, CentralityOptions::withMinChange)
              .help(
                  "X",
                  "Write a score only when it differs by more than this share, such as 0.01 or 1%%, from the one last written.")
              .onlyForStreams(),
          option("--nodes", "nodes", OUTPUT, ValueKind.WORDS)
              .value(o -> o.nodes().stream().sorted().toList(), CentralityOptions::withNodes)
              .onlyForStreams(),
          option("--engine", "engine", METHOD, choice(Engine.class))
              .value(CentralityOptions::engine, CentralityOptions::withEngine)
              .help(
                  "auto|rows|lean",
                  "rows caches distances, in quadratic memory. auto (default) takes lean, which does not and is faster. The scores are the same.")
              .onlyForStreams(),
          option("--sample", "sample", SCORES, ValueKind.COUNT)
              .value(
                  CentralityOptions::sample, (o, sources) -> o.withSample(sources, o.sampleSeed()))
              .help("K", "Estimate the metrics of shortest paths from K sources.")
              .onlyForStreams(),
          option("--seed", "seed", SCORES, ValueKind.WHOLE)
              .value(
                  CentralityOptions::sampleSeed,
                  (o, seed) -> o.sample() == 0 && o.error() == 0 ? o : o.withSeed(seed))
              .help("N", "Picks the sample of sources or pairs. Default: 0.")
              .onlyForStreams());

  private RunOptions() {}

  private static TemporalAmount window(CentralityOptions options) {
    return options.windowMonths() > 0
        ? Period.ofMonths(options.windowMonths())
        : Duration.ofMillis(options.windowMillis());
  }

  private static CentralityOptions withWindow(CentralityOptions options, TemporalAmount size) {
    return size instanceof Period period
        ? options.withWindowMonths((int) period.toTotalMonths())
        : options.withWindow((Duration) size);
  }

  private static CentralityOptions withCalendar(CentralityOptions options, String zone) {
    try {
      return options.withCalendar(ZoneId.of(zone.equalsIgnoreCase("utc") ? "Z" : zone));
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "'%s' is no zone; use a name such as Europe/Paris, or an offset such as +02:00"
              .formatted(zone));
    }
  }

  private static <K> RunOption<ValueTable<K>> table(
      String flag,
      String key,
      Function<PairTables, ValueTable<K>> get,
      BiFunction<PairTables, ValueTable<K>, PairTables> with) {
    return option(flag, key, SCORES, ValueKind.<K>table())
        .value(
            o -> get.apply(o.tables()), (o, table) -> o.withTables(with.apply(o.tables(), table)));
  }

  private static String emit(CentralityOptions options) {
    return ValueKind.label(options.emit())
        + (options.emit() == Emit.TOP ? ":" + options.top() : "");
  }

  private static CentralityOptions withEmit(CentralityOptions options, String text) {
    String emit = text.toLowerCase(Locale.ROOT);
    if (emit.matches("top:\\d{1,9}")) {
      return options.withEmitTop(Integer.parseInt(emit.substring("top:".length())));
    }
    if (!List.of("changes", "all", "final").contains(emit)) {
      throw new IllegalArgumentException(
          "'" + emit + "' is none of changes, all, final, and top:K such as top:10");
    }
    return options.withEmit(Emit.valueOf(emit.toUpperCase(Locale.ROOT)));
  }
}
