package io.centralitystream.cli.resume;

import io.centralitystream.folder.Locations;
import io.centralitystream.sql.Savepoints;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.state.IncrementalKeyedStateHandle.HandleAndLocalPath;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.apache.flink.runtime.state.filesystem.RelativeFileStateHandle;
import org.jspecify.annotations.Nullable;

/**
 * A checkpoint or savepoint on disk, with its files where they are now.
 *
 * <p>A checkpoint names RocksDB's files by their full paths, which go stale when a state folder is
 * moved or copied. A native savepoint names them relative to itself, and a checkpoint that shares
 * them keeps those names, which then point into the wrong folder. File names are UUIDs, so both are
 * mended by looking each name up, and restoring from a copy of the metadata with the right paths.
 */
final class Checkpoint {

  private static final String COPY = "_metadata-restored";
  private static final String NUMBERED = "chk-";

  private final Path file;

  /** Null if it cannot be read. */
  private @Nullable CheckpointMetadata metadata;

  private boolean changed;

  /** Reads the metadata in a folder, or the given file of metadata. */
  Checkpoint(Path pointer) {
    file = Savepoints.metadataOf(pointer);
    try {
      metadata = Savepoints.read(file);
    } catch (IOException | RuntimeException | OutOfMemoryError garbledLength) {
      metadata = null;
    }
  }

  Path folder() {
    return file.getParent();
  }

  /** Numbers go on through restores. A damaged savepoint has none, and counts as the newest. */
  long number() {
    if (metadata != null) {
      return metadata.getCheckpointId();
    }
    String name = folder().getName();
    return name.matches(NUMBERED + "\\d{1,18}")
        ? Long.parseLong(name.substring(NUMBERED.length()))
        : Long.MAX_VALUE;
  }

  /**
   * Finds every file, and says which is missing or cut short.
   *
   * @param claimed whether later checkpoints will share the files
   */
  Optional<String> locateFiles(boolean claimed) throws IOException {
    if (metadata == null) {
      return Optional.of(shown(file) + " is damaged or cannot be read");
    }
    Map<String, FileStatus> byName = filesNearby();
    for (HandleAndLocalPath shared : rocksDbFiles()) {
      if (shared.getHandle() instanceof FileStateHandle stored) {
        FileStatus found = byName.get(stored.getFilePath().getName());
        Path place = found == null ? stored.getFilePath() : found.getPath();
        if (!place.equals(stored.getFilePath())
            || (claimed && stored instanceof RelativeFileStateHandle)) {
          shared.replaceHandle(new FileStateHandle(place, stored.getStateSize()));
          changed = true;
        }
      }
    }
    for (FileStateHandle stored : files()) {
      long bytes = lengthOf(stored.getFilePath(), byName);
      if (bytes != stored.getStateSize()) {
        return Optional.of(
            shown(stored.getFilePath()) + (bytes < 0 ? " is missing" : " is damaged"));
      }
    }
    return Optional.empty();
  }

  /** The operators that had reached their end. They have no state, and are not started again. */
  Set<OperatorID> finishedOperators() {
    return operators()
        .filter(OperatorState::isFullyFinished)
        .map(OperatorState::getOperatorID)
        .collect(Collectors.toSet());
  }

  /** Forgets these operators. One that had finished starts again, as a new one. */
  void leaveOut(Predicate<OperatorID> unwanted) {
    List<OperatorState> kept =
        operators().filter(state -> !unwanted.test(state.getOperatorID())).toList();
    if (metadata != null && kept.size() < metadata.getOperatorStates().size()) {
      metadata =
          new CheckpointMetadata(
              metadata.getCheckpointId(),
              kept,
              metadata.getMasterStates(),
              metadata.getCheckpointProperties());
      changed = true;
    }
  }

  /** The metadata that Flink should restore. The original is never changed. */
  Path write() throws IOException {
    if (!changed) {
      return file;
    }
    Path copy = new Path(folder(), COPY);
    try (OutputStream out = copy.getFileSystem().create(copy, FileSystem.WriteMode.OVERWRITE)) {
      Checkpoints.storeCheckpointMetadata(metadata, out);
    }
    return copy;
  }

