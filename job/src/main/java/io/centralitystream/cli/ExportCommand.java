package io.centralitystream.cli;

import static io.centralitystream.records.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.attributes.AttributeStore;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.InputFlags;
import io.centralitystream.export.GraphExport;
import io.centralitystream.export.HistoryExport;
import io.centralitystream.export.RunWindow;
import io.centralitystream.export.ScoredGraph;
import io.centralitystream.export.TableExport;
import io.centralitystream.file.FileInput;
import io.centralitystream.file.ListFile;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.Locations;
import io.centralitystream.folder.ResultFiles;
import io.centralitystream.folder.Table;
import io.centralitystream.folder.WholeFile;
import io.centralitystream.format.feature.Feature;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.records.BadInputException;
import io.centralitystream.settings.StoredOptions;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description = "Write a run's scores with its graph, on a map, or as a table of every window.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  centrality export out --to graph.gexf --at 2024-06-01",
      "  centrality export out --to streets.geojson --edges",
      "  centrality export out --to history.csv --history"
    })
final class ExportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The --output of a run.")
  private String folder = "";

  @Option(
      names = "--to",
      required = true,
      paramLabel = "FILE",
      description =
          "The file to write or replace. Its name ends in .graphml, .gexf, .csv or .geojson.")
  private String file = "";

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Take the last window that ended by this time. Default: the last of all.")
  private @Nullable Instant at;

  @Option(names = "--edges", description = "In CSV and GeoJSON, write the edges, not the nodes.")
  private boolean edges;

  @Option(
      names = "--history",
      description = "Write CSV with each node's scores and ranks in every window.")
  private boolean history;

  @Option(
      names = "--nodes",
      paramLabel = "FILE",
      description = "With --history, keep only the rows of these nodes, or of the edges at them.")
  private @Nullable String nodes;

  @Option(
      names = "--raw-ids",
      description = "In CSV, do not put ' before text that a spreadsheet would run as a formula.")
  private boolean rawIds;

  private final List<String> notes = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    String format = FilenameUtils.getExtension(file).toLowerCase(Locale.ROOT);
    checkOptions(format);
    FolderReader run = FolderReader.open(folder);
    AttributeStore store = AttributeStore.of(Locations.resolve(folder));
    Path target = Locations.resolve(file);
    requireNothingLost(target, run, store);
    RunWindow window = RunWindow.at(run, at);
    ResultFiles csv = new ResultFiles(target.getParent(), List.of(), rawIds || run.info().rawIds());
    try {
      if (history) {
        writeHistory(run, store, window, csv, target);
      } else {
        try (ScoredGraph graph =
            new ScoredGraph(run, window, store, action -> readAdditions(run, store, action))) {
          String nodeCount = Terminal.count(window.nodes(), "node");
          String edgeCount = Terminal.count(window.edges(), "edge");
          notes.add("%s and %s, as at %s".formatted(nodeCount, edgeCount, window.time()));
          write(graph, format, csv, target);
          notes.addAll(graph.notes());
        }
      }
    } catch (IOException | UncheckedIOException e) {
      LoggerFactory.getLogger(ExportCommand.class).info("The export failed", e);
      throw new BadInputException(
          "--to %s cannot be written; name a file in a folder that you may write to, and see that it and the temporary folder have room"
              .formatted(file));
    }
    if (!window.finished()) {
      notes.add("The run has not reached its end");
    }
    notes.forEach(new Terminal(spec.commandLine().getErr(), false)::note);
    spec.commandLine().getOut().println(Terminal.printable(file));
    return 0;
  }

  private void checkOptions(String format) {
    boolean xml = format.equals("graphml") || format.equals("gexf");
    require(
        xml || format.equals("csv") || format.equals("geojson"),
        "--to "
            + file
            + ": end the name in .graphml, .gexf, .csv or .geojson, which chooses the format");
    require(!history || format.equals("csv"), "--history writes CSV; end --to in .csv");
    require(!(edges && xml), "--edges is for .csv and .geojson; ." + format + " has them anyway");
    require(nodes == null || history, "--nodes is for --history; leave it out");
    require(!rawIds || format.equals("csv"), "--raw-ids is for .csv; leave it out");
  }

  private void requireNothingLost(Path target, FolderReader run, AttributeStore store)
      throws IOException {
    Path root = Locations.resolve(folder);
    require(
        Stream.concat(Stream.of(Table.values()).map(Table::label), Stream.of(AttributeStore.FOLDER))
            .noneMatch(
                table ->
                    Locations.isWithin(target, new Path(root, table))
                        || target.equals(new Path(root, table + ".csv"))),
        "--to " + file + " is among the run's own results; name another file");
    if (!target.getFileSystem().exists(target)) {
      return;
    }
    require(
        !target.getFileSystem().getFileStatus(target).isDir(),
        "--to " + file + " cannot be written, since it is a folder; name a file");
    Stream<String> named = Stream.of(run.info().input(), nodes == null ? "" : nodes);
    require(
        Stream.concat(store.read().stream(), named.filter(name -> new File(name).exists()))
            .noneMatch(input -> Locations.isWithin(target, Locations.resolve(input))),
        "--to " + file + " is an input, and would be lost; name another file");
  }

  private void writeHistory(
      FolderReader run, AttributeStore store, RunWindow last, ResultFiles csv, Path target)
      throws IOException {
    List<String> wanted =
        nodes == null ? List.of() : ListFile.nodes("--nodes", nodes, InputOptions.defaults());
    HistoryExport table = new HistoryExport(run, store, last, edges, wanted);
    csv.writeTable(target.getName(), table::writeTo);
    notes.add(Terminal.count(table.rows(), "row") + ", up to " + last.time());
    notes.addAll(table.notes());
  }

  private void write(ScoredGraph graph, String format, ResultFiles csv, Path target)
      throws IOException {
    if (format.equals("graphml") || format.equals("gexf")) {
      GraphExport xml = new GraphExport(graph);
      WholeFile.write(target, format.equals("gexf") ? xml::writeGexf : xml::writeGraphMl);
      notes.addAll(xml.notes());
      return;
    }
    TableExport table = new TableExport(graph, edges);
    if (format.equals("csv")) {
      csv.writeTable(target.getName(), table::writeCsv);
    } else {
      WholeFile.write(target, table::writeGeoJson);
    }
    notes.addAll(table.notes());
  }

  /** From the folder for documents, and from the input itself for tables. */
  private void readAdditions(
      FolderReader run, AttributeStore store, BiConsumer<EdgeEvent, Feature> action)
      throws IOException {
    CentralityOptions options = run.info().options();
    JsonNode input = store.input();
    if (store.hasEdges()) {
      store.forEachAddition(action);
    } else if (!input.isMissingNode()) {
      String location = input.path("location").asText();
      InputOptions reading =
          StoredOptions.JSON.treeToValue(input.path("flags"), InputFlags.class).options();
      FileInput files = reopened(location, reading.withOnError(InputOptions.OnError.SKIP), options);
      if (files != null && files.totalBytes() == input.path("bytes").asLong()) {
        files.forEachFeature(options, node -> {}, action);
      } else {
        notes.add(
            Terminal.withoutSecrets(location)
                + " has changed or gone since the run, so edges lack its columns and its orientation");
      }
    } else if (!options.directed()) {
      notes.add("The input cannot be read again, so each edge's ends are in text order");
    }
  }

  private static @Nullable FileInput reopened(
      String location, InputOptions reading, CentralityOptions options) {
    try {
      return FileInput.open(location, reading, options);
    } catch (BadInputException gone) {
      return null;
    }
  }
}
