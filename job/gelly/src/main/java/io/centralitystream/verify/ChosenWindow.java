package io.centralitystream.verify;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.Table;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.Windows;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The window to check, and what the output folder holds for it. */
final class ChosenWindow {
  private final FolderReader folder;
  private final CentralityOptions options;
  private final boolean finished;
  private final long lastEnd;
  private final long end;
  private long firstWritten = Long.MIN_VALUE;
  private long lastWritten = Long.MIN_VALUE;
  private long latestUpToEnd = Long.MIN_VALUE;
  private String sizeWritten = size("0", "0");

  /** {@code at} is null for the window of the input's last event, which ends at {@code lastEnd}. */
  ChosenWindow(FolderReader folder, CentralityOptions options, @Nullable Instant at, long lastEnd)
      throws IOException {
    this.folder = folder;
    this.options = options;
    this.lastEnd = lastEnd;
    finished = !folder.parts(Table.SCORES).isEmpty();
    end = at == null ? lastEnd : at.toEpochMilli();
    folder.forEachRow(Table.WINDOWS, this::takeWindow);
    requireWindowEnd();
    for (FolderReader.OptionChange change : folder.optionChanges()) {
      if (change.from().toEpochMilli() > end) {
        throw new BadInputException(change + "; choose that window or a later one");
      }
    }
    if (options.emit() == Emit.FINAL && !(finished && end == lastEnd)) {
      throw new BadInputException(
          "the run had --emit final, so it has scores only at its end; verify it then, without --at");
    }
    if (!finished && (at == null || end > lastWritten)) {
      throw new BadInputException(
          "the run has not ended, as there is no scores.csv; "
              + (lastWritten == Long.MIN_VALUE
                  ? "it has written no window yet"
                  : "choose a window with --at, up to " + time(lastWritten)));
    }
  }

  long end() {
    return end;
  }

  List<Written> tables() throws IOException {
    // A top stands for its own window only, in which --nodes may have left it without rows.
    long first = options.emit() == Emit.TOP ? latestUpToEnd : Long.MIN_VALUE;
    List<Written> tables = new ArrayList<>();
    for (boolean ofEdges : List.of(false, true)) {
      if (options.metrics().stream().anyMatch(metric -> metric.isOfEdges() == ofEdges)) {
        tables.add(
            Written.updates(
                folder, ofEdges ? Table.EDGE_UPDATES : Table.UPDATES, first, end, lastEnd));
        if (finished && end == lastEnd) {
          tables.add(Written.finalScores(folder, ofEdges ? Table.EDGE_SCORES : Table.SCORES));
        }
      }
    }
    return tables;
  }

  /** The likely cause of many mismatches: the input was not read as the run read it. */
  Optional<String> hintIfAnotherGraph(Snapshot graph) {
    return sizeWritten.equals(size(graph.nodes().size(), graph.edges().size()))
        ? Optional.empty()
        : Optional.of(
            "The run's own graph had %s. Are --input and the options that read it, such as --columns and --snapshots, those of the run?"
                .formatted(sizeWritten));
  }

  private void takeWindow(String[] row) {
    lastWritten = Instant.parse(row[0]).toEpochMilli();
    if (firstWritten == Long.MIN_VALUE) {
      firstWritten = lastWritten;
    }
    if (lastWritten <= end) {
      latestUpToEnd = lastWritten;
      sizeWritten = size(row[1], row[2]);
    }
  }

  private void requireWindowEnd() {
    boolean single = options.windowMillis() == 0;
    if (end > lastEnd || (single && end != lastEnd)) {
      throw new BadInputException(
          "--at %s: the input's %s window ends at %s; leave --at out to check that one"
              .formatted(time(end), single ? "only" : "last", time(lastEnd)));
    }
    Windows windows = new Windows(options);
    if (windows.startOf(end) != end) {
      throw new BadInputException(
          "--at %s is no window's end; the nearest are %s and %s"
              .formatted(time(end), time(windows.startOf(end)), time(windows.endAfter(end))));
    }
    if (end < firstWritten && end != lastEnd) {
      throw new BadInputException(
          "--at %s is before the run's first window; choose one from %s on"
              .formatted(time(end), time(firstWritten)));
    }
  }

  private static String size(Object nodes, Object edges) {
    return nodes + " nodes and " + edges + " edges";
  }

  private static Instant time(long millis) {
    return Instant.ofEpochMilli(millis);
  }
}
