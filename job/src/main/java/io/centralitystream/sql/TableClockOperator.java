package io.centralitystream.sql;

import static io.centralitystream.sql.TableClock.TICK_MILLIS;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.Health;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.RejectionLog;
import io.centralitystream.records.Windows;
import io.centralitystream.sql.TableRecord.BadRow;
import io.centralitystream.sql.TableRecord.RowChange;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.OutputTag;

/**
 * Numbers the rows, sorts out the bad ones, and emits the watermarks of a {@link TableClock}. It
 * runs at parallelism 1, since only the view of all rows tells that a table is quiet.
 *
 * <p>A bounded table has no watermark before its end, so none of its rows is late.
 */
@SuppressWarnings("NullAway.Init")
final class TableClockOperator extends AbstractStreamOperator<TableRecord>
    implements OneInputStreamOperator<TableRecord, TableRecord> {
  static final OutputTag<Rejected> REJECTED = new OutputTag<>("rejected", Rejected.TYPE);

  private final TableReading reading;
  private final CentralityOptions options;
  private final boolean bounded;
  private final boolean hasWatermarks;
  private final boolean cannotResume;

  private transient ListState<long[]> storedClock;
  private transient ListState<Long> storedRows;
  private transient TableClock clock;
  private transient RejectionLog rejections;
  private transient long rows;
  private transient long emitted;

  TableClockOperator(
      TableReading reading,
      CentralityOptions options,
      boolean bounded,
      boolean hasWatermarks,
      boolean cannotResume) {
    this.reading = reading;
    this.options = options;
    this.bounded = bounded;
    this.hasWatermarks = hasWatermarks;
    this.cannotResume = cannotResume;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    var store = context.getOperatorStateStore();
    storedClock =
        store.getListState(
            new ListStateDescriptor<>(
                "clock-v1", PrimitiveArrayTypeInfo.LONG_PRIMITIVE_ARRAY_TYPE_INFO));
    storedRows = store.getListState(new ListStateDescriptor<>("rows-v1", Types.LONG));
    clock = new TableClock(reading, new Windows(options), hasWatermarks);
    storedClock.get().forEach(clock::restore);
    for (long stored : storedRows.get()) {
      // Flink does not start this operator again once it has finished.
      if (cannotResume) {
        throw new BadInputException(
            reading.name()
                + " was only partly read, and its connector cannot go on from there to an end;"
                + " start anew with --overwrite");
      }
      rows = stored;
    }
  }

  @Override
  public void open() throws Exception {
    super.open();
    emitted = TableClock.NONE;
    rejections = new RejectionLog(getMetricGroup().addGroup(Health.GROUP));
    if (!bounded) {
      getProcessingTimeService().scheduleWithFixedDelay(time -> tick(), TICK_MILLIS, TICK_MILLIS);
    }
  }

  private void tick() {
    clock.onTick(now());
    emit(clock.watermark());
  }

  @Override
  public void processElement(StreamRecord<TableRecord> element) {
    rows++;
    if (element.getValue() instanceof RowChange change) {
      clock.onRow(change.latestMillis(), now());
      output.collect(new StreamRecord<>(change.numbered(rows, clock.openFrom())));
    } else if (element.getValue() instanceof BadRow bad) {
      reject(new Rejected(reading.origin(rows), bad.reason(), bad.text()));
    }
  }

  @Override
  public void processWatermark(Watermark mark) {
    if (!bounded) {
      clock.onWatermark(mark.getTimestamp(), now());
      emit(clock.watermark());
    }
  }

  /** Later stages must not go idle, since the clock still closes windows. */
  @Override
  public void processWatermarkStatus(WatermarkStatus status) {}

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    storedClock.update(List.of(clock.snapshot()));
    storedRows.update(List.of(rows));
  }

  /** {@link EdgeKeeper} learns from the first of these where the last window ends. */
  @Override
  public void finish() {
    emit(clock.finalWatermark());
    emit(Long.MAX_VALUE);
  }

  private void reject(Rejected row) {
    if (!reading.skipsBadRows(bounded)) {
      String message =
          "%s: %s, in %s".formatted(row.origin(), row.reason(), Excerpt.quoted(row.record()));
      String wayOut =
          reading.isOfApi() ? "filter such rows out first" : "--on-error skip goes past it";
      // Skipping a delete would leave its edge.
      boolean maySkip = !row.reason().endsWith(SqlErrors.WHOLE_OLD_ROW);
      throw new BadInputException(maySkip ? message + " (" + wayOut + ")" : message);
    }
    rejections.add(row);
    output.collect(REJECTED, new StreamRecord<>(row));
  }

  private void emit(long watermark) {
    if (watermark > emitted) {
      emitted = watermark;
      output.emitWatermark(new Watermark(watermark));
    }
  }

  private long now() {
    return getProcessingTimeService().getCurrentProcessingTime();
  }
}
