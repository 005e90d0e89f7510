package io.centralitystream.format;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.document.GraphDocument;
import io.centralitystream.format.document.NodeIdNames;
import io.centralitystream.format.feature.AttributeType;
import io.centralitystream.format.feature.Feature;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.table.ParquetFormat;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.text.Records;
import io.centralitystream.records.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** The nodes of a table, or of a graph document, with their attributes. */
@Internal
public final class NodeRows {
  private static final int MOST_TITLES = 10;
  private static final String NO_ROLES = "source=_,target=_,weight=_,time=_,op=_";

  private final ObjectMapper json = new ObjectMapper();
  private final RawFile file;
  private final @Nullable String statedId;
  private final Consumer<Feature> nodes;
  private List<String> lastNames = List.of();
  private @Nullable String idName;
  private long parquetRows;

  private NodeRows(RawFile file, @Nullable String statedId, Consumer<Feature> nodes) {
    this.file = file;
    this.statedId = statedId;
    this.nodes = nodes;
  }

  /** Returns the reference system of the coordinates; empty if it is unknown. */
  public static String read(RawFile file, InputOptions input, Consumer<Feature> nodes) {
    InputOptions how =
        input
            .forPairs()
            .withNodeId(input.nodeId())
            .withColumns(NO_ROLES)
            .withHeader(InputOptions.Header.YES);
    Layout layout = inspect(file, how);
    if (NodeIdNames.among(layout.names, input.nodeId()) == null) {
      // The header may stand below a title.
      for (SampleRows.Cells row : layout.data.rows()) {
        if (row.line() <= MOST_TITLES && NodeIdNames.among(row.values(), input.nodeId()) != null) {
          how = how.withSkipLines((int) row.line() - 1);
          layout = inspect(file, how);
          break;
        }
      }
    }
    // In a single column, spaces are part of the ids.
    boolean single = layout.names.size() == 1;
    return new NodeRows(file, input.nodeId(), nodes)
        .read(single ? inspect(file, how.withDelimiter(",")) : layout);
  }

  private static Layout inspect(RawFile file, InputOptions how) {
    return Formats.inspect(file, how, RequiredColumns.NONE);
  }

  private String read(Layout layout) {
    List<String> names = layout.names;
    String format = layout.flags.getOrDefault("--format", "");
    if (format.equals("parquet")) {
      ParquetFormat.forEach(file, names, cells -> add(names, cells, Map.of(), ++parquetRows));
      return "";
    }
    try (Records rows = layout.records.open()) {
      if (rows instanceof GraphDocument.Edges document) {
        document.onNode(nodes);
        document.visit(row -> true);
        return document.crs();
      }
      rows.forEach(
          file.name(),
          row -> {
            if (format.equals("jsonl")) {
              addObject(rows);
            } else if (row.width() > names.size()) {
              throw new BadRecord(
                  "the row has more fields than the header; put quotes around a value that holds the delimiter");
            } else if (row.width() > 0) {
              add(names, row.texts(), Map.of(), rows.line());
            }
          });
    }
    return "";
  }

  private void addObject(Records line) throws BadRecord {
    List<String> names = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    Map<String, AttributeType> types = new HashMap<>();
    try {
      for (Map.Entry<String, JsonNode> field : json.readTree(line.text()).properties()) {
        JsonNode value = field.getValue();
        names.add(field.getKey());
        cells.add(value.isContainerNode() ? value.toString() : value.asText(""));
        types.put(field.getKey(), AttributeType.of(value));
      }
    } catch (JacksonException e) {
      throw new BadRecord("the line is no JSON object; mend it");
    }
    add(names, cells, types, line.line());
  }

  private void add(
      List<String> names, List<String> cells, Map<String, AttributeType> types, long line) {
    if (!names.equals(lastNames)) {
      lastNames = names;
      idName = NodeIdNames.among(names, statedId);
    }
    // A data frame's index has no name.
    int idColumn = idName == null ? names.indexOf("") : names.indexOf(idName);
    if (idColumn < 0) {
      throw refusal(
          line,
          "none of the columns %s names the node; call one node, or give its name with --node-id"
              .formatted(HeaderNames.listed(names)));
    }
    if (idColumn >= cells.size() || cells.get(idColumn).isEmpty()) {
      throw refusal(line, "the node's id is missing; fill it in, or take the row out");
    }
    Map<String, String> values = new LinkedHashMap<>();
    for (int column = 0; column < cells.size(); column++) {
      if (column != idColumn && !names.get(column).isEmpty() && !cells.get(column).isEmpty()) {
        values.put(names.get(column), cells.get(column));
      }
    }
    nodes.accept(
        new Feature(cells.get(idColumn), "", values, types, null, file.name() + ":" + line));
  }

  private BadInputException refusal(long line, String reason) {
    return new BadInputException(file.name() + ":" + line + ": " + reason);
  }
}
