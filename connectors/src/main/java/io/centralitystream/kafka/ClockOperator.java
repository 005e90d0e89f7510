package io.centralitystream.kafka;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.kafka.LagProbe.Lag;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.Health;
import io.centralitystream.records.NoteLog;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.RejectionLog;
import io.centralitystream.records.Windows;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Splits messages into events and rejections, and emits the watermarks of a {@link TopicClock}. It
 * runs at parallelism 1, since it must see all partitions to know that the topic is quiet.
 *
 * <p>With {@code --stop-at-end} the only watermark is the final one, so no event is late. With
 * {@code --once} there is one too, after which it turns idle.
 */
@SuppressWarnings("NullAway.Init")
final class ClockOperator extends AbstractStreamOperator<EdgeEvent>
    implements OneInputStreamOperator<Message, EdgeEvent> {
  static final OutputTag<Rejected> REJECTED = new OutputTag<>("rejected", Rejected.TYPE);

  private static final long ROUND_MILLIS = 100;

  /** A transaction that stays open for longer is reported to the user. */
  private static final long LONG_TRANSACTION_MILLIS = 10_000;

  private final KafkaInput source;
  private final Topic topic;
  private final TopicReading reading;
  private final InputOptions input;
  private final CentralityOptions options;
  private final boolean withBase;

  private transient ListState<Progress> stored;
  private transient TopicClock clock;
  private transient RejectionLog rejections;
  private transient FieldWatch fields;
  private transient boolean restored;
  private transient boolean paused;
  private transient @Nullable LagProbe probe;
  private transient @Nullable CompletableFuture<Lag> round;
  private transient long emitted;
  private transient Map<Integer, Long> openTransactions;
  private transient long transactionsChangedAt;

  /**
   * Set when a gap is skipped: the pending lag query used the old position, so its answer is
   * dropped.
   */
  private transient boolean roundIsStale;

  // Read by the metric reporters' thread.
  private transient volatile String trouble;
  private transient volatile long lag;

  ClockOperator(
      KafkaInput source, InputOptions input, CentralityOptions options, boolean withBase) {
    this.source = source;
    this.topic = source.topic();
    this.reading = source.reading();
    this.input = input;
    this.options = options;
    this.withBase = withBase;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    stored =
        context
            .getOperatorStateStore()
            .getListState(new ListStateDescriptor<>("progress", Progress.TYPE));
    Progress progress = Progress.startingAt(source.range().starts(), withBase);
    for (Progress earlier : stored.get()) {
      progress = earlier.copy();
    }
    restored = context.isRestored();
    requireSameEnd(context);
    clock = new TopicClock(progress, new Windows(options), reading, now());
  }

  /**
   * Refuses to drop {@code --stop-at-end} at a restore: the source has forgotten the partitions
   * that it finished, and would never read them again.
   */
  private void requireSameEnd(StateInitializationContext context) throws Exception {
    ListState<Boolean> stops =
        context
            .getOperatorStateStore()
            .getListState(new ListStateDescriptor<>("stops-at-end-v1", Types.BOOLEAN));
    for (boolean stopped : stops.get()) {
      if (stopped && !reading.stopAtEnd()) {
        throw new BadInputException(
            "the saved run has --stop-at-end, and cannot go on without it; give it again");
      }
    }
    stops.update(List.of(reading.stopAtEnd()));
  }

  @Override
  public void open() throws Exception {
    super.open();
    emitted = Progress.NONE;
    MetricGroup metrics = getMetricGroup().addGroup(Health.GROUP);
    rejections = new RejectionLog(metrics);
    boolean weighted = options.weights() != CentralityOptions.Weights.NONE;
    // The rest of a restored run is no fair sample.
    boolean refuses = (reading.stopAtEnd() || input.once()) && !restored;
    fields = new FieldWatch(topic, input, weighted, refuses, new NoteLog(metrics)::add);
    metrics.gauge("missingFields", fields::missing);
    openTransactions = Map.of();
    trouble = "";
    Health.reportTrouble(metrics, () -> trouble);
    metrics.gauge(Health.LAG, () -> lag);
    metrics.gauge("windowsTooFarAhead", clock::waitingWindows);
    if (!reading.stopAtEnd()) {
      LagProbe started = new LagProbe(topic, source.client());
      probe = started;
      getProcessingTimeService().scheduleWithFixedDelay(time -> onTick(started), 0, ROUND_MILLIS);
    }
  }

  @Override
  public void processElement(StreamRecord<Message> element) {
    Message message = element.getValue();
    if (message.isGap()) {
      onGap(message.partition(), message.offset(), message.resumesAt());
      return;
    }
    if (message.use() != null) {
      fields.onUse(
          message.use(),
          MessageDecoder.origin(topic.name(), message.partition(), message.offset()));
      return;
    }
    EdgeEvent event = message.event();
    if (message.partition() != Message.BASE) {
      clock.onRecord(message.partition(), message.offset());
      if (message.rejected() == null) {
        fields.onRecord(event);
      }
      if (event != null) {
        clock.onEvent(message.partition(), event.timeMillis(), now());
      }
    } else if (options.edgeTtlMillis() > 0 && event != null) {
      clock.onBaseEvent(event.timeMillis());
    } else if (event == null) {
      clock.onBaseEnd(options.edgeTtlMillis() == 0);
    }
    if (event != null) {
      output.collect(new StreamRecord<>(event, event.timeMillis()));
    }
    if (message.rejected() != null) {
      reject(message.rejected());
    }
  }

  /**
   * Fails on lost offsets, or skips them. Offsets known to hold no record, such as transaction
   * markers, do not count as lost.
   */
  private void onGap(int partition, long wanted, long first) {
    long unseen = Math.max(wanted, clock.position(partition));
    if (unseen < first || wanted > first) {
      String origin = MessageDecoder.origin(topic.name(), partition, unseen);
      String loss =
          unseen < first
              ? "offsets %d to %d of partition %d were deleted before they were read"
                  .formatted(unseen, first - 1, partition)
              : "partition %d ends before offset %d, so it was truncated or created anew"
                  .formatted(partition, wanted);
      if (!reading.skipsLoss()) {
        throw new BadInputException(
            "%s: %s, and the graph may lack their events; go on from offset %d with --on-data-loss skip, or start anew"
                .formatted(topic, loss, first));
      }
      reject(new Rejected(origin, loss, ""));
      clock.onRecord(partition, first - 1);
      roundIsStale = true;
    }
  }

  private void reject(Rejected record) {
    rejections.add(record);
    output.collect(REJECTED, new StreamRecord<>(record));
  }

  private void onTick(LagProbe brokers) {
    if (paused) {
      return;
    }
    if (round != null && round.isDone()) {
      if (!roundIsStale) {
        endRound(round);
      }
      round = null;
    }
    if (round == null) {
      roundIsStale = false;
      round = brokers.ask(clock.ask(now()));
    }
    paused = input.once() && clock.closeAt(source.range().ends(), source.range().atMillis());
    if (clock.watermark() > emitted) {
      emitted = clock.watermark();
      output.emitWatermark(new Watermark(emitted));
    }
    if (paused) {
      fields.onEnd();
      output.emitWatermarkStatus(WatermarkStatus.IDLE);
    }
  }

  private void endRound(CompletableFuture<Lag> done) {
    int waiting = clock.waitingWindows();
    try {
      Lag found = done.join();
      found.emptyUpTo().forEach(clock::onNothingBefore);
      if (!input.once()) {
        clock.answer(found.drained(), now());
      }
      lag = found.offsets();
      if (lag == 0) {
        fields.onEnd();
      }
      followTransactions(found.openTransactions());
    } catch (CompletionException e) {
      clock.onOutage(now());
      String cause = Objects.requireNonNullElse(e.getCause(), e).getClass().getSimpleName();
      report(
          "The brokers of %s do not answer (%s); windows stay open while the lag is unknown"
              .formatted(topic, cause));
    }
    if (clock.waitingWindows() > waiting) {
      LOG.warn(
          "{} has events far ahead of the others, which are at {}; they apply when time gets there",
          topic,
          Instant.ofEpochMilli(clock.watermark()));
    }
  }

  private void followTransactions(Map<Integer, Long> open) {
    if (!open.equals(openTransactions)) {
      openTransactions = open;
      transactionsChangedAt = now();
    }
    boolean stuck = !open.isEmpty() && now() - transactionsChangedAt > LONG_TRANSACTION_MILLIS;
    report(
        stuck
            ? "An open transaction in the partitions %s of %s holds windows open"
                .formatted(open.keySet(), topic)
            : "");
  }

  private void report(String news) {
    if (!news.isEmpty() && !news.equals(trouble)) {
      LOG.warn("{}", news);
    }
    trouble = news;
  }

  private long now() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }

  @Override
  public void processWatermark(Watermark mark) {}

  /** Ignored: a reader without a partition reports itself idle even while the topic is busy. */
  @Override
  public void processWatermarkStatus(WatermarkStatus status) {}

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    stored.update(List.of(clock.snapshot()));
  }

  @Override
  public void finish() {
    fields.onEnd();
    output.emitWatermark(Watermark.MAX_WATERMARK);
  }

  @Override
  public void close() throws Exception {
    if (probe != null) {
      probe.close();
    }
    super.close();
  }
}
