package io.centralitystream.format.document;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.feature.Feature;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.Format;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.CellRecords;
import io.centralitystream.format.text.Records;
import io.centralitystream.format.text.TextFile;
import io.centralitystream.format.text.XmlCursor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Presents a graph document as a table with a row for each edge: its ends, its attributes, and then
 * its direction, op and time. A first pass learns the labels, attribute names and lifetimes.
 */
@Internal
public final class GraphDocument {
  private static final int MOST_ATTRIBUTES = 256;

  /** Attributes that only number parallel edges, and must not be taken for weights. */
  private static final Set<String> EDGE_NUMBERS = Set.of("id", "key", "networkx_key");

  private final TextFile file;
  private final Function<LongConsumer, GraphParser> parsers;
  private final NodeLabels labels;
  private final DynamicEdges dynamicEdges;
  private final Set<String> attributes = new LinkedHashSet<>();
  private final Set<Declared> directions = EnumSet.noneOf(Declared.class);
  private final List<String> hints = new ArrayList<>();
  private final InputOptions input;
  private @Nullable Declared usualDirection;
  private Map<Role, String> ownRoles = Map.of();
  private String crs = "";
  private int defaultsSeen;
  private boolean moreAttributes;

  private GraphDocument(TextFile file, Format format, InputOptions input, RequiredColumns needs) {
    this.file = file;
    this.input = input;
    this.dynamicEdges = new DynamicEdges(needs.weight() && needs.combinesWeights());
    boolean numbered = format == Format.GML || format == Format.PAJEK;
    this.labels = new NodeLabels(format == Format.GEOJSON ? null : input.nodeId(), numbered);
    this.parsers =
        switch (format) {
          case GML -> bytes -> new GmlParser(file.lines(bytes), file.decoder());
          case PAJEK -> bytes -> new PajekParser(file.lines(bytes), file.decoder());
          case GEXF -> bytes -> new GexfParser(new XmlCursor(file, bytes), input);
          case JSON -> new JsonGraph(file)::parser;
          case GEOJSON -> new GeoJson(file, input, needs.weight())::parser;
          case CSV ->
              bytes -> new NetworkxParser(file.lines(bytes), file.decoder(), input.comments());
          default -> bytes -> new GraphMlParser(new XmlCursor(file, bytes));
        };
  }

  public static Layout inspect(
      TextFile file, Format format, InputOptions input, RequiredColumns needs) {
    GraphDocument document = new GraphDocument(file, format, input, needs);
    document.firstPass();
    String name =
        switch (format) {
          case PAJEK -> "Pajek";
          case GRAPHML -> "GraphML";
          case GEOJSON -> "GeoJSON";
          case CSV -> "NetworkX's edge list";
          default -> format.name();
        };
    try {
      return document.layout(name, needs);
    } catch (BadRecord e) {
      throw e.in(file.name());
    }
  }

  private void firstPass() {
    try (GraphParser parser = parsers.apply(count -> {})) {
      boolean anyUndeclared = false;
      for (boolean more = true; more; ) {
        try {
          GraphElement element = parser.next();
          more = element != null;
          if (element != null) {
            add(element);
            anyUndeclared |= element.target != null && element.direction == null;
          }
        } catch (BadRecord e) {
          if (!e.skippable()) {
            throw e.at(file.name(), parser.line());
          }
        }
      }
      usualDirection = parser.direction;
      ownRoles = parser.roles();
      crs = parser.crs();
      parser.hints().stream()
          .filter(hint -> input.where().isEmpty() || !hint.contains("--where"))
          .forEach(hints::add);
      if (anyUndeclared && usualDirection != null) {
        directions.add(usualDirection);
      }
    }
  }

  private void add(GraphElement element) throws BadRecord {
    if (!input.columns().skips(Role.TIME)) {
      dynamicEdges.add(element);
    }
    if (element.target == null) {
      labels.add(element);
      return;
    }
    if (element.direction != null) {
      directions.add(element.direction);
    }
    element.attributes.keySet().stream()
        .filter(name -> !element.repeatsEnds.contains(name))
        .forEach(this::addAttribute);
    if (element.defaults.size() > defaultsSeen) {
      defaultsSeen = element.defaults.size();
      element.defaults.keySet().forEach(this::addAttribute);
    }
  }

  private void addAttribute(String name) {
    if (EDGE_NUMBERS.contains(name) || attributes.contains(name)) {
      return;
    }
    if (attributes.size() < MOST_ATTRIBUTES
        || name.equalsIgnoreCase(GexfParser.WEIGHT)
        || input.columns().names().containsValue(name)
        || input.where().stream().anyMatch(test -> test.column().equals(name))) {
      attributes.add(name);
    } else {
      moreAttributes = true;
    }
  }

