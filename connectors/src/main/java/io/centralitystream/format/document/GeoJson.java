package io.centralitystream.format.document;

import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.dialect.JsonRecord;
import io.centralitystream.format.feature.Shapes;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.TextFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A GeoJSON feature collection (RFC 7946): lines are edges, and points are nodes.
 *
 * <p>The first line's properties settle where the ends and the weight are, and the reference system
 * may follow the features. So this object outlives its parsers.
 */
@Internal
public final class GeoJson {
  private static final String LENGTH = "geometry_length";
  private static final Pattern COLLECTION =
      Pattern.compile(
          "\"type\"\\s*:\\s*\"FeatureCollection\""
              + "|\"features\"\\s*:\\s*\\[\\s*\\{\\s*\"(geometry|properties|bbox|type\"\\s*:\\s*\"Feature)\"");

  private final TextFile file;
  private final InputOptions input;
  private final boolean weighted;
  private final Map<Role, String> roles = new HashMap<>();
  private boolean anyLine;
  private boolean joinsAtPoints;
  private boolean readOnce;
  private String crs = "";

  GeoJson(TextFile file, InputOptions input, boolean weighted) {
    this.file = file;
    this.input = input;
    this.weighted = weighted;
  }

  public static boolean recognises(String start) {
    return start.stripLeading().startsWith("{")
        && COLLECTION.matcher(start).find()
        && !JsonGraph.OBJECT_PER_LINE.matcher(start).lookingAt();
  }

  GraphParser parser(LongConsumer bytesRead) {
    return new Parser(bytesRead);
  }

  private ColumnMap rolesAmong(JsonNode properties) throws BadRecord {
    try {
      return JsonRecord.byName(namesOf(properties), input.columns());
    } catch (BadRecord e) {
      throw BadRecord.fatal(e.reason());
    }
  }

  private static List<String> namesOf(JsonNode properties) {
    return properties.propertyStream().map(Map.Entry::getKey).toList();
  }

  private void settleRoles(JsonNode properties) throws BadRecord {
    Columns stated = input.columns();
    List<String> names = namesOf(properties);
    ColumnMap found = rolesAmong(properties);
    joinsAtPoints = !found.hasEnds();
    if (stated.byPlace() || (joinsAtPoints && stated.namesAnEnd() && !stated.skipsAnEnd())) {
      throw BadRecord.fatal(
          "the properties are %s; name two of them with --columns source=NAME,target=NAME"
              .formatted(HeaderNames.listed(names)));
    }
    roles.put(Role.SOURCE, joinsAtPoints ? "first point" : names.get(found.at(Role.SOURCE)));
    roles.put(Role.TARGET, joinsAtPoints ? "last point" : names.get(found.at(Role.TARGET)));
    String weight = stated.names().get(Role.WEIGHT);
    if (weighted && (weight == null ? !found.has(Role.WEIGHT) : weight.equals(LENGTH))) {
      roles.put(Role.WEIGHT, LENGTH);
    }
    anyLine = true;
  }

  private static String idAt(double[] numbers, int x) {
    return "(" + plain(numbers[x]) + " " + plain(numbers[x + 1]) + ")";
  }

