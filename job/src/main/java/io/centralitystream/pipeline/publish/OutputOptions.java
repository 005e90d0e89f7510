package io.centralitystream.pipeline.publish;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.pipeline.delta.Delivery;
import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.runtime.Outputs;
import io.centralitystream.records.WindowSummary;
import io.centralitystream.settings.RunOption.Bearing;
import io.centralitystream.settings.StoredOptions;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/**
 * The options that chose what the outputs hold, which differ from the job's after some restores.
 */
final class OutputOptions {
  private final CentralityOptions options;
  private final Set<String> wanted;
  private final ListState<String> heldState;
  private final ListState<String> listedState;
  private final ListState<String> droppedState;
  private final Set<String> dropped = new HashSet<>();
  private Set<String> listed;

  /** Those of the last window written, or null if they are the job's. */
  private @Nullable CentralityOptions held;

  /** {@code begun} if the outputs hold anything; {@code earlier} are the options of the state. */
  OutputOptions(
      CentralityOptions options, OperatorStateStore store, boolean begun, CentralityOptions earlier)
      throws Exception {
    this.options = options;
    wanted = options.nodes();
    listedState = store.getListState(new ListStateDescriptor<>("listed-v1", Types.STRING));
    droppedState = store.getListState(new ListStateDescriptor<>("dropped-v1", Types.STRING));
    Set<String> stored = new HashSet<>();
    listedState.get().forEach(stored::add);
    listed = begun && !stored.equals(wanted) ? stored : wanted;
    droppedState.get().forEach(name -> dropped.add(labelOf(name)));

    heldState = store.getListState(new ListStateDescriptor<>("held-v1", Types.STRING));
    CentralityOptions ofOutputs = begun ? earlier : options;
    for (String text : heldState.get()) {
      ofOutputs = StoredOptions.read(StoredOptions.JSON.readTree(text));
    }
    hold(ofOutputs);
    for (Measure measure : earlier.measures()) {
      if (ofOutputs.measures().contains(measure) && !options.measures().contains(measure)) {
        dropped.add(measure.label());
      }
    }
  }

  /** The {@code --nodes} of the last window. */
  Set<String> listed() {
    return listed;
  }

  /** Null if they are the job's. */
  @Nullable Outputs written() {
    return listed == wanted && dropped.isEmpty()
        ? null
        : new Outputs(Set.copyOf(listed), Set.copyOf(dropped));
  }

  /** Whether the scores in the outputs were computed with other options. */
  boolean areOutdated() {
    return held != null;
  }

  /** For a window that is written: the options that it is the first to have. */
  List<WindowSummary.OptionChange> changeWith(Step step) {
    CentralityOptions before = held;
    if (before == null) {
      return List.of();
    }
    // A window that was begun before the restore still has the earlier TTL.
    long ttl = step.intake() == null ? before.edgeTtlMillis() : step.intake().ttlMillis();
    CentralityOptions after = ttl == 0 ? options : options.withEdgeTtl(Duration.ofMillis(ttl));
    hold(after);
    return StoredOptions.differences(before, after, Bearing.SCORES).stream()
        .map(
            option ->
                new WindowSummary.OptionChange(option.describe(before), option.describe(after)))
        .toList();
  }

  private void hold(CentralityOptions ofOutputs) {
    held =
        StoredOptions.differences(ofOutputs, options, Bearing.SCORES).isEmpty() ? null : ofOutputs;
  }

  /** As the aggregators have done with this turn. */
  void follow(Delivery turn) {
    if (turn.isWritten()) {
      dropped.clear();
    }
    if (turn.isLast() && (turn.isWritten() || turn.step().kind() == Step.Kind.END)) {
      listed = wanted;
    }
  }

  void snapshot() throws Exception {
    listedState.update(List.copyOf(listed));
    droppedState.update(List.copyOf(dropped));
    heldState.update(
        held == null ? List.of() : List.of(StoredOptions.write(held, Bearing.SCORES).toString()));
  }

  /** Release 0.1.0 stored a metric by the name of its constant. */
  private static String labelOf(String stored) {
    return Character.isUpperCase(stored.charAt(0)) ? Metric.valueOf(stored).label() : stored;
  }
}
