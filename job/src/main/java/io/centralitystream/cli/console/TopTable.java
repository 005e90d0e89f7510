package io.centralitystream.cli.console;

import static io.centralitystream.cli.console.Terminal.width;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Measure;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.records.FinalScores;
import io.centralitystream.records.ScoreBatch;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.flink.annotation.Internal;

/**
 * The top nodes for each metric, side by side, and then the top edges, as a run prints them at its
 * end.
 */
@Internal
public final class TopTable {
  private static final int ROWS = 10;
  private static final int LINE_WIDTH = 100;
  private static final int ID_WIDTH = 40;
  private static final String UNSURE = "~";
  private static final String GAP = "    ";
  private static final MathContext SHOWN_DIGITS = new MathContext(6);

  /** Of the pieces so far, the rows that are among the best of some column. */
  private FinalScores best;

  private long nodes;
  private long edges;

  public TopTable(FinalScores first) {
    count(first);
    best = bestOf(first);
  }

  public void add(FinalScores piece) {
    count(piece);
    best = bestOf(best.and(bestOf(piece)));
  }

  private void count(FinalScores piece) {
    nodes += piece.nodes().length;
    edges += piece.edges().isEmpty() ? 0 : piece.edges().get(0).values().length;
  }

  private static FinalScores bestOf(FinalScores scores) {
    return scores.select(
        IntStream.range(0, scores.values().length)
            .flatMap(column -> IntStream.of(scores.top(column, ROWS)))
            .distinct()
            .toArray(),
        scores.edges().stream().map(all -> all.top(ROWS)).toList(),
        scores.last());
  }

  public String render(CentralityOptions options) {
    if (nodes == 0) {
      return "The graph is empty at the end, so no node has a score.\n";
    }
    ChosenMetrics metrics = new ChosenMetrics(options);
    List<String> tables = new ArrayList<>();
    if (best.values().length > 0) {
      tables.add(ofNodes(metrics.ofNodes()));
    }
    best.edges().stream()
        .filter(batch -> batch.metric().isScore())
        .forEach(bestFirst -> tables.add(ofEdges(bestFirst, metrics.ofEdges())));
    return String.join("\n", tables);
  }

  private String ofNodes(ChosenMetrics metrics) {
    List<List<String>> blocks = new ArrayList<>();
    for (Measure metric : metrics.list().stream().filter(Measure::isScore).toList()) {
      int[] top = best.top(blocks.size(), ROWS);
      List<String> ids = IntStream.of(top).mapToObj(node -> shortened(best.nodes()[node])).toList();
      IntFunction<double[]> valuesOf =
          column -> IntStream.of(top).mapToDouble(node -> best.values()[column][node]).toArray();
      blocks.add(block(metric, metrics, ids, valuesOf));
    }
    return table(nodes, "node", metrics, blocks);
  }

  /** Both ends of an interval rise with the estimate, so their batches are in its order. */
  private String ofEdges(ScoreBatch bestFirst, ChosenMetrics metrics) {
    String link = metrics.options().directed() ? " → " : " – ";
    List<String> ids = new ArrayList<>();
    for (var edge : bestFirst.rows().toList()) {
      ids.add(edge.ids().stream().map(TopTable::shortened).collect(Collectors.joining(link)));
    }
    List<String> block =
        block(bestFirst.metric(), metrics, ids, column -> best.edges().get(column).values());
    return table(edges, "edge", metrics, List.of(block));
  }

  /**
   * @param valuesOf gives the top's values in the column of a number
   */
  private static List<String> block(
      Measure metric, ChosenMetrics metrics, List<String> ids, IntFunction<double[]> valuesOf) {
    String title = metric.label() + (metrics.isEstimated(metric) ? " (estimates)" : "");
    List<String> block = block(title, ids, valuesOf.apply(metrics.list().indexOf(metric)));
    int lowColumn = metrics.list().indexOf(metric.with(Measure.Part.LOW));
    if (lowColumn >= 0) {
      double[] low = valuesOf.apply(lowColumn);
      double[] high = valuesOf.apply(lowColumn + 1);
      List<String> ends = aligned(ArrayUtils.addAll(low, high));
      String format =
          "  %%%1$ds to %%%1$ds %%s"
              .formatted(ends.stream().mapToInt(String::length).max().orElse(1));
      for (int i = 0; i < low.length; i++) {
        String mark = i > 0 && high[i] >= low[i - 1] ? UNSURE : " ";
        String interval = format.formatted(ends.get(i), ends.get(low.length + i), mark);
        block.set(i + 1, block.get(i + 1) + interval);
      }
      block.set(
          0, block.get(0) + " ".repeat(width(block.get(block.size() - 1)) - width(block.get(0))));
    }
    return block;
  }

