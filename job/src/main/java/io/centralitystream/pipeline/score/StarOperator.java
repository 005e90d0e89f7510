package io.centralitystream.pipeline.score;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.metrics.kernel.KernelReport;
import io.centralitystream.metrics.kernel.StarPartition;
import io.centralitystream.pipeline.assemble.DeltaChunk;
import io.centralitystream.pipeline.assemble.DeltaHeader;
import io.centralitystream.pipeline.assemble.DeltaHeader.Kind;
import io.centralitystream.pipeline.assemble.PartitionChunk;
import io.centralitystream.pipeline.runtime.Limits;
import io.centralitystream.pipeline.runtime.StageOperator;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.annotation.Internal;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Stage 4 for the metrics of stars: runs a {@link StarPartition} on the edges of its own nodes.
 *
 * <p>It stores no graph, since the assembler sends that again after a restart. A subtask has one
 * partition, unless a scheduler gave the operator fewer subtasks than the job asked for.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class StarOperator extends StageOperator<Report>
    implements OneInputStreamOperator<PartitionChunk, Report> {
  private static final long serialVersionUID = 1L;

  private transient Map<Integer, StarPartition> partitions;
  private transient Reporter reporter;

  /** The time spent since the last report. */
  private transient long nanos;

  public StarOperator(CentralityOptions options) {
    super(options);
  }

  @Override
  protected void initialize(StateInitializationContext context) {
    partitions = new HashMap<>();
    reporter = new Reporter(receivers(), this::emit);
  }

  @Override
  public void processElement(StreamRecord<PartitionChunk> record) {
    PartitionChunk piece = record.getValue();
    StarPartition partition =
        partitions.computeIfAbsent(piece.partition(), own -> create(own, piece.partitions()));
    DeltaChunk chunk = piece.chunk();
    DeltaHeader header = chunk.header();
    long start = System.nanoTime();
    if (header == null) {
      partition.add(chunk.edges());
      nanos += System.nanoTime() - start;
      return;
    }
    boolean afresh = header.starsAfresh();
    KernelReport report = Limits.within(() -> partition.apply(chunk.edges(), afresh));
    if (header.kind() == Kind.WINDOW) {
      Effort effort =
          new Effort(afresh ? "afresh" : "laplacian", 0, nanos + System.nanoTime() - start);
      reporter.send(
          chunk.number(),
          piece.partition(),
          new Outcome(report, piece.partitions(), effort, new BitSet(), List.of()));
    }
    nanos = 0;
  }

  private StarPartition create(int own, int count) {
    return new StarPartition(options, node -> PartitionChunk.partitionOf(node, count) == own);
  }
}
