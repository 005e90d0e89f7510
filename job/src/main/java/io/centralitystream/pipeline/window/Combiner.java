package io.centralitystream.pipeline.window;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEvent.Op;
import io.centralitystream.pipeline.names.Buckets;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.records.EventStreams.EndingEvent;
import io.centralitystream.records.Windows;
import java.util.Arrays;
import org.apache.flink.annotation.Internal;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stage 1, chained to the source: combines events into {@link Page}s before the shuffle.
 *
 * <p>Each flush gives each bucket a run of pages sorted by window, which the {@link PageBacklog}
 * merges. So pages stay full even when every event of an unsorted file has a window of its own.
 * Nothing is held across a checkpoint.
 *
 * @param <T> {@link EdgeEvent} or {@link EndingEvent}
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class Combiner<T> extends AbstractStreamOperator<Page>
    implements OneInputStreamOperator<T, Page> {
  private static final int RUN_BYTES = 12 << 20;
  private static final int EVENT_BYTES = 32;
  private static final long FLUSH_MILLIS = 500;
  private static final long WATERMARK_PATIENCE_MILLIS = 10_000;
  private static final Logger LOG = LoggerFactory.getLogger(Combiner.class);

  private final CentralityOptions options;
  private boolean expectsWatermark;
  private long closed = Long.MIN_VALUE;
  private transient Windows windows;
  private transient PageWriter[] buckets;
  private transient Counter events;
  private transient long heldBytes;
  private transient boolean flushScheduled;

  /** An endless input closes no window without watermarks, so their absence gets a warning. */
  public Combiner(CentralityOptions options, boolean endless) {
    this.options = options;
    expectsWatermark = endless;
  }

  @Override
  public void open() {
    windows = new Windows(options);
    buckets = new PageWriter[Buckets.COUNT];
    Arrays.setAll(buckets, bucket -> new PageWriter(bucket, windows, EventRules.weighted(options)));
    events = getMetricGroup().addGroup(JobMetrics.GROUP).counter(JobMetrics.EVENTS);
  }

  @Override
  public void processElement(StreamRecord<T> record) {
    if (record.getValue() instanceof EndingEvent spell) {
      take(spell.event(), spell.endMillis());
    } else {
      take((EdgeEvent) record.getValue(), EndingEvent.NEVER);
    }
  }

  private void take(EdgeEvent event, long endMillis) {
    double weight = EventRules.check(event, options);
    events.inc();
    if (event.op() == Op.ADD || event.op() == Op.REMOVE) {
      boolean flip = !options.directed() && EventRules.precedes(event.target(), event.source());
      String source = flip ? event.target() : event.source();
      String target = flip ? event.source() : event.target();
      add(Buckets.ofEdge(source, target), event, source, target, weight, endMillis);
    } else {
      for (int bucket = 0; bucket < Buckets.COUNT; bucket++) {
        add(bucket, event, event.op() == Op.CLEAR ? "" : event.source(), "", weight, endMillis);
      }
    }
    if (heldBytes >= RUN_BYTES) {
      flush();
    } else if (!flushScheduled) {
      scheduleFlush();
    }
  }

  /** Passes on only the watermarks that close a window. */
  @Override
  public void processWatermark(Watermark mark) {
    long window = windows.closedBy(mark.getTimestamp());
    if (window > closed) {
      closed = window;
      flush();
      output.emitWatermark(mark);
    }
  }

  @Override
  public void processWatermarkStatus(WatermarkStatus status) throws Exception {
    flush();
    super.processWatermarkStatus(status);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    flush();
  }

  @Override
  public void finish() {
    flush();
  }

  private void add(
      int bucket, EdgeEvent event, String source, String target, double weight, long endMillis) {
    buckets[bucket].add(event, source, target, weight, endMillis);
    heldBytes += EVENT_BYTES + source.length() + target.length();
  }

  private void scheduleFlush() {
    ProcessingTimeService timers = getProcessingTimeService();
    long now = timers.getCurrentProcessingTime();
    flushScheduled = true;
    timers.registerTimer(
        now + FLUSH_MILLIS,
        time -> {
          flushScheduled = false;
          flush();
        });
    if (expectsWatermark) {
      expectsWatermark = false;
      timers.registerTimer(now + WATERMARK_PATIENCE_MILLIS, time -> warnWithoutWatermark());
    }
  }

  private void warnWithoutWatermark() {
    if (closed == Long.MIN_VALUE) {
      LOG.warn(
          "Events have come, but no watermark, and no window closes without one. In a job of your"
              + " own, give the events a WatermarkStrategy");
    }
  }

  private void flush() {
    for (PageWriter bucket : buckets) {
      bucket.takeRun().forEach(page -> output.collect(new StreamRecord<>(page)));
    }
    heldBytes = 0;
  }
}
