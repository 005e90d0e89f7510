package io.centralitystream.pipeline.score;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.metrics.GraphTotals;
import io.centralitystream.metrics.ScoreColumn;
import io.centralitystream.pipeline.runtime.Outputs;
import io.centralitystream.records.Occasion;
import io.centralitystream.records.TopK;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the scores of one board that are written, as {@code --emit} and {@code --nodes} say. */
final class Updates {
  private static final int BATCH_ROWS = 1 << 15;

  /** Final scores are sorted in runs of this size, and the sequencer holds a piece of each run. */
  private static final int RUN_ROWS = 1 << 18;

  private static final int PIECE_ROWS = 1 << 11;

  private final CentralityOptions options;
  private final @Nullable Measure shown;
  private final Scoreboard board;
  private final List<Measure> measures;

  /** With the ends of intervals. */
  private final List<Measure> finalMeasures;

  private final Consumer<Result> out;
  private final Map<Measure, LiveTop> tops = new HashMap<>();

  /** The {@code --nodes} of the last window written, which a restore may have changed. */
  private Set<String> listed;

  private List<Measure> dropped = List.of();

  /**
   * Dropped and added again between two windows, so the outputs have scores that the board lacks.
   */
  private final Set<Measure> revived = new HashSet<>();

  Updates(Rankings rankings, Scoreboard board, Consumer<Result> out) {
    this.board = board;
    this.out = out;
    options = rankings.options();
    shown = rankings.shown();
    finalMeasures =
        options.measures().stream().filter(each -> each.isOfEdges() == board.ofEdges).toList();
    measures = finalMeasures.stream().filter(Measure::isScore).toList();
    listed = options.nodes();
  }

  /**
   * Sends again what an output that keeps up holds now.
   *
   * @param ended whether the rows of a bounded input's end have been sent
   */
  void restate(@Nullable Outputs written, boolean ended) {
    if (written != null) {
      listed = written.listed();
      dropped =
          written.dropped().stream()
              .sorted()
              .map(label -> Measure.parse(label).orElseThrow())
              .filter(measure -> measure.isOfEdges() == board.ofEdges)
              .toList();
    }
    for (Measure measure : measures) {
      if (options.emit() == Emit.FINAL ? ended : options.emit() != Emit.TOP) {
        write(measure, board.table.scored(ScoreColumn.of(measure)), Occasion.RESTATEMENT);
      }
      sendLeaders(measure, IntArrays.EMPTY_ARRAY);
    }
  }

  /** Reports every score as gone that is no longer computed. Call it before the board follows. */
  void withdraw() {
    for (Measure measure : dropped) {
      if (measures.contains(measure)) {
        revived.add(measure);
      } else {
        writeGone(measure, wanted(board.table.live()), Occasion.WINDOW);
      }
    }
    dropped = List.of();
  }

  /** Before a window's last turn, the only scores that change are those of edges that go. */
  void afterTurn(boolean closes) {
    Set<String> before = listed;
    listed = closes ? options.nodes() : listed;
    boolean relisted = listed != before && !listed.equals(before);
    for (Measure measure : measures) {
      int[] changed = board.table.column(ScoreColumn.of(measure)).changed();
      if (relisted) {
        int[] unlisted =
            IntStream.concat(Arrays.stream(board.table.live()), Arrays.stream(board.departed()))
                .filter(index -> board.isIn(before, index) && !board.isIn(listed, index))
                .toArray();
        writeGone(measure, unlisted, Occasion.DISPLACEMENT);
      }
      if (options.emit() == Emit.ALL || (relisted && options.emit() == Emit.CHANGES)) {
        write(measure, closes ? board.table.live() : IntArrays.EMPTY_ARRAY, Occasion.WINDOW);
        write(measure, board.departed(), Occasion.WINDOW);
      } else if (options.emit() == Emit.CHANGES) {
        write(measure, changed, Occasion.WINDOW);
        if (revived.contains(measure)) {
          write(measure, board.departed(), Occasion.WINDOW);
        }
      }
      if (closes) {
        revived.remove(measure);
        sendLeaders(measure, changed);
      }
    }
  }

  /** The rows of {@code --emit final}. */
  void atEnd() {
    listed = options.nodes();
    if (options.emit() == Emit.FINAL) {
      measures.forEach(measure -> write(measure, board.table.live(), Occasion.WINDOW));
    }
  }

  /** Every score, in sorted runs that {@code runs} numbers. */
  void sendFinalScores(GraphTotals totals, IntSupplier runs) {
    int[] live = board.ofEdges && measures.isEmpty() ? IntArrays.EMPTY_ARRAY : board.table.live();
    List<IntToDoubleFunction> columns = new ArrayList<>();
    List<IntToDoubleFunction> forms = new ArrayList<>();
    for (Measure measure : finalMeasures) {
      columns.add(board.table.exact(ScoreColumn.of(measure), totals));
      forms.add(board.table.exact(ScoreColumn.of(measure).rankedBy(options), totals));
    }
    IntToDoubleFunction rank = forms.isEmpty() ? index -> 0 : forms.get(0);
    for (int[] some : split(live, RUN_ROWS)) {
      int run = runs.getAsInt();
      for (int[] piece : split(TopK.of(some, Integer.MAX_VALUE, rank, board::name), PIECE_ROWS)) {
        out.accept(
            new Result.Ranked(
                run,
                board.ofEdges,
                piece.length,
                board.names(piece),
                scores(columns, piece),
                scores(forms, piece)));
      }
    }
  }

  private static double[][] scores(List<IntToDoubleFunction> columns, int[] indices) {
    return columns.stream()
        .map(column -> Arrays.stream(indices).mapToDouble(column).toArray())
        .toArray(double[][]::new);
  }

  private void sendLeaders(Measure measure, int[] changed) {
    int written = options.emit() == Emit.TOP ? options.top() : 0;
    int size = Math.max(written, Objects.equals(measure, shown) ? Rankings.SHOWN : 0);
    if (size == 0) {
      return;
    }
    ScoreColumn column = ScoreColumn.of(measure).rankedBy(options);
    LiveTop top = tops.get(measure);
    int[] before = top == null ? IntArrays.EMPTY_ARRAY : top.best();
    if (top == null) {
      top = new LiveTop(board, column, size);
      tops.put(measure, top);
    } else {
      top.update(column.rankingForm() ? board.table.column(column).changed() : changed);
    }
    int[] gone = Arrays.stream(before).filter(index -> !board.table.isLive(index)).toArray();
    out.accept(
        new Result.Leaders(
            board.rows(measure, Occasion.WINDOW, top.best()),
            board.table.scores(column, top.best()),
            board.goneRows(measure, Occasion.WINDOW, gone)));
  }

  private void write(Measure measure, int[] indices, Occasion occasion) {
    split(wanted(indices), BATCH_ROWS)
        .forEach(some -> out.accept(board.rows(measure, occasion, some)));
  }

  private void writeGone(Measure measure, int[] indices, Occasion occasion) {
    split(indices, BATCH_ROWS).forEach(some -> out.accept(board.goneRows(measure, occasion, some)));
  }

  private int[] wanted(int[] indices) {
    return listed.isEmpty()
        ? indices
        : Arrays.stream(indices).filter(index -> board.isIn(listed, index)).toArray();
  }

  private static List<int[]> split(int[] all, int size) {
    List<int[]> pieces = new ArrayList<>();
    for (int from = 0; from < all.length; from += size) {
      int to = Math.min(all.length, from + size);
      pieces.add(all.length <= size ? all : Arrays.copyOfRange(all, from, to));
    }
    return pieces;
  }
}
