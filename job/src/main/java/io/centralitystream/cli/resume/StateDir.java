package io.centralitystream.cli.resume;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.folder.FolderLock;
import io.centralitystream.folder.Locations;
import io.centralitystream.folder.RunInfo;
import io.centralitystream.sql.Savepoints;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * What {@code --resume} goes on from. All of it is in one subfolder of {@code --state-dir}, so that
 * clearing it never touches another file.
 *
 * @param name as the user wrote it
 */
@Internal
public record StateDir(String name, Path root) {
  /**
   * How many checkpoints are kept. A task may see a barrier before it hears that the last
   * checkpoint is complete, and then builds on the one before. Were that one deleted, the new
   * checkpoint would never complete. Older ones also stand in for one that is damaged.
   */
  public static final int RETAINED = 3;

  private static final String ROOT = "centrality-state";
  private static final String CHECKPOINTS = "checkpoints";

  public StateDir(String name) {
    this(name, new Path(Locations.resolve(name), ROOT));
  }

  /** Holds a folder for each job, and the savepoint of a run that was stopped. */
  public Path checkpoints() {
    return new Path(root, CHECKPOINTS);
  }

  static boolean isFolderOfCheckpoints(@Nullable Path folder) {
    return folder != null && folder.getPath().endsWith("/" + ROOT + "/" + CHECKPOINTS);
  }

  Closeable lock() throws IOException {
    return FolderLock.take(new Path(root, "lock"), "--state-dir", name);
  }

  public Optional<RunInfo> info() throws IOException {
    return RunInfo.read(infoFile());
  }

  /** Those with metadata, which Flink writes last and deletes first. The newest comes first. */
  List<Checkpoint> completed() throws IOException {
    List<Path> jobs = subfolders(checkpoints());
    List<Path> candidates = new ArrayList<>(jobs);
    for (Path job : jobs) {
      candidates.addAll(subfolders(job));
    }
    List<Checkpoint> complete = new ArrayList<>();
    for (Path candidate : candidates) {
      if (root.getFileSystem().exists(new Path(candidate, Savepoints.METADATA))) {
        complete.add(new Checkpoint(candidate));
      }
    }
    complete.sort(Comparator.comparingLong(Checkpoint::number).reversed());
    return complete;
  }

  /**
   * Deletes what earlier jobs left: Flink cleans up only the checkpoint that it restores. That one
   * stays, with the few before it.
   */
  void keepOnly(Path restored) throws IOException {
    List<Checkpoint> all = completed();
    int first = all.stream().map(Checkpoint::folder).toList().indexOf(restored);
    List<Checkpoint> kept = List.copyOf(all.subList(first, Math.min(all.size(), first + RETAINED)));
    Set<String> names = kept.stream().flatMap(Checkpoint::fileNames).collect(Collectors.toSet());
    all.removeAll(kept);
    for (Checkpoint checkpoint : all) {
      checkpoint.delete(names);
    }
  }

  /** The closing summary of a run that reached its end. */
  public Optional<String> finishedSummary() throws IOException {
    if (!root.getFileSystem().exists(finishedFile())) {
      return Optional.empty();
    }
    try (InputStream in = root.getFileSystem().open(finishedFile())) {
      return Optional.of(new String(in.readAllBytes(), UTF_8));
    }
  }

  public void clear() throws IOException {
    for (Path path : List.of(checkpoints(), finishedFile())) {
      root.getFileSystem().delete(path, true);
    }
    for (Path path : RunInfo.filesAt(infoFile())) {
      root.getFileSystem().delete(path, false);
    }
  }

  public void begin(RunInfo info) throws IOException {
    root.getFileSystem().delete(finishedFile(), false);
    info.write(infoFile());
  }

  public void finish(String summary) throws IOException {
    FileSystem files = root.getFileSystem();
    try (OutputStream out = files.create(finishedFile(), FileSystem.WriteMode.OVERWRITE)) {
      out.write(summary.getBytes(UTF_8));
    }
    files.delete(checkpoints(), true);
  }

  Path infoFile() {
    return new Path(root, "run.json");
  }

  private Path finishedFile() {
    return new Path(root, "finished.txt");
  }

  private static List<Path> subfolders(Path folder) throws IOException {
    return entries(folder).stream().filter(FileStatus::isDir).map(FileStatus::getPath).toList();
  }

  static List<FileStatus> entries(Path folder) throws IOException {
    FileSystem files = folder.getFileSystem();
    FileStatus[] entries = files.exists(folder) ? files.listStatus(folder) : null;
    return entries == null ? List.of() : Stream.of(entries).filter(Objects::nonNull).toList();
  }
}