  /** GeoPandas writes whole ids as 7.0 in a column that has a gap. */
  private static String id(JsonNode value) {
    return value.isDouble() && Double.isFinite(value.doubleValue())
        ? plain(value.doubleValue())
        : JsonGraphParser.text(value);
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  private final class Parser extends JsonGraphParser {
    private final Queue<GraphElement> pending = new ArrayDeque<>();
    private boolean anyFeatures;
    private boolean anySplit;
    private long others;

    Parser(LongConsumer bytesRead) {
      super(file, bytesRead);
    }

    @Override
    @Nullable GraphElement advance() throws IOException, BadRecord {
      while (pending.isEmpty() && json.nextToken() != null) {
        JsonStreamContext context = json.getParsingContext();
        JsonToken token = json.currentToken();
        if (context.getNestingDepth() > 2) {
          add(line(), json.readValueAsTree());
        } else if (context.getNestingDepth() == 2 && token.isStructStart()) {
          String member = json.currentName();
          if ("crs".equals(member)) {
            JsonNode system = json.readValueAsTree();
            crs = Shapes.crsNamed(system.at("/properties/name").asText());
          } else if ("features".equals(member) && token == JsonToken.START_ARRAY) {
            anyFeatures = true;
          } else {
            json.skipChildren();
          }
        }
      }
      if (!anyFeatures) {
        throw BadRecord.fatal("this is no GeoJSON with a list of features; check --format");
      }
      readOnce |= pending.isEmpty();
      return pending.poll();
    }

    private void add(long line, JsonNode feature) throws BadRecord {
      JsonNode shape = feature.path("geometry");
      List<double[]> lines = Shapes.linesOf(shape);
      JsonNode properties = feature.path("properties");
      boolean mayBeLine = !shape.isObject() || shape.path("type").asText().endsWith("LineString");
      boolean isEdge = !lines.isEmpty() || (mayBeLine && rolesAmong(properties).hasEnds());
      if (isEdge && !anyLine) {
        settleRoles(properties);
      }
      if (!isEdge && (!shape.isObject() || Shapes.pointOf(shape).isPresent())) {
        others += shape.isObject() ? 0 : 1;
        pending.add(node(element(line, feature, shape), properties, feature.path("id")));
      } else if (!isEdge) {
        others++;
      } else if (joinsAtPoints) {
        anySplit |= lines.size() > 1;
        others += lines.isEmpty() ? 1 : 0;
        for (double[] part : lines) {
          JsonNode own = lines.size() == 1 ? shape : Shapes.lines(List.of(part));
          addEdge(element(line, feature, own), idAt(part, 0), idAt(part, part.length - 2));
        }
      } else {
        GraphElement edge = element(line, feature, shape);
        List<String> ends = Stream.of(Role.SOURCE, Role.TARGET).map(roles::get).toList();
        edge.repeatsEnds = ends;
        addEdge(edge, id(properties.path(ends.get(0))), id(properties.path(ends.get(1))));
      }
    }

    private static GraphElement element(long line, JsonNode feature, JsonNode shape) {
      GraphElement element = new GraphElement(line);
      element.geometry = shape.isObject() ? shape : null;
      if (feature.has("id")) {
        element.put("id", feature.get("id"));
      }
      feature.path("properties").forEachEntry(element::put);
      return element;
    }

    /** A point that no property names is the node at its place. */
    private GraphElement node(GraphElement node, JsonNode properties, JsonNode ownId) {
      String name = NodeIdNames.among(namesOf(properties), input.nodeId());
      double[] point = node.geometry == null ? null : Shapes.pointOf(node.geometry).orElse(null);
      String named = id(name == null ? ownId : properties.path(name));
      node.source = point != null && (joinsAtPoints || named.isEmpty()) ? idAt(point, 0) : named;
      return node;
    }

    private void addEdge(GraphElement edge, String source, String target) throws BadRecord {
      edge.source = source;
      edge.target = target;
      if (roles.containsKey(Role.WEIGHT)) {
        edge.attributes.put(LENGTH, readOnce ? lengthOf(edge) : "");
        edge.types.remove(LENGTH);
      }
      pending.add(edge);
    }

    private String lengthOf(GraphElement edge) throws BadRecord {
      List<double[]> lines = edge.geometry == null ? List.of() : Shapes.linesOf(edge.geometry);
      if (lines.isEmpty()) {
        throw new BadRecord("the edge has no line whose length could be its weight; draw one");
      }
      double length = lines.stream().mapToDouble(at -> Shapes.length(at, crs)).sum();
      if (Double.isNaN(length)) {
        throw BadRecord.fatal(
            "the coordinates are not longitude and latitude, and the file names no crs; save it in WGS 84, or give --columns weight=NAME");
      }
      return length == 0 && edge.source.equals(edge.target) ? "" : Double.toString(length);
    }

    @Override
    Map<Role, String> roles() {
      return roles;
    }

    @Override
    String crs() {
      return crs.isEmpty() ? Shapes.WGS_84 : crs;
    }

    @Override
    List<String> hints() {
      List<String> hints = new ArrayList<>();
      if (!anyLine) {
        hints.add("there are no lines, and so no edges; a file of points is for --node-table");
      }
      if (joinsAtPoints) {
        hints.add(
            "no properties name the ends, so lines are joined where their end points are equal, and not where they only cross"
                + (anySplit ? "; each part of a MultiLineString is an edge" : ""));
      }
      if (roles.containsKey(Role.WEIGHT)) {
        hints.add(
            "the weight is each line's length in %s, from its geometry; for a property, give --columns weight=NAME"
                .formatted(Shapes.isGeographic(crs) ? "metres" : "the unit of " + crs));
      }
      if (anyLine && others > 0) {
        hints.add(others + " of the features are neither lines nor points, and give no edges");
      }
      return hints;
    }
  }
}
