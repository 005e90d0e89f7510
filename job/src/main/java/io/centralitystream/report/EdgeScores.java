package io.centralitystream.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.api.Measure;
import io.centralitystream.folder.RowScanner;
import io.centralitystream.folder.Table;
import io.centralitystream.graph.EdgeKey;
import io.centralitystream.graph.Fill;
import io.centralitystream.records.TextOrder;
import io.centralitystream.records.TopK;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import org.apache.flink.core.fs.Path;

/**
 * One measure's scores of the edges that a playback holds at its end, as far as the folder has
 * them.
 */
final class EdgeScores {
  private static final int BUSIEST = 20;

  /** An edge, by the numbers of its ends. */
  record Scored(int source, int target, double score) {}

  final Measure measure;

  private final Playback run;
  private final byte[] label;
  private final Long2DoubleOpenHashMap scores = new Long2DoubleOpenHashMap();

  private EdgeScores(Playback run, Measure measure) {
    this.run = run;
    this.measure = measure;
    label = measure.label().getBytes(UTF_8);
    scores.defaultReturnValue(Double.NaN);
  }

  static List<EdgeScores> ofEachMeasure(Playback run) throws IOException {
    StoredRun stored = run.stored;
    List<EdgeScores> all = stored.edgeMeasures.stream().map(m -> new EdgeScores(run, m)).toList();
    List<Path> last = finalScores(stored);
    if (!last.isEmpty()) {
      int[] columns = StoredRun.columnsIn(last.get(0), stored.edgeMeasures);
      try (RowScanner row = new RowScanner(last, 1 + Arrays.stream(columns).max().orElse(0))) {
        while (row.next()) {
          for (int i = 0; i < columns.length && columns[i] >= 0; i++) {
            all.get(i).take(row, 0, columns[i]);
          }
        }
      }
    } else if (!all.isEmpty()) {
      fold(stored, all);
    }
    return all;
  }

  /**
   * For a playback that is not whole: has it follow the ends of the busiest edges. Before the run's
   * end, finding those would take every edge's score, so there are none.
   */
  static IntStream endsOfBusiest(Playback run) throws IOException {
    IntStream.Builder ends = IntStream.builder();
    List<Path> last = finalScores(run.stored);
    for (Path table : last) {
      for (int column : StoredRun.columnsIn(table, run.stored.edgeMeasures)) {
        Queue<Scored> best = new PriorityQueue<>(Comparator.comparingDouble(Scored::score));
        try (RowScanner row = new RowScanner(last, 1 + column)) {
          while (column >= 0 && row.next()) {
            double score = row.number(column);
            if (best.size() < BUSIEST || score > best.element().score()) {
              best.add(new Scored(run.follow(row, 0), run.follow(row, 1), score));
              if (best.size() > BUSIEST) {
                best.remove();
              }
            }
          }
        }
        best.forEach(edge -> ends.add(edge.source()).add(edge.target()));
      }
    }
    return ends.build();
  }

  private static List<Path> finalScores(StoredRun stored) throws IOException {
    return stored.endsWithRun() && !stored.edgeMeasures.isEmpty()
        ? stored.folder.parts(Table.EDGE_SCORES)
        : List.of();
  }

  /** NaN if there is none. */
  double of(int source, int target) {
    return scores.get(EdgeKey.of(source, target, run.graph.directed()));
  }

  /** The highest first. */
  List<Scored> best() {
    if (!run.whole && !run.stored.endsWithRun()) {
      return List.of();
    }
    long[] keys = scores.keySet().toLongArray();
    double[] values = Arrays.stream(keys).mapToDouble(scores::get).toArray();
    int[] best =
        TopK.of(
            values,
            BUSIEST,
            i -> {
              Scored edge = asWritten(keys[i]);
              return TopK.idOfEdge(run.ids.text(edge.source()), run.ids.text(edge.target()));
            });
    return Arrays.stream(best).mapToObj(i -> asWritten(keys[i])).toList();
  }

  /** For each node, the highest score among its edges, or NaN. */
  double[] highestAtNodes() {
    double[] highest = Fill.doubles(run.ids.capacity(), Double.NaN);
    run.graph.forEach(
        (source, target, weight) -> {
          double score = of(source, target);
          for (int end : new int[] {source, target}) {
            if (Double.isNaN(highest[end]) || score > highest[end]) {
              highest[end] = score;
            }
          }
        });
    return highest;
  }

  private Scored asWritten(long key) {
    int source = EdgeKey.source(key);
    int target = EdgeKey.target(key);
    boolean turns =
        !run.graph.directed() && TextOrder.isBefore(run.ids.text(target), run.ids.text(source));
    return new Scored(turns ? target : source, turns ? source : target, scores.get(key));
  }

  private static void fold(StoredRun stored, List<EdgeScores> all) throws IOException {
    long until = stored.lastEnd();
    try (RowScanner row = new RowScanner(stored.folder.parts(Table.EDGE_UPDATES), 5)) {
      while (row.next() && row.windowEnd() <= until) {
        for (EdgeScores edges : all) {
          if (row.holds(3, edges.label) && (!stored.topOnly || row.windowEnd() == until)) {
            edges.take(row, 1, 4);
          }
        }
      }
    }
  }

  /** Passes over the edges that are gone by now, so that memory follows the graph. */
  private void take(RowScanner row, int sourceColumn, int scoreColumn) {
    int source = run.ids.find(row, sourceColumn);
    int target = run.ids.find(row, sourceColumn + 1);
    if (source >= 0 && target >= 0 && run.graph.has(source, target)) {
      scores.put(EdgeKey.of(source, target, run.graph.directed()), row.number(scoreColumn));
    }
  }
}
