package io.centralitystream.folder;

import io.centralitystream.api.Metric;
import io.centralitystream.records.BadInputException;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/**
 * An output folder before and after a job. It replaces or deletes only what it can tell is a run's:
 * a file with one of our names, beside our run.json, that begins as ours do.
 *
 * @param name as the user wrote it
 */
@Internal
public record OutputFolder(String name, Path root) {
  static final String INFO = "run.json";
  private static final String LOCK = ".centrality.lock";
  public static final String REPORT = "report.html";

  public static OutputFolder at(String location) {
    return new OutputFolder(location, Locations.resolve(location));
  }

  /** The description of the run that was started here, if any. */
  public Optional<RunInfo> info() throws IOException {
    return RunInfo.read(new Path(root, INFO));
  }

  /** Keeps other commands from writing here. */
  public Closeable lock() throws IOException {
    return FolderLock.take(new Path(root, LOCK), "--output", name);
  }

  /** Refuses a place that cannot be written, or where a run would harm its own input. */
  public void requireUsable(List<Path> inputs) throws IOException {
    FileSystem files = root.getFileSystem();
    for (Table table : Table.values()) {
      Path directory = table.directory(root);
      if (files.exists(directory) && !files.getFileStatus(directory).isDir()) {
        throw refusal(directory.getName() + " is a file, where a folder is needed");
      }
    }
    if (Locations.isLocal(root)) {
      File existing = new File(root.getPath());
      while (!existing.exists()) {
        existing = Objects.requireNonNull(existing.getParentFile());
      }
      if (!existing.isDirectory() || !existing.canWrite()) {
        throw refusal("it cannot be written, as " + existing + " is no writable folder");
      }
    }
    if (files.exists(new Path(root, INFO)) && info().isEmpty()) {
      throw refusal("its " + INFO + " is not from a run and would be lost");
    }
    Set<Path> ours = new HashSet<>(filesOfRun());
    for (Path input : inputs) {
      if (input.equals(root) || ours.contains(input) || isAmongParts(input)) {
        throw refusal("the run would write over or into its input " + input.getName());
      }
    }
  }

  /** Refuses a folder in which a run would replace a file that no run wrote. */
  public void requireNothingInTheWay(boolean withReport) throws IOException {
    boolean ofRun = info().isPresent();
    List<Path> replaced = new ArrayList<>(withReport ? List.of(new Path(root, REPORT)) : List.of());
    for (Table table : Table.values()) {
      if (table.isFinal()) {
        replaced.add(new Path(root, table.partName(0)));
      } else if (!ofRun) {
        replaced.addAll(TableFiles.of(table, root).parts());
      }
    }
    for (Path file : replaced) {
      if (ofRun ? OwnFiles.isInTheWay(file) : file.getFileSystem().exists(file)) {
        throw new BadInputException(
            "%s/%s is no run's result, and would be lost; move it away, or choose another --output"
                .formatted(name, file.getPath().substring(root.getPath().length() + 1)));
      }
    }
  }

  /** Whether a run would replace any file here. */
  public boolean holdsRun() throws IOException {
    return !filesOfRun().isEmpty();
  }

  /** Whether any rows were committed. */
  public boolean holdsResults() throws IOException {
    for (Table table : Table.values()) {
      if (!TableFiles.of(table, root).parts().isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Whether a bounded run reached its end here. */
  public boolean holdsFinalScores() throws IOException {
    return !TableFiles.of(Table.SCORES, root).parts().isEmpty();
  }

  /** Makes the folders and run.json. A report of an earlier state would mislead, so it goes. */
  public void prepare(RunInfo info, boolean withPaths) {
    boolean withEdges = info.options().metrics().stream().anyMatch(Metric::isOfEdges);
    try {
      for (Table table : Table.values()) {
        if (!table.isOccasional()
            && (table != Table.PATHS || withPaths)
            && (table != Table.EDGE_UPDATES || withEdges)) {
          root.getFileSystem().mkdirs(table.directory(root));
        }
      }
      TableFiles.delete(report());
      info.write(new Path(root, INFO));
    } catch (IOException e) {
      throw refusal("it cannot be written (" + e.getMessage() + ")");
    }
  }

  /** Deletes a run's files, and its tables' folders where that leaves them empty. */
  public void clear() throws IOException {
    TableFiles.delete(filesOfRun());
    FileSystem files = root.getFileSystem();
    for (Table table : Table.values()) {
      Path directory = table.directory(root);
      if (!table.isFinal() && files.exists(directory)) {
        FileStatus[] left = files.listStatus(directory);
        if (left != null && left.length == 0) {
          files.delete(directory, false);
        }
      }
    }
  }

  /** Deletes the hidden parts of a run that nothing can resume. */
  public void discardDrafts() throws IOException {
    for (Table table : Table.values()) {
      TableFiles.delete(TableFiles.of(table, root).drafts());
    }
  }

  /** The final scores come first, so that a half-cleared folder never looks finished. */
  private List<Path> filesOfRun() throws IOException {
    List<Path> found = new ArrayList<>();
    for (Table table : Table.values()) {
      TableFiles files = TableFiles.of(table, root);
      found.addAll(table.isFinal() ? 0 : found.size(), files.parts());
      found.addAll(files.drafts());
    }
    found.addAll(report());
    found.addAll(TableFiles.draftsOf(new Path(root, REPORT)));
    for (Path file : RunInfo.filesAt(new Path(root, INFO))) {
      if (root.getFileSystem().exists(file)) {
        found.add(file);
      }
    }
    return found;
  }

  /** The run's report, or nothing. */
  private List<Path> report() throws IOException {
    Path page = new Path(root, REPORT);
    return OwnFiles.isResult(page) && info().isPresent() ? List.of(page) : List.of();
  }

  private boolean isAmongParts(Path input) {
    return Arrays.stream(Table.values())
        .anyMatch(table -> !table.isFinal() && Locations.isWithin(input, table.directory(root)));
  }

  private BadInputException refusal(String cause) {
    return new BadInputException(
        "cannot use " + name + " for the output: " + cause + "; choose another --output");
  }
}
