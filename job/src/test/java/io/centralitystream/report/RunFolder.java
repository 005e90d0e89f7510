package io.centralitystream.report;

import static java.nio.file.StandardOpenOption.APPEND;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.attributes.AttributeWriter;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.folder.RunInfo;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.metrics.ChosenMetrics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** An output folder with rows that a test dictates. Windows end at whole seconds. */
final class RunFolder {
  static final Timeline.Bounds ALL_WINDOWS = new Timeline.Bounds(Long.MIN_VALUE, Long.MAX_VALUE);
  static final NodeTable.Limits ROOMY = new NodeTable.Limits(10_000, 1_000_000, 256);

  final Path root;

  RunFolder(Path root, CentralityOptions options) throws IOException {
    this.root = root;
    OutputFolder.at(root.toString())
        .prepare(
            RunInfo.of("in/a.csv", options, new ChosenMetrics(options).hasEstimates(), false, ""),
            false);
    Files.writeString(part("updates"), "window_end,node,metric,value\n");
    if (options.metrics().contains(Metric.EDGE_BETWEENNESS)) {
      Files.writeString(part("edge-updates"), "window_end,source,target,metric,value\n");
    }
    Files.writeString(part("edges"), "window_end,source,target,weight\n");
    Files.writeString(
        part("windows"),
        "window_end,nodes,edges,added,removed,reweighted,affected_sources,strategy,compute_ms\n");
  }

  static String quoted(String id) {
    return '"' + id.replace("\"", "\"\"") + '"';
  }

  /** The rows lack their first cell, the window's end. */
  RunFolder window(long second, int nodes, List<String> edges, List<String> updates)
      throws IOException {
    append("edges", second, edges);
    append("updates", second, updates);
    append("windows", second, List.of(nodes + ",9," + edges.size() + ",0,0,2,repair,1.5"));
    return this;
  }

  RunFolder finish(String header, List<String> rows) throws IOException {
    Files.writeString(root.resolve("scores.csv"), header + "\n");
    Files.write(root.resolve("scores.csv"), rows, APPEND);
    return this;
  }

  /** Stores the attributes of a node table, as a run does. */
  RunFolder describe(String csv) throws IOException {
    Path table = Files.writeString(root.resolve("table.csv"), csv);
    new AttributeWriter(
            null, table.toString(), InputOptions.defaults(), Map.of(), CentralityOptions.defaults())
        .write(List.of(OutputFolder.at(root.toString())));
    return this;
  }

  void append(String table, long second, List<String> rows) throws IOException {
    String end = Instant.ofEpochSecond(second) + ",";
    Files.write(part(table), rows.stream().map(row -> end + row).toList(), APPEND);
  }

  Findings.Content content() throws IOException {
    return content(ALL_WINDOWS, ROOMY.rows(), 1L << 30);
  }

  Findings.Content content(Timeline.Bounds bounds, int rows, long bytes) throws IOException {
    return new Findings(new StoredRun(root.toString(), bounds), rows, bytes).within(ROOMY);
  }

  private Path part(String table) {
    return root.resolve(table).resolve("part-0000000000.csv");
  }
}
