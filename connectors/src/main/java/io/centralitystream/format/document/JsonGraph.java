package io.centralitystream.format.document;

import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A graph as one JSON document: the node-link form of NetworkX and D3, or Cytoscape's elements.
 *
 * <p>D3 and early NetworkX give an edge's ends as places in the list of nodes. That is known only
 * after the first pass, so this object outlives its parsers.
 */
@Internal
public final class JsonGraph {
  private static final Pattern START =
      Pattern.compile(
          "(?s)\\s*(\\{\\s*\\n|\\[\\s*\\{\\s*\"(data|group)\"|\\{[^\\n]*\"(nodes|links|edges|elements)\"\\s*:\\s*[\\[{])");
  static final Pattern OBJECT_PER_LINE = Pattern.compile("\\s*\\{[^\\n]*}\\s*\\{");
  private static final Set<String> LISTS = Set.of("nodes", "links", "edges", "elements");
  private static final Set<String> WRAPPERS = Set.of("data", "attributes");

  private final TextFile file;
  private final List<String> nodes = new ArrayList<>();
  private boolean nodesKnown;
  private boolean numericIds;
  private boolean byPlace;

  JsonGraph(TextFile file) {
    this.file = file;
  }

  public static boolean recognises(String start) {
    return START.matcher(start).lookingAt() && !OBJECT_PER_LINE.matcher(start).lookingAt();
  }

  GraphParser parser(LongConsumer bytesRead) {
    return new Parser(bytesRead);
  }

  private final class Parser extends JsonGraphParser {

    private boolean anyEdges;
    private int nodeCount;

    Parser(LongConsumer bytesRead) {
      super(file, bytesRead);
    }

    @Override
    @Nullable GraphElement advance() throws IOException, BadRecord {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        JsonStreamContext around =
            token.isStructStart() ? json.getParsingContext().getParent() : json.getParsingContext();
        String name = Objects.toString(around.getCurrentName(), "");
        if (around.inRoot()) {
          if (around.getCurrentIndex() > 0) {
            throw BadRecord.fatal(
                "the file holds several JSON values; write one edge object on each line, as jq -c does, and give --format jsonl");
          }
        } else if (around.inArray()) {
          if (!token.isStructEnd()) {
            return element(Objects.toString(around.getParent().getCurrentName(), "elements"));
          }
        } else if (token.isBoolean() && name.equals("directed")) {
          direction = json.getBooleanValue() ? Declared.DIRECTED : Declared.UNDIRECTED;
        } else if (token == JsonToken.START_ARRAY && LISTS.contains(name)) {
          anyEdges |= !name.equals("nodes");
        } else if (token != JsonToken.START_OBJECT
            || !(name.equals("elements") || name.equals("graph"))) {
          json.skipChildren();
        }
      }
      if (!anyEdges) {
        throw BadRecord.fatal(
            "this JSON document has no list named links, edges or elements; save it as node-link JSON, or write one edge object on each line");
      }
      if (!nodesKnown) {
        nodesKnown = true;
        byPlace = !numericIds && Set.copyOf(nodes).size() == nodes.size();
      }
      return null;
    }

    private GraphElement element(String list) throws IOException {
      GraphElement element = new GraphElement(line());
      JsonNode tree = json.readValueAsTree();
      Map<String, JsonNode> fields = new LinkedHashMap<>();
      for (var field : tree.properties()) {
        if (WRAPPERS.contains(field.getKey()) && field.getValue().isObject()) {
          field
              .getValue()
              .properties()
              .forEach(inner -> fields.putIfAbsent(inner.getKey(), inner.getValue()));
        } else if (!list.equals("elements")) {
          fields.put(field.getKey(), field.getValue());
        }
      }
      if (list.equals("nodes") || (list.equals("elements") && !fields.containsKey("source"))) {
        element.source =
            nodeId(tree.isValueNode() ? tree : fields.remove("id"), fields.get("name"));
      } else {
        anyEdges = true;
        element.source = end(tree.isArray() ? tree.get(0) : take(fields, Role.SOURCE));
        element.target = end(tree.isArray() ? tree.get(1) : take(fields, Role.TARGET));
        for (int i = 2; tree.isArray() && i < tree.size(); i++) {
          fields.put("column " + (i + 1), tree.get(i));
        }
      }
      fields.forEach(element::put);
      return element;
    }

    private static @Nullable JsonNode take(Map<String, JsonNode> fields, Role end) {
      JsonNode usual = fields.remove(end.toString());
      return usual != null
          ? usual
          : fields.keySet().stream()
              .filter(name -> Role.named(name) == end)
              .min(Comparator.comparing(end::rank))
              .map(fields::remove)
              .orElse(null);
    }

    private String nodeId(@Nullable JsonNode id, @Nullable JsonNode name) {
      String own = id != null ? text(id) : name != null ? text(name) : Integer.toString(nodeCount);
      nodeCount++;
      if (!nodesKnown) {
        nodes.add(own);
        numericIds |= id != null && own.matches("\\d+");
      }
      return own;
    }

    /** After a simulation, D3 has the node itself here. */
    private String end(@Nullable JsonNode value) {
      if (value == null) {
        return "";
      }
      if (byPlace && value.isInt() && value.intValue() >= 0 && value.intValue() < nodes.size()) {
        return nodes.get(value.intValue());
      }
      return text(
          value.has("id") ? value.get("id") : value.has("name") ? value.get("name") : value);
    }
  }
}
