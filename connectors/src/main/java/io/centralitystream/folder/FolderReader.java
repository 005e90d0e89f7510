package io.centralitystream.folder;

import io.centralitystream.records.BadInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.Path;

/** Reads what a run has committed to its output folder, also while the run goes on. */
@Internal
public record FolderReader(OutputFolder folder, RunInfo info) {
  /** Throws {@link BadInputException} where no run was started. */
  public static FolderReader open(String location) throws IOException {
    OutputFolder folder = OutputFolder.at(location);
    String missing = location + " has no run.json; name the folder that a run had as its --output";
    return new FolderReader(
        folder, folder.info().orElseThrow(() -> new BadInputException(missing)));
  }

  /** As the user wrote it. */
  String name() {
    return folder.name();
  }

  /** A table's committed files, in the order written. Each starts with the header. */
  public List<Path> parts(Table table) throws IOException {
    return TableFiles.of(table, folder.root()).parts();
  }

  /** The names of a file's columns. */
  public static List<String> header(Path file) throws IOException {
    try (BufferedReader text =
        new BufferedReader(
            new InputStreamReader(file.getFileSystem().open(file), StandardCharsets.UTF_8))) {
      return List.of(Objects.toString(text.readLine(), "").split(","));
    }
  }

  /** An option that a restore has changed, and the first window that has its new value. */
  public record OptionChange(Instant from, String before, String after) {
    @Override
    public String toString() {
      return "From the window that ends at %s on, the run has %s in place of %s"
          .formatted(from, after, before);
    }
  }

  /** Oldest first. */
  public List<OptionChange> optionChanges() throws IOException {
    List<OptionChange> changes = new ArrayList<>();
    try (RowScanner row = new RowScanner(parts(Table.OPTIONS), 3)) {
      while (row.next()) {
        changes.add(
            new OptionChange(
                Instant.ofEpochMilli(row.windowEnd()), textOf(row.text(1)), textOf(row.text(2))));
      }
    }
    return changes;
  }

  /** The text that a cell stands for, without its CSV quotes and its formula guard. */
  public String textOf(String cell) {
    boolean quoted = cell.length() > 1 && cell.startsWith("\"");
    String text = quoted ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"") : cell;
    return info.rawIds() ? text : FormulaGuard.unguard(text);
  }

  /** Gives a table's rows in order, without headers and with the formula guard undone. */
  public void forEachRow(Table table, Consumer<String[]> action) throws IOException {
    try (RowScanner rows = new RowScanner(parts(table), 1)) {
      while (rows.next()) {
        String[] row = new String[rows.cells()];
        Arrays.setAll(row, column -> textOf(rows.text(column)));
        action.accept(row);
      }
    }
  }
}
