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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The columns of each table.
 *
 * @param withMillis whether every window end shows milliseconds, so that they all sort as text
 */
record RowFormats(boolean withMillis) implements Serializable {
  private static final DateTimeFormatter SECONDS = instants(0);
  private static final DateTimeFormatter MILLIS = instants(3);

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
    return new RowFormat<>(
        Table.SCORES,
        scoresHeader(metrics, false),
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
        scoresHeader(metrics, true),
        (scores, csv) -> {
          ScoreBatch edges = scores.edges().get(0);
          List<Map<List<String>, Double>> further = new ArrayList<>();
          for (ScoreBatch batch : scores.edges().subList(1, scores.edges().size())) {
            further.add(batch.rows().collect(Collectors.toMap(ScoreRow::ids, ScoreRow::value)));
          }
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

  private static String scoresHeader(List<Measure> metrics, boolean ofEdges) {
    List<String> columns = new ArrayList<>(ScoreRow.idNames(ofEdges));
    metrics.stream().filter(m -> m.isOfEdges() == ofEdges).forEach(m -> columns.add(m.label()));
    return String.join(",", columns);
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
