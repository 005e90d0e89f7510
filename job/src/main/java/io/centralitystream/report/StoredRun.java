package io.centralitystream.report;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.attributes.AttributeStore;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.folder.Table;
import io.centralitystream.metrics.Centrality;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.records.BadInputException;
import io.centralitystream.report.reach.NodeRules;
import java.io.IOException;
import java.util.List;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** The parts that a folder held at one moment, so that every pass over them sees the same run. */
final class StoredRun {
  /** A search runs on plain arrays, and mostly stays within a radius. */
  private static final int SEARCHES_FOR_A_PASS = 50;

  final String location;
  final FolderReader folder;
  final CentralityOptions options;
  final AttributeStore attributes;
  final Timeline timeline;
  final List<Path> finalScores;
  final List<Path> updates;
  final List<Path> edges;

  /** The columns of nodes, which the other classes know by their number, as "metrics". */
  final List<Measure> measures;

  final List<Centrality> metrics;
  final List<Measure> edgeMeasures;

  /** Whether a window's updates are its top nodes only, which say nothing of the others. */
  final boolean topOnly;

  /** Null if no closeness needs them, or if the folder does not have them. */
  final @Nullable NodeRules rules;

  StoredRun(String location, Timeline.Bounds bounds) throws IOException {
    this.location = location;
    folder = FolderReader.open(location);
    options = folder.info().options();
    attributes = AttributeStore.of(OutputFolder.at(location).root());
    // A running job commits meanwhile. What is listed later is at least as far along.
    finalScores = folder.parts(Table.SCORES);
    boolean history = options.emit() != Emit.FINAL;
    timeline = Timeline.read(folder.parts(Table.WINDOWS), bounds, history, this::costOfFrame);
    updates = folder.parts(Table.UPDATES);
    edges = folder.parts(Table.EDGES);
    ChosenMetrics chosen = new ChosenMetrics(options);
    measures = chosen.ofNodes().list();
    metrics = chosen.ofNodes().all();
    edgeMeasures = chosen.ofEdges().list();
    topOnly = options.emit() == Emit.TOP;
    boolean ranksOtherwise = metrics.stream().anyMatch(metric -> metric.rankingForm().isPresent());
    rules = ranksOtherwise ? NodeRules.read(options, attributes).orElse(null) : null;
    if (!history && frameCount() > 0 && lastEnd() < timeline.ofRun().last()) {
      throw new BadInputException(
          "the run has scores only for its end, because of --emit final; leave --to out, or run"
              + " again with --emit changes");
    }
  }

  /**
   * A pass over the graph, a second if it is directed, and any searches for the ranks of closeness.
   */
  private long costOfFrame(Timeline.Extent size) {
    boolean searches =
        !options.countsAllPairs()
            && !options.normalize()
            && options.metrics().contains(Metric.CLOSENESS)
            && !options.metrics().contains(Metric.REACH);
    return (size.mostNodes() + size.mostEdges())
        * ((options.directed() ? 2 : 1) + (searches ? size.mostNodes() / SEARCHES_FOR_A_PASS : 0));
  }

  int frameCount() {
    return timeline.frames().length;
  }

  /** The end of the last window that is shown, or the least long. */
  long lastEnd() {
    return frameCount() == 0 ? Long.MIN_VALUE : timeline.frames()[frameCount() - 1];
  }

  boolean finished() {
    return !finalScores.isEmpty();
  }

  /** Whether the run has ended with this window, so that its scores are complete and exact. */
  boolean isFinal(long windowEnd) {
    return finished() && frameCount() > 0 && windowEnd == timeline.ofRun().last();
  }

  /** Whether the last window shown is the one with which the run ended. */
  boolean endsWithRun() {
    return isFinal(lastEnd());
  }

  /** The share by which {@code --min-change} lets the scores at a frame be off. */
  double lagAt(int frame) {
    return isFinal(timeline.frames()[frame]) ? 0 : options.minChange();
  }

  /** Where a table of final scores has each measure, or -1 for one that a restore dropped. */
  static int[] columnsIn(Path table, List<Measure> measures) throws IOException {
    List<String> header = FolderReader.header(table);
    return measures.stream().map(Measure::label).mapToInt(header::indexOf).toArray();
  }
}