  /** A heading, and as many blocks side by side as fit. */
  private static String table(
      long count, String thing, ChosenMetrics metrics, List<List<String>> blocks) {
    StringBuilder text = new StringBuilder();
    text.append("Top ").append(Math.min(ROWS, count));
    text.append(" of ").append(Terminal.count(count, thing)).append(remarks(metrics)).append("\n");
    List<String> lines = List.of();
    for (List<String> block : blocks) {
      if (lines.isEmpty() || width(lines.get(0) + GAP + block.get(0)) > LINE_WIDTH) {
        append(text, lines);
        lines = ranks(block.size() - 1);
      }
      List<String> left = lines;
      lines =
          IntStream.range(0, block.size()).mapToObj(i -> left.get(i) + GAP + block.get(i)).toList();
    }
    append(text, lines);
    return text.toString();
  }

  private static String remarks(ChosenMetrics metrics) {
    CentralityOptions options = metrics.options();
    List<String> remarks = new ArrayList<>();
    if (options.normalize()) {
      remarks.add("normalized");
    }
    for (Measure metric : metrics.list()) {
      if (metrics.get(metric).rankingForm().isPresent()) {
        remarks.add(metric.label() + " in the order of its normalized form");
      }
    }
    if (metrics.list().stream().anyMatch(metric -> !metric.isScore())) {
      String error = BigDecimal.valueOf(options.error()).stripTrailingZeros().toPlainString();
      remarks.add(
          "normalized betweenness within %s at a confidence of %s; %s may belong a place higher"
              .formatted(error, options.confidence(), UNSURE));
    }
    if (options.sample() > 0
        && metrics.list().stream()
            .filter(metrics::isEstimated)
            .anyMatch(metric -> !options.estimatesByPairs(metric.metric()))) {
      remarks.add("estimates from " + Terminal.count(options.sample(), "source"));
    }
    return remarks.isEmpty() ? "" : remarks.stream().collect(Collectors.joining("; ", " (", ")"));
  }

  private static List<String> ranks(int count) {
    return IntStream.rangeClosed(0, count)
        .mapToObj(rank -> rank == 0 ? "  " : String.format(Locale.ROOT, "%2d", rank))
        .toList();
  }

  /** A title and the top of one metric, as lines of equal width. */
  private static List<String> block(String title, List<String> ids, double[] scores) {
    List<String> values = aligned(scores);
    int idWidth = ids.stream().mapToInt(Terminal::width).max().orElse(0);
    int valueWidth = values.stream().mapToInt(String::length).max().orElse(0);
    int width = Math.max(title.length(), idWidth + 2 + valueWidth);
    List<String> lines = new ArrayList<>(List.of(title + " ".repeat(width - title.length())));
    for (int i = 0; i < ids.size(); i++) {
      String padding = " ".repeat(width - width(ids.get(i)) - values.get(i).length());
      lines.add(ids.get(i) + padding + values.get(i));
    }
    return lines;
  }

  /**
   * Formats all values with the same number of decimals: six significant digits for the largest, or
   * fewer if no value needs them.
   */
  private static List<String> aligned(double[] values) {
    double largest = DoubleStream.of(values).max().orElse(0);
    if (largest >= 1e15 || (largest > 0 && largest < 1e-7)) {
      return DoubleStream.of(values).mapToObj(v -> String.format(Locale.ROOT, "%.5e", v)).toList();
    }
    int most = largest == 0 ? 0 : Math.max(0, 5 - (int) Math.floor(Math.log10(largest)));
    int needed =
        DoubleStream.of(values)
            .mapToInt(v -> new BigDecimal(v).round(SHOWN_DIGITS).stripTrailingZeros().scale())
            .max()
            .orElse(0);
    String format = "%." + Math.max(0, Math.min(most, needed)) + "f";
    return DoubleStream.of(values).mapToObj(v -> String.format(Locale.ROOT, format, v)).toList();
  }

  private static String shortened(String id) {
    String text = Terminal.printable(id);
    return text.codePointCount(0, text.length()) <= ID_WIDTH
        ? text
        : text.substring(0, text.offsetByCodePoints(0, ID_WIDTH - 1)) + "…";
  }

  private static void append(StringBuilder text, List<String> lines) {
    if (!lines.isEmpty()) {
      text.append('\n');
      lines.forEach(line -> text.append(line.stripTrailing()).append('\n'));
    }
  }
}
