package io.centralitystream.cli.plan;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.FlinkFlags;
import io.centralitystream.cli.options.PairFlags;
import io.centralitystream.cli.run.Embedded;
import io.centralitystream.cli.run.StatelessJob;
import io.centralitystream.export.NodeMoves;
import io.centralitystream.export.NodeMoves.Step;
import io.centralitystream.export.RunWindow;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.MissingParts;
import io.centralitystream.folder.ResultFiles;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.plan.Answer;
import io.centralitystream.plan.Explanation;
import io.centralitystream.plan.WindowChanges;
import io.centralitystream.records.BadInputException;
import io.centralitystream.settings.RunOption;
import io.centralitystream.settings.StoredOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code explain} command: when a node's score moved, and which changes moved it. */
@Command(
    name = "explain",
    description = "Show when a node's score moved most, and which changes of a window moved it.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  centrality explain out --node Harbour --metric betweenness",
      "  centrality explain out --node Harbour --metric betweenness --at 2024-06-02"
    })
@Internal
public final class ExplainCommand implements Callable<Integer> {
  private static final int WINDOWS_SHOWN = 10;

  /** Beyond so many rows, the changes without any effect are only counted. */
  private static final int CHANGES_SHOWN = 20;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The --output of a run.")
  private String folder = "";

  @Option(names = "--node", required = true, paramLabel = "ID", description = "The node.")
  private String node = "";

