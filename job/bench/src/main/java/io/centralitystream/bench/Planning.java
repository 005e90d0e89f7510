package io.centralitystream.bench;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.run.StatelessJob;
import io.centralitystream.graph.Adjacency;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.search.Traversals;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.Tuning;
import io.centralitystream.plan.Answer;
import io.centralitystream.plan.EventLog;
import io.centralitystream.plan.SeparateChanges;
import io.centralitystream.plan.Study;
import io.centralitystream.plan.StudyJob;
import io.centralitystream.plan.Suggestion;
import io.centralitystream.plan.search.Goal;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.EditedGraph;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.records.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Times the studies of {@code what-if} and {@code suggest} as Flink jobs, and checks their figures
 * with the static kernel.
 */
final class Planning {
  private static final int RAISING_BUDGET = 10;
  private static final int SHORTENING_BUDGET = 5;

  private record Timed(Answer answer, double seconds) {}

  private final Jobs jobs;
  private final FigureTable table;
  private final Network network;

  Planning(Jobs jobs, FigureTable table) {
    this.jobs = jobs;
    this.table = table;
    if (jobs.options().sample() > 0 || jobs.options().error() > 0) {
      throw new BadInputException("trials are exact; leave out --sample and --error");
    }
    EventLog log = new EventLog();
    jobs.input().forEach(jobs.options(), log::add, rejected -> {});
    network = log.at(log.end(jobs.options()), jobs.options().withNormalize(false));
    if (network.size() == 0) {
      throw new BadInputException("the input leaves no edge, so there is nothing to time");
    }
    table.heading(
        "%,d nodes and %,d edges. Times include the start of Flink.",
        network.size(), network.edges().length);
  }

  /**
   * @param checks how many of the worst outages are recomputed
   */
  void outages(int checks) throws Exception {
    Timed job = time(new SeparateChanges(network, network.removals(), new int[0], null));
    double fastest = Double.POSITIVE_INFINITY;
    for (Answer.Line line : job.answer().lines().stream().limit(checks).toList()) {
      long start = System.nanoTime();
      requireSame(line.label(), line.value(), efficiencyAfter(line.changes()));
      fastest = Math.min(fastest, (System.nanoTime() - start) / 1e9);
    }
    double afresh = fastest * job.answer().total();
    table.row("the loss of each edge", "%,10.1f s", job.seconds());
    table.row(
        "static kernel, one thread, estimated",
        "%,10.1f s   %,.1f times the job",
        afresh,
        afresh / job.seconds());
  }

  /** For each metric, raises the score of a node of median degree. */
  void raise() throws Exception {
    int node = byDegree().get(network.size() / 2);
    for (Metric metric : network.options().metrics()) {
      Timed job = suggest(Goal.ofNode(Goal.Kind.RAISE, metric, node), RAISING_BUDGET);
      double reached = reached(job.answer());
      requireSame(metric.label(), reached, recompute(changesOf(job.answer()), metric)[node]);
      table.row(
          "raise " + metric.label() + " of " + Terminal.printable(network.names()[node]),
          "%,10.1f s   from %,.4f to %,.4f by %d edges",
          job.seconds(),
          job.answer().now().value(),
          reached,
          job.answer().total());
    }
  }

  void shorten() throws Exception {
    Timed job = suggest(Goal.ofEfficiency(Goal.Kind.SHORTEN), SHORTENING_BUDGET);
    requireSame("the efficiency", reached(job.answer()), efficiencyAfter(changesOf(job.answer())));
    table.heading(
        "The efficiency is %.6f. After %d new edges:",
        job.answer().now().value(), SHORTENING_BUDGET);
    table.row("suggest --shorten", "%.6f   in %,.1f s", reached(job.answer()), job.seconds());
    List<Integer> shuffled = new ArrayList<>(byDegree());
    Collections.shuffle(shuffled, new Random(1));
    table.row("random pairs", "%.6f", efficiencyAfter(pairedOff(shuffled)));
    table.row("hubs", "%.6f", efficiencyAfter(pairedOff(byDegree())));
    table.row("farthest pairs", "%.6f", efficiencyAfter(farthestPairs()));
  }

  /**
   * Joins the first node to the second, the third to the fourth, and so on, where they have no
   * edge.
   */
  private List<Change> pairedOff(List<Integer> nodes) {
    return IntStream.range(0, nodes.size() / 2)
        .mapToObj(pair -> Change.add(nodes.get(2 * pair), nodes.get(2 * pair + 1), 1))
        .filter(edge -> !network.hasEdge(edge.source(), edge.target()))
        .limit(SHORTENING_BUDGET)
        .toList();
  }

  /** Each edge joins two nodes that are farthest apart after the edges before it. */
  private List<Change> farthestPairs() {
    EditedGraph graph = new EditedGraph(network);
    Traversals traversals = new Traversals(Tuning.DEFAULT.filters(), new WorkCounter());
    DistanceRow row = new DistanceRow();
    List<Change> plan = new ArrayList<>();
    while (plan.size() < SHORTENING_BUDGET) {
      Change best = Change.add(0, 0, 1);
      double farthest = 0;
      for (int source = 0; source < network.size(); source++) {
        traversals.fill(graph.lengths(), source, row);
        for (int target = 0; target < network.size(); target++) {
          if (row.distance(target) > farthest) {
            farthest = row.distance(target);
            best = Change.add(source, target, 1);
          }
        }
      }
      plan.add(best);
      graph.moveTo(plan);
    }
    return plan;
  }

  /** The highest first. */
  private List<Integer> byDegree() {
    Adjacency edges = new EditedGraph(network).lengths().out();
    return IntStream.range(0, network.size())
        .boxed()
        .sorted(Comparator.comparingInt(node -> -edges.degree(node)))
        .toList();
  }

  private Timed suggest(Goal goal, int budget) throws Exception {
    return time(new Suggestion(network, goal, budget, List.of(), 1, null));
  }

  private Timed time(Study study) throws Exception {
    StatelessJob job = new StatelessJob("bench", jobs.settings(), new Terminal(table.out(), true));
    long start = System.nanoTime();
    Answer answer =
        StudyJob.answerIn(
            job.run(env -> StudyJob.attach(env, study, Duration.ZERO), StudyJob.PROGRESS)
                .orElseThrow());
    return new Timed(answer, (System.nanoTime() - start) / 1e9);
  }

  private static double reached(Answer plan) {
    return (plan.total() == 0 ? plan.now() : plan.lines().get(plan.total() - 1)).value();
  }

  private static List<Change> changesOf(Answer plan) {
    return plan.lines().stream().flatMap(line -> line.changes().stream()).toList();
  }

  private double efficiencyAfter(List<Change> changes) {
    double[] harmonic = recompute(changes, Metric.HARMONIC);
    return Arrays.stream(harmonic).sum() / network.size() / (network.size() - 1);
  }

  /**
   * The scores after some changes, of the nodes that have an edge, with closeness in the form that
   * a goal takes.
   */
  private double[] recompute(List<Change> changes, Metric metric) {
    EditedGraph graph = new EditedGraph(network);
    graph.moveTo(changes);
    CentralityOptions options =
        network.options().withMetrics(Set.of(metric)).withNormalize(metric == Metric.CLOSENESS);
    return TimedKernels.recompute(options, graph.whole()).column(metric);
  }

  private static void requireSame(String what, double found, double recomputed) {
    if (Math.abs(found - recomputed) > 1e-7 * recomputed) {
      throw new Scores.Disagreement(
          "%s gives %s, but the static kernel gives %s"
              .formatted(Terminal.printable(what), found, recomputed));
    }
  }
}
