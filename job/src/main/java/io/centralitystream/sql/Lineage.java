package io.centralitystream.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.flink.table.api.internal.TableEnvironmentInternal;
import org.apache.flink.table.catalog.CatalogManager;
import org.apache.flink.table.catalog.CatalogView;
import org.apache.flink.table.catalog.Column;
import org.apache.flink.table.catalog.ContextResolvedTable;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.catalog.ResolvedCatalogBaseTable;
import org.apache.flink.table.catalog.ResolvedCatalogTable;

/** A table or view, with all the views and tables that it reads. */
final class Lineage {
  /** A view's expanded query names each table in full. */
  private static final Pattern FULL_NAME = Pattern.compile("`[^`]+`\\.`[^`]+`\\.`[^`]+`");

  private static final Pattern CHANGE_CAPTURE =
      Pattern.compile(".*(debezium|canal|maxwell|ogg|cdc).*");
  private static final Pattern TIME_KEY = Pattern.compile(".*(time|_ts).*");

  private final TableEnvironmentInternal tables;
  private final Map<ObjectIdentifier, ResolvedCatalogBaseTable<?>> found = new LinkedHashMap<>();
  private final List<String> definitions = new ArrayList<>();

  Lineage(TableEnvironmentInternal tables, String name) {
    this.tables = tables;
    visit(name);
  }

  private void visit(String name) {
    CatalogManager catalogs = tables.getCatalogManager();
    ObjectIdentifier id = catalogs.qualifyIdentifier(tables.getParser().parseIdentifier(name));
    ContextResolvedTable entry = catalogs.getTable(id).orElse(null);
    if (entry == null || found.containsKey(id)) {
      return;
    }
    ResolvedCatalogBaseTable<?> table = entry.getResolvedTable();
    found.put(id, table);
    if (table instanceof CatalogView view) {
      definitions.add(view.getExpandedQuery());
      for (Matcher names = FULL_NAME.matcher(view.getExpandedQuery()); names.find(); ) {
        visit(names.group());
      }
    } else {
      for (Column column : table.getResolvedSchema().getColumns()) {
        column.explainExtras().ifPresent(source -> definitions.add(column.getName() + source));
      }
    }
  }

  /**
   * Of the views' queries, and of the columns that are computed or metadata. The tables' options
   * are left out, since addresses and passwords may change.
   */
  String checksum() {
    CRC32 checksum = new CRC32();
    checksum.update(String.join("\n", definitions).getBytes(UTF_8));
    return Long.toHexString(checksum.getValue());
  }

  /** The tables that hold a database's changes, in which a change may come twice. */
  List<ResolvedCatalogTable> changeCaptures() {
    return found.values().stream()
        .filter(ResolvedCatalogTable.class::isInstance)
        .map(ResolvedCatalogTable.class::cast)
        .filter(
            table ->
                Stream.of("connector", "format", "value.format")
                    .map(key -> table.getOptions().getOrDefault(key, ""))
                    .anyMatch(CHANGE_CAPTURE.asMatchPredicate()))
        .toList();
  }

  /** Whether a view's time column of this name may be the time of a change to that table. */
  static boolean mayTakeTimeFromMetadata(ResolvedCatalogTable table, String time) {
    for (Column column : table.getResolvedSchema().getColumns()) {
      if (column instanceof Column.MetadataColumn metadata
          && TIME_KEY.matcher(metadata.getMetadataKey().orElse(column.getName())).matches()) {
        return table.getResolvedSchema().getColumn(time).filter(Column::isPhysical).isEmpty();
      }
    }
    return false;
  }
}
