package io.centralitystream.attributes;

import static io.centralitystream.settings.StoredOptions.JSON;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.format.feature.AttributeType;
import io.centralitystream.format.feature.Feature;
import io.centralitystream.format.feature.Shapes;
import io.centralitystream.records.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.Path;

/**
 * Reads attributes/ of an output folder, a line at a time. It is empty where the run stored none.
 *
 * <p>A node or an edge may come several times, an undirected one either way round, and may be none
 * of the graph's. A node's later values override its earlier ones.
 */
@Internal
public record AttributeStore(Path root, JsonNode index) {
  public static final String FOLDER = "attributes";
  static final String INDEX = "index.json";
  static final String NODES = "nodes";
  static final String EDGES = "edges";
  static final String VERSION = "centrality-attributes";

  /** {@code root} is the output folder. */
  public static AttributeStore of(Path root) throws IOException {
    Path file = fileIn(root, INDEX);
    if (!file.getFileSystem().exists(file)) {
      return new AttributeStore(root, JSON.missingNode());
    }
    try (InputStream in = file.getFileSystem().open(file)) {
      return new AttributeStore(root, JSON.readTree(in));
    } catch (JacksonException e) {
      return new AttributeStore(root, JSON.missingNode());
    }
  }

  static Path fileIn(Path root, String name) {
    return new Path(new Path(root, FOLDER), name);
  }

  static Path tableIn(Path root, String table) {
    return fileIn(root, table + ".jsonl");
  }

  boolean isOurs() {
    return index.has(VERSION);
  }

  public Map<String, AttributeType> nodeColumns() {
    return columns(NODES);
  }

  /** The reference system of the nodes' points, such as EPSG:32633; empty if it is unknown. */
  public String crs() {
    return index.path(NODES).path("crs").asText();
  }

  /** Whether the input says that the nodes' points are longitude and latitude. */
  public boolean isLonLat() {
    return !crs().isEmpty() && Shapes.isGeographic(crs());
  }

  /** That of the edges' lines, which a node table's points need not share. */
  public String edgeCrs() {
    return index.path(EDGES).path("crs").asText();
  }

  public boolean hasEdges() {
    return index.has(EDGES);
  }

  /** How to read an input of tables again, whose rows are not stored; else a missing node. */
  public JsonNode input() {
    return index.path("input");
  }

  /** The absolute places of the input and the node table. */
  public List<String> read() {
    return index.path("read").valueStream().map(JsonNode::asText).toList();
  }

  /** The name of each snapshot's file, by its time in epoch milliseconds. */
  public NavigableMap<Long, String> snapshots() {
    NavigableMap<Long, String> names = new TreeMap<>();
    index
        .path("snapshots")
        .forEachEntry((time, name) -> names.put(Long.valueOf(time), name.asText()));
    return names;
  }

  public void forEachNode(Consumer<Feature> action) throws IOException {
    forEach(NODES, (line, node) -> action.accept(node));
  }

  public void forEachEdge(Consumer<Feature> action) throws IOException {
    forEach(EDGES, (line, edge) -> action.accept(edge));
  }

  /** The edges with the events that added them, in the input's order. */
  public void forEachAddition(BiConsumer<EdgeEvent, Feature> action) throws IOException {
    forEach(
        EDGES,
        (line, edge) -> {
          double weight = line.path("weight").asDouble();
          long micros = line.path("micros").asLong();
          action.accept(
              new EdgeEvent(EdgeEvent.Op.ADD, edge.source(), edge.target(), weight, micros, 0),
              edge);
        });
  }

  private Map<String, AttributeType> columns(String table) {
    Map<String, AttributeType> columns = new LinkedHashMap<>();
    index
        .path(table)
        .path("columns")
        .forEachEntry((name, type) -> columns.put(name, AttributeType.valueOf(type.asText())));
    return columns;
  }

  private void forEach(String table, BiConsumer<JsonNode, Feature> action) throws IOException {
    if (!index.has(table)) {
      return;
    }
    Path file = tableIn(root, table);
    if (!file.getFileSystem().exists(file)) {
      throw damaged(file);
    }
    Map<String, AttributeType> types = columns(table);
    try (InputStream in = file.getFileSystem().open(file);
        MappingIterator<JsonNode> lines = JSON.readerFor(JsonNode.class).readValues(in)) {
      while (lines.hasNextValue()) {
        JsonNode line = lines.nextValue();
        Map<String, String> values = new LinkedHashMap<>();
        line.path("values").forEachEntry((name, value) -> values.put(name, value.asText()));
        String source = line.path(table.equals(NODES) ? "node" : "source").asText();
        String target = line.path("target").asText();
        action.accept(line, new Feature(source, target, values, types, line.get("geometry"), ""));
      }
    } catch (JacksonException e) {
      throw damaged(file);
    }
  }

  private static BadInputException damaged(Path file) {
    return new BadInputException(
        "%s is missing or damaged; restore it, or delete its folder to do without attributes"
            .formatted(file.getPath()));
  }
}
