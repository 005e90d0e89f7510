package io.centralitystream.pipeline;

import io.centralitystream.records.ResultStreams;
import io.centralitystream.records.WindowSummary;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/** Watches windows and checkpoints from inside the publisher's task, and can slow or fail it. */
final class Probe {
  private static final List<Probe> PROBES = new CopyOnWriteArrayList<>();

  /** For each completed checkpoint, how many windows its attempt had published by then. */
  final List<Integer> windowsAtCheckpoints = new CopyOnWriteArrayList<>();

  final AtomicInteger failuresLeft;
  private final long pauseMillis;

  /** Each failure comes with the first window after a checkpoint that has saved some progress. */
  Probe(int failures, long pauseMillis) {
    failuresLeft = new AtomicInteger(failures);
    this.pauseMillis = pauseMillis;
    PROBES.add(this);
  }

  void attach(ResultStreams results) {
    results
        .windows()
        .map(new Watcher(PROBES.indexOf(this)), WindowSummary.TYPE)
        .setParallelism(1)
        .sinkTo(new DiscardingSink<>())
        .setParallelism(1);
  }

  private static final class Watcher
      implements MapFunction<WindowSummary, WindowSummary>, CheckpointListener {
    private static final long serialVersionUID = 1L;
    private final int index;
    private int windows;
    private int checkpointsWithProgress;
    private long lastEnd = Long.MIN_VALUE;

    Watcher(int index) {
      this.index = index;
    }

    @Override
    public WindowSummary map(WindowSummary window) throws InterruptedException {
      Probe probe = PROBES.get(index);
      if (window.windowEnd() <= lastEnd) {
        throw new AssertionError(window + " is out of order");
      }
      // The first checkpoint to complete after a window may have been taken before it.
      if (checkpointsWithProgress > 1 && probe.failuresLeft.get() > 0) {
        probe.failuresLeft.decrementAndGet();
        throw new IllegalStateException("a planned failure");
      }
      lastEnd = window.windowEnd();
      windows++;
      Thread.sleep(probe.pauseMillis);
      return window;
    }

    @Override
    public void notifyCheckpointComplete(long checkpointId) {
      PROBES.get(index).windowsAtCheckpoints.add(windows);
      checkpointsWithProgress += windows > 0 ? 1 : 0;
    }
  }
}
