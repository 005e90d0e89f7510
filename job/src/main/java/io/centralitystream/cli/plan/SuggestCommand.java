package io.centralitystream.cli.plan;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.plan.Study;
import io.centralitystream.plan.StudyOutput;
import io.centralitystream.plan.Suggestion;
import io.centralitystream.plan.search.Goal;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.EditedGraph;
import io.centralitystream.plan.trial.Network;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code suggest} command: turns its options into a goal and candidates. */
@Command(
    name = "suggest",
    description = "Find the few changes to a graph that best serve a goal.",
    customSynopsis = {
      "centrality suggest --input X [--budget K] [OPTION]...",
      "         (--raise NODE | --lower NODE | --targets FILE | --shorten | --lengthen)"
    },
    sortOptions = false,
    footer = {
      StudyCommand.METRICS_HELP,
      "%nExamples:",
      "  centrality suggest --input edges.csv --shorten --budget 3 --output plan",
      "  centrality suggest --input edges.csv --raise Harbour --metric betweenness --budget 2"
    })
@Internal
public final class SuggestCommand extends StudyCommand {
  /** The most default candidates for {@code --targets}, which every slot holds in memory. */
  private static final long MOST_LISTED = 10_000_000;

  @Option(
      names = "--raise",
      order = LISTED_FIRST,
      paramLabel = "NODE",
      description = "Raise this node's score, by new edges at it.")
  private @Nullable String raise;

  @Option(
      names = "--lower",
      order = LISTED_FIRST,
      paramLabel = "NODE",
      description = "Lower this node's score, by removing any edges.")
  private @Nullable String lower;

  @Option(
      names = "--targets",
      order = LISTED_FIRST,
      paramLabel = "FILE",
      description =
          "Bring the listed nodes (node,value) near those scores, by adding and removing edges at them.")
  private @Nullable String targets;

  @Option(
      names = "--shorten",
      order = LISTED_FIRST,
      description = "Bring all nodes closer, by any new edges.")
  private boolean shorten;

  @Option(
      names = "--lengthen",
      order = LISTED_FIRST,
      description = "Keep the nodes apart, by removing any edges.")
  private boolean lengthen;

  @Option(
      names = "--budget",
      order = LISTED_FIRST,
      paramLabel = "K",
      description = "The most changes to make. Default: 1.")
  private int budget = 1;

  @Option(
      names = "--metric",
      order = LISTED_FIRST,
      paramLabel = "M",
      description =
          "The score to move: harmonic (default), closeness (normalized), betweenness, laplacian, degree or reach.")
  private @Nullable Metric metric;

  @Option(
      names = "--candidates",
      order = LISTED_FIRST,
      paramLabel = "FILE",
      description = "The allowed changes, as events (op,source,target,weight).")
  private @Nullable String candidates;

  @Option(
      names = "--new-weight",
      order = LISTED_FIRST,
      paramLabel = "X",
      description = "The weight of a new edge, without --candidates. Default: 1.")
  private double newWeight = 1;

  @Override
  void checkOptions() {
    List<Boolean> goals = List.of(raise != null, lower != null, targets != null, shorten, lengthen);
    require(
        Collections.frequency(goals, true) == 1,
        "name one goal: --raise NODE, --lower NODE, --targets FILE, --shorten or --lengthen");
    require(budget > 0, "--budget " + budget + " allows no change; give 1 or more");
    require(
        metric == null || !(shorten || lengthen),
        "--shorten and --lengthen go by efficiency; leave out --metric");
    require(
        newWeight >= 1e-100 && newWeight <= 1e100,
        "--new-weight must be above 0, from 1e-100 to 1e100");
    require(
        candidates == null || !isGiven("--new-weight"),
        "the rows of --candidates have their own weights; leave out --new-weight");
  }

  @Override
  Stream<@Nullable String> lists() {
    return Stream.of(targets, candidates);
  }

  @Override
  List<String> results() {
    return List.of(StudyOutput.PLAN, StudyOutput.PAGE);
  }

  @Override
  Study study(NodeLists lists, @Nullable StudyOutput output) {
    Network read = lists.network();
    require(
        read.weighted() || newWeight == 1,
        "--new-weight needs --weights length or --weights strength");
    require(read.options().radii().size() == 1, "a plan serves one score; give --radius one value");
    Goal goal = goal(lists);
    require(
        !goal.metric().isOfEdges(),
        "a goal is a score of nodes; give --metric another than " + goal.metric().label());
    CentralityOptions options =
        isGiven("--metrics") ? read.options() : read.options().withMetrics(Set.of(goal.metric()));
    requireScorable(Set.of(goal.metric()));
    requireScorable(options.metrics());
    List<Change> allowed = List.of();
    if (candidates != null) {
      allowed =
          changeFile(candidates, lists).separately().stream()
              .filter(new EditedGraph(read)::isAlteredBy)
              .distinct()
              .toList();
    } else {
      require(
          targets == null || (long) goal.nodes().length * read.size() <= MOST_LISTED,
          "the new edges at so many --targets would take hours to try; list the allowed changes with --candidates FILE");
      require(
          !shorten || options.countsAllPairs() || (long) read.size() * read.size() <= MOST_LISTED,
          "with --radius, node weights, --demand or --no-through, every new edge needs a trial, and they are too many; list the allowed ones with --candidates FILE");
    }
    double weight = read.weighted() ? Math.max(newWeight, options.minWeight()) : 1;
    return new Suggestion(read.with(options), goal, budget, allowed, weight, output);
  }

  private Goal goal(NodeLists lists) {
    if (shorten || lengthen) {
      return Goal.ofEfficiency(shorten ? Goal.Kind.SHORTEN : Goal.Kind.LENGTHEN);
    }
    require(
        metric != null || !isGiven("--metrics"),
        "--metrics only chooses what the report compares; name the goal's score with --metric");
    Metric moved = Objects.requireNonNullElse(metric, Metric.HARMONIC);
    if (targets != null) {
      return lists.targets(targets, moved);
    }
    return raise != null
        ? Goal.ofNode(Goal.Kind.RAISE, moved, lists.node(raise, "--raise"))
        : Goal.ofNode(Goal.Kind.LOWER, moved, lists.node(Objects.requireNonNull(lower), "--lower"));
  }
}
