package io.centralitystream.cli.plan;

import io.centralitystream.cli.console.Terminal;
import io.centralitystream.plan.Answer;
import io.centralitystream.plan.BeforeAndAfter;
import io.centralitystream.plan.trial.Connectivity;
import io.centralitystream.plan.trial.Ties;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** An answer as text for the console. */
final class AnswerTable {
  private static final int TRIALS_SHOWN = 10;
  private static final int MOVES_SHOWN = 3;

  private AnswerTable() {}

  static void print(Answer answer, PrintWriter out) {
    int shown = answer.cumulative() ? answer.total() : Math.min(answer.total(), TRIALS_SHOWN);
    String part = String.format(Locale.ROOT, " (%d of %,d)", shown, answer.total());
    out.println(Terminal.printable(answer.title()) + (shown < answer.total() ? part : "") + ":");
    List<String> head = new ArrayList<>(List.of("", "", answer.measure(), "vs. now"));
    Connectivity now = answer.now().connectivity();
    if (now != null) {
      head.addAll(
          now.detours() == null
              ? List.of("reachable pairs", "mean distance")
              : List.of("trips cut off", "added length"));
    }
    List<List<String>> rows = new ArrayList<>(List.of(head, cells("", answer.now(), "")));
    for (int i = 0; i < shown; i++) {
      Answer.Line line = answer.lines().get(i);
      rows.add(cells(Integer.toString(i + 1), line, percent(answer.now().value(), line.value())));
    }
    printAligned(rows, out);
    out.println(
        answer.meaning()
            + (answer.cumulative() && shown > 1 ? " Each row includes those above it." : ""));
    for (BeforeAndAfter.Shifts shifts : answer.shifts()) {
      out.printf(
          Locale.ROOT, "%n%s: %,d rise, %,d fall%n", shifts.metric(), shifts.rose(), shifts.fell());
      List<List<String>> moves = new ArrayList<>();
      for (var side : List.of(shifts.gains(), shifts.losses())) {
        for (var move : side.subList(0, Math.min(side.size(), MOVES_SHOWN))) {
          String change = percent(move.before(), move.after());
          moves.add(
              List.of("", move.node(), number(move.before()), "to", number(move.after()), change));
        }
      }
      printAligned(moves, out);
    }
    answer.notes().forEach(out::println);
  }

  private static List<String> cells(String number, Answer.Line line, String change) {
    List<String> cells =
        new ArrayList<>(List.of(number, line.label(), number(line.value()), change));
    Connectivity connectivity = line.connectivity();
    Connectivity.Detours detours = connectivity == null ? null : connectivity.detours();
    if (detours != null) {
      cells.addAll(List.of(count(detours.cutOff()), number(detours.addedLength())));
    } else if (connectivity != null) {
      cells.add(count(connectivity.reachablePairs()));
      cells.add(number(connectivity.meanDistance()));
    }
    return cells;
  }

  /** The second column is text, and the others are figures. */
  static void printAligned(List<List<String>> rows, PrintWriter out) {
    int[] widths = new int[rows.isEmpty() ? 0 : rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(
          widths, i -> Math.max(widths[i], Terminal.width(Terminal.printable(row.get(i)))));
    }
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("  ");
      for (int i = 0; i < widths.length; i++) {
        String cell = Terminal.printable(row.get(i));
        String padding = " ".repeat(widths[i] - Terminal.width(cell));
        line.add(i == 1 ? cell + padding : padding + cell);
      }
      out.println(line.toString().stripTrailing());
    }
  }

  private static String count(double value) {
    return value == Math.rint(value) ? String.format(Locale.ROOT, "%,.0f", value) : number(value);
  }

  static String number(double value) {
    if (Double.isNaN(value) || value == 0) {
      return value == 0 ? "0" : "-";
    }
    return String.format(Locale.ROOT, value >= 1e5 && value < 1e12 ? "%,.0f" : "%.6g", value);
  }

  private static String percent(double before, double after) {
    return before == 0
        ? ""
        : String.format(
            Locale.ROOT, "%+,.2f%%", Ties.differ(before, after) ? 100 * (after / before - 1) : 0);
  }
}
