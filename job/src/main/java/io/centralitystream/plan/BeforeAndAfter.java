package io.centralitystream.plan;

import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.metrics.Centrality;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.Connectivity;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.plan.trial.Sandbox;
import io.centralitystream.plan.trial.Team;
import io.centralitystream.plan.trial.Ties;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/**
 * Some nodes' scores before and after a list of changes. Arrays are indexed by metric of nodes,
 * then by position in {@code nodes}.
 */
@Internal
public final class BeforeAndAfter {
  private static final int MOVES_SHOWN = 8;

  /** One score that changes. */
  public record Move(String node, String metric, double before, double after)
      implements Serializable {
    static final String HEADER = "node,metric,before,after";

    List<Object> cells() {
      return List.of(node, metric, before, after);
    }

    /** The gains for a sign of 1, or the losses for -1, the largest first. */
    static List<Move> largest(List<Move> moves, int sign) {
      ToDoubleFunction<Move> size = move -> Ties.rounded(sign * (move.after - move.before));
      return moves.stream()
          .filter(move -> size.applyAsDouble(move) > 0)
          .sorted(Comparator.comparingDouble(size).reversed())
          .toList();
    }
  }

  /** One metric's largest gains and losses, and how many scores rose and fell in all. */
  public record Shifts(String metric, int rose, int fell, List<Move> gains, List<Move> losses)
      implements Serializable {
    static Shifts of(String metric, List<Move> moves) {
      int rose = (int) moves.stream().filter(move -> move.after() > move.before()).count();
      List<Move> gains = Move.largest(moves, 1).stream().limit(MOVES_SHOWN).toList();
      List<Move> losses = Move.largest(moves, -1).stream().limit(MOVES_SHOWN).toList();
      return new Shifts(metric, rose, moves.size() - rose, gains, losses);
    }
  }

  /** The scores of one graph: as a run writes them, and in their {@link Centrality#rankingForm}. */
  record State(double[][] written, double[][] ranked, Connectivity connectivity) {
    static State read(Sandbox.Readout scores, Network network, int[] nodes) {
      List<Centrality> metrics = new ChosenMetrics(network.options()).ofNodes().all();
      Function<Centrality, double[]> column =
          metric -> Arrays.stream(nodes).mapToDouble(node -> scores.score(metric, node)).toArray();
      return new State(
          metrics.stream().map(column).toArray(double[][]::new),
          metrics.stream()
              .map(metric -> metric.rankingForm().orElse(metric))
              .map(column)
              .toArray(double[][]::new),
          scores.connectivity());
    }
  }

  /** The scores of one measure in one form, which is "raw", "normalized" or empty. */
  record Form(Measure measure, String form, double[] before, double[] after) {}

  final State before;
  final State after;

  /** For each metric of edges. Empty for a trial. */
  final List<EdgeMoves> edges = new ArrayList<>();

  // For each metric of nodes: as a run writes it, and in the form that ranks.
  final List<Form> written = new ArrayList<>();
  final List<Form> ranked = new ArrayList<>();

  private final Network network;
  private final int[] nodes;

  BeforeAndAfter(Network network, int[] nodes, State before, State after) {
    this.network = network;
    this.nodes = nodes;
    this.before = before;
    this.after = after;
    ChosenMetrics chosen = new ChosenMetrics(network.options()).ofNodes();
    for (int i = 0; i < chosen.list().size(); i++) {
      Measure measure = chosen.list().get(i);
      String form = rankedForm(network, measure);
      ranked.add(new Form(measure, form, before.ranked[i], after.ranked[i]));
      boolean raw = chosen.get(measure).rankingForm().isPresent();
      written.add(new Form(measure, raw ? "raw" : form, before.written[i], after.written[i]));
    }
  }

  /**
   * Scores all nodes, by the network's metrics. All slots call it.
   *
   * @param further more metrics to compute, which {@link Connectivity} needs
   */
  static BeforeAndAfter of(Network network, Set<Metric> further, List<Change> changes, Team team) {
    int[] nodes = IntStream.range(0, network.size()).toArray();
    Set<Metric> metrics = EnumSet.copyOf(network.options().metrics());
    metrics.addAll(further);
    Sandbox sandbox = new Sandbox(network, metrics, nodes, team);
    State before = sandbox.now(scores -> State.read(scores, network, nodes));
    List<Measure> ofEdges = new ChosenMetrics(network.options()).ofEdges().list();
    List<Long2DoubleMap> edgesBefore = ofEdges.stream().map(sandbox::edgeScores).toList();
    sandbox.moveTo(changes);
    State after = sandbox.now(scores -> State.read(scores, network, nodes));
    BeforeAndAfter both = new BeforeAndAfter(network, nodes, before, after);
    for (int i = 0; i < ofEdges.size(); i++) {
      Measure measure = ofEdges.get(i);
      both.edges.add(
          EdgeMoves.of(network, measure, edgesBefore.get(i), sandbox.edgeScores(measure)));
    }
    return both;
  }

  /** The scores that differ, for these positions in {@code nodes}. */
  List<Move> differences(int[] indices) {
    List<Move> moves = new ArrayList<>();
    for (int index : indices) {
      written.forEach(form -> offer(moves, form, index));
    }
    return moves;
  }

  List<Move> moves(Form form, int[] indices) {
    List<Move> moves = new ArrayList<>();
    Arrays.stream(indices).forEach(index -> offer(moves, form, index));
    return moves;
  }

  Stream<Shifts> shifts(int[] indices) {
    return ranked.stream()
        .map(form -> Shifts.of(rankedName(network, form.measure), moves(form, indices)));
  }

  int[] allPlaces() {
    return IntStream.range(0, nodes.length).toArray();
  }

  /** The name of a metric in the form that ranks. */
  static String rankedName(Network network, Measure metric) {
    return (rankedForm(network, metric) + " " + metric.label()).strip();
  }

  static String rankedForm(Network network, Measure metric) {
    boolean derived = Centrality.of(metric, network.options()).rankingForm().isPresent();
    return derived || network.options().normalize() ? "normalized" : "";
  }

  private void offer(List<Move> moves, Form form, int index) {
    double from = form.before[index];
    double to = form.after[index];
    if (Ties.differ(from, to)) {
      moves.add(new Move(network.names()[nodes[index]], form.measure.label(), from, to));
    }
  }
}
