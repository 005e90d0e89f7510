package io.centralitystream.format.document;

import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.XmlCursor;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What GraphML and GEXF share: node and edge tags that may nest, and declared attributes. */
abstract class XmlGraphParser extends GraphParser {
  final XmlCursor xml;
  final AttributeKeys nodeKeys = new AttributeKeys();
  final AttributeKeys edgeKeys = new AttributeKeys();

  /** The nodes and edges whose end tags are still to come, the innermost first. */
  final Deque<GraphElement> open = new ArrayDeque<>();

  XmlGraphParser(XmlCursor xml) {
    this.xml = xml;
    direction = Declared.UNDIRECTED;
  }

  /** Takes a start tag. For that of a node or an edge, it pushes an element on {@link #open}. */
  abstract void start() throws BadRecord;

  /** Takes any end tag but those of nodes and edges. */
  void end() {}

  @Override
  @Nullable GraphElement next() throws BadRecord {
    while (xml.nextTag()) {
      if (xml.isStart()) {
        start();
      } else if (xml.name().equals("node") || xml.name().equals("edge")) {
        return keysOf(open.element()).withDefaults(open.pop());
      } else {
        end();
      }
    }
    return null;
  }

  /** Starts a node or an edge from the current tag, whose other attributes it keeps. */
  GraphElement element() {
    GraphElement element = new GraphElement(xml.line());
    element.attributes.putAll(xml.attributes());
    boolean edge = xml.name().equals("edge");
    element.source = Objects.toString(element.attributes.remove(edge ? "source" : "id"), "");
    element.target = edge ? Objects.toString(element.attributes.remove("target"), "") : null;
    return element;
  }

  AttributeKeys keysOf(GraphElement element) {
    return element.target == null ? nodeKeys : edgeKeys;
  }

  @Override
  long line() {
    return xml.line();
  }

  @Override
  public void close() {
    xml.close();
  }
}
