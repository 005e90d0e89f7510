package io.centralitystream.pipeline.assemble;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.pipeline.delta.KernelSet;
import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.names.Buckets;
import io.centralitystream.pipeline.partition.Order;
import io.centralitystream.pipeline.runtime.Ack;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.pipeline.runtime.KeyGroups;
import io.centralitystream.pipeline.runtime.Outputs;
import io.centralitystream.pipeline.runtime.StageOperator;
import io.centralitystream.pipeline.runtime.Turn;
import io.centralitystream.pipeline.window.EventCounts;
import io.centralitystream.pipeline.window.Released;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.NoteLog;
import io.centralitystream.records.Windows;
import java.util.Iterator;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.BoundedMultiInput;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Stage 3, at parallelism 1: passes each part on to its bucket, and once a window is complete,
 * gives it a number and has the edges apply it. It keeps a few numbers for each window, and no
 * graph.
 *
 * <p>After a restart it waits to hear how far the sequencer had come, has the graph sent as of that
 * turn, and then repeats the later steps.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class Assembler extends StageOperator<Order>
    implements TwoInputStreamOperator<Released, Ack, Order>, BoundedMultiInput {
  /**
   * For the sequencer: the watermarks, and the number that the last known window's step will get.
   */
  public static final OutputTag<Long> TIME = new OutputTag<>("time", Types.LONG);

  private final long shardMemory;
  private final InputTraits input;

  private transient Windows windows;
  private transient Agenda agenda;
  private transient @Nullable WeightScreen screen;
  private transient @Nullable EarlierRelease earlier;
  private transient StepLog steps;
  private transient Headroom headroom;
  private transient Position position;
  private transient ListState<Position> positionState;
  private transient ListState<Integer> floorState;
  private transient Step.Setup setup;
  private transient int receivers;
  private transient Ack ack;

  /** The restore or the survey that must be done before anything else is sent. */
  private transient @Nullable Step awaited;

  private transient WeightScreen.@Nullable Verdict verdict;

  /** The last window that the survey for {@link #verdict} covered. */
  private transient long surveyed;

  /** Every window that ends at or before this time has all its parts here. */
  private long complete = Long.MIN_VALUE;

  /** The value of {@link #complete} that was last passed on. */
  private long passedOn = Long.MIN_VALUE;

  /** The value of {@link #complete} at which the input was last idle. */
  private long idleAt = Long.MAX_VALUE;

  private boolean paced = true;
  private transient boolean mustRestore;
  private transient boolean paused;
  private transient long lastKnown;

  /** When the oldest window that is not done starts. The metric reporters' thread reads it. */
  private volatile long oldestStart = Long.MAX_VALUE;

  /** {@code shardMemory} is in bytes, or 0 for a slot's share of the heap. */
  public Assembler(CentralityOptions options, long shardMemory, InputTraits input) {
    super(options);
    this.shardMemory = shardMemory;
    this.input = input;
  }

  @Override
  protected void initialize() throws Exception {
    windows = new Windows(options);
    receivers = receivers(null);
    headroom = new Headroom(options);
    steps = new StepLog(keyedMap("steps", new Step.Form()));
    positionState = operatorList("position", new Position.Form());
    position = Position.START;
    positionState.get().forEach(stored -> position = stored);
    CentralityOptions before = earlierOptions().orElse(null);
    long longerBy = 0;
    if (before != null) {
      longerBy = input.growthOfTtl(before, options, new NoteLog(jobMetrics())::add);
      KernelSet outdated = position.outdated().and(KernelSet.outdated(before, options));
      position = position.with(position.ttlShift() + longerBy, outdated);
    }
    agenda = new Agenda(options, keyedMap("offers", new Offer.Form()), position, longerBy);

    floorState =
        getOperatorStateBackend().getListState(new ListStateDescriptor<>("floors-v1", Types.INT));
    mustRestore = isRestored();
    if (mustRestore) {
      earlier =
          new EarlierRelease(
              options,
              keyedMap("nodes", new NodeBlock.Form()),
              keyedMap("edges", new EdgeBlock.Form()),
              keyedMap("parts", new Released.Form()),
              keyedMap("deltas", new DeltaChunk.Form()),
              this::toBucket);
    }
    screen = input.rejects() ? new WeightScreen(options, !mustRestore) : null;
    setup = setup(null);
    ack = Ack.NOTHING;
  }

  @Override
  public void open() {
    long lateBefore = position.counts().late();
    total(JobMetrics.WINDOWS_WAITING, this::windowsWaiting);
    gauge(JobMetrics.SCORE_AGE, () -> Math.max(0, System.currentTimeMillis() - oldestStart));
    total(JobMetrics.LATE_SINCE_START, () -> position.counts().late() - lateBefore);
    gauge(JobMetrics.WINDOWS_KNOWN, () -> windowsWaiting() + ack.windows());
    total(JobMetrics.EVENTS_APPLIED, () -> position.counts().events());
    total(JobMetrics.SELF_LOOPS, () -> position.counts().selfLoops());
    total(JobMetrics.IGNORED_REMOVALS, () -> position.counts().ignoredRemovals());
    total(JobMetrics.LATE_EVENTS, () -> position.counts().late());
    total(JobMetrics.REPLACED_WEIGHTS, () -> position.counts().replacedWeights());
    total(JobMetrics.SNAPSHOTS, () -> position.counts().clears());
  }

  @Override
  public void processElement1(StreamRecord<Released> record) {
    if (record.getValue() instanceof Released.Part part) {
      pass(part.withTtlShift(position.ttlShift()));
    } else if (record.getValue() instanceof Released.Waiting waiting) {
      agenda.expect(waiting);
      tellBacklog();
    } else if (record.getValue() instanceof Released.Idle idle) {
      idleAt = idle.closed();
      slices.wake();
    }
  }

  @Override
  public void processElement2(StreamRecord<Ack> record) throws Exception {
    ack = record.getValue();
    toAll(new Order.Progress(ack.safe(), ack.done(), ack.nodes()));
    steps.follow(ack);
    if (mustRestore) {
      mustRestore = false;
      restore();
    } else if (awaited != null && ack.done() == awaited.lastTurn()) {
      goOn();
    }
    slices.wake();
  }

  @Override
  public void processWatermark1(Watermark mark) {
    complete = mark.getTimestamp();
    slices.wake();
  }

  @Override
  public void processWatermark2(Watermark mark) {}

  /** The acknowledgements end first only when the job is stopped with a drain. */
  @Override
  public void endInput(int input) throws Exception {
    if (input == 1) {
      complete = Long.MAX_VALUE;
    } else if (mustRestore) {
      throw new IllegalStateException(
          "the job cannot drain before its restore has begun; try again");
    } else {
      paced = false;
      goOn();
    }
    slices.wake();
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    agenda.snapshot();
    steps.snapshot();
    positionState.update(List.of(position));
  }

  private long windowsWaiting() {
    return agenda.known() + steps.windows();
  }

  private void tellBacklog() {
    if (input.live()) {
      long first = agenda.firstKnown();
      oldestStart =
          Math.min(steps.start(), first == Long.MAX_VALUE ? first : windows.startOf(first - 1));
      if (lastKnown != position.number() + agenda.known()) {
        lastKnown = position.number() + agenda.known();
        emit(TIME, lastKnown);
      }
    }
  }

  private Step.Setup setup(@Nullable Outputs written) throws Exception {
    Iterator<Integer> floors = floorState.get().iterator();
    return new Step.Setup(
        shardMemory > 0 ? shardMemory : slotHeapBytes(),
        floors.hasNext() ? floors.next() : 0,
        floors.hasNext() ? floors.next() : 0,
        options.metrics().stream().anyMatch(Metric::isOfEdges)
            || (written != null && !written.dropped().isEmpty()),
        written);
  }

  private void restore() throws Exception {
    if (ack.finished()) {
      return;
    }
    long number = Turn.number(ack.safe());
    if (earlier != null && !earlier.isEmpty()) {
      floorState.update(earlier.handOverGraph(number, agenda::addExpiry));
    }
    Step.Setup first = setup(ack.written());
    setup = first.afterRestore();
    Step next = steps.toRepeat();
    await(Step.restoring(number, next == null ? 0 : next.windowEnd(), first));
    if (next != null && next.kind() == Step.Kind.WINDOW) {
      // The kernels no longer know what the first pieces of a cut window changed.
      boolean cut = ack.safe() > Turn.survey(next.number());
      steps.revise(next.with(next.admitted(), cut ? KernelSet.ALL : position.outdated()));
      position = position.with(position.ttlShift(), KernelSet.NONE);
    } else if (position.ended() && !position.outdated().isEmpty()) {
      throw new BadInputException(
          "the saved run has done its last window, so its scores cannot change; go on with its options");
    }
  }

  /** Follows a restore or a survey. */
  private void goOn() throws Exception {
    Step done = awaited;
    awaited = null;
    if (done != null && done.kind() == Step.Kind.SURVEY && screen != null && paced) {
      verdict = screen.decide(ack.census(), ack.nodes(), steps.toRepeat() == null);
      surveyed = done.window();
    } else if (done != null && earlier != null && !earlier.isEmpty()) {
      // The edges and the nodes now have the graph, and the next checkpoint holds it there.
      position = position.at(done.number(), false);
      earlier.handOverWindows(this::pass);
    }
  }

  @Override
  protected boolean work(long deadline) throws Exception {
    boolean more = true;
    while (more && System.nanoTime() - deadline < 0) {
      more = !mustRestore && awaited == null && takeStep();
    }
    tellBacklog();
    return more;
  }

  /** Returns whether there was one to take. */
  private boolean takeStep() throws Exception {
    Step again = steps.toRepeat();
    boolean ends = complete == Long.MAX_VALUE && !agenda.hasEvents();
    if (again != null) {
      repeat(again);
    } else if (position.ended() || paused) {
      return false;
    } else if (ends
        || (input.once()
            && complete == idleAt
            && agenda.first() > complete
            && steps.inFlight() == 0)) {
      finishInput(ends);
    } else if (agenda.first() > complete) {
      passTimeOn();
      return false;
    } else if (!paced || headroom.allowsMore(steps.inFlight(), ack.nodes())) {
      beginWindows(agenda.next(verdict == null ? complete : surveyed));
    } else {
      return false;
    }
    return true;
  }

  /** Nothing expires after the window of a bounded input's last event. */
  private void finishInput(boolean forGood) throws Exception {
    if (!position.outdated().isEmpty()) {
      // The final scores need their sums.
      begin(Step.recomputing(position.number() + 1, position.outdated()));
      position = position.next(position.windowEnd(), EventCounts.NONE);
    } else if (forGood) {
      position = position.at(position.number() + 1, true);
      begin(Step.of(Step.Kind.END, position.number(), 0));
    } else {
      passTimeOn();
      paused = true;
      send(Step.of(Step.Kind.PAUSE, position.number() + 1, 0));
    }
  }

  private void beginWindows(long[] taken) throws Exception {
    Offer offer = agenda.get(taken);
    long end = windows.end(offer.window(), offer.lastEventMillis());
    long late = offer.counts().late();
    long shift = position.ttlShift();
    Step.Intake intake = null;
    if (input.live() || late > 0 || shift != 0 || taken.length > 1) {
      long start = windows.startOf(taken[0] - 1);
      intake = new Step.Intake(start, taken.length, late, options.edgeTtlMillis(), shift);
    }
    Step step =
        new Step(
            Step.Kind.WINDOW,
            position.number() + 1,
            offer.window(),
            end,
            offer.closedAtMillis(),
            offer.hasEvents(),
            position.outdated(),
            null,
            intake,
            Step.Setup.NONE);
    WeightScreen.Verdict weights = judge(step, offer);
    if (awaited == null) {
      agenda.remove(taken);
      position = position.next(end, offer.counts());
      headroom.onStep(offer.counts().events());
      // A repair would pass through graphs with both the evicted edges and the new ones.
      begin(
          weights == null
              ? step
              : step.with(weights.admitted(), weights.evicts() ? KernelSet.ALL : KernelSet.NONE));
    }
  }

  private void repeat(Step step) throws Exception {
    WeightScreen.Verdict weights =
        step.kind() == Step.Kind.WINDOW && step.admitted() == null ? judge(step, null) : null;
    if (weights != null) {
      steps.revise(step.with(weights.admitted(), KernelSet.NONE));
    }
    if (awaited == null) {
      send(steps.repeat());
    }
  }

  /** Null if no weight is to be rejected, or if a survey has been begun to find out. */
  private WeightScreen.@Nullable Verdict judge(Step step, @Nullable Offer offer) {
    WeightScreen.Verdict found = verdict != null || screen == null ? verdict : screen.pass(offer);
    verdict = null;
    if (found == null && screen != null && paced) {
      await(Step.of(Step.Kind.SURVEY, step.number(), step.window()).with(setup));
    }
    return found;
  }

  /**
   * Lets event time go on behind the sequencer while no window has results. Watermarks and statuses
   * overtake the work that stages have queued, so this waits until all is done.
   */
  private void passTimeOn() {
    if (steps.inFlight() == 0) {
      // The one window of a whole input has no end before its results.
      if (complete > passedOn && options.windowMillis() > 0) {
        passedOn = complete;
        output.emitWatermarkStatus(WatermarkStatus.ACTIVE);
        output.emitWatermark(new Watermark(complete - 1));
      }
      if (complete == idleAt) {
        output.emitWatermarkStatus(WatermarkStatus.IDLE);
      }
    }
  }

  private void pass(Released.Part part) {
    agenda.add(part);
    if (part.bytes() > 0) {
      toBucket(part.bucket(), new Order.Keep(part));
    }
  }

  private void begin(Step step) throws Exception {
    steps.begin(step);
    send(step);
  }

  private void send(Step step) {
    output.emitWatermarkStatus(WatermarkStatus.ACTIVE);
    toAll(new Order.Take(step.with(setup)));
  }

  private void await(Step step) {
    awaited = step;
    toAll(new Order.Take(step));
  }

  private void toBucket(int bucket, Order.Body order) {
    emit(new Order(Buckets.keyOf(bucket), order));
  }

  private void toAll(Order.Body order) {
    for (int receiver = 0; receiver < receivers; receiver++) {
      emit(new Order(KeyGroups.keyOfSubtask(receiver, receivers), order));
    }
  }
}
