package io.centralitystream.attributes;

import static io.centralitystream.attributes.AttributeStore.EDGES;
import static io.centralitystream.attributes.AttributeStore.INDEX;
import static io.centralitystream.attributes.AttributeStore.NODES;
import static io.centralitystream.settings.StoredOptions.JSON;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.file.FileInput;
import io.centralitystream.file.NodeTableFile;
import io.centralitystream.folder.Locations;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.folder.WholeFile;
import io.centralitystream.format.feature.AttributeColumns;
import io.centralitystream.format.feature.Feature;
import io.centralitystream.format.feature.Shapes;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.records.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Writes attributes/ before a job starts, from graph documents and the node table.
 *
 * <p>A copy of tables would double the time to read them, so only their place is stored.
 *
 * @param input null for a topic or a table of Flink SQL
 * @param reading applies to the node table
 * @param flags from which a later command makes the same {@code reading}
 */
@Internal
public record AttributeWriter(
    @Nullable FileInput input,
    @Nullable String nodeTable,
    InputOptions reading,
    Object flags,
    CentralityOptions options) {

  /** Refuses a faulty node table, and files of the user's, while nothing has been replaced. */
  public void check(List<OutputFolder> folders) throws IOException {
    if (nodeTable != null) {
      NodeTableFile.read(nodeTable, reading, node -> {});
    }
    for (OutputFolder folder : folders) {
      if (storesAny() && !AttributeStore.of(folder.root()).isOurs()) {
        FileSystem files = folder.root().getFileSystem();
        Path directory = new Path(folder.root(), AttributeStore.FOLDER);
        boolean taken = files.exists(directory) && !files.getFileStatus(directory).isDir();
        for (Path file : filesIn(folder.root())) {
          taken = taken || files.exists(file);
        }
        if (taken) {
          throw new BadInputException(
              "%s/%s is no run's result, and would be lost; move it away, or choose another --output"
                  .formatted(folder.name(), AttributeStore.FOLDER));
        }
      }
    }
  }

  /** Replaces what an earlier run has stored. */
  public void write(List<OutputFolder> folders) throws IOException {
    for (OutputFolder folder : folders) {
      Path root = folder.root();
      if (AttributeStore.of(root).isOurs()) {
        for (Path file : filesIn(root)) {
          root.getFileSystem().delete(file, false);
        }
      }
      if (storesAny()) {
        write(root);
      }
    }
  }

  private boolean storesAny() {
    return nodeTable != null
        || (input != null && (storesEdges() || input.lastingLocation().isPresent()));
  }

  private boolean storesEdges() {
    return input != null && input.hasDocuments();
  }

  /** For the attributes of its edges, or for their orientation. */
  private boolean isReadAgain() {
    return input != null
        && !storesEdges()
        && input.lastingLocation().isPresent()
        && (input.hasAttributes() || !options.directed());
  }

  /** The index is last, since it shows that the others are ours. */
  private static List<Path> filesIn(Path root) {
    return List.of(
        AttributeStore.tableIn(root, NODES),
        AttributeStore.tableIn(root, EDGES),
        AttributeStore.fileIn(root, INDEX));
  }

  private void write(Path root) throws IOException {
    ObjectNode index = JSON.createObjectNode().put(AttributeStore.VERSION, 1);
    ArrayNode read = index.putArray("read");
    if (nodeTable != null && Locations.isLocal(Locations.resolve(nodeTable))) {
      read.add(Locations.resolve(nodeTable).toString());
    }
    if (input != null) {
      input.lastingLocation().ifPresent(read::add);
      ObjectNode snapshots = index.putObject("snapshots");
      input.snapshots().forEach((time, name) -> snapshots.put(time.toString(), name));
    }
    if (input != null && isReadAgain()) {
      index
          .putObject("input")
          .put("location", input.lastingLocation().orElseThrow())
          .put("bytes", input.totalBytes())
          .putPOJO("flags", flags);
    }
    writeIndex(root, index);
    if (nodeTable != null || storesEdges()) {
      try {
        WholeFile.write(
            AttributeStore.tableIn(root, NODES), out -> writeTables(root, new Lines(out), index));
      } catch (UncheckedIOException e) {
        throw e.getCause();
      }
      writeIndex(root, index);
    }
  }

  private static void writeIndex(Path root, JsonNode index) throws IOException {
    byte[] text = JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(index);
    WholeFile.write(AttributeStore.fileIn(root, INDEX), out -> out.write(text));
  }

  private void writeTables(Path root, Lines nodes, ObjectNode index) throws IOException {
    FileInput documents = input;
    if (documents != null && storesEdges()) {
      WholeFile.write(
          AttributeStore.tableIn(root, EDGES),
          out -> {
            Lines edges = new Lines(out);
            nodes.crs =
                documents.forEachFeature(
                    options,
                    nodes::addNode,
                    (event, edge) -> {
                      edges.addEdge(event, edge);
                      nodes.noteEnds(edge);
                    });
            edges.crs = nodes.crs;
            index.set(EDGES, edges.finish());
          });
      nodes.addEnds();
    }
    if (nodeTable != null) {
      nodes.placed.clear();
      String crs = NodeTableFile.read(nodeTable, reading, nodes::addNode);
      // Columns such as x and y name no system, and are taken to share that of the lines.
      nodes.crs = crs.isEmpty() || nodes.placed.isEmpty() ? nodes.crs : crs;
    }
    nodes.crs = nodes.inDegrees ? Shapes.WGS_84 : nodes.crs;
    index.set(NODES, nodes.finish());
  }

  /** One table, with an object on each line. */
  private static final class Lines {
    private final JsonGenerator json;
    private final AttributeColumns columns = new AttributeColumns();
    private final Set<String> placed = new HashSet<>();
    private final Map<String, double[]> ends = new LinkedHashMap<>();
    private boolean inDegrees;
    private String crs = "";

    Lines(OutputStream out) throws IOException {
      json = JSON.createGenerator(out).disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM);
      json.setRootValueSeparator(null);
    }

    void addNode(Feature node) {
      if (node.point().isPresent()) {
        placed.add(node.source());
        inDegrees = node.namesDegrees();
      }
      if (!node.values().isEmpty() || node.geometry() != null) {
        add(JSON.createObjectNode().put("node", node.source()), node);
      }
    }

    void addEdge(EdgeEvent event, Feature edge) {
      ObjectNode line = JSON.createObjectNode();
      line.put("source", edge.source()).put("target", edge.target());
      add(line.put("weight", event.weight()).put("micros", event.timeMicros()), edge);
    }

    /** A node without a point of its own lies at the end of its first line. */
    void noteEnds(Feature edge) {
      boolean known = placed.contains(edge.source()) && placed.contains(edge.target());
      List<double[]> lines = known ? List.of() : edge.lines();
      if (!lines.isEmpty()) {
        double[] first = lines.get(0);
        double[] last = lines.get(lines.size() - 1);
        ends.putIfAbsent(edge.source(), new double[] {first[0], first[1]});
        ends.putIfAbsent(
            edge.target(), new double[] {last[last.length - 2], last[last.length - 1]});
      }
    }

    void addEnds() {
      ends.keySet().removeAll(placed);
      ends.forEach(
          (id, at) ->
              addNode(new Feature(id, "", Map.of(), Map.of(), Shapes.point(at[0], at[1]), "")));
    }

    private void add(ObjectNode line, Feature feature) {
      columns.add(feature);
      feature.values().forEach(line.putObject("values")::put);
      if (feature.geometry() != null) {
        line.set("geometry", feature.geometry());
      }
      try {
        json.writeTree(line);
        json.writeRaw('\n');
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /** Returns the table's entry in the index. */
    JsonNode finish() throws IOException {
      json.flush();
      return JSON.createObjectNode().put("crs", crs).putPOJO("columns", columns.types());
    }
  }
}
