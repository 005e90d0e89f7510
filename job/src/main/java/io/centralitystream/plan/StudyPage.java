package io.centralitystream.plan;

import io.centralitystream.api.Measure;
import io.centralitystream.folder.ResultFiles;
import io.centralitystream.plan.BeforeAndAfter.Form;
import io.centralitystream.plan.BeforeAndAfter.Move;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.report.ReportPage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;

/** The page of a study: what its scripts read. */
final class StudyPage {
  private static final int MOST_LINES = 500;

  private static final ReportPage TEMPLATE =
      new ReportPage(
          "plan/plan.html",
          List.of("report.css", "plan/plan.css"),
          List.of(
              "format.js",
              "widgets.js",
              "charts.js",
              "layout.js",
              "plan/drawing.js",
              "plan/plan.js"));

  /**
   * @param moment says which of the input's graphs was studied; empty if there is but one
   * @param compared the change or plan that moves the scores, in words
   * @param files the tables that were written
   */
  record Content(
      String input,
      String moment,
      int nodes,
      int edges,
      boolean directed,
      String weights,
      Answer answer,
      Tried tried,
      String compared,
      List<Score> scores,
      Drawing drawing,
      List<String> files) {}

  /** The changes that one trial made together, in words. */
  record Tried(int count, List<String> first) {}

  /** Those of nodes come first, in the order of the drawing's scores. */
  record Score(String name, String form, boolean ofEdges, Moves gains, Moves losses) {}

  record Moves(int count, List<Entry> largest) {}

  record Entry(String name, double before, double after) {}

  private StudyPage() {}

  static byte[] render(
      StudyOutput output, Network network, Answer answer, String compared, BeforeAndAfter scores)
      throws IOException {
    List<Form> forms = formsOf(scores);
    List<Score> all = new ArrayList<>();
    for (Form form : forms) {
      all.add(scoreOf(form.measure(), form.form(), scores.moves(form, scores.allPlaces())));
    }
    for (EdgeMoves edges : scores.edges) {
      String form = BeforeAndAfter.rankedForm(network, edges.measure());
      all.add(scoreOf(edges.measure(), form, edges.moves()));
    }
    List<Change> tried = answer.total() == 1 ? answer.lines().get(0).changes() : List.of();
    return TEMPLATE.render(
        new Content(
            output.input(),
            output.moment(),
            network.size(),
            network.edges().length,
            network.directed(),
            network.options().weights().name().toLowerCase(Locale.ROOT),
            answer,
            new Tried(
                tried.size(), tried.stream().limit(MOST_LINES).map(network::describe).toList()),
            compared,
            all,
            Drawing.of(network, answer, forms),
            written(output.files())));
  }

  /** A measure that is ranked by another form than is written comes in both. */
  private static List<Form> formsOf(BeforeAndAfter scores) {
    List<Form> forms = new ArrayList<>();
    for (int i = 0; i < scores.written.size(); i++) {
      if (!scores.ranked.get(i).form().equals(scores.written.get(i).form())) {
        forms.add(scores.ranked.get(i));
      }
      forms.add(scores.written.get(i));
    }
    return forms;
  }

  private static Score scoreOf(Measure measure, String form, List<Move> all) {
    return new Score(measure.label(), form, measure.isOfEdges(), moves(all, 1), moves(all, -1));
  }

  private static Moves moves(List<Move> all, int sign) {
    List<Move> moves = Move.largest(all, sign);
    Stream<Entry> entries =
        moves.stream().map(move -> new Entry(move.node(), move.before(), move.after()));
    return new Moves(moves.size(), entries.limit(MOST_LINES).toList());
  }

  private static List<String> written(ResultFiles files) throws IOException {
    List<String> names = new ArrayList<>();
    for (String name : files.names()) {
      if (files.root().getFileSystem().exists(new Path(files.root(), name))) {
        names.add(name);
      }
    }
    return names;
  }
}
