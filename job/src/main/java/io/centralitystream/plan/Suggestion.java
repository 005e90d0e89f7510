package io.centralitystream.plan;

import io.centralitystream.api.EdgeEvent.Op;
import io.centralitystream.folder.ResultFiles;
import io.centralitystream.metrics.Centrality;
import io.centralitystream.plan.search.Goal;
import io.centralitystream.plan.search.PlanSearch;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.plan.trial.Team;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Which changes best serve a goal.
 *
 * @param network its metrics are those of the page
 * @param candidates empty for the goal's default candidates
 */
@Internal
public record Suggestion(
    Network network,
    Goal goal,
    int budget,
    List<Change> candidates,
    double newWeight,
    @Nullable StudyOutput output)
    implements Study {
  @Override
  public String advice() {
    return "list fewer changes with --candidates FILE, lower the --budget";
  }

  @Override
  public Optional<Answer> run(Team team) throws IOException {
    PlanSearch.Plan plan = new PlanSearch(network, goal, candidates, newWeight, team).find(budget);
    Answer answer = answer(plan);
    if (output != null && team.isFirst()) {
      output.files().clear();
      output
          .files()
          .writeTable(
              StudyOutput.PLAN,
              StudyOutput.CHANGE_HEADER + ",weight,objective",
              answer.lines().stream().map(this::row));
    }
    if (output != null && output.withPage()) {
      output.compareOnPage(network, answer, "the whole plan", plan.changes(), team);
    }
    return team.isFirst() ? Optional.of(answer) : Optional.empty();
  }

  private List<Object> row(Answer.Line line) {
    Change change = line.changes().get(0);
    double weight = change.op() == Op.ADD ? change.weight() : Double.NaN;
    return StudyOutput.row(network, change, List.of(new ResultFiles.Exact(weight), line.value()));
  }

  private Answer answer(PlanSearch.Plan plan) {
    List<Answer.Line> lines = new ArrayList<>();
    for (Change change : plan.changes()) {
      double objective = plan.objectives()[lines.size() + 1];
      lines.add(new Answer.Line(network.describe(change), List.of(change), objective, null));
    }
    String score = BeforeAndAfter.rankedName(network, goal.measure(network));
    String title =
        switch (goal.kind()) {
          case RAISE -> "raise the " + score + " score of " + network.names()[goal.nodes()[0]];
          case LOWER -> "lower the " + score + " score of " + network.names()[goal.nodes()[0]];
          case TARGETS -> "bring " + score + " scores near their targets";
          case SHORTEN -> "bring all nodes closer";
          case LENGTHEN -> "keep the nodes apart";
        };
    String measure = score;
    String meaning =
        Centrality.of(goal.metric(), network.options()).description()
            + ": that is the "
            + goal.measure(network).label()
            + " score.";
    if (goal.isEfficiency()) {
      measure = Answer.EFFICIENCY;
      meaning = Answer.meaningOfEfficiency(network);
    } else if (goal.kind() == Goal.Kind.TARGETS) {
      measure = "distance";
      meaning = "The distance is the Euclidean one between the scores and their targets.";
    }
    Answer.Line now = new Answer.Line(Answer.Line.UNCHANGED, List.of(), plan.objectives()[0], null);
    return new Answer(
        "A plan to " + title,
        measure,
        meaning,
        now,
        lines,
        lines.size(),
        true,
        List.of(),
        notes(plan));
  }

  private List<String> notes(PlanSearch.Plan plan) {
    List<String> notes = new ArrayList<>();
    if (plan.changes().size() < budget) {
      notes.add(
          plan.changes().isEmpty()
              ? "No single allowed change helps, so the plan is empty."
              : "The plan ends early, as no further single change helps.");
    }
    plan.narrowing().ifPresent(notes::add);
    if (output != null
        && plan.changes().stream()
            .flatMap(change -> Stream.of(change.source(), change.target()))
            .anyMatch(node -> output.files().guards(network.names()[node]))) {
      notes.add(
          "In plan.csv, ids that look like formulas have a leading '. To feed it to run, write it with --raw-ids.");
    }
    return notes;
  }
}
