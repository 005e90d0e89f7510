package io.centralitystream.plan;

import io.centralitystream.plan.BeforeAndAfter.Move;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.Connectivity;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.plan.trial.Team;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What some changes do together.
 *
 * @param watched the nodes whose differences are wanted; none for all
 */
@Internal
public record JointChanges(
    Network network, List<Change> changes, int[] watched, @Nullable StudyOutput output)
    implements Study {
  @Override
  public String advice() {
    return "leave betweenness out of --metrics";
  }

  @Override
  public Optional<Answer> run(Team team) throws IOException {
    BeforeAndAfter scores =
        BeforeAndAfter.of(network, Connectivity.metricsFor(network.options()), changes, team);
    if (!team.isFirst()) {
      return Optional.empty();
    }
    int[] nodes = watched.length == 0 ? scores.allPlaces() : watched;
    String label =
        changes.size() == 1
            ? network.describe(changes.get(0))
            : String.format(Locale.ROOT, "all %,d changes", changes.size());
    List<EdgeMoves> edges = scores.edges.stream().map(moves -> moves.at(nodes)).toList();
    Answer answer =
        new Answer(
            "What the changes would do",
            Answer.EFFICIENCY,
            Answer.meaningOfEfficiency(network),
            Answer.Line.of(Answer.Line.UNCHANGED, List.of(), scores.before.connectivity()),
            List.of(Answer.Line.of(label, changes, scores.after.connectivity())),
            1,
            false,
            Stream.concat(scores.shifts(nodes), edges.stream().map(EdgeMoves::shifts)).toList(),
            List.of());
    if (output != null) {
      output.files().clear();
      output
          .files()
          .writeTable(
              StudyOutput.DIFFERENCES,
              Move.HEADER,
              scores.differences(nodes).stream().map(Move::cells));
      if (!edges.isEmpty()) {
        output
            .files()
            .writeTable(
                StudyOutput.EDGE_DIFFERENCES,
                EdgeMoves.FILE_HEADER,
                edges.stream().flatMap(EdgeMoves::rows));
      }
      if (output.withPage()) {
        output.writePage(network, answer, label, scores);
      }
    }
    return Optional.of(answer);
  }
}
