package io.centralitystream.plan;

import io.centralitystream.api.Metric;
import io.centralitystream.folder.ResultFiles;
import io.centralitystream.plan.BeforeAndAfter.Move;
import io.centralitystream.plan.BeforeAndAfter.State;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.Connectivity;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.plan.trial.Sandbox;
import io.centralitystream.plan.trial.Team;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What each of some changes does alone.
 *
 * @param watched the nodes whose differences are wanted for each trial
 */
@Internal
public record SeparateChanges(
    Network network, List<Change> changes, int[] watched, @Nullable StudyOutput output)
    implements Study {
  private static final int LINES = 20;

  private static final Comparator<Trial> WORST_FIRST =
      Comparator.comparing(Trial::connectivity, Connectivity.WORST_FIRST)
          .thenComparingInt(Trial::number);

  private record Trial(int number, Connectivity connectivity, List<Move> differences)
      implements Serializable {}

  @Override
  public String advice() {
    return "list fewer trials with --changes FILE --each row";
  }

  @Override
  public Optional<Answer> run(Team team) throws IOException {
    Set<Metric> metrics = EnumSet.copyOf(Connectivity.metricsFor(network.options()));
    if (watched.length > 0) {
      network.options().metrics().stream().filter(each -> !each.isOfEdges()).forEach(metrics::add);
    }
    Sandbox sandbox = new Sandbox(network, metrics, watched, team);
    State before = sandbox.now(this::read);
    List<Trial> own = new ArrayList<>();
    team.deal(
        String.format(Locale.ROOT, "%,d trials", changes.size()),
        changes.size(),
        number -> {
          State after = sandbox.after(changes.get(number), this::read);
          BeforeAndAfter scores = new BeforeAndAfter(network, watched, before, after);
          own.add(new Trial(number, after.connectivity(), scores.differences(scores.allPlaces())));
        });
    List<Trial> trials =
        team.gatherAtFirst(own).stream().flatMap(List::stream).sorted(WORST_FIRST).toList();
    Answer answer = answer(before.connectivity(), trials);
    if (output != null && team.isFirst()) {
      write(output.files(), trials);
    }
    if (output != null && output.withPage()) {
      Change worst = changes.get(team.gather(team.isFirst() ? trials.get(0).number() : 0).get(0));
      output.compareOnPage(network, answer, network.describe(worst), List.of(worst), team);
    }
    return team.isFirst() ? Optional.of(answer) : Optional.empty();
  }

  private State read(Sandbox.Readout scores) {
    return State.read(scores, network, watched);
  }

  private Answer answer(Connectivity now, List<Trial> trials) {
    List<Answer.Line> lines = new ArrayList<>();
    for (Trial trial : trials.subList(0, Math.min(LINES, trials.size()))) {
      Change change = changes.get(trial.number());
      lines.add(Answer.Line.of(network.describe(change), List.of(change), trial.connectivity()));
    }
    return new Answer(
        "Each change alone, the worst first",
        Answer.EFFICIENCY,
        Answer.meaningOfEfficiency(network),
        Answer.Line.of(Answer.Line.UNCHANGED, List.of(), now),
        lines,
        trials.size(),
        false,
        List.of(),
        List.of());
  }

  private void write(ResultFiles files, List<Trial> trials) throws IOException {
    files.clear();
    files.writeTable(
        StudyOutput.TRIALS,
        StudyOutput.CHANGE_HEADER
            + ",efficiency,reachable_pairs,mean_distance"
            + (network.options().tables().demand().isSet() ? ",cut_off,added_length" : ""),
        trials.stream().map(trial -> row(trial, trial.connectivity().figures())));
    if (watched.length > 0) {
      files.writeTable(
          StudyOutput.DIFFERENCES,
          StudyOutput.CHANGE_HEADER + "," + Move.HEADER,
          trials.stream()
              .flatMap(
                  trial -> trial.differences().stream().map(move -> row(trial, move.cells()))));
    }
  }

  private List<Object> row(Trial trial, List<Object> rest) {
    return StudyOutput.row(network, changes.get(trial.number()), rest);
  }
}
