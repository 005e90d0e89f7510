package io.centralitystream.folder;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.ResultStreams;
import io.centralitystream.records.Windows;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.ChainingStrategy;
import org.apache.flink.streaming.api.transformations.PartitionTransformation;
import org.apache.flink.streaming.api.transformations.PhysicalTransformation;

/**
 * Sends a job's results to an output folder.
 *
 * @param place the folder's place among the job's folders, by which savepoints know it
 * @param runId as in the folder's run.json
 * @param rawIds whether to leave out the formula guard
 * @param resumable whether the job's checkpoints outlive it, so that parts must reach the disk too
 */
@Internal
public record FolderOutput(
    OutputFolder folder, int place, String runId, boolean rawIds, boolean resumable) {

  /** What kind of run writes the folder. */
  public enum Run {
    /** It has an end, and no state of an endless run fits it. */
    OF_FILES,
    /** It has an end, but may go on from an endless run. */
    BOUNDED,
    ENDLESS
  }

  public void attach(
      ResultStreams results, DataStream<Rejected> rejected, CentralityOptions options, Run run) {
    RowFormats formats = new RowFormats(!new Windows(options).endOnWholeSeconds());
    write(results.updates(), formats.updates(), run);
    write(results.windows(), formats.windows(), run);
    write(results.edges(), formats.edges(), run);
    if (!options.pairs().isEmpty()) {
      write(results.paths(), formats.paths(), run);
    }
    // Also without a metric of edges, since a restore may drop that and its state needs a writer.
    write(results.updates(), formats.edgeUpdates(), run);
    write(results.finalScores(), RowFormats.edgeScores(options.measures()), run);
    write(results.finalScores(), RowFormats.scores(options.measures()), run);
    write(rejected, RowFormats.rejected(), run);
    if (options.error() > 0) {
      results
          .windows()
          .flatMap(new PairCountWriter(folder.root(), runId), Types.VOID)
          .name("Count pairs")
          .uid("folder-" + place + "-pair-count")
          .setParallelism(1);
    }
    if (run != Run.OF_FILES) {
      write(results.windows(), formats.delays(), run);
      write(results.windows(), formats.options(), run);
    }
  }

  private <T> void write(DataStream<T> stream, RowFormat<T> format, Run run) {
    StreamExecutionEnvironment env = stream.getExecutionEnvironment();
    boolean finalCheckpoint =
        env.getCheckpointConfig().isCheckpointingEnabled()
            && env.getConfiguration()
                .get(CheckpointingOptions.ENABLE_CHECKPOINTS_AFTER_TASKS_FINISH);
    var settings =
        new PartWriter.Settings(
            folder.root(), runId, !rawIds, resumable, finalCheckpoint, run == Run.ENDLESS);
    String table = format.table().label();
    DataStream<Void> written =
        (env.isChainingEnabled() ? stream : toFirstSubtask(stream))
            .transform("Write " + table, Types.VOID, new PartWriter<>(format, settings))
            .uid("folder-" + place + "-" + table)
            .setParallelism(1);
    ((PhysicalTransformation<?>) written.getTransformation())
        .setChainingStrategy(ChainingStrategy.ALWAYS);
  }

  /** No barrier may overtake a piece, or a restore would deliver the tail of a discarded draft. */
  private static <T> DataStream<T> toFirstSubtask(DataStream<T> stream) {
    DataStream<T> sent = stream.global();
    ((PartitionTransformation<T>) sent.getTransformation())
        .getPartitioner()
        .disableUnalignedCheckpoints();
    return sent;
  }
}