  private Layout layout(String format, RequiredColumns needs) throws BadRecord {
    List<String> names = new ArrayList<>();
    names.add(ownRoles.getOrDefault(Role.SOURCE, "source"));
    names.add(ownRoles.getOrDefault(Role.TARGET, "target"));
    for (String name : attributes) {
      // An edge attribute named source or target is data, not one of the edge's ends.
      Role role = Role.named(name);
      names.add(role == Role.SOURCE || role == Role.TARGET ? "attribute." + name : name);
    }
    Records.Opener records = bytes -> new Edges(parsers.apply(bytes));
    SampleRows data = SampleRows.of(records.open());
    boolean dynamic = dynamicEdges.isDynamic();
    ColumnMap columns =
        columns(names, data, new RequiredColumns(needs.time() && !dynamic, needs.weight()));
    columns.width = Integer.MAX_VALUE;
    columns.type = names.size();
    hints.addAll(labels.hints());
    if (moreAttributes) {
      hints.add(
          "edges have more than %d attributes; of the rest, only those that options name are read"
              .formatted(MOST_ATTRIBUTES));
    }
    if (dynamic) {
      columns.put(Role.OP, names.size() + 1);
      columns.put(Role.TIME, names.size() + 2);
      names.addAll(List.of("type", "start or end", "start and end"));
      if (!needs.time()) {
        hints.add(
            "the graph is dynamic, so edges that end are not in the final scores; to score all edges whatever their times, give --columns time=_");
      }
      if (dynamicEdges.hasOutlivedEdges()) {
        columns.put(Role.END, names.size());
        names.add("end");
      }
    }
    Layout layout = new Layout(format, records, names, data, columns);
    layout.directions.addAll(directions);
    layout.hints.addAll(hints);
    return layout.found("--node-id", labels.attribute());
  }

  /** An attribute is the op only if the user says so, and the time only if one is needed. */
  private ColumnMap columns(List<String> names, SampleRows data, RequiredColumns needs)
      throws BadRecord {
    Columns stated = input.columns();
    Map<Role, String> byName = new HashMap<>(stated.names());
    byName.putAll(ownRoles);
    byName.putIfAbsent(Role.OP, Columns.SKIP);
    if (!needs.time()) {
      byName.putIfAbsent(Role.TIME, Columns.SKIP);
    }
    return ColumnMap.choose(names, data, new Columns(stated.places(), byName), needs, false);
  }

  /** The document's rows, with all else that it says of its nodes and edges. */
  public final class Edges extends CellRecords {
    private final GraphParser parser;
    private final Queue<List<String>> pending = new ArrayDeque<>();
    private GraphElement current = new GraphElement(0);
    private @Nullable Consumer<Feature> nodes;

    private Edges(GraphParser parser) {
      this.parser = parser;
    }

    @Override
    protected @Nullable List<String> nextCells() throws BadRecord {
      while (pending.isEmpty()) {
        line = 0;
        GraphElement element = parser.next();
        if (element == null) {
          return null;
        }
        line = element.line;
        current = element;
        String target = element.target;
        if (target != null && dynamicEdges.isDynamic()) {
          for (DynamicEdges.Change change : dynamicEdges.changes(element, target)) {
            if (change == DynamicEdges.Change.NOTHING) {
              pending.add(List.of());
              continue;
            }
            if (change.weight() != null) {
              element.attributes.put(GexfParser.WEIGHT, change.weight());
            }
            List<String> cells = cells(element, target);
            cells.addAll(List.of(change.adds() ? "add" : "remove", change.time()));
            if (dynamicEdges.hasOutlivedEdges()) {
              cells.add(change.end());
            }
            pending.add(cells);
          }
        } else if (target != null) {
          return cells(element, target);
        } else if (nodes != null) {
          nodes.accept(element.feature(labels.idOf(element.source), "", file.name()));
        }
      }
      return pending.remove();
    }

    private List<String> cells(GraphElement edge, String target) throws BadRecord {
      List<String> cells = new ArrayList<>();
      cells.add(labels.idOf(edge.source));
      cells.add(labels.idOf(target));
      attributes.forEach(name -> cells.add(edge.attribute(name).strip()));
      cells.add(Objects.toString(edge.direction == null ? usualDirection : edge.direction, ""));
      return cells;
    }

    /** From now on, each node that is passed on the way to an edge goes here. */
    public void onNode(Consumer<Feature> action) {
      nodes = action;
    }

    /** The edge of the current row. */
    public Feature edge() {
      return current.feature(row().text(0), row().text(1), file.name());
    }

    /** The reference system of the coordinates; empty if it is unknown. */
    public String crs() {
      return crs;
    }

    @Override
    public long line() {
      return line > 0 ? line : parser.line();
    }

    @Override
    public void close() {
      parser.close();
    }
  }
}