  Stream<String> fileNames() {
    return files().stream().map(stored -> stored.getFilePath().getName());
  }

  /** Deletes the metadata first, and then those of the files nearby that are not to be kept. */
  void delete(Set<String> keptNames) throws IOException {
    FileSystem disk = file.getFileSystem();
    disk.delete(file, false);
    disk.delete(new Path(folder(), COPY), false);
    Map<String, FileStatus> byName = filesNearby();
    for (String name : fileNames().toList()) {
      FileStatus found = byName.get(name);
      if (found != null && !keptNames.contains(name)) {
        disk.delete(found.getPath(), false);
      }
    }
    if (StateDir.entries(folder()).isEmpty()) {
      disk.delete(folder(), false);
    }
  }

  /** By name: those of the whole state folder, else of its job's folder or its own. */
  private Map<String, FileStatus> filesNearby() throws IOException {
    Path job = folder().getName().startsWith(NUMBERED) ? folder().getParent() : folder();
    Map<String, FileStatus> byName = new HashMap<>();
    addFilesBelow(StateDir.isFolderOfCheckpoints(job.getParent()) ? job.getParent() : job, byName);
    return byName;
  }

  private Stream<OperatorState> operators() {
    return metadata == null ? Stream.empty() : metadata.getOperatorStates().stream();
  }

  private List<OperatorSubtaskState> subtasks() {
    return operators().flatMap(operator -> operator.getStates().stream()).toList();
  }

  private List<KeyedStateHandle> keyedStates() {
    List<KeyedStateHandle> all = new ArrayList<>();
    for (OperatorSubtaskState subtask : subtasks()) {
      all.addAll(subtask.getManagedKeyedState());
      all.addAll(subtask.getRawKeyedState());
    }
    return all;
  }

  private List<HandleAndLocalPath> rocksDbFiles() {
    List<HandleAndLocalPath> all = new ArrayList<>();
    for (KeyedStateHandle keyed : keyedStates()) {
      if (keyed instanceof IncrementalRemoteKeyedStateHandle rocksDb) {
        all.addAll(rocksDb.getSharedState());
        all.addAll(rocksDb.getPrivateState());
      }
    }
    return all;
  }

  /** Small states lie within the metadata, and have no file. */
  private List<FileStateHandle> files() {
    List<StreamStateHandle> all = new ArrayList<>();
    rocksDbFiles().forEach(shared -> all.add(shared.getHandle()));
    for (KeyedStateHandle keyed : keyedStates()) {
      if (keyed instanceof IncrementalRemoteKeyedStateHandle rocksDb) {
        all.add(rocksDb.getMetaDataStateHandle());
      } else if (keyed instanceof KeyGroupsStateHandle whole) {
        all.add(whole.getDelegateStateHandle());
      }
    }
    for (OperatorSubtaskState subtask : subtasks()) {
      subtask.getManagedOperatorState().forEach(state -> all.add(state.getDelegateStateHandle()));
    }
    return all.stream()
        .filter(FileStateHandle.class::isInstance)
        .map(FileStateHandle.class::cast)
        .toList();
  }

  private static void addFilesBelow(Path folder, Map<String, FileStatus> byName)
      throws IOException {
    for (FileStatus entry : StateDir.entries(folder)) {
      if (entry.isDir()) {
        addFilesBelow(entry.getPath(), byName);
      } else {
        byName.put(entry.getPath().getName(), entry);
      }
    }
  }

  /** -1 for a file that is not there. */
  private static long lengthOf(Path path, Map<String, FileStatus> listed) throws IOException {
    FileStatus found = listed.get(path.getName());
    try {
      return found != null && found.getPath().equals(path)
          ? found.getLen()
          : path.getFileSystem().getFileStatus(path).getLen();
    } catch (FileNotFoundException e) {
      return -1;
    }
  }

  static String shown(Path path) {
    return Locations.isLocal(path) ? path.getPath() : path.toString();
  }
}
