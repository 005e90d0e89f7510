package io.centralitystream.cli.plan;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.folder.ResultFiles;
import io.centralitystream.plan.JointChanges;
import io.centralitystream.plan.SeparateChanges;
import io.centralitystream.plan.Study;
import io.centralitystream.plan.StudyOutput;
import io.centralitystream.plan.cuts.Cuts;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.Network;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code what-if} command: turns its options into trials. */
@Command(
    name = "what-if",
    description = "Try changes to a graph, and see what each would do.",
    customSynopsis = "centrality what-if --input X (--changes FILE | --each WHAT) [OPTION]...",
    sortOptions = false,
    footer = {
      StudyCommand.METRICS_HELP,
      "%nExamples:",
      "  centrality what-if --input edges.csv --each edge --output outages",
      "  centrality what-if --input calls.csv --directed --each node --cuts --from gateway",
      "  centrality what-if --input out --at 2024-06-01 --changes closures.csv"
    })
@Internal
public final class WhatIfCommand extends StudyCommand {
  private static final String NOT_FOR_CUTS =
      "--nodes --metrics --radius --node-weight --source-weight --target-weight --demand --no-through";

  enum Each {
    EDGE,
    NODE,
    ROW
  }

  @Option(
      names = "--changes",
      order = LISTED_FIRST,
      paramLabel = "FILE",
      description = "Events (op,source,target,weight) to try, together unless --each row is given.")
  private @Nullable String changes;

  @Option(
      names = "--each",
      order = LISTED_FIRST,
      paramLabel = "edge|node|row",
      description =
          "Try alone the loss of each edge, that of each node's edges, or each of the changes.")
  private @Nullable Each each;

  @Option(
      names = "--nodes",
      order = LISTED_FIRST,
      paramLabel = "FILE",
      description =
          "The nodes whose changed scores go to differences.csv. Default: all; with --each, none.")
  private @Nullable String watched;

  @Option(
      names = "--cuts",
      order = LISTED_FIRST,
      description =
          "With --each edge or node: list only the losses that cut other nodes off, without trials.")
  private boolean cuts;

  @Option(
      names = "--from",
      order = LISTED_FIRST,
      paramLabel = "NODE",
      description = "With --cuts: cut off from this node. Default: from the largest part.")
  private @Nullable String from;

  @Override
  void checkOptions() {
    require(!cuts || triesLosses(), "--cuts needs --each edge or --each node");
    require(cuts || from == null, "--from is for --cuts; give both");
    for (String flag : NOT_FOR_CUTS.split(" ")) {
      require(!cuts || !isGiven(flag), "--cuts only counts nodes; leave " + flag + " out");
    }
    require(
        changes != null || each != null,
        "say what to try: --each edge, --each node, or --changes FILE");
    require(
        each == null || (each == Each.ROW) == (changes != null),
        "--each row needs --changes FILE, and --each edge and --each node take none");
    require(
        each == null || watched == null || isGiven("--output"),
        "with --each, the scores of --nodes go to differences.csv; give --output DIR");
  }

  @Override
  Stream<@Nullable String> lists() {
    return Stream.of(changes, watched);
  }

  @Override
  List<String> results() {
    return List.of(
        StudyOutput.TRIALS,
        StudyOutput.DIFFERENCES,
        StudyOutput.EDGE_DIFFERENCES,
        StudyOutput.PAGE,
        CutTable.FILE);
  }

  private boolean triesLosses() {
    return each == Each.EDGE || each == Each.NODE;
  }

  @Override
  boolean answersWithoutTrials(NodeLists nodes, @Nullable ResultFiles files, PrintWriter out)
      throws IOException {
    if (!cuts) {
      return false;
    }
    CutTable table = CutTable.of(nodes, each == Each.EDGE, from);
    if (!nodes.network().options().countsAllPairs()) {
      terminal()
          .note(
              "--cuts counts every node once and along any path, whichever pairs the run counted.");
    }
    table.print(out);
    if (files != null) {
      table.write(files);
      terminal().note("The whole table is in " + CutTable.FILE + ".");
    }
    return true;
  }

  @Override
  Optional<String> afterword(Network network) {
    return triesLosses() && new Cuts(network, each == Each.EDGE).exist()
        ? Optional.of(
            "Some of these losses cut other nodes off; to list those, add --cuts"
                + (network.directed() ? " --from NODE." : "."))
        : Optional.empty();
  }

  @Override
  Study study(NodeLists lists, @Nullable StudyOutput output) {
    Network network = lists.network();
    requireScorable(network.options().metrics());
    int[] nodes = watched == null ? new int[0] : lists.nodes(watched);
    if (changes == null) {
      List<Change> losses =
          each == Each.EDGE
              ? network.removals()
              : IntStream.range(0, network.size()).mapToObj(Change::removeNode).toList();
      return new SeparateChanges(network, losses, nodes, output);
    }
    ChangeFile file = changeFile(changes, lists);
    return each == null
        ? new JointChanges(network, file.inSequence(), nodes, output)
        : new SeparateChanges(network, file.separately(), nodes, output);
  }
}
