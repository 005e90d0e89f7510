package io.centralitystream.export;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.Measure;
import io.centralitystream.attributes.AttributeStore;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.MissingParts;
import io.centralitystream.folder.RowScanner;
import io.centralitystream.folder.Table;
import io.centralitystream.format.feature.Feature;
import io.centralitystream.records.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A run's graph with its scores and attributes, as they were at the end of one window. Its nodes
 * and its edges are each read when they are first asked for.
 */
@Internal
public final class ScoredGraph implements Closeable {
  /** The input's additions of edges, with their attributes. */
  public interface Additions {
    void forEach(BiConsumer<EdgeEvent, Feature> action) throws IOException;
  }

  final RunWindow window;
  final CentralityOptions options;
  final AttributeStore store;
  private final FolderReader folder;
  private final Additions additions;
  private final List<FolderReader.OptionChange> optionChanges;
  private @Nullable ScoredTable nodes;
  private @Nullable ScoredTable edges;

  public ScoredGraph(
      FolderReader folder, RunWindow window, AttributeStore store, Additions additions)
      throws IOException {
    this.folder = folder;
    this.window = window;
    this.store = store;
    this.additions = additions;
    options = folder.info().options();
    optionChanges = folder.optionChanges();
    if (options.emit() == Emit.FINAL && !window.isFinal()) {
      throw new BadInputException(
          "the run has scores only for its end, because of --emit final; leave --at out,"
              + " or run again with --emit changes");
    }
    MissingParts parts = new MissingParts(folder);
    parts.requireGraph(window.end());
    if (!window.isFinal()) {
      parts.requireNoGap(Table.UPDATES, window.end());
      parts.requireNoGap(Table.EDGE_UPDATES, window.end());
    }
  }

  boolean weighted() {
    return options.weights() != Weights.NONE;
  }

  ScoredTable nodes() throws IOException {
    if (nodes != null) {
      return nodes;
    }
    List<String> scores = scoreNames(Table.SCORES, 1);
    boolean allScored = window.isFinal() && !scores.isEmpty();
    ScoredTable table =
        new ScoredTable(false, scores, true, allScored || options.tables().kept().isSet());
    nodes = table;
    readScores(table, window.isFinal() ? Table.SCORES : Table.UPDATES);
    if (!allScored) {
      edges()
          .forEach(
              edge -> {
                table.setWeight(edge.feature().source(), "", 1);
                table.setWeight(edge.feature().target(), "", 1);
              });
    }
    store.forEachNode(node -> table.add(withoutRepeats(node, false), 0, 1));
    return table;
  }

  ScoredTable edges() throws IOException {
    if (edges != null) {
      return edges;
    }
    ScoredTable table =
        new ScoredTable(true, scoreNames(Table.EDGE_SCORES, 2), options.directed(), false);
    edges = table;
    try (RowScanner row = new RowScanner(folder.parts(Table.EDGES), 4)) {
      while (row.next() && row.windowEnd() <= window.end()) {
        table.setWeight(id(row, 1), id(row, 2), row.number(3));
      }
    }
    readScores(table, window.isFinal() ? Table.EDGE_SCORES : Table.EDGE_UPDATES);
    boolean ownWeight =
        folder.info().reading().getOrDefault("--columns", "").matches("(?i).*weight=weight(,.*)?");
    additions.forEach(
        (event, edge) -> {
          if (Math.floorDiv(event.timeMicros(), 1000) < window.end()) {
            table.add(withoutRepeats(edge, ownWeight), event.timeMicros(), event.weight());
          }
        });
    return table;
  }

  /** Without the attributes that an export has anyway: the ids, and the weight that was read. */
  private static Feature withoutRepeats(Feature feature, boolean ownWeight) {
    Map<String, String> values = new LinkedHashMap<>(feature.values());
    values.remove(feature.target().isEmpty() ? "node" : "source", feature.source());
    values.remove("target", feature.target());
    values.keySet().removeIf(name -> ownWeight && name.equalsIgnoreCase("weight"));
    return new Feature(
        feature.source(), feature.target(), values, feature.declared(), feature.geometry(), "");
  }

  /** The final scores may have more columns than the updates, such as an estimate's bounds. */
  private List<String> scoreNames(Table finalScores, int ids) throws IOException {
    List<Path> files = folder.parts(finalScores);
    if (!window.isFinal() || files.isEmpty()) {
      return options.measures().stream()
          .filter(measure -> measure.isOfEdges() == (finalScores == Table.EDGE_SCORES))
          .map(Measure::label)
          .toList();
    }
    return FolderReader.header(files.get(0)).stream().skip(ids).toList();
  }

  private void readScores(ScoredTable table, Table from) throws IOException {
    int ids = table.ofEdges ? 2 : 1;
    if (window.isFinal()) {
      try (RowScanner row = new RowScanner(folder.parts(from), ids + table.scores.size())) {
        while (row.next()) {
          String source = id(row, 0);
          String target = table.ofEdges ? id(row, 1) : "";
          for (int column = 0; column < table.scores.size(); column++) {
            table.setScore(source, target, column, row.number(ids + column));
          }
        }
      }
      return;
    }
    try (UpdateRows updates = new UpdateRows(folder, table.ofEdges, table.scores)) {
      // The top of an earlier window says nothing of this one.
      if (options.emit() == Emit.TOP) {
        updates.foldUntil(window.end() - 1, (source, target, column, score) -> {});
      }
      updates.foldUntil(window.end(), table::setScore);
    }
  }

  private String id(RowScanner row, int column) {
    return folder.textOf(row.text(column));
  }

  /** What the exported scores lack. Before a run's end, they are those of its updates. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    optionChanges.stream()
        .filter(change -> change.from().isAfter(window.time()))
        .forEach(change -> notes.add(change.toString()));
    long ofNodes = nodes == null ? 0 : nodes.lacking();
    long ofEdges = edges == null ? 0 : edges.lacking();
    if (ofNodes + ofEdges > 0) {
      notes.add(
          "The run's updates lack scores of %d of the nodes and %d of the edges; --emit changes without --nodes writes them all, and no part may be moved away"
              .formatted(ofNodes, ofEdges));
    }
    if (options.minChange() > 0 && !window.isFinal()) {
      notes.add(HistoryExport.lagNote(options));
    }
    return notes;
  }

  @Override
  public void close() throws IOException {
    try (ScoredTable first = nodes;
        ScoredTable second = edges) {
      nodes = null;
      edges = null;
    }
  }
}
