package io.centralitystream.export;

import static io.centralitystream.settings.StoredOptions.JSON;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.centralitystream.export.SortedFacts.Cell;
import io.centralitystream.export.SortedFacts.Fact;
import io.centralitystream.format.feature.AttributeColumns;
import io.centralitystream.format.feature.AttributeType;
import io.centralitystream.format.feature.Feature;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The nodes or the edges of a graph, each joined with its scores and attributes, on disk. */
final class ScoredTable implements Closeable {
  // A row's facts come in the order of these slots, and then its scores.
  private static final int WEIGHT = 0;
  private static final int ATTRIBUTES = 1;
  private static final int FIRST_SCORE = 2;

  /** Starts the text of an edge that the input has the other way round. */
  private static final String TURNED = "<";

  /** The scores are NaN where the folder has none. */
  record Row(Feature feature, double weight, double[] scores) {}

  interface RowVisitor {
    void visit(Row row) throws IOException;
  }

  final boolean ofEdges;
  final List<String> scores;
  private final boolean directed;
  private final boolean scoredExist;
  private final SortedFacts facts = new SortedFacts();
  private final AttributeColumns attributes = new AttributeColumns();
  private boolean anyGeometry;
  private long lacking;

  /** {@code scoredExist} if a score is enough to put a row in the table. */
  ScoredTable(boolean ofEdges, List<String> scores, boolean directed, boolean scoredExist)
      throws IOException {
    this.ofEdges = ofEdges;
    this.scores = scores;
    this.directed = directed;
    this.scoredExist = scoredExist;
  }

  /** A weight of NaN takes the row out. A node's target is empty. */
  void setWeight(String source, String target, double weight) {
    facts.set(cell(source, target, WEIGHT), weight);
  }

  void setScore(String source, String target, int column, double score) {
    facts.set(cell(source, target, FIRST_SCORE + column), score);
  }

  /**
   * A node has the attributes of all its features. An edge has those of one addition, with its
   * orientation: the latest that has the edge's weight, or else the latest.
   */
  void add(Feature feature, long time, double weight) {
    attributes.add(feature);
    anyGeometry |= feature.geometry() != null;
    String text = isTurned(feature.source(), feature.target()) ? TURNED : "";
    if (!feature.values().isEmpty() || feature.geometry() != null) {
      ObjectNode json = JSON.createObjectNode().set("geometry", feature.geometry());
      feature.values().forEach(json.putObject("values")::put);
      text += json;
    }
    facts.add(cell(feature.source(), feature.target(), ATTRIBUTES), time, weight, text);
  }

  /** Whether any row has a geometry that is none of its attributes. */
  boolean hasGeometry() {
    return anyGeometry;
  }

  /** The rows that lacked a score when they were last visited. */
  long lacking() {
    return lacking;
  }

  /** By their names in the input. */
  Map<String, AttributeType> attributeTypes() {
    return attributes.types();
  }

  /** In the order of their ids. */
  void forEach(RowVisitor visitor) throws IOException {
    lacking = 0;
    facts.visit(new Join(visitor));
  }

  private boolean isTurned(String source, String target) {
    return ofEdges && !directed && source.compareTo(target) > 0;
  }

  private Cell cell(String source, String target, int slot) {
    return isTurned(source, target)
        ? new Cell(target, source, slot)
        : new Cell(source, target, slot);
  }

  @Override
  public void close() throws IOException {
    facts.close();
  }

  private final class Join implements SortedFacts.Visitor {
    private final RowVisitor visitor;
    private final double[] values = new double[scores.size()];
    private double weight = Double.NaN;
    private @Nullable Fact chosen;
    private Map<String, String> texts = new LinkedHashMap<>();
    private @Nullable JsonNode geometry;

    Join(RowVisitor visitor) {
      this.visitor = visitor;
      Arrays.fill(values, Double.NaN);
    }

    @Override
    public void take(Fact fact) {
      int slot = fact.cell().slot();
      if (slot == WEIGHT) {
        weight = fact.number();
      } else if (slot >= FIRST_SCORE) {
        values[slot - FIRST_SCORE] = fact.number();
      } else if (!ofEdges) {
        merge(fact.text());
      } else if (chosen == null || fact.number() == weight || chosen.number() != weight) {
        chosen = fact;
      }
    }

    @Override
    public void finish(String first, String second) throws IOException {
      if (!Double.isNaN(weight) || (scoredExist && DoubleStream.of(values).anyMatch(x -> x >= 0))) {
        String text = chosen == null ? "" : chosen.text();
        boolean turned = text.startsWith(TURNED);
        merge(text.substring(turned ? TURNED.length() : 0));
        lacking += DoubleStream.of(values).anyMatch(Double::isNaN) ? 1 : 0;
        Feature feature =
            new Feature(
                turned ? second : first, turned ? first : second, texts, Map.of(), geometry, "");
        visitor.visit(new Row(feature, weight, values.clone()));
      }
      Arrays.fill(values, Double.NaN);
      weight = Double.NaN;
      chosen = null;
      texts = new LinkedHashMap<>();
      geometry = null;
    }

    /** A later feature that has a place in its attributes moves the node there. */
    private void merge(String text) {
      if (text.isEmpty()) {
        return;
      }
      try {
        JsonNode json = JSON.readTree(text);
        Map<String, String> own = new LinkedHashMap<>();
        json.path("values").forEachEntry((name, value) -> own.put(name, value.asText()));
        texts.putAll(own);
        if (json.hasNonNull("geometry")) {
          geometry = json.get("geometry");
        } else if (geometry != null) {
          geometry = new Feature("", "", own, Map.of(), null, "").shape().orElse(geometry);
        }
      } catch (JsonProcessingException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
