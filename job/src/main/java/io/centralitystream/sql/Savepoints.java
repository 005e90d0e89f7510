package io.centralitystream.sql;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.annotation.Internal;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamGraphHasherV2;

/** Finds and reads a savepoint's or checkpoint's metadata, and the ids of the operators in it. */
@Internal
public final class Savepoints {
  public static final String METADATA = "_metadata";

  private Savepoints() {}

  /** Empty for a job that starts from nothing. */
  public static Optional<Path> named(ReadableConfig settings) {
    return settings
        .getOptional(StateRecoveryOptions.SAVEPOINT_PATH)
        .filter(path -> !path.isBlank())
        .map(Path::new);
  }

  /** A pointer names either the file or its folder. */
  public static Path metadataOf(Path pointer) {
    return pointer.getName().startsWith(METADATA) ? pointer : new Path(pointer, METADATA);
  }

  public static CheckpointMetadata read(Path file) throws IOException {
    try (DataInputStream in = new DataInputStream(file.getFileSystem().open(file))) {
      return Checkpoints.loadCheckpointMetadata(
          in, Savepoints.class.getClassLoader(), file.toString());
    }
  }

  /** By the ids of their nodes. */
  public static Map<Integer, OperatorID> operatorIds(StreamGraph job) {
    Map<Integer, OperatorID> ids = new HashMap<>();
    new StreamGraphHasherV2()
        .traverseStreamGraphAndGenerateHashes(job)
        .forEach((node, hash) -> ids.put(node, new OperatorID(hash)));
    return ids;
  }

  /** Flink has no method for this, so it builds a small graph with the uid. */
  public static OperatorID idOf(String uid) {
    StreamExecutionEnvironment spare = new StreamExecutionEnvironment();
    int node = spare.fromSequence(0, 0).map(number -> number).uid(uid).getId();
    return Objects.requireNonNull(operatorIds(spare.getStreamGraph()).get(node));
  }

  /** Whether a savepoint lacks an operator. False if it cannot be read from here. */
  static boolean lacks(Path pointer, String uid) {
    try {
      return read(metadataOf(pointer)).getOperatorStates().stream()
          .map(OperatorState::getOperatorID)
          .noneMatch(idOf(uid)::equals);
    } catch (IOException e) {
      return false;
    }
  }
}
