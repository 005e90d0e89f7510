package io.centralitystream.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.centralitystream.file.Storage.Entry;
import io.centralitystream.file.Storage.Kind;
import io.centralitystream.format.table.ParquetFormat;
import io.centralitystream.records.BadInputException;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The tables of Delta Lake, Iceberg and Hudi, whose folders keep files that are no longer part of
 * them.
 */
final class LakeTables {
  private static final String DELTA_LOG = "_delta_log";
  private static final String ICEBERG = "metadata";
  private static final String HUDI = ".hoodie";
  private static final Pattern COMMIT = Pattern.compile("\\d{20}\\.json");
  private static final Pattern CHECKPOINT = Pattern.compile("\\d{20}\\.checkpoint.*\\.parquet");

  private LakeTables() {}

  static boolean mayMarkTable(Entry child) {
    return child.kind() == Kind.FOLDER && Set.of(DELTA_LOG, ICEBERG, HUDI).contains(child.name());
  }

  static boolean isIcebergMetadata(Entry child) throws IOException {
    return child.kind() == Kind.FOLDER
        && child.name().equals(ICEBERG)
        && Storage.children(child.path()).stream()
            .anyMatch(file -> file.name().contains(".metadata.json"));
  }

  /** Refuses a Delta table whose files hold removed rows, and returns notes on the other kinds. */
  static List<String> check(Listing listing) {
    List<String> notes = new ArrayList<>();
    for (Entry folder : listing.mayBeLakeTables()) {
      String table = folder.path().replaceFirst("(/[^/]+=[^/]*)++/?$|/$", "");
      try {
        for (Entry child : Storage.children(table)) {
          if (child.name().equals(DELTA_LOG)) {
            requireNoRemovedRows(table, child, listing.files());
          } else if (child.name().equals(HUDI) || isIcebergMetadata(child)) {
            notes.add(
                "%s is %s table, whose log is not read, so old files with deleted rows may be read too; to be sure, export its rows"
                    .formatted(
                        Listing.printable(table),
                        child.name().equals(HUDI) ? "a Hudi" : "an Iceberg"));
          }
        }
      } catch (IOException e) {
        throw Listing.unreadable(table, e);
      }
    }
    return notes;
  }

  private static void requireNoRemovedRows(String table, Entry log, List<StoredFile> files)
      throws IOException {
    Set<String> stale = staleFiles(log);
    for (StoredFile file : files) {
      if (file.path().startsWith(table + "/")
          && stale.contains(file.path().substring(table.length() + 1))) {
        throw new BadInputException(
            ("%s: this Delta table's log removes rows that are still in %s; export the table, as in DuckDB's"
                    + " COPY (FROM delta_scan('%s')) TO 'edges.parquet', and read that file")
                .formatted(Listing.printable(table), file.name(), Listing.printable(table)));
      }
    }
  }

  /** The files that the log has removed, or has given a deletion vector. */
  private static Set<String> staleFiles(Entry log) throws IOException {
    List<Entry> entries =
        Storage.children(log.path()).stream().sorted(Comparator.comparing(Entry::name)).toList();
    boolean whole =
        entries.stream().anyMatch(entry -> entry.name().equals("0".repeat(20) + ".json"));
    Set<String> stale = new HashSet<>();
    ObjectMapper json = new ObjectMapper();
    for (Entry entry : entries) {
      StoredFile file =
          new StoredFile(Listing.printable(entry.path()), entry.path(), entry.bytes(), 0);
      if (COMMIT.matcher(entry.name()).matches()) {
        try (MappingIterator<JsonNode> actions =
            json.readerFor(JsonNode.class).readValues(file.open())) {
          while (actions.hasNextValue()) {
            JsonNode action = actions.nextValue();
            apply(
                stale,
                action.at("/add/path").asText(),
                action.at("/remove/path").asText(),
                action.at("/add/deletionVector").isObject());
          }
        }
      } else if (!whole && CHECKPOINT.matcher(entry.name()).matches()) {
        ParquetFormat.forEach(
            file,
            List.of("add.path", "remove.path", "add.deletionVector.storageType"),
            action -> apply(stale, action.get(0), action.get(1), !action.get(2).isEmpty()));
      }
    }
    return stale;
  }

  private static void apply(
      Set<String> stale, String added, String removed, boolean withDeletions) {
    stale.add(decoded(removed));
    if (withDeletions) {
      stale.add(decoded(added));
    } else {
      stale.remove(decoded(added));
    }
  }

  private static String decoded(String uri) {
    return URLDecoder.decode(uri.replace("+", "%2B"), UTF_8);
  }
}
