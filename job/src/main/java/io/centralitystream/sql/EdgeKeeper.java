package io.centralitystream.sql;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEvent.Op;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.pipeline.window.EventRules;
import io.centralitystream.pipeline.window.LiveAdditions;
import io.centralitystream.records.EventStreams.EndingEvent;
import io.centralitystream.records.Windows;
import io.centralitystream.sql.PairRows.Life;
import io.centralitystream.sql.TableRecord.RowChange;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/**
 * Keeps an edge while at least one row of a changelog lives for its pair.
 *
 * <p>Retractions find their rows in the order of arrival, so the last graph is always the table's
 * content. Times only say in which window a row comes and goes. When such a window closes, the
 * edge's weight is combined anew from the rows that count. A change costs time in proportion to the
 * rows of its pair.
 */
@SuppressWarnings("NullAway.Init")
final class EdgeKeeper
    extends KeyedProcessFunction<Tuple2<String, String>, TableRecord, EdgeEvent> {
  static final TypeInformation<Tuple2<String, String>> PAIR =
      Types.TUPLE(Types.STRING, Types.STRING);

  /** Stands for a bounded table's only window, whose end the first watermark tells. */
  private static final long ONLY_WINDOW = Long.MIN_VALUE + 2;

  private final CentralityOptions options;
  private final boolean keyed;

  private transient Windows windows;
  private transient ValueState<PairRows> state;
  private transient Counter late;
  private transient LongCounter ignored;

  /** With {@code keyed}, identities are primary keys, and a repeated change counts once. */
  EdgeKeeper(CentralityOptions options, boolean keyed) {
    this.options = options;
    this.keyed = keyed;
  }

  static Tuple2<String, String> pairOf(TableRecord record, boolean directed) {
    EdgeEvent row = ((RowChange) record).event();
    return directed || row.source().compareTo(row.target()) <= 0
        ? Tuple2.of(row.source(), row.target())
        : Tuple2.of(row.target(), row.source());
  }

  @Override
  public void open(OpenContext context) {
    windows = new Windows(options);
    state = getRuntimeContext().getState(new ValueStateDescriptor<>("rows", PairRows.TYPE));
    ignored = getRuntimeContext().getLongCounter(JobMetrics.IGNORED_REMOVALS);
    MetricGroup metrics = getRuntimeContext().getMetricGroup().addGroup(JobMetrics.GROUP);
    metrics.gauge(JobMetrics.IGNORED_REMOVALS, (Gauge<Long>) ignored::getLocalValue);
    late = metrics.counter(JobMetrics.LATE_EVENTS);
  }

  @Override
  public void processElement(TableRecord record, Context context, Collector<EdgeEvent> out)
      throws IOException {
    RowChange change = (RowChange) record;
    PairRows pair = Objects.requireNonNullElse(state.value(), PairRows.NONE);
    List<Life> rows = new ArrayList<>(pair.rows());
    LongConsumer wake = window -> context.timerService().registerEventTimeTimer(window - 1);
    if (change.retraction()) {
      retract(change, rows, wake);
    } else {
      insert(change, rows, wake);
    }
    rows.removeIf(row -> row.until() == row.from());
    store(rows, pair.weight());
  }

  private void insert(RowChange change, List<Life> rows, LongConsumer wake) {
    EdgeEvent event = change.event();
    long from = windowOf(event.timeMillis(), change);
    for (int i = 0; keyed && i < rows.size(); i++) {
      Life earlier = rows.get(i);
      if (earlier.identity() == change.identity()) {
        rows.set(i, earlier.isLive() ? earlier.endedAt(from) : earlier);
        from = Math.max(from, rows.get(i).until());
      }
    }
    Life row =
        new Life(
            change.identity(),
            event.weight(),
            event.timeMicros(),
            event.order(),
            from,
            Life.FOREVER);
    rows.add(row);
    wake.accept(from);
    if (options.windowMillis() > 0 && expiry(row) > from && expiry(row) != Life.FOREVER) {
      wake.accept(expiry(row));
    }
  }

  private void retract(RowChange change, List<Life> rows, LongConsumer wake) {
    int best = -1;
    int bestFit = 0;
    for (int i = 0; i < rows.size(); i++) {
      int fit = fit(rows.get(i), change);
      if (fit > bestFit) {
        best = i;
        bestFit = fit;
      }
    }
    if (best < 0) {
      ignored.add(1L);
      return;
    }
    Life row = rows.get(best);
    boolean hasOldTime = row.timeMicros() == change.event().timeMicros();
    Life ended =
        row.endedAt(
            windowOf(hasOldTime ? change.latestMillis() : change.event().timeMillis(), change));
    rows.set(best, ended);
    wake.accept(ended.until());
  }

  /**
   * 0 if the retraction cannot mean this row. Without a key, only the weight must be equal, because
   * any other column may be metadata that differs from one change to the next.
   */
  private int fit(Life row, RowChange retraction) {
    boolean sameIdentity = row.identity() == retraction.identity();
    if (!row.isLive() || !(keyed ? sameIdentity : row.weight() == retraction.event().weight())) {
      return 0;
    }
    return 1
        + (sameIdentity ? 2 : 0)
        + (row.timeMicros() == retraction.event().timeMicros() ? 1 : 0);
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<EdgeEvent> out)
      throws IOException {
    long watermark = context.timerService().currentWatermark();
    PairRows pair = state.value();
    // What would expire after the last window does not.
    if (pair == null || watermark == Long.MAX_VALUE) {
      return;
    }
    long window = time + 1;
    long end = window == ONLY_WINDOW ? watermark + 1 : window;
    List<Life> rows = pair.rows().stream().filter(row -> row.until() > window).toList();
    Repeat repeat = EventRules.repeat(options);
    LiveAdditions live = new LiveAdditions(repeat, LongArrays.EMPTY_ARRAY);
    long number = 0;
    boolean renewed = false;
    for (Life row : rows.stream().sorted(Comparator.comparingLong(Life::timeMicros)).toList()) {
      if (row.from() <= window) {
        live.add(repeat, expiry(row), row.weight());
        number = row.number();
        // The pipeline applies the TTL to these events too, so it must learn of every new row.
        renewed |= options.edgeTtlMillis() > 0 && row.from() == window && expiry(row) > end;
      }
    }
    live.expire(repeat, end);
    double weight = live.weight(repeat);
    if (weight != pair.weight() || renewed) {
      Tuple2<String, String> ends = context.getCurrentKey();
      long micros = Math.min(end - 1, Long.MAX_VALUE / 1000) * 1000;
      if (pair.weight() > 0 && (weight == 0 || repeat != Repeat.REPLACE)) {
        out.collect(new EdgeEvent(Op.REMOVE, ends.f0, ends.f1, 1, micros, 0));
      }
      if (weight > 0) {
        out.collect(new EdgeEvent(Op.ADD, ends.f0, ends.f1, weight, micros, number));
      }
    }
    store(rows, weight);
  }

  private long windowOf(long time, RowChange change) {
    if (time < change.openMillis()) {
      late.inc();
    }
    return options.windowMillis() == 0
        ? ONLY_WINDOW
        : windows.endAfter(Math.max(time, change.openMillis()));
  }

  /** The first window end at which the row is too old to count. */
  private long expiry(Life row) {
    return EventRules.expiry(row.timeMillis(), EndingEvent.NEVER, options, windows);
  }

  private void store(List<Life> rows, double weight) throws IOException {
    if (rows.isEmpty() && weight == 0) {
      state.clear();
    } else {
      state.update(new PairRows(rows, weight));
    }
  }
}
