package io.centralitystream.records;

import java.util.Optional;
import org.apache.flink.annotation.Internal;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * What the job gives its sinks. Each stream has parallelism 1 and is in the order of windows.
 *
 * @param updates of the metrics of nodes and of edges alike
 * @param rejectedWeights present if the job rejects the weights that cannot be scored
 */
@Internal
public record ResultStreams(
    DataStream<ScoreBatch> updates,
    DataStream<WindowSummary> windows,
    DataStream<EdgeChanges> edges,
    DataStream<PathUpdate> paths,
    DataStream<FinalScores> finalScores,
    Optional<DataStream<Rejected>> rejectedWeights) {}
