package io.centralitystream.pipeline.window;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.pipeline.names.Buckets;
import io.centralitystream.pipeline.runtime.Ack;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.pipeline.runtime.StageOperator;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.Windows;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.SimpleCounter;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.BoundedMultiInput;
import org.apache.flink.streaming.api.operators.CountingOutput;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.WatermarkGaugeExposingOutput;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;

/**
 * Stage 2, keyed by bucket: holds events until their window has closed and its turn has come.
 *
 * <p>Only a bounded number of windows is released beyond the sequencer's last {@link Ack}, so a
 * backlog waits here, in keyed state, and never in front of a checkpoint barrier. The output
 * watermark W says that every window that ends at or before W has been released.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class WindowOperator extends StageOperator<Released>
    implements TwoInputStreamOperator<Page, Ack, Released>, BoundedMultiInput {
  static final int WINDOWS_AHEAD = 512;
  private static final long BYTES_AHEAD = 16 << 20;

  private static final long BACKLOG_HEAP_BYTES = 128 << 20;
  private static final int WAITING_BATCH = 8192;
  private static final String CLOSED = "closed";
  private static final String RELEASED = "released";

  /** A released part, and the bytes released before it. */
  private record Sent(long window, long bytesBefore) {}

  /** The wall-clock time at which all windows up to this one were closed. */
  private record Closing(long window, long atMillis) {}

  private final boolean itemized;
  private final Deque<Sent> unacknowledged = new ArrayDeque<>();
  private final Deque<Closing> closings = new ArrayDeque<>();

  private transient Windows windows;
  private transient PageBacklog backlog;
  private transient Reducer reducer;
  private transient LongOpenHashSet unannounced;

  /** For each bucket, the last window whose events have left the backlog. */
  private transient long[] released;

  private long closed = Long.MIN_VALUE;
  private long announced = Long.MIN_VALUE;
  private transient long sentBytes;
  private transient boolean paced;

  /** {@code itemized} is that of a {@link Released.Part}. */
  public WindowOperator(CentralityOptions options, boolean itemized) {
    super(options);
    this.itemized = itemized;
  }

  @Override
  protected void initialize() throws Exception {
    windows = new Windows(options);
    reducer = new Reducer(options, itemized, this::send);
    backlog =
        new PageBacklog(
            keyedMap("pages", new Page.Form()), Math.min(BACKLOG_HEAP_BYTES, slotHeapBytes() / 16));

    unannounced = new LongOpenHashSet();
    released = new long[Buckets.COUNT];
    Arrays.fill(released, Long.MIN_VALUE);
    // To take all waiting windows as one, the edges must have them.
    paced = !options.catchUp();
    for (int bucket : isRestored() ? ownBuckets() : new int[0]) {
      MapState<String, Long> marks = marksOf(bucket);
      if (marks.contains(CLOSED)) {
        close(marks.get(CLOSED));
        released[bucket] = marks.get(RELEASED);
        backlog.restore(bucket, released[bucket], unannounced::add);
      }
    }
  }

  @Override
  public void open() throws Exception {
    gauge(JobMetrics.BACKLOG_EVENTS, backlog::events);
    if (output instanceof WatermarkGaugeExposingOutput<StreamRecord<Released>> ofTask) {
      sendIdlenessAsRecord(ofTask);
    }
    slices.wake();
  }

  /**
   * Flink would stop waiting for an idle subtask's watermark, and so the assembler for its parts.
   * An operator learns only the status of both its inputs, and only on the way to its output.
   */
  private void sendIdlenessAsRecord(WatermarkGaugeExposingOutput<StreamRecord<Released>> ofTask)
      throws Exception {
    processWatermarkStatus2(WatermarkStatus.IDLE);
    output =
        new CountingOutput<>(ofTask, new SimpleCounter()) {
          @Override
          public void emitWatermarkStatus(WatermarkStatus status) {
            if (status.isIdle() && subtask() == 0) {
              emit(new Released.Idle(closed));
            }
          }
        };
  }

  @Override
  public void processElement1(StreamRecord<Page> record) throws Exception {
    Page page = record.getValue();
    if (closed == Long.MAX_VALUE) {
      throw new BadInputException(
          "events arrived after the end of event time; a job that finished, or was stopped with"
              + " --drain, cannot go on from its state");
    }
    boolean late = page.windows()[0] <= closed;
    backlog.add(late ? page.notBefore(windows.endAfter(closed)) : page, unannounced::add);
    slices.wake();
  }

  @Override
  public void processElement2(StreamRecord<Ack> record) {
    long done = record.getValue().windowEnd();
    while (!unacknowledged.isEmpty() && unacknowledged.element().window() <= done) {
      unacknowledged.remove();
    }
    slices.wake();
  }

  @Override
  public void processWatermark1(Watermark mark) {
    close(windows.closedBy(mark.getTimestamp()));
    slices.wake();
  }

  @Override
  public void processWatermark2(Watermark mark) {}

  /** The acknowledgements end first only when the job is stopped with a drain. */
  @Override
  public void endInput(int input) {
    if (input == 1) {
      close(Long.MAX_VALUE);
    } else {
      paced = false;
    }
    slices.wake();
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    backlog.snapshot();
    for (int bucket : ownBuckets()) {
      MapState<String, Long> marks = marksOf(bucket);
      marks.put(CLOSED, closed);
      marks.put(RELEASED, released[bucket]);
    }
  }

  private MapState<String, Long> marksOf(int bucket) throws Exception {
    setCurrentKey(Buckets.keyOf(bucket));
    return getPartitionedState(new MapStateDescriptor<>("marks", Types.STRING, Types.LONG));
  }

  private int[] ownBuckets() {
    return Buckets.of(subtask(), parallelism());
  }

  private void close(long window) {
    if (window > closed) {
      closed = window;
      if (backlog.nextWindow() <= window) {
        closings.add(new Closing(window, System.currentTimeMillis()));
      }
    }
  }

  @Override
  protected boolean work(long deadline) throws Exception {
    announceWaiting();
    EventBuffer events = new EventBuffer(EventRules.weighted(options));
    while (mayRelease() && System.nanoTime() - deadline < 0) {
      long window = backlog.nextWindow();
      int bucket = backlog.nextBucket();
      events.clear();
      int late = backlog.take(events);
      reducer.reduce(bucket, window, closedAt(window), events, late);
      released[bucket] = window;
    }
    announceReleased();
    return mayRelease();
  }

  /** A window that has been begun is always completed, and so is the one after the oldest. */
  private boolean mayRelease() {
    long window = backlog.nextWindow();
    if (window == Long.MAX_VALUE || window > closed) {
      return false;
    }
    return !paced
        || unacknowledged.size() < 2
        || unacknowledged.getLast().window() == window
        || (unacknowledged.size() < WINDOWS_AHEAD
            && sentBytes - unacknowledged.getFirst().bytesBefore() < BYTES_AHEAD);
  }

  private long closedAt(long window) {
    while (!closings.isEmpty() && closings.element().window() < window) {
      closings.remove();
    }
    return closings.isEmpty() ? System.currentTimeMillis() : closings.element().atMillis();
  }

  private void send(Released.Part part) {
    if (paced && (unacknowledged.isEmpty() || unacknowledged.getLast().window() != part.window())) {
      unacknowledged.add(new Sent(part.window(), sentBytes));
    }
    sentBytes += part.bytes();
    emit(part);
  }

  private void announceReleased() {
    long next = backlog.nextWindow();
    long through = next == Long.MAX_VALUE ? closed : Math.min(closed, next - 1);
    if (through > announced) {
      announced = through;
      output.emitWatermark(new Watermark(through));
    }
  }

  private void announceWaiting() {
    long[] found = unannounced.toLongArray();
    for (int from = 0; from < found.length; from += WAITING_BATCH) {
      int to = Math.min(found.length, from + WAITING_BATCH);
      emit(new Released.Waiting(Arrays.copyOfRange(found, from, to)));
    }
    if (found.length > 0) {
      unannounced = new LongOpenHashSet();
    }
  }
}
