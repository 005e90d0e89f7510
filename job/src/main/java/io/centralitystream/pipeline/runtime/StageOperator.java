package io.centralitystream.pipeline.runtime;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecSerializer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.io.network.api.writer.ResultPartitionWriter;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.graph.NonChainedOutput;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * An operator that picks the keys of its state itself, from the key groups that it owns, whatever
 * record it is handling. It works from memory, and writes what changed when a checkpoint asks.
 *
 * <p>That takes Flink's internal API, which stays in this package.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public abstract class StageOperator<T> extends AbstractStreamOperator<T> {
  private static final int RECENT_SAMPLES = 1024;

  protected final CentralityOptions options;

  protected transient Slices slices;
  private transient @Nullable CentralityOptions earlier;
  private transient Map<String, LongSupplier> totals;
  private transient boolean restored;

  protected StageOperator(CentralityOptions options) {
    this.options = options;
  }

  /**
   * The options of the restored state. A subtask that a higher parallelism adds may not have them.
   */
  protected final Optional<CentralityOptions> earlierOptions() {
    return Optional.ofNullable(earlier);
  }

  protected final boolean isRestored() {
    return restored;
  }

  /** The lists that hold the options. */
  protected List<ListState<String>> optionStates(OperatorStateStore store) throws Exception {
    return List.of(store.getListState(new ListStateDescriptor<>("options", Types.STRING)));
  }

  /** Sets up the operator's fields, from its state if the job was restored. */
  protected abstract void initialize() throws Exception;

  /** One of the {@link #slices}: see {@link Slices.Work}. */
  protected abstract boolean work(long deadline) throws Exception;

  @Override
  public final void initializeState(StateInitializationContext context) throws Exception {
    totals = new HashMap<>();
    for (ListState<String> state : optionStates(context.getOperatorStateStore())) {
      for (String stored : state.get()) {
        earlier = Fingerprint.check(options, stored);
      }
      state.update(List.of(Fingerprint.text(options)));
    }

    restored = context.isRestored();
    slices = new Slices(getProcessingTimeService(), this::work);
    initialize();
    slices.afterEach(this::flush);
  }

  @Override
  public void finish() throws Exception {
    slices.drain();
  }

  /** Unlike {@link #finish}, this also follows a stop at a savepoint. */
  @Override
  public void close() throws Exception {
    if (totals != null) {
      totals.forEach(
          (name, value) -> getRuntimeContext().getLongCounter(name).add(value.getAsLong()));
    }
    super.close();
  }

  @Override
  public final boolean hasKeyContext1() {
    return false;
  }

  @Override
  public final boolean hasKeyContext2() {
    return false;
  }

  /** Stages tell each other of their progress themselves, so watermarks do not pass through. */
  @Override
  public final void processWatermark(Watermark mark) {}

  protected final void emit(T value) {
    output.collect(new StreamRecord<>(value));
  }

  protected final <S> void emit(OutputTag<S> side, S value) {
    output.collect(side, new StreamRecord<>(value));
  }

  protected final int subtask() {
    return getRuntimeContext().getTaskInfo().getIndexOfThisSubtask();
  }

  protected final int parallelism() {
    return getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks();
  }

  protected final boolean owns(int keyGroup) {
    return KeyGroups.subtaskOf(keyGroup, parallelism()) == subtask();
  }

  /** A key for each key group that it owns. */
  protected final int[] ownKeys() {
    return IntStream.range(0, KeyGroups.COUNT).filter(this::owns).map(KeyGroups::keyOf).toArray();
  }

  /**
   * The parallelism of what reads an output, which a scheduler may have changed; 0 if nothing does.
   *
   * @param side null for the main output
   */
  protected final int receivers(@Nullable OutputTag<?> side) {
    List<NonChainedOutput> outputs =
        getOperatorConfig().getVertexNonChainedOutputs(getUserCodeClassloader());
    for (int i = 0; i < outputs.size(); i++) {
      if (Objects.equals(outputs.get(i).getOutputTag(), side)) {
        return getContainingTask().getEnvironment().getWriter(i).getNumberOfSubpartitions();
      }
    }
    return 0;
  }

  /** Sends on what a slice has emitted. So a busy stage sends batches, and an idle one at once. */
  private void flush() {
    for (ResultPartitionWriter writer : getContainingTask().getEnvironment().getAllWriters()) {
      writer.flushAll();
    }
  }

  /** This slot's share of the heap of its TaskManager. */
  protected final long slotHeapBytes() {
    return Runtime.getRuntime().maxMemory() / slotsOfTaskManager();
  }

  protected final int slotsOfTaskManager() {
    Configuration taskManager = getRuntimeContext().getTaskManagerRuntimeInfo().getConfiguration();
    return taskManager.get(TaskManagerOptions.NUM_TASK_SLOTS);
  }

  protected final <V> KeyedMap<V> keyedMap(String name, Codec<V> codec) throws Exception {
    CodecSerializer<V> values = new CodecSerializer<>(codec);
    return new KeyedMap<>(
        () -> getPartitionedState(new MapStateDescriptor<>(name, LongSerializer.INSTANCE, values)),
        this::setCurrentKey,
        restored);
  }

  protected final <V> ListState<V> operatorList(String name, Codec<V> codec) throws Exception {
    return getOperatorStateBackend()
        .getListState(new ListStateDescriptor<>(name, new CodecSerializer<>(codec)));
  }

  protected final MetricGroup jobMetrics() {
    return getMetricGroup().addGroup(JobMetrics.GROUP);
  }

  protected final void gauge(String name, LongSupplier value) {
    jobMetrics().gauge(name, (Gauge<Long>) value::getAsLong);
  }

  protected final Histogram histogram(String name) {
    return jobMetrics().histogram(name, new DescriptiveStatisticsHistogram(RECENT_SAMPLES));
  }

  /** A gauge whose last value is also an accumulator in the job's result. */
  protected final void total(String name, LongSupplier value) {
    gauge(name, value);
    totals.put(name, value);
  }
}
