package io.centralitystream.plan;

import io.centralitystream.api.EdgeEvent.Op;
import io.centralitystream.folder.ResultFiles;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.plan.trial.Team;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.flink.annotation.Internal;

/**
 * Where a study's files go.
 *
 * @param input the name of the network, for the page
 * @param moment a sentence on which of the input's graphs is studied, or empty
 */
@Internal
public record StudyOutput(ResultFiles files, boolean withPage, String input, String moment)
    implements Serializable {
  public static final String PLAN = "plan.csv";
  public static final String TRIALS = "what-if.csv";
  public static final String DIFFERENCES = "differences.csv";
  public static final String EDGE_DIFFERENCES = "edge-differences.csv";
  public static final String PAGE = "report.html";

  static final String CHANGE_HEADER = "op,source,target";

  /** A change as an event, followed by other cells. */
  static List<Object> row(Network network, Change change, List<Object> rest) {
    List<Object> cells = new ArrayList<>();
    cells.add(change.op().name().toLowerCase(Locale.ROOT).replace('_', '-'));
    cells.add(network.names()[change.source()]);
    cells.add(change.op() == Op.REMOVE_NODE ? "" : network.names()[change.target()]);
    cells.addAll(rest);
    return cells;
  }

  /**
   * Scores all nodes before and after some changes, and writes the page. All slots call it. The
   * tables are already written, so the time limit does not apply.
   */
  void compareOnPage(
      Network network, Answer answer, String compared, List<Change> changes, Team team)
      throws IOException {
    team.progress().stage("Report", 0);
    BeforeAndAfter scores = BeforeAndAfter.of(network, Set.of(), changes, team);
    if (team.isFirst()) {
      writePage(network, answer, compared, scores);
    }
  }

  void writePage(Network network, Answer answer, String compared, BeforeAndAfter scores)
      throws IOException {
    files.writeBytes(PAGE, StudyPage.render(this, network, answer, compared, scores));
  }
}
