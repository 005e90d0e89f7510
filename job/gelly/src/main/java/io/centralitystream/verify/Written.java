package io.centralitystream.verify;

import io.centralitystream.api.Measure;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.Table;
import io.centralitystream.records.BadInputException;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The scores that one table of a run's output holds for a window, and the faults in its rows. */
final class Written {
  private static final int MOST_FAULTS = 5;
  private static final Pattern REJECTED_WEIGHT =
      Pattern.compile("' is (too far from the other weights|outside 1e-100)");

  /** A value as written: empty if the node or edge is gone. */
  private record Cell(String text, long windowEnd) {}

  private final Table table;
  private final boolean ofEdges;
  private final boolean ofUpdates;

  /** How many cells name a row's node or edge. */
  private final int ids;

  private final Map<String, Map<List<String>, Cell>> cells = new LinkedHashMap<>();
  private final List<String> faults = new ArrayList<>();
  private String lastTime = "";
  private long lastMillis = Long.MIN_VALUE;

  private Written(Table table, FolderReader folder) {
    this.table = table;
    ofEdges = table == Table.EDGE_UPDATES || table == Table.EDGE_SCORES;
    ofUpdates = table == Table.UPDATES || table == Table.EDGE_UPDATES;
    ids = ofEdges ? 2 : 1;
    (ofUpdates ? folder.info().options() : folder.info().options().withIntervals())
        .measures().stream()
            .filter(this::holds)
            .forEach(metric -> cells.put(metric.label(), new HashMap<>()));
  }

  /**
   * Folds the updates of the windows that end from {@code firstEnd} to {@code windowEnd}. No row
   * may be later than {@code lastWindowEnd}.
   */
  static Written updates(
      FolderReader folder, Table table, long firstEnd, long windowEnd, long lastWindowEnd)
      throws IOException {
    requireNoRejectedWeight(folder);
    Written updates = new Written(table, folder);
    int ids = updates.ids;
    updates.read(
        folder,
        ids + 3,
        row -> {
          long previous = updates.lastMillis;
          long end = updates.timeOf(row[0]);
          if (end > lastWindowEnd) {
            updates.fault("it goes on to " + row[0] + ", after the window of the last event");
          } else if (end < previous) {
            updates.fault("the window " + row[0] + " follows a later one");
          } else if (end >= firstEnd
              && end <= windowEnd
              && !folder.info().formerScores().contains(row[ids + 1])) {
            updates.put(
                row[ids + 1],
                List.of(Arrays.copyOfRange(row, 1, ids + 1)),
                new Cell(row[ids + 2], end));
          }
        });
    return updates;
  }

  /** The reader accepts such a record, so a replay would have an edge that the run has not. */
  private static void requireNoRejectedWeight(FolderReader folder) throws IOException {
    folder.forEachRow(
        Table.REJECTED,
        row -> {
          if (row.length > 1 && REJECTED_WEIGHT.matcher(row[1]).find()) {
            throw new BadInputException(
                "verify cannot replay a run that rejected a weight for its size, as at "
                    + row[0]
                    + "; take such records out of the input, and run it again");
          }
        });
  }

  static Written finalScores(FolderReader folder, Table table) throws IOException {
    Written scores = new Written(table, folder);
    List<String> metrics = List.copyOf(scores.cells.keySet());
    int ids = scores.ids;
    scores.read(
        folder,
        ids + metrics.size(),
        row -> {
          for (int i = 0; i < metrics.size(); i++) {
            scores.put(metrics.get(i), List.of(Arrays.copyOf(row, ids)), new Cell(row[ids + i], 0));
          }
        });
    return scores;
  }

  /** A node or an edge, for a message. */
  static String label(List<String> subject) {
    return String.join(" to ", subject);
  }

  String name() {
    return table.label() + (ofUpdates ? "/" : ".csv");
  }

  /** Whether {@code --emit}, {@code --nodes} and {@code --min-change} apply to it. */
  boolean isOfUpdates() {
    return ofUpdates;
  }

  boolean holds(Measure metric) {
    return metric.isOfEdges() == ofEdges && (metric.isScore() || !ofUpdates);
  }

  List<String> faults() {
    return faults;
  }

  /** The text of the score of each node or edge. */
  Map<List<String>, String> scores(Measure metric) {
    Map<List<String>, String> scores = new HashMap<>();
    cells
        .getOrDefault(metric.label(), Map.of())
        .forEach((id, cell) -> scores.put(id, cell.text().strip()));
    scores.values().removeIf(String::isEmpty);
    return scores;
  }

  private void read(FolderReader folder, int columns, Consumer<String[]> action)
      throws IOException {
    folder.forEachRow(
        table,
        row -> {
          try {
            if (row.length == columns) {
              action.accept(row);
            } else {
              fault("a row has " + row.length + " cells, not " + columns);
            }
          } catch (DateTimeException e) {
            fault("the window_end " + row[0] + " is no time");
          }
        });
  }

  private void put(String metric, List<String> subject, Cell cell) {
    Map<List<String>, Cell> ofMetric = cells.get(metric);
    if (ofMetric == null) {
      fault("it has the metric " + metric + ", which does not belong there");
      return;
    }
    Cell before = ofMetric.put(subject, cell);
    if (before != null && before.windowEnd() == cell.windowEnd()) {
      fault("the " + metric + " of " + label(subject) + " is there twice for one window");
    }
  }

  private long timeOf(String text) {
    if (!text.equals(lastTime)) {
      lastMillis = Instant.parse(text).toEpochMilli();
      lastTime = text;
    }
    return lastMillis;
  }

  private void fault(String cause) {
    if (faults.size() < MOST_FAULTS && !faults.contains(cause)) {
      faults.add(cause);
    }
  }
}
