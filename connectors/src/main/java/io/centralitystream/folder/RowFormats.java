package io.centralitystream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.centralitystream.api.Measure;
import io.centralitystream.records.EdgeChanges;
import io.centralitystream.records.FinalScores;
import io.centralitystream.records.PathUpdate;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.records.ScoreRow;
import io.centralitystream.records.WindowSummary;
import java.io.Serializable;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The columns of each table. */
final class RowFormats implements Serializable {
  private static final DateTimeFormatter SECONDS = instants(0);
  private static final DateTimeFormatter MILLIS = instants(3);

  /** All window ends of a run have the same width, so that they sort as text. */
  private final boolean withMillis;

  RowFormats(boolean withMillis) {
    this.withMillis = withMillis;
  }

  RowFormat<ScoreBatch> updates() {
    return new RowFormat<>(
        Table.UPDATES,
        "window_end,node,metric,value",
        (batch, csv) -> {
          byte[] end = time(batch.windowEnd()).getBytes(UTF_8);
          byte[] metric = batch.metric().label().getBytes(UTF_8);
          String[] nodes = batch.nodes();
          double[] values = batch.values();
          for (int i = 0; i < nodes.length; i++) {
            csv.copy(end).text(nodes[i]).copy(metric).number(values[i]).endRow();
          }
        },
        batch -> !batch.metric().isOfEdges());
  }

  RowFormat<ScoreBatch> edgeUpdates() {
    return new RowFormat<>(
        Table.EDGE_UPDATES,
        "window_end,source,target,metric,value",
        (batch, csv) -> {
          byte[] end = time(batch.windowEnd()).getBytes(UTF_8);
          byte[] metric = batch.metric().label().getBytes(UTF_8);
          for (int i = 0; i < batch.nodes().length; i++) {
            csv.copy(end).text(batch.nodes()[i]).text(batch.targets()[i]);
            csv.copy(metric).number(batch.values()[i]).endRow();
          }
        },
        batch -> batch.metric().isOfEdges());
  }

  RowFormat<WindowSummary> windows() {
    return new RowFormat<>(
        Table.WINDOWS,
        "window_end,nodes,edges,added,removed,reweighted,affected_sources,strategy,compute_ms",
        (window, csv) ->
            csv.literal(time(window.windowEnd()))
                .number(window.nodes())
                .number(window.edges())
                .number(window.added())
                .number(window.removed())
                .number(window.reweighted())
                .number(window.affectedSources())
                .text(window.strategy())
                .number(Math.rint(window.computeMillis() * 1000) / 1000)
                .endRow());
  }

  RowFormat<WindowSummary> delays() {
    return new RowFormat<>(
        Table.DELAYS,
        "window_end,windows,late_events,windows_waiting,age_ms",
        (window, csv) -> {
          WindowSummary.Live live = Objects.requireNonNull(window.live());
          csv.literal(time(window.windowEnd()))
              .number(live.windows())
              .number(live.late())
              .number(live.waiting())
              .number(live.ageMillis())
              .endRow();
        },
        window -> window.live() != null);
  }

  RowFormat<WindowSummary> options() {
    return new RowFormat<>(
        Table.OPTIONS,
        "window_end,before,after",
        (window, csv) -> {
          for (WindowSummary.OptionChange change :
              Objects.requireNonNull(window.live()).changes()) {
            csv.literal(time(window.windowEnd()))
                .text(change.before())
                .text(change.after())
                .endRow();
          }
        },
        window -> window.live() != null && !window.live().changes().isEmpty());
  }

  RowFormat<EdgeChanges> edges() {
    return new RowFormat<>(
        Table.EDGES,
        "window_end,source,target,weight",
        (changes, csv) -> {
          byte[] end = time(changes.windowEnd()).getBytes(UTF_8);
          for (int i = 0; i < changes.sources().length; i++) {
            csv.copy(end)
                .text(changes.sources()[i])
                .text(changes.targets()[i])
                .exactNumber(changes.weights()[i])
                .endRow();
          }
        });
  }

  RowFormat<PathUpdate> paths() {
    return new RowFormat<>(
        Table.PATHS,
        "window_end,source,target,distance,paths,route",
        (path, csv) -> {
          boolean reached = path.route().length > 0;
          csv.literal(time(path.windowEnd()))
              .text(path.source())
              .text(path.target())
              .number(reached ? path.distance() : Double.NaN)
              .number(reached ? path.paths() : Double.NaN)
              .text(Arrays.stream(path.route()).map(RowFormats::stop).collect(joining(" ")))
              .endRow();
        });
  }

  static RowFormat<Rejected> rejected() {
    return new RowFormat<>(
        Table.REJECTED,
        "origin,reason,record",
        (bad, csv) -> csv.text(bad.origin()).text(bad.reason()).text(bad.record()).endRow());
  }

  static RowFormat<FinalScores> scores(List<Measure> metrics) {
    List<String> columns =
        metrics.stream().filter(metric -> !metric.isOfEdges()).map(Measure::label).toList();
    return new RowFormat<>(
        Table.SCORES,
        columns.stream().map(column -> "," + column).collect(joining("", "node", "")),
        (scores, csv) -> {
          for (int row = 0; row < scores.nodes().length; row++) {
            csv.text(scores.nodes()[row]);
            for (double[] column : scores.values()) {
              csv.number(column[row]);
            }
            csv.endRow();
          }
        });
  }

  static RowFormat<FinalScores> edgeScores(List<Measure> metrics) {
    return new RowFormat<>(
        Table.EDGE_SCORES,
        metrics.stream()
            .filter(Measure::isOfEdges)
            .map(column -> "," + column.label())
            .collect(joining("", "source,target", "")),
        (scores, csv) -> {
          ScoreBatch edges = scores.edges().get(0);
          List<Map<List<String>, Double>> further =
              scores.edges().stream()
                  .skip(1)
                  .map(
                      batch ->
                          batch.rows().collect(Collectors.toMap(ScoreRow::ids, ScoreRow::value)))
                  .toList();
          for (int i = 0; i < edges.nodes().length; i++) {
            csv.text(edges.nodes()[i]).text(edges.targets()[i]).number(edges.values()[i]);
            for (Map<List<String>, Double> column : further) {
              csv.number(
                  column.getOrDefault(List.of(edges.nodes()[i], edges.targets()[i]), Double.NaN));
            }
            csv.endRow();
          }
        },
        scores -> !scores.edges().isEmpty());
  }

  /** A route is itself a CSV row, with spaces for commas. */
  private static String stop(String node) {
    boolean plain = !node.isEmpty() && node.chars().noneMatch(c -> c <= ' ' || c == '"');
    return plain ? node : CsvRows.quoted(node);
  }

  private String time(long millis) {
    return (withMillis || millis % 1000 != 0 ? MILLIS : SECONDS)
        .format(Instant.ofEpochMilli(millis));
  }

  private static DateTimeFormatter instants(int decimals) {
    return new DateTimeFormatterBuilder().appendInstant(decimals).toFormatter(Locale.ROOT);
  }
}
