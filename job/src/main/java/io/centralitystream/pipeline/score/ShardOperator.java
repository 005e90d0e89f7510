package io.centralitystream.pipeline.score;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.codec.CodecSerializer;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.kernel.PathReport;
import io.centralitystream.metrics.kernel.PathShard;
import io.centralitystream.paths.WindowWork;
import io.centralitystream.paths.estimate.StoredPairs;
import io.centralitystream.paths.repair.Drift;
import io.centralitystream.paths.repair.RowStore;
import io.centralitystream.paths.shard.Seat;
import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.names.Block;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.pipeline.runtime.KeyGroups;
import io.centralitystream.pipeline.runtime.KeyedMap;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.jspecify.annotations.Nullable;

/**
 * Stage 7 for the path metrics: runs a {@link PathShard} on the sources of its key groups. The rows
 * and the sampled pairs in keyed state spare it searches.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class ShardOperator extends WholeGraphOperator {
  private static final long STORE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private transient PathShard shard;
  private transient KeyedMap<Block> pairs;
  private transient ListState<DriftHistory.Entry> driftState;
  private transient DriftHistory drifts;
  private transient long deltaNumber;

  // Read by the metric reporters' thread.
  private transient volatile double progress;
  private volatile String engine = "";
  private transient volatile int sampledPairs;
  private transient volatile long cacheHits;
  private transient volatile long cacheMisses;

  public ShardOperator(CentralityOptions options) {
    super(options, Kernel.PATHS);
  }

  @Override
  void createKernel() throws Exception {
    boolean[] ownGroups = new boolean[KeyGroups.COUNT];
    for (int group = 0; group < ownGroups.length; group++) {
      ownGroups[group] = owns(group);
    }
    Seat seat = new Seat(subtask(), parallelism(), source -> ownGroups[KeyGroups.groupOf(source)]);
    ValueState<byte[]> rows =
        getPartitionedState(
            new ValueStateDescriptor<>("rows", BytePrimitiveArraySerializer.INSTANCE));
    shard = new PathShard(options, seat, new KeyedRows(rows));
    pairs = keyedMap("pairs", new Block.Form());
    for (int key : ownKeys()) {
      restorePairs(key);
    }

    driftState =
        getOperatorStateBackend()
            .getUnionListState(
                new ListStateDescriptor<>("drift", new CodecSerializer<>(new DriftForm())));
    drifts = new DriftHistory(driftState.get());
  }

  private void restorePairs(int key) throws Exception {
    StoredPairs stored = shard.storedPairs().orElse(null);
    if (stored != null) {
      pairs
          .entries(key)
          .forEach(pair -> stored.inherit(pair.getKey().intValue(), pair.getValue().bytes()));
    } else if (earlierOptions().isPresent()) {
      pairs.clear(key);
    }
  }

  private void storePair(int pair, byte @Nullable [] routes) throws Exception {
    int key = KeyGroups.keyOf(KeyGroups.groupOf(pair));
    if (routes == null) {
      pairs.remove(key, pair);
    } else {
      pairs.put(key, pair, new Block(routes));
    }
  }

  @Override
  public void open() {
    jobMetrics().gauge(JobMetrics.WINDOW_PROGRESS, (Gauge<Double>) () -> progress);
    jobMetrics().gauge(JobMetrics.ENGINE, (Gauge<String>) () -> engine);
    gauge(JobMetrics.SAMPLED_PAIRS, () -> sampledPairs);
    gauge(JobMetrics.CACHE_HITS, () -> cacheHits);
    gauge(JobMetrics.CACHE_MISSES, () -> cacheMisses);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    shard.storeRows(System.nanoTime() + STORE_NANOS);
    driftState.update(drifts.entries());
    if (shard.storedPairs().isPresent()) {
      shard.storedPairs().get().flush(this::storePair);
    }
  }

  @Override
  void restore(GraphDelta piece) {
    shard.restore(piece, drifts.rewindTo(piece.number()));
  }

  @Override
  void load(GraphDelta piece) {
    shard.restore(piece, Drift.LOST);
  }

  @Override
  void begin(GraphDelta delta, Step step) {
    deltaNumber = delta.number();
    shard.begin(delta, step.setup().shardMemory());
  }

  @Override
  boolean advance(long deadlineNanos) {
    boolean done = shard.advance(deadlineNanos);
    progress = done ? 0 : shard.progress();
    return done;
  }

  @Override
  Outcome outcome(LongSupplier nanos) {
    PathReport report = shard.report();
    WindowWork work = report.work();
    drifts.add(deltaNumber, shard.drift());
    sampledPairs = report.sums().pairs().pairs();
    record(work);
    Effort effort = new Effort(work.strategy(), 0, nanos.getAsLong());
    return new Outcome(report.sums(), effort, work.affectedSources(), report.pairs());
  }

  @SuppressWarnings("NonAtomicVolatileUpdate")
  private void record(WindowWork work) {
    if (subtask() == 0 && !work.engine().equals(engine)) {
      LOG.info("Shortest paths are now kept by the engine '{}'", work.engine());
    }
    engine = work.engine();
    cacheHits += work.cacheHits();
    cacheMisses += work.cacheMisses();
  }

  /** Keyed by the source's id. */
  private final class KeyedRows implements RowStore {
    private final ValueState<byte[]> rows;

    KeyedRows(ValueState<byte[]> rows) {
      this.rows = rows;
    }

    @Override
    public void put(int source, byte[] row) {
      setCurrentKey(source);
      try {
        rows.update(row);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public byte @Nullable [] get(int source) {
      setCurrentKey(source);
      try {
        return rows.value();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void remove(int source) {
      setCurrentKey(source);
      rows.clear();
    }
  }
}
