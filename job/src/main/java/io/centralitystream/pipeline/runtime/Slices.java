package io.centralitystream.pipeline.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.operators.ProcessingTimeService;

/**
 * Runs an operator's long work in slices, between which its task reads input and checkpoints.
 *
 * <p>Each slice is started by a timer set in the past, which Flink fires without rounding up to the
 * next millisecond. Unlike mail, timers stop when a job is suspended, so a savepoint does not wait
 * for queued work.
 */
@Internal
public final class Slices {
  private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  /** Work that can stop at a deadline and go on later. */
  public interface Work {
    /** Makes some progress; returns whether more could be done without further input. */
    boolean runUntil(long deadlineNanos) throws Exception;
  }

  private final ProcessingTimeService timers;
  private final Work work;
  private final List<Runnable> endings = new ArrayList<>();
  private boolean scheduled;
  private boolean inputFlowing;
  private long idleSince;

  public Slices(ProcessingTimeService timers, Work work) {
    this.timers = timers;
    this.work = work;
  }

  /** Adds something to do at the end of each slice. */
  public void afterEach(Runnable ending) {
    endings.add(ending);
  }

  /** Says that input has arrived, which may have brought work. */
  public void wake() {
    if (scheduled) {
      inputFlowing = true;
    } else {
      idleSince = System.nanoTime();
      schedule();
    }
  }

  /** Does one slice at once, which holds the input back. */
  public boolean runOne() throws Exception {
    boolean more = work.runUntil(System.nanoTime() + SLICE_NANOS);
    endings.forEach(Runnable::run);
    return more;
  }

  /** Does all the work that is left. */
  public void drain() throws Exception {
    boolean more = true;
    while (more) {
      more = runOne();
    }
  }

  private void schedule() {
    scheduled = true;
    inputFlowing = false;
    timers.registerTimer(0, time -> fire());
  }

  private void fire() throws Exception {
    // Input goes first, for a barrier may be queued behind it, but for one slice's time at most.
    if (inputFlowing && System.nanoTime() - idleSince < SLICE_NANOS) {
      schedule();
    } else if (runOne()) {
      idleSince = System.nanoTime();
      schedule();
    } else {
      scheduled = false;
    }
  }
}
