package io.centralitystream.plan;

import io.centralitystream.api.Measure;
import io.centralitystream.graph.Graph;
import io.centralitystream.metrics.Centrality;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.plan.trial.Sandbox;
import io.centralitystream.plan.trial.Team;
import io.centralitystream.plan.trial.Ties;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;

/**
 * The score that a node would have had without each of a window's changes, the greatest difference
 * first. As in a run, a node without an edge does not exist: its score is NaN, and n is one less.
 */
@Internal
public record Explanation(WindowChanges window, int node, Measure measure) implements Study {
  @Override
  public String advice() {
    return "give fewer --trials";
  }

  @Override
  public Optional<Answer> run(Team team) {
    Network network = window.network();
    Sandbox sandbox = new Sandbox(network, Set.of(measure.metric()), new int[] {node}, team);
    double now = sandbox.now(scores -> read(sandbox, scores));
    List<Change> undoings = window.undoings();
    List<Answer.Line> own = new ArrayList<>();
    team.deal(
        String.format(Locale.ROOT, "%,d trials", undoings.size()),
        undoings.size(),
        number -> {
          Change undoing = undoings.get(number);
          double without = sandbox.after(undoing, scores -> read(sandbox, scores));
          own.add(new Answer.Line(window.describe(undoing), List.of(undoing), without, null));
        });
    List<Answer.Line> lines =
        team.gatherAtFirst(own).stream()
            .flatMap(List::stream)
            .sorted(
                Comparator.comparingDouble(
                        (Answer.Line line) -> -Ties.rounded(Math.abs(effect(line.value(), now))))
                    .thenComparing(line -> line.changes().get(0), Change.ORDER))
            .toList();
    Answer.Line unchanged = new Answer.Line(Answer.Line.UNCHANGED, List.of(), now, null);
    Answer answer =
        new Answer(
            "", measure.label(), "", unchanged, lines, lines.size(), false, List.of(), List.of());
    return team.isFirst() ? Optional.of(answer) : Optional.empty();
  }

  /** The difference between two scores, where NaN counts as 0. */
  public static double effect(double from, double to) {
    double before = Double.isNaN(from) ? 0 : from;
    double after = Double.isNaN(to) ? 0 : to;
    return Ties.differ(before, after) ? after - before : 0;
  }

  private double read(Sandbox sandbox, Sandbox.Readout scores) {
    Network network = window.network();
    Graph graph = sandbox.graph().lengths();
    Set<String> kept = network.options().tables().kept().keys();
    IntPredicate exists = any -> !graph.isIsolated(any) || kept.contains(network.names()[any]);
    int nodes = (int) IntStream.range(0, network.size()).filter(exists).count();
    return exists.test(node)
        ? scores.scoreAmong(nodes, Centrality.of(measure, network.options()), node)
        : Double.NaN;
  }
}
