package io.centralitystream.pipeline.score;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.kernel.KernelReport;
import io.centralitystream.metrics.kernel.StarPartition;
import io.centralitystream.metrics.kernel.StarRefresh;
import io.centralitystream.pipeline.delta.Delivery;
import io.centralitystream.pipeline.delta.Parcel;
import io.centralitystream.pipeline.delta.Piece;
import io.centralitystream.pipeline.delta.Sender;
import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.delta.TurnOperator;
import io.centralitystream.pipeline.window.EventRules;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Stage 7 for the metrics of stars: runs a {@link StarPartition} on the edges of its own nodes. It
 * stores no graph, since that comes again after a restart.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class StarOperator extends TurnOperator<Report>
    implements OneInputStreamOperator<Parcel<Piece>, Parcel<Report>> {

  private transient Reporter reporter;
  private transient StarPartition partition;
  private transient StarRefresh refresh;

  /** Whether the aggregators' sums can no longer be repaired. */
  private transient boolean stale;

  /** The time spent since the last report. */
  private transient long nanos;

  public StarOperator(CentralityOptions options) {
    super(options, Sender.Stage.STARS, List.of(Sender.Stage.JOIN));
  }

  @Override
  protected void setUp() {
    reporter = new Reporter(outbox());
    partition = new StarPartition(options, subtask(), parallelism());
    refresh = new StarRefresh();
  }

  @Override
  public void processElement(StreamRecord<Parcel<Piece>> record) {
    receive(record.getValue());
  }

  @Override
  protected void take(Delivery turn) {
    reporter.send(turn, outcomeOf(turn));
  }

  private @Nullable Outcome outcomeOf(Delivery turn) {
    long start = System.nanoTime();
    turn.all(Piece.ById.class).forEach(piece -> partition.add(piece.edges()));
    boolean weighted = EventRules.weighted(options);
    if (!turn.closesWindow()) {
      partition.load();
      // After a restart, the sums may hold traces of heavy edges that have gone.
      stale |=
          turn.step().kind() == Step.Kind.WINDOW
              || (weighted && turn.step().kind() == Step.Kind.RESTORE);
      nanos += turn.step().kind() == Step.Kind.WINDOW ? System.nanoTime() - start : 0;
      return null;
    }
    boolean afresh = refresh.isNeededFor(turn.tally().lightest(), turn.tally().heaviest());
    afresh |= stale || turn.step().afresh().contains(Kernel.STARS);
    KernelReport report = partition.apply(afresh);
    long spent = nanos + System.nanoTime() - start;
    stale = false;
    nanos = 0;
    return new Outcome(report, afresh ? "afresh" : "laplacian", spent);
  }
}
