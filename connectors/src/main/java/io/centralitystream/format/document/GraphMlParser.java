package io.centralitystream.format.document;

import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.feature.Shapes;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.XmlCursor;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** GraphML. The edges of nested graphs, such as yEd's groups, belong to the one graph. */
final class GraphMlParser extends XmlGraphParser {
  private final Deque<Declared> graphs = new ArrayDeque<>();
  private List<AttributeKeys> lastDeclaredFor = List.of();
  private boolean anyGraph;

  /** OSMnx names the reference system in an attribute of the graph. */
  private String crsKey = "crs";

  private String crs = "";

  GraphMlParser(XmlCursor xml) {
    super(xml);
  }

  @Override
  void end() {
    if (xml.name().equals("graph")) {
      graphs.pop();
    }
  }

  @Override
  void start() throws BadRecord {
    switch (xml.name()) {
      case "key" -> declare(xml.attributes());
      case "default" -> {
        String value = xml.text();
        lastDeclaredFor.forEach(keys -> keys.setDefault(value));
      }
      case "graph" -> {
        if (anyGraph && graphs.isEmpty()) {
          throw BadRecord.fatal(
              "the file holds more than one graph; save each in a file of its own");
        }
        anyGraph = true;
        Declared around = Objects.requireNonNullElse(graphs.peek(), Declared.UNDIRECTED);
        graphs.push(
            Declared.ofType(xml.attributes().getOrDefault("edgedefault", "")).orElse(around));
      }
      case "node", "edge" -> {
        GraphElement element = element();
        element.direction =
            switch (Objects.toString(element.attributes.remove("directed"), "")) {
              case "true", "1" -> Declared.DIRECTED;
              case "false", "0" -> Declared.UNDIRECTED;
              default -> graphs.peek();
            };
        open.push(element);
      }
      case "data" -> {
        String key = xml.attributes().getOrDefault("key", "");
        String value = xml.text();
        GraphElement element = open.peek();
        if (element != null && !value.isEmpty()) {
          element.attributes.put(keysOf(element).nameOf(key), value);
        } else if (key.equals(crsKey)) {
          crs = Shapes.crsNamed(value);
        }
      }
      case "hyperedge" ->
          throw BadRecord.fatal("hyperedges cannot be scored; replace each by edges with two ends");
      default -> {}
    }
  }

  @Override
  String crs() {
    return crs;
  }

  private void declare(Map<String, String> key) {
    String id = key.getOrDefault("id", "");
    // The only text in yEd's drawing of a node is its label.
    String name =
        "nodegraphics".equals(key.get("yfiles.type")) ? "label" : key.getOrDefault("attr.name", id);
    lastDeclaredFor =
        switch (key.getOrDefault("for", "all")) {
          case "node" -> List.of(nodeKeys);
          case "edge" -> List.of(edgeKeys);
          case "all" -> List.of(nodeKeys, edgeKeys);
          default -> List.of();
        };
    lastDeclaredFor.forEach(keys -> keys.declare(id, name, key.getOrDefault("attr.type", "")));
    crsKey = name.equals("crs") ? id : crsKey;
  }
}