  @Option(
      names = "--metric",
      paramLabel = "M",
      description = "One of the run's scores of nodes. Default: its first.")
  private @Nullable String metric;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Try the graph without each change of the last window that ended by this time.")
  private @Nullable Instant at;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "The most changes to try, those nearest to the node. Default: 1000.")
  private int trials = 1000;

  @Mixin(name = "Time and progress")
  private PatienceFlags patience;

  @Mixin(name = "Flink")
  private FlinkFlags flink;

  @Mixin private StudyCommand.WithoutStreamOptions trimming;

  @Override
  public Integer call() throws Exception {
    require(trials > 0, "--trials must be at least 1");
    require(
        at != null || !spec.commandLine().getParseResult().hasMatchedOption("--trials"),
        "--trials is for --at; leave it out");
    Embedded.initializeFileSystems(flink.settings());
    FolderReader run = FolderReader.open(folder);
    Measure measure = measureIn(run.info().options());
    Terminal terminal = patience.terminal(spec);
    run.optionChanges().forEach(change -> terminal.note(change + "."));
    if (at == null) {
      showWindows(run, measure, terminal);
    } else {
      showChanges(run, measure, terminal);
    }
    return 0;
  }

  private Measure measureIn(CentralityOptions options) {
    List<Measure> ofNodes = options.measures().stream().filter(any -> !any.isOfEdges()).toList();
    require(!ofNodes.isEmpty(), "the run scored no nodes; run again with other --metrics");
    for (Measure measure : ofNodes) {
      if (metric == null || measure.label().equalsIgnoreCase(metric)) {
        return measure;
      }
    }
    throw new BadInputException(
        "--metric %s is none of the run's scores of nodes; give one of %s"
            .formatted(metric, String.join(", ", ofNodes.stream().map(Measure::label).toList())));
  }

  private void showWindows(FolderReader run, Measure measure, Terminal terminal)
      throws IOException {
    CentralityOptions options = run.info().options();
    String wayOut = "; give --at TIME, or run again with --emit changes and without --nodes";
    require(
        options.emit() != Emit.TOP && options.emit() != Emit.FINAL,
        "with its --emit, the run did not write every window's scores" + wayOut);
    List<Step> steps = NodeMoves.of(run, node, measure);
    if (steps.isEmpty() && !ResultFiles.unguarded(node).equals(node)) {
      steps = NodeMoves.of(run, ResultFiles.unguarded(node), measure);
    }
    require(
        !steps.isEmpty(),
        "the run wrote no score of the node "
            + Excerpt.quoted(node)
            + (options.nodes().isEmpty() ? "; check its spelling and letter case" : wayOut));
    if (options.minChange() > 0) {
      terminal.note("Because of --min-change, small moves count in the window where they add up.");
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("", "window_end", "before", "after", "change"));
    Comparator<Step> bySize =
        Comparator.comparingDouble(
            step -> -Math.abs(Explanation.effect(step.before(), step.after())));
    for (Step step : steps.stream().sorted(bySize).limit(WINDOWS_SHOWN).toList()) {
      rows.add(
          List.of(
              Integer.toString(rows.size()),
              Instant.ofEpochMilli(step.windowEnd()).toString(),
              score(step.before()),
              score(step.after()),
              difference(step.before(), step.after())));
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "The windows in which the %s moved most (%d of %,d):%n",
        subject(measure),
        rows.size() - 1,
        steps.size());
    AnswerTable.printAligned(rows, out);
    out.println("For the changes behind the first, add --at " + rows.get(1).get(1));
  }

  private void showChanges(FolderReader run, Measure measure, Terminal terminal) throws Exception {
    require(
        StudyCommand.METRICS.contains(measure.metric()),
        "trials cannot score " + measure.label() + "; leave --at out, or give another --metric");
    RunWindow window = RunWindow.at(run, at);
    terminal.note(StudiedMoment.ofRun(folder, window));
    new MissingParts(run).requireGraph(window.end());
    if (run.info().estimates()) {
      terminal.note("The scores here are exact, and may differ from the run's estimates.");
    }
    CentralityOptions options =
        new PairFlags()
            .reader(InputOptions.defaults(), terminal::note)
            .read(
                StoredOptions.only(run.info().options(), RunOption::isForStudies),
                () -> NetworkFlags.inputOf(run.info(), InputOptions.defaults()));
    WindowChanges all =
        WindowChanges.read(run, window.end(), options.withMetrics(Set.of(measure.metric())));
    require(all.network().size() > 0, "the graph is empty in that window; give --at another time");
    int place = new NodeLists(all.network(), InputOptions.defaults()).node(node, "--node");
    WindowChanges tried = all.undoings().size() > trials ? all.nearest(place, trials) : all;
    Explanation study = new Explanation(tried, place, measure);
    StatelessJob job = new StatelessJob("explain " + subject(measure), flink.requested(), terminal);
    Optional<Answer> answer = patience.answer(study, job);
    answer.ifPresentOrElse(
        found -> print(found, measure, window, all.undoings().size()),
        () -> terminal.warn("A detached job prints no table."));
  }

  private void print(Answer answer, Measure measure, RunWindow window, int changes) {
    PrintWriter out = spec.commandLine().getOut();
    double now = answer.now().value();
    out.printf(
        "The %s at %s: %s, after %s%n",
        subject(measure), window.time(), score(now), Terminal.count(changes, "change"));
    if (changes == 0) {
      return;
    }
    List<List<String>> rows = new ArrayList<>(List.of(List.of("", "", "without it", "its effect")));
    for (Answer.Line line : answer.lines()) {
      if (rows.size() <= CHANGES_SHOWN || Explanation.effect(line.value(), now) != 0) {
        String effect = difference(line.value(), now);
        rows.add(List.of(Integer.toString(rows.size()), line.label(), score(line.value()), effect));
      }
    }
    AnswerTable.printAligned(rows, out);
    int idle = answer.total() - (rows.size() - 1);
    out.println(
        "Each row takes back one change and keeps the others, so the effects need not add up."
            + (idle > 0
                ? " Not listed: " + Terminal.count(idle, "change") + " of no effect."
                : ""));
    if (answer.total() < changes) {
      out.printf(
          Locale.ROOT,
          "Only the %,d changes that are fewest hops from the node were tried; for all, give --trials %d.%n",
          answer.total(),
          changes);
    }
  }

  private String subject(Measure measure) {
    return measure.label() + " of " + Terminal.printable(node);
  }

  private static String score(double value) {
    return Double.isNaN(value) ? "absent" : AnswerTable.number(value);
  }

  private static String difference(double from, double to) {
    double effect = Explanation.effect(from, to);
    return (effect > 0 ? "+" : effect < 0 ? "-" : "") + AnswerTable.number(Math.abs(effect));
  }
}
