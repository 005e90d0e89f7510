package io.centralitystream.pipeline.score;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.kernel.RandomWalks;
import io.centralitystream.pipeline.delta.Step;
import java.util.function.LongSupplier;
import org.apache.flink.annotation.Internal;

/**
 * Stage 7 for PageRank, at parallelism 1: runs the {@link RandomWalks}. A push may reach any node,
 * and a job graph has no cycles over which subtasks could pass it on.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class WalkOperator extends WholeGraphOperator {

  private transient RandomWalks walks;

  public WalkOperator(CentralityOptions options) {
    super(options, Kernel.WALKS);
  }

  @Override
  void createKernel() {
    walks = new RandomWalks(options);
  }

  @Override
  void restore(GraphDelta piece) {
    walks.restore(piece);
  }

  @Override
  void load(GraphDelta piece) {
    walks.load(piece);
  }

  @Override
  void begin(GraphDelta delta, Step step) {
    walks.begin(delta);
  }

  @Override
  boolean advance(long deadlineNanos) {
    return walks.advance(deadlineNanos);
  }

  @Override
  Outcome outcome(LongSupplier nanos) {
    return new Outcome(walks.report(), "pagerank", nanos.getAsLong());
  }
}
