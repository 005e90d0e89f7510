package io.centralitystream.report;

import io.centralitystream.folder.RowScanner;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.WindowSummary;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * What windows/ says of a period, thinned to what a chart can show.
 *
 * @param frames the ends of the windows at which scores are shown: about evenly spread by their
 *     number, with the first and the last two among them
 * @param nodes their number at each frame
 * @param pairs the sampled ones at each frame, or 0
 * @param windows of each {@code group} windows in a row the one that took longest, and the last
 */
record Timeline(
    long[] frames,
    long[] nodes,
    int[] pairs,
    List<Window> windows,
    long group,
    Totals totals,
    Extent ofRun) {
  private static final int COLUMNS = 9;
  private static final int MOST_WINDOWS = 2000;
  private static final int MOST_FRAMES = 120;
  private static final int FEWEST_FRAMES = 10;

  /** In nodes and edges passed over. Large graphs get fewer frames. */
  private static final long COST_OF_ALL_FRAMES = 8_000_000;

  /** A period starts and ends with the last window that ended by each of these times. */
  record Bounds(long from, long to) {}

  record Window(
      long end,
      long nodes,
      long edges,
      long added,
      long removed,
      long reweighted,
      long affected,
      String strategy,
      double millis,
      int pairs) {}

  record Totals(long windows, long changes, double millis) {
    private static final Totals NONE = new Totals(0, 0, 0);

    Totals with(Window window) {
      return new Totals(
          windows + 1,
          changes + window.added() + window.removed() + window.reweighted(),
          millis + window.millis());
    }
  }

  /** All of a run's windows, also those outside the period. */
  record Extent(long windows, long first, long last, long mostNodes, long mostEdges) {
    Extent with(Window window) {
      return new Extent(
          windows + 1,
          windows == 0 ? window.end() : first,
          window.end(),
          Math.max(mostNodes, window.nodes()),
          Math.max(mostEdges, window.edges()));
    }
  }

  /** Without {@code history}, the last window is the only frame. */
  static Timeline read(
      List<Path> parts, Bounds bounds, boolean history, ToLongFunction<Extent> costOfFrame)
      throws IOException {
    Extent ofRun = new Extent(0, 0, 0, 0, 0);
    Totals totals = Totals.NONE;
    long skipped = 0;
    try (RowScanner rows = new RowScanner(parts, COLUMNS)) {
      while (rows.next()) {
        Window window = window(rows, 0);
        if (window.end() <= bounds.from()) {
          skipped = ofRun.windows();
          totals = Totals.NONE;
        }
        totals = window.end() <= bounds.to() ? totals.with(window) : totals;
        ofRun = ofRun.with(window);
      }
    }
    requireOverlap(bounds, ofRun);
    long count = totals.windows();
    long group = (count + MOST_WINDOWS - 1) / MOST_WINDOWS;
    Frames frames =
        new Frames(
            history || count == 0
                ? framed(count, costOfFrame.applyAsLong(ofRun))
                : new long[] {count - 1});
    List<Window> windows = new ArrayList<>();
    int pairs = 0;
    try (RowScanner rows = new RowScanner(parts, COLUMNS)) {
      for (long i = -skipped; i < count && rows.next(); i++) {
        Window window = window(rows, pairs);
        pairs = window.pairs();
        if (i < 0) {
          continue;
        }
        frames.offer(i, window);
        if (i % group == 0 || i == count - 1) {
          windows.add(window);
        } else if (window.millis() > windows.get(windows.size() - 1).millis()) {
          windows.set(windows.size() - 1, window);
        }
      }
    }
    List<Window> chosen = frames.chosen();
    return new Timeline(
        chosen.stream().mapToLong(Window::end).toArray(),
        chosen.stream().mapToLong(Window::nodes).toArray(),
        chosen.stream().mapToInt(Window::pairs).toArray(),
        windows,
        group,
        totals,
        ofRun);
  }

  private static void requireOverlap(Bounds bounds, Extent run) {
    if (run.windows() > 0 && (bounds.to() < run.first() || bounds.from() > run.last())) {
      throw new BadInputException(
          "%s is outside the run, whose windows end from %s to %s; give a time between those"
              .formatted(
                  bounds.to() < run.first() ? "--to" : "--from",
                  Instant.ofEpochMilli(run.first()),
                  Instant.ofEpochMilli(run.last())));
    }
  }

  private static long[] framed(long windows, long cost) {
    long frames =
        Math.max(FEWEST_FRAMES, Math.min(MOST_FRAMES, COST_OF_ALL_FRAMES / Math.max(1, cost)));
    long last = windows - 1;
    return last < frames
        ? LongStream.rangeClosed(0, last).toArray()
        : LongStream.range(0, frames)
            .map(i -> i == frames - 1 ? last : i * (last - 1) / (frames - 2))
            .toArray();
  }

  private static Window window(RowScanner row, int pairsBefore) {
    String strategy = row.text(7);
    return new Window(
        row.windowEnd(),
        (long) row.number(1),
        (long) row.number(2),
        (long) row.number(3),
        (long) row.number(4),
        (long) row.number(5),
        (long) row.number(6),
        strategy,
        row.number(8),
        WindowSummary.pairsOf(strategy, pairsBefore));
  }

  /**
   * The windows with some numbers. A chart holds a frame's scores until the next, so a frame moves
   * to a window near it after which the graph was quiet for long.
   */
  private static final class Frames {
    private record Quiet(Window after, long millis) {}

    private final long[] numbers;
    private final List<Window> taken = new ArrayList<>();
    private final Map<Integer, Quiet> longestNear = new HashMap<>();
    private @Nullable Window previous;

    Frames(long[] numbers) {
      this.numbers = numbers;
    }

    void offer(long number, Window window) {
      int near = Math.max(1, taken.size() - 1);
      if (previous != null && number > 1 && near < numbers.length - 2) {
        Quiet quiet = new Quiet(previous, window.end() - previous.end());
        longestNear.merge(near, quiet, (a, b) -> b.millis() > a.millis() ? b : a);
      }
      if (number == numbers[taken.size()]) {
        taken.add(window);
      }
      previous = window;
    }

    List<Window> chosen() {
      longestNear.forEach(
          (frame, quiet) -> {
            long span = taken.get(taken.size() - 1).end() - taken.get(0).end();
            if (2 * quiet.millis() > span / taken.size()) {
              taken.set(frame, quiet.after());
            }
          });
      return taken;
    }
  }
}
