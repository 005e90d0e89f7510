package io.centralitystream.plan.search;

import io.centralitystream.plan.search.Screen.Prospect;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.EditedGraph;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.plan.trial.Team;
import io.centralitystream.plan.trial.Ties;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Finds a plan greedily, and then swaps each of its changes for a better one where there is any:
 * the local search that Sarıyüce, Kaya, Saule and Çatalyürek propose for network management (2013,
 * doi:10.48550/arXiv.1303.0422).
 *
 * <p>A round tries the candidates in the order of their bounds, until no bound beats the best. Here
 * <em>merit</em> is the objective with the sign that makes more better.
 */
@Internal
public final class PlanSearch {
  /** The swaps stop after going through the plan this often. */
  private static final int MOST_PASSES = 2;

  /** A relative gain below this counts as none. */
  private static final double LEAST_GAIN = 1e-10;

  private static final Comparator<Prospect> MOST_PROMISING_FIRST =
      Comparator.comparingDouble((Prospect prospect) -> -Ties.rounded(prospect.bound()))
          .thenComparing(Prospect::change, Change.ORDER);

  /**
   * @param objectives before the plan, and after each of its changes
   * @param narrowing a note for the user if the search skipped candidates that could have been
   *     better
   */
  public record Plan(List<Change> changes, double[] objectives, Optional<String> narrowing) {}

  /** The best trial of a round so far. Without a change, it is the merit to beat. */
  private record Best(@Nullable Change change, double merit) implements Serializable {
    Best or(Best other) {
      if (change == null || other.change == null) {
        return change == null ? other : this;
      }
      int order = Double.compare(Ties.rounded(merit), Ties.rounded(other.merit));
      return (order == 0 ? Change.ORDER.compare(other.change, change) : order) >= 0 ? this : other;
    }
  }

  private final Goal goal;
  private final Team team;
  private final Objective objective;
  private final Screen screen;

  /**
   * The least scale for {@link #beats}: a distance from targets, however small, carries the
   * rounding errors of the scores.
   */
  private final double leastScale;

  private final List<Change> plan = new ArrayList<>();
  private double merit;

  /**
   * @param listed the allowed changes, each of which alters the network; empty for the goal's
   *     default candidates
   * @param newWeight the weight of new edges among the default candidates
   */
  public PlanSearch(Network network, Goal goal, List<Change> listed, double newWeight, Team team) {
    this.goal = goal;
    this.team = team;
    leastScale = Arrays.stream(goal.targets()).max().orElse(0);
    objective =
        network.options().countsAllPairs() && DistanceObjective.suits(goal)
            ? new DistanceObjective(network, goal)
            : new KernelObjective(network, goal, team);
    screen = screenFor(goal, objective.graph(), listed, newWeight, team);
  }

  static Screen screenFor(
      Goal goal, EditedGraph graph, List<Change> listed, double newWeight, Team team) {
    // The bounds of these two screens hold only where every pair counts once.
    boolean plain = graph.network().options().countsAllPairs();
    if (plain && listed.isEmpty() && goal.kind() == Goal.Kind.SHORTEN) {
      return new ShortcutScreen(graph, newWeight, team);
    }
    Network network = graph.network();
    List<Change> candidates =
        listed.isEmpty() ? goal.defaultCandidates(network, newWeight) : listed;
    if (plain && BetweennessScreen.suits(goal, network, candidates)) {
      return new BetweennessScreen(goal, graph, candidates, team);
    }
    List<Change> share = team.shareOf(candidates);
    return LazyScreen.suits(goal, network, candidates)
        ? new LazyScreen(share)
        : inForce -> share.stream().map(Prospect::unbounded).toList();
  }

  /** All slots call it, once, and get the same plan. */
  public Plan find(int budget) {
    move();
    grow(budget);
    swap(budget);
    return inOrderOfMerit();
  }

