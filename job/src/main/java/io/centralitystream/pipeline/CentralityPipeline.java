package io.centralitystream.pipeline;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.records.ResultStreams;
import org.apache.flink.streaming.api.datastream.DataStream;

/** The job graph, from events to results. Internal. */
public final class CentralityPipeline {
  private CentralityPipeline() {}

  public static ResultStreams build(DataStream<EdgeEvent> events, CentralityOptions options) {
    throw new UnsupportedOperationException("the operators are not wired yet");
  }
}
