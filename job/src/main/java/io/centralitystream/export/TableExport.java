package io.centralitystream.export;

import static io.centralitystream.settings.StoredOptions.JSON;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import io.centralitystream.export.FlatColumns.Field;
import io.centralitystream.export.ScoredTable.Row;
import io.centralitystream.folder.ResultFiles.Exact;
import io.centralitystream.folder.ResultFiles.RowWriter;
import io.centralitystream.format.feature.AttributeType;
import io.centralitystream.format.feature.Feature;
import io.centralitystream.format.feature.Shapes;
import io.centralitystream.records.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.annotation.Internal;

/** Writes a graph's nodes or its edges as CSV or as GeoJSON. */
@Internal
public final class TableExport {
  private final ScoredGraph graph;
  private final ScoredTable table;
  private final List<String> ids;
  private final Map<String, double[]> points = new HashMap<>();
  private long placed;
  private long unplaced;
  private boolean beyondDegrees;

  public TableExport(ScoredGraph graph, boolean ofEdges) throws IOException {
    this.graph = graph;
    table = ofEdges ? graph.edges() : graph.nodes();
    ids = ofEdges ? List.of("source", "target") : List.of("node");
  }

  private List<String> idsOf(Row row) {
    return List.of(row.feature().source(), row.feature().target()).subList(0, ids.size());
  }

  public void writeCsv(RowWriter csv) throws IOException {
    List<Field> fields = FlatColumns.withGeometry(table, graph.weighted(), ids);
    List<Object> cells = new ArrayList<>(ids);
    fields.forEach(field -> cells.add(field.name()));
    csv.add(cells);
    table.forEach(
        row -> {
          cells.clear();
          cells.addAll(idsOf(row));
          for (Field field : fields) {
            Object value = field.value().apply(row);
            cells.add(value instanceof Double real ? new Exact(real) : Objects.toString(value, ""));
          }
          csv.add(cells);
        });
  }

  /** One feature on each line. An edge without a line of its own runs straight between its ends. */
  public void writeGeoJson(OutputStream out) throws IOException {
    String crs = table.ofEdges && graph.store.hasEdges() ? graph.store.edgeCrs() : "";
    crs = crs.isEmpty() ? graph.store.crs() : crs;
    if (table.ofEdges && crs.equals(graph.store.crs())) {
      graph.store.forEachNode(node -> node.point().ifPresent(at -> points.put(node.source(), at)));
    }
    List<Field> fields = FlatColumns.of(table, graph.weighted(), ids);
    // It is the feature's geometry, and GeoPandas has a column of that name for it.
    fields.removeIf(field -> field.name().equalsIgnoreCase("geometry"));
    ObjectMapper unflushed = JSON.copy().disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE);
    try (JsonGenerator json = unflushed.createGenerator(out)) {
      json.setPrettyPrinter(new FeaturePerLine()).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      json.writeStartObject();
      json.writeStringField("type", "FeatureCollection");
      if (!crs.isEmpty() && !crs.equals(Shapes.WGS_84)) {
        String name = "urn:ogc:def:crs:" + crs.replace(":", "::");
        json.writeObjectFieldStart("crs");
        json.writeStringField("type", "name");
        json.writeObjectField("properties", Map.of("name", name));
        json.writeEndObject();
      }
      json.writeArrayFieldStart("features");
      table.forEach(row -> writeFeature(json, fields, row));
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
    beyondDegrees &= Shapes.isGeographic(crs);
    if (placed == 0 && unplaced > 0) {
      throw new BadInputException(
          "GeoJSON needs coordinates, and the run has none; run again with a --node-table that has lon and lat, or export as .csv");
    }
  }

  private void writeFeature(JsonGenerator json, List<Field> fields, Row row) throws IOException {
    json.writeStartObject();
    json.writeStringField("type", "Feature");
    json.writeObjectFieldStart("properties");
    for (int i = 0; i < ids.size(); i++) {
      json.writeStringField(ids.get(i), idsOf(row).get(i));
    }
    for (Field field : fields) {
      Object value = field.value().apply(row);
      boolean nested = value != null && field.type() == AttributeType.JSON;
      json.writeObjectField(field.name(), nested ? JSON.readTree("" + value) : value);
    }
    json.writeEndObject();
    JsonNode shape = row.feature().shape().or(() -> straightLine(row.feature())).orElse(null);
    if (shape == null) {
      unplaced++;
    } else if (placed++ == 0) {
      double[] at =
          Shapes.pointOf(shape)
              .or(() -> Shapes.linesOf(shape).stream().findFirst())
              .orElse(new double[2]);
      beyondDegrees = !Shapes.mayBeDegrees(at[0], at[1]);
    }
    json.writeObjectField("geometry", shape);
    json.writeEndObject();
  }

  private Optional<JsonNode> straightLine(Feature edge) {
    double[] from = points.get(edge.source());
    double[] to = points.get(edge.target());
    return from == null || to == null
        ? Optional.empty()
        : Optional.of(Shapes.lines(List.of(new double[] {from[0], from[1], to[0], to[1]})));
  }

  /** What a map of the written file would get wrong. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (unplaced > 0) {
      notes.add(unplaced + " of the features have no coordinates, and so no geometry");
    }
    if (beyondDegrees) {
      notes.add(
          "The coordinates are not longitude and latitude, and the input names no system for them; set it where you open the file");
    }
    return notes;
  }

  private static final class FeaturePerLine extends MinimalPrettyPrinter {

    @Override
    public void beforeArrayValues(JsonGenerator json) throws IOException {
      if (json.getOutputContext().getNestingDepth() == 2) {
        json.writeRaw('\n');
      }
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
      super.writeArrayValueSeparator(json);
      beforeArrayValues(json);
    }
  }
}