  private void grow(int budget) {
    while (plan.size() < budget) {
      // The first round's time is extrapolated for --time-limit: one round for each change, and
      // about one more to swap it.
      int rounds = screen.isLazy() ? 2 : (int) Math.min(Integer.MAX_VALUE, 2L * budget - 1);
      team.progress()
          .stage("Change " + (plan.size() + 1) + " of " + budget, plan.isEmpty() ? rounds : 0);
      Change next = round(merit);
      if (next == null) {
        return;
      }
      plan.add(next);
      move();
    }
  }

  /**
   * Takes out the oldest change and adds the best replacement, until none improves. {@code settled}
   * counts the changes at the plan's end that are each the best given the others.
   */
  private void swap(int budget) {
    int rounds = MOST_PASSES * plan.size();
    for (int round = 0, settled = 1; round < rounds && settled < plan.size(); round++) {
      team.progress().stage("Swap " + (round + 1) + " of at most " + rounds, 0);
      double toBeat = merit;
      Change oldest = plan.remove(0);
      move();
      boolean needed = beats(toBeat, merit);
      Change better = needed ? round(toBeat) : null;
      if (needed) {
        plan.add(better == null ? oldest : better);
        move();
      }
      if (needed && better == null) {
        settled++;
      } else {
        settled = needed ? 1 : 0;
        grow(budget);
      }
    }
  }

  /** Orders the plan greedily, so that its first changes do the most. */
  private Plan inOrderOfMerit() {
    team.progress().stage("Ordering the plan", 0);
    List<Change> left = new ArrayList<>(plan);
    plan.clear();
    DoubleArrayList objectives = DoubleArrayList.of(move());
    while (!left.isEmpty()) {
      List<Prospect> share = team.shareOf(left).stream().map(Prospect::unbounded).toList();
      Change next =
          Objects.requireNonNull(agree(tryAll(share, new Best(null, -Double.MAX_VALUE))).change());
      left.remove(next);
      plan.add(next);
      objectives.add(move());
      left.removeIf(change -> !objective.graph().isAlteredBy(change));
    }
    return new Plan(List.copyOf(plan), objectives.toDoubleArray(), screen.narrowing());
  }

  /** Puts the plan in force, and gives its objective as the first slot has it. */
  private double move() {
    double value = team.gather(objective.moveTo(plan)).get(0);
    merit = goal.sign() * value;
    return value;
  }

  /** The best change to add to the plan, if it beats a merit. */
  private @Nullable Change round(double toBeat) {
    boolean directed = objective.graph().network().directed();
    List<Prospect> share =
        screen.prospects(plan).stream()
            .filter(prospect -> beats(merit + prospect.bound(), toBeat))
            .filter(
                prospect ->
                    plan.stream()
                        .noneMatch(made -> made.conflictsWith(prospect.change(), directed)))
            .sorted(MOST_PROMISING_FIRST)
            .toList();
    // Try each slot's best prospect first and share the result, so that all slots prune against it.
    int first = Math.min(1, share.size());
    Best best = agree(tryAll(share.subList(0, first), new Best(null, toBeat)));
    return agree(tryAll(share.subList(first, share.size()), best)).change();
  }

  private Best tryAll(List<Prospect> prospects, Best known) {
    team.progress().begin("trying the candidates");
    Best best = known;
    int end = prospects.size();
    for (int i = 0; ; i++) {
      while (end > i && !beats(merit + prospects.get(end - 1).bound(), best.merit())) {
        end--;
      }
      if (i >= end) {
        return best;
      }
      team.progress().at((double) i / end);
      Change change = prospects.get(i).change();
      double after = goal.sign() * objective.valueAfter(change);
      screen.saw(change, after - merit);
      if (best.change() != null || beats(after, best.merit())) {
        best = best.or(new Best(change, after));
      }
    }
  }

  private Best agree(Best own) {
    return team.gather(own).stream().reduce(Best::or).orElseThrow();
  }

  private boolean beats(double a, double b) {
    double scale = Math.max(leastScale, Math.min(Math.abs(a), Math.abs(b)));
    return a > b + LEAST_GAIN * scale;
  }
}
