package io.centralitystream.cli.plan;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.api.EdgeEvent.Op;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.folder.ResultFiles;
import io.centralitystream.plan.cuts.Cuts;
import io.centralitystream.plan.cuts.Cuts.Cut;
import io.centralitystream.plan.trial.Network;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The answer of {@code what-if --cuts}.
 *
 * @param from what the nodes are cut off from, in words
 */
record CutTable(Network network, List<Cut> cuts, String kind, String from) {
  static final String FILE = "cuts.csv";

  private static final int SHOWN = 10;

  static CutTable of(NodeLists nodes, boolean ofEdges, @Nullable String root) {
    Network network = nodes.network();
    require(
        root != null || !network.directed(),
        "in a directed graph, --cuts needs the node from which paths start; give --from NODE");
    Cuts cuts = new Cuts(network, ofEdges);
    return new CutTable(
        network,
        root == null ? cuts.fromLargestPart() : cuts.from(nodes.node(root, "--from")),
        ofEdges ? "edge" : "node",
        root == null ? "the largest part of their component" : Terminal.printable(root));
  }

  void print(PrintWriter out) {
    if (cuts.isEmpty()) {
      out.printf("No single %s's loss cuts other nodes off from %s.%n", kind, from);
      return;
    }
    int shown = Math.min(cuts.size(), SHOWN);
    out.printf(
        Locale.ROOT,
        "Each %s whose loss cuts nodes off from %s (%d of %,d):%n",
        kind,
        from,
        shown,
        cuts.size());
    List<List<String>> rows = new ArrayList<>(List.of(List.of("", "", "cut off")));
    for (Cut cut : cuts.subList(0, shown)) {
      String count = String.format(Locale.ROOT, "%,d", cut.cutOff());
      rows.add(List.of(Integer.toString(rows.size()), network.describe(cut.loss()), count));
    }
    AnswerTable.printAligned(rows, out);
  }

  void write(ResultFiles files) throws IOException {
    files.clear();
    files.writeTable(FILE, "op,source,target,cut_off", cuts.stream().map(this::row));
  }

  private List<Object> row(Cut cut) {
    String source = network.names()[cut.loss().source()];
    return cut.loss().op() == Op.REMOVE
        ? List.of("remove", source, network.names()[cut.loss().target()], cut.cutOff())
        : List.of("remove-node", source, "", cut.cutOff());
  }
}
