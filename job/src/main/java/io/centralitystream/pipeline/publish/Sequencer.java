package io.centralitystream.pipeline.publish;

import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.pipeline.delta.Delivery;
import io.centralitystream.pipeline.delta.Inbox;
import io.centralitystream.pipeline.delta.Parcel;
import io.centralitystream.pipeline.delta.Sender;
import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.delta.Tally;
import io.centralitystream.pipeline.runtime.Ack;
import io.centralitystream.pipeline.runtime.Census;
import io.centralitystream.pipeline.runtime.Feedback;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.pipeline.runtime.Journal;
import io.centralitystream.pipeline.runtime.StageOperator;
import io.centralitystream.pipeline.runtime.Turn;
import io.centralitystream.pipeline.score.Effort;
import io.centralitystream.pipeline.score.Rankings;
import io.centralitystream.pipeline.score.Result;
import io.centralitystream.records.EdgeChanges;
import io.centralitystream.records.FinalScores;
import io.centralitystream.records.Occasion;
import io.centralitystream.records.PathUpdate;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.records.WindowSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Stage 9, at parallelism 1: lets the aggregators' results leave in the order of turns, and
 * acknowledges them. It keeps nothing for each node or edge.
 *
 * <p>Results leave in slices, so a checkpoint may fall inside a window; the {@link ResultQueue} has
 * the rest. They are stamped with their window's last millisecond, as Flink's own windows do, and a
 * watermark follows each window.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class Sequencer extends StageOperator<ScoreBatch>
    implements TwoInputStreamOperator<Long, Parcel<Result>, ScoreBatch>, Feedback.Sender {
  public static final OutputTag<WindowSummary> WINDOWS =
      new OutputTag<>("windows", WindowSummary.TYPE);
  public static final OutputTag<EdgeChanges> EDGES = new OutputTag<>("edges", EdgeChanges.TYPE);
  public static final OutputTag<PathUpdate> PATHS = new OutputTag<>("paths", PathUpdate.TYPE);
  public static final OutputTag<FinalScores> FINAL = new OutputTag<>("final", FinalScores.TYPE);

  /** One acknowledgement covers the windows of this long, since each costs two remote calls. */
  private static final long ACK_DELAY_MILLIS = 60;

  /** Windows that take next to no time would otherwise wait for the delay. */
  private static final int ACK_AT_LEAST_EVERY = 64;

  /** It is repeated, in case it came while the pace source's coordinator was being replaced. */
  private static final long ACK_REPEAT_MILLIS = 1000;

  private final Rankings rankings;

  private transient Consumer<Ack> acknowledge;
  private transient Inbox inbox;
  private transient ResultQueue backlog;
  private transient TopLists tops;
  private transient PairLog pairs;
  private transient OutputOptions outputs;
  private transient @Nullable FinalMerge merge;
  private transient volatile Published published;
  private transient ListState<Published> publishedState;
  private transient ListState<PathUpdate> pairState;
  private transient ListState<Result> topState;
  private transient Histogram latency;
  private transient boolean ackScheduled;

  /** The last turn that has left since the start or restart. */
  private long done = Turn.NONE;

  private transient Census census;

  /** Of the last graph that was written or restated. */
  private transient volatile Tally size;

  private transient volatile int affectedSources;

  /** From a restore until its restatement has left. */
  private transient boolean restating;

  private transient boolean startMarked;
  private transient volatile boolean paused;

  /** The number that the step of the last known window will get. */
  private transient long lastKnown;

  /**
   * Set by the savepoint of a stop. Later results would be aborted, and their acknowledgements
   * would find the pace source gone; either fails the stop.
   */
  private transient boolean stopping;

  public Sequencer(Rankings rankings) {
    super(rankings.options());
    this.rankings = rankings;
  }

  @Override
  public void connect(Consumer<Ack> acknowledge) {
    this.acknowledge = acknowledge;
  }

  @Override
  protected void initialize() throws Exception {
    inbox = new Inbox(List.of(Sender.Stage.AGGREGATORS));
    publishedState = operatorList("published", new Published.Form());
    published = Published.NOTHING;
    publishedState.get().forEach(stored -> published = stored);
    Journal<Outgoing> journal =
        new Journal<>(keyedMap("results", new Outgoing.Form()), Outgoing::bytes);
    backlog = new ResultQueue(journal, options.measures(), published);
    pairState = operatorList("pairs", new PathUpdate.Form());
    pairs = new PairLog(options.pairs(), pairState.get());
    boolean begun = backlog.collected().turn() > Published.NOTHING.turn();
    outputs =
        new OutputOptions(
            options, getOperatorStateBackend(), begun, earlierOptions().orElse(options));
    restating = begun && !published.finished();
    topState = operatorList("tops", new Result.Form());
    tops = new TopLists(rankings, outputs.areOutdated() ? topState.get() : List.of());
    census = Census.NONE;
    size = new Tally();
  }

  @Override
  public void open() {
    total(JobMetrics.WINDOWS_DONE, () -> published.windows());
    total(JobMetrics.IGNORED_REMOVALS, () -> published.total().get(Tally.Count.IGNORED_REMOVALS));
    total(JobMetrics.EVENTS_APPLIED, () -> -published.total().get(Tally.Count.REJECTED));
    gauge(
        JobMetrics.WINDOW_END,
        () -> published.windowEnd() == Long.MIN_VALUE ? 0 : published.windowEnd());
    gauge(JobMetrics.FINISHED, () -> published.finished() || paused ? 1 : 0);
    gauge(JobMetrics.AFFECTED_SOURCES, () -> affectedSources);
    latency = histogram(JobMetrics.WINDOW_LATENCY);
    getProcessingTimeService().scheduleWithFixedDelay(time -> acknowledge(), 0, ACK_REPEAT_MILLIS);
    if (rankings.live()) {
      jobMetrics().gauge(JobMetrics.TOP_NODES, (Gauge<String>) () -> tops.shown().nodes());
      jobMetrics().gauge(JobMetrics.TOP_SCORE, (Gauge<Double>) () -> tops.shown().score());
      gauge(JobMetrics.SCORED_NODES, () -> size.get(Tally.Count.NODES));
      gauge(JobMetrics.SCORED_EDGES, () -> size.get(Tally.Count.EDGES));
    }
    slices.wake();
  }

  @Override
  public void processElement1(StreamRecord<Long> record) {
    lastKnown = record.getValue();
  }

  @Override
  public void processElement2(StreamRecord<Parcel<Result>> record) throws Exception {
    Parcel<Result> parcel = record.getValue();
    if (stopping) {
      return;
    }
    List<Parcel.Lot<Object>> lots = new ArrayList<>();
    for (Parcel.Lot<Result> lot : parcel.lots()) {
      List<Object> items = new ArrayList<>();
      for (Result result : lot.items()) {
        boolean merged = result instanceof Result.Leaders || result instanceof Result.Work;
        items.add(merged ? result : backlog.add(lot.turn(), result));
      }
      lots.add(new Parcel.Lot<>(lot.turn(), items, lot.seal()));
    }
    inbox.add(new Parcel<>(0, parcel.sender(), lots));
    for (Delivery turn = inbox.poll(); turn != null; turn = inbox.poll()) {
      collect(turn);
      slices.wake();
    }
  }

  /** The assembler's, which comes when all windows up to it have left. */
  @Override
  public void processWatermark1(Watermark mark) {
    if (!stopping && options.emit() != Emit.FINAL) {
      output.emitWatermark(mark);
    }
  }

  @Override
  public OperatorSnapshotFutures snapshotState(
      long id, long time, CheckpointOptions how, CheckpointStreamFactory streams) throws Exception {
    stopping |= how.getCheckpointType() instanceof SavepointType type && type.isSynchronous();
    return super.snapshotState(id, time, how, streams);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    backlog.snapshot();
    publishedState.update(List.of(published));
    pairState.update(pairs.latest());
    if (!restating || outputs.areOutdated()) {
      topState.update(tops.stored());
    }
    outputs.snapshot();
  }

  /** Works out all that a complete turn writes, so that its leaving needs only the backlog. */
  private void collect(Delivery turn) throws Exception {
    Step step = turn.step();
    outputs.follow(turn);
    List<ResultQueue.Waiting> results = turn.all(ResultQueue.Waiting.class);
    Occasion occasion = step.kind() == Step.Kind.RESTORE ? Occasion.RESTATEMENT : Occasion.WINDOW;
    List<Result.Leaders> leaders = turn.all(Result.Leaders.class);
    boolean asStored = occasion == Occasion.RESTATEMENT && turn.isLast() && tops.hasStored();
    Set<String> listed = outputs.listed();
    for (Result rows : asStored ? tops.restate(listed) : tops.merge(leaders, occasion, listed)) {
      results.add(backlog.add(turn.turn(), rows));
    }
    Delivery withoutItems = new Delivery(turn.turn(), step, turn.safe(), turn.tally(), List.of());
    backlog.complete(results, closingOf(turn), withoutItems);
  }

  private Outgoing.Done closingOf(Delivery turn) {
    Published before = backlog.collected();
    Step step = turn.step();
    Published after =
        switch (step.kind()) {
          case WINDOW -> before.after(turn);
          case END -> before.atEnd(false);
          case RESTORE, SURVEY, PAUSE -> before;
        };
    // For a restore, the assembler names the end of a window that the checkpoint has cut.
    boolean cut = step.kind() == Step.Kind.RESTORE && !Turn.closes(before.turn());
    long end = step.kind() == Step.Kind.WINDOW || cut ? step.windowEnd() : before.windowEnd();
    Effort effort = Effort.NONE;
    for (Result.Work work : turn.all(Result.Work.class)) {
      effort = effort.beside(work.effort());
      pairs.hold(work.pairs());
    }
    if (!turn.isLast() || !turn.isWritten()) {
      return new Outgoing.Done(turn.turn(), end, null, List.of(), after);
    }
    Tally all = new Tally().add(before.open()).add(turn.tally());
    boolean changed = all.changedEdges() > 0;
    WindowSummary summary =
        new WindowSummary(
            end,
            (int) turn.tally().get(Tally.Count.NODES),
            turn.tally().get(Tally.Count.EDGES),
            (int) all.get(Tally.Count.ADDED),
            (int) all.get(Tally.Count.REMOVED),
            (int) all.get(Tally.Count.REWEIGHTED),
            changed ? effort.affectedSources() : 0,
            changed ? effort.strategy() : "unchanged",
            effort.nanos() / 1e6,
            liveOf(step));
    return new Outgoing.Done(turn.turn(), end, summary, pairs.changes(end), after);
  }

  private WindowSummary.@Nullable Live liveOf(Step step) {
    List<WindowSummary.OptionChange> changes = outputs.changeWith(step);
    long late = step.intake() == null ? 0 : step.intake().late();
    return rankings.live() || late > 0
        ? new WindowSummary.Live(step.windows(), late, 0, 0, changes)
        : null;
  }

  @Override
  protected boolean work(long deadline) throws Exception {
    if (restating && !startMarked && !stopping) {
      startMarked = true;
      mark(Occasion.RESTATEMENT_START, published.windowEnd());
    }
    for (ResultQueue.Ready turn = backlog.first();
        turn != null && !stopping;
        turn = backlog.first()) {
      Outgoing.Done closing = backlog.doneOf(turn);
      Delivery received = turn.received();
      Result result = backlog.takeNext(turn);
      if (result != null) {
        write(result, closing);
      } else if (received != null && received.step().hasFinalScores()) {
        writeFinalScores(turn, closing);
      } else {
        close(closing, received);
      }
      if (System.nanoTime() - deadline >= 0) {
        return true;
      }
    }
    return false;
  }

  private void write(Result result, Outgoing.Done turn) {
    long end = turn.windowEnd();
    // Windows write no ends of intervals, not even to withdraw those that a restore has dropped.
    if (result instanceof Result.Rows rows && rows.measure().isScore()) {
      output.collect(new StreamRecord<>(rows.toBatch(end), end - 1));
    } else if (result instanceof Result.Changes changes) {
      Occasion occasion = turn.turn() < 0 ? Occasion.RESTATEMENT : Occasion.WINDOW;
      output.collect(EDGES, new StreamRecord<>(changes.edges().toChanges(end, occasion), end - 1));
    }
  }

  private void writeFinalScores(ResultQueue.Ready turn, Outgoing.Done closing) throws Exception {
    merge = merge == null ? new FinalMerge(backlog, turn.results(), options) : merge;
    FinalScores piece = merge.next(closing.windowEnd());
    emit(FINAL, piece);
    if (piece.last()) {
      paused = !closing.after().ending();
      if (!paused) {
        output.emitWatermark(Watermark.MAX_WATERMARK);
        published = closing.after().atEnd(true);
      }
      backlog.removeFirst();
      done = closing.turn();
      acknowledge();
    }
  }

  private void close(Outgoing.Done turn, @Nullable Delivery received) throws Exception {
    long end = turn.windowEnd();
    WindowSummary summary = turn.summary();
    turn.paths().forEach(path -> output.collect(PATHS, new StreamRecord<>(path, end - 1)));
    if (summary != null) {
      long waiting = Math.max(0, lastKnown - Turn.number(turn.turn()));
      output.collect(
          WINDOWS,
          new StreamRecord<>(summary.leaving(waiting, System.currentTimeMillis()), end - 1));
      if (options.emit() != Emit.FINAL) {
        output.emitWatermark(new Watermark(end - 1));
      }
      affectedSources = summary.affectedSources();
    }
    backlog.removeFirst();
    published = turn.after();
    if (received == null) {
      return;
    }
    if (received.isLast() && received.step().kind() != Step.Kind.SURVEY) {
      size = received.tally();
    }
    if (received.closesWindow()) {
      latency.update(System.currentTimeMillis() - received.step().closedAtMillis());
    } else if (restating && received.isLast()) {
      restating = false;
      mark(Occasion.RESTATEMENT_END, end);
    }
    done = turn.turn();
    census = received.tally().census();
    scheduleAck(received);
  }

  private void mark(Occasion mark, long end) {
    if (options.emit() != Emit.FINAL || backlog.collected().ending()) {
      for (Measure measure : new ChosenMetrics(options).scores().list()) {
        output.collect(new StreamRecord<>(ScoreBatch.mark(end, measure, mark), end - 1));
      }
    }
    output.collect(EDGES, new StreamRecord<>(EdgeChanges.mark(end, mark), end - 1));
  }

  /** The earlier stages wait for anything but a window's last turn; to catch up, for that too. */
  private void scheduleAck(Delivery turn) {
    if (!turn.closesWindow()
        || options.catchUp()
        || turn.step().number() % ACK_AT_LEAST_EVERY == 0) {
      acknowledge();
    } else if (!ackScheduled) {
      ackScheduled = true;
      getProcessingTimeService()
          .registerTimer(
              getProcessingTimeService().getCurrentProcessingTime() + ACK_DELAY_MILLIS,
              time -> {
                ackScheduled = false;
                acknowledge();
              });
    }
  }

  private void acknowledge() {
    if (!stopping) {
      acknowledge.accept(
          new Ack(
              backlog.collected().turn(),
              done,
              published.windowEnd(),
              published.windows(),
              size.get(Tally.Count.NODES),
              published.finished(),
              census,
              done == Turn.NONE ? outputs.written() : null));
    }
  }
}
