package io.centralitystream.pipeline.score;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.metrics.GraphTotals;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.kernel.KernelReport;
import io.centralitystream.metrics.kernel.SumChanges;
import io.centralitystream.paths.PairAnswer;
import io.centralitystream.pipeline.delta.Delivery;
import io.centralitystream.pipeline.delta.EdgeChunk;
import io.centralitystream.pipeline.delta.Outbox;
import io.centralitystream.pipeline.delta.Parcel;
import io.centralitystream.pipeline.delta.Piece;
import io.centralitystream.pipeline.delta.Sender;
import io.centralitystream.pipeline.delta.Tally;
import io.centralitystream.pipeline.delta.TurnOperator;
import io.centralitystream.pipeline.runtime.KeyGroups;
import io.centralitystream.pipeline.runtime.KeyedMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Stage 8, keyed by blocks of ids: takes a turn as soon as the join and every kernel have sealed
 * it, adds the changes to its sums, and sends the scores that are to be written, with their names.
 *
 * <p>All that happens in one action. So at a barrier every aggregator stands at the same turn, and
 * the sequencer has all results up to it.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class Aggregator extends TurnOperator<Result>
    implements TwoInputStreamOperator<Parcel<Piece>, Parcel<Report>, Parcel<Result>> {

  /** A board, what it writes, and the state that holds its table. */
  private record Part(Scoreboard board, Updates updates, KeyedMap<SumBlock> blocks) {}

  private final Rankings rankings;

  private transient Outbox<Result> outbox;
  private transient boolean hasPathMetric;
  private transient List<Part> parts;
  private transient Closed closed;
  private transient @Nullable Closed stored;
  private transient KeyedMap<Closed> closedState;
  private transient long turnInHand;

  /** The kernel whose strategy a window reports. */
  private transient Kernel shown;

  public Aggregator(Rankings rankings) {
    super(rankings.options(), Sender.Stage.AGGREGATORS, senders(rankings.options()));
    this.rankings = rankings;
  }

  private static List<Sender.Stage> senders(CentralityOptions options) {
    Stream<Sender.Stage> kernels =
        new ChosenMetrics(options).kernels().stream().map(Sender.Stage::of);
    return Stream.concat(Stream.of(Sender.Stage.JOIN), kernels).toList();
  }

  /** Stored blocks have a score for each measure, so every subtask must know which they were. */
  @Override
  protected List<ListState<String>> optionStates(OperatorStateStore store) throws Exception {
    List<ListState<String>> states = new ArrayList<>(super.optionStates(store));
    states.add(store.getUnionListState(new ListStateDescriptor<>("options-v2", Types.STRING)));
    return states;
  }

  @Override
  protected void setUp() throws Exception {
    ChosenMetrics metrics = new ChosenMetrics(options);
    hasPathMetric = metrics.need(Kernel.PATHS);
    List<Kernel> kernels = metrics.kernels();
    shown = hasPathMetric ? Kernel.PATHS : kernels.get(kernels.size() - 1);
    outbox = outbox();
    parts =
        List.of(part(metrics.ofNodes(), false, "sums"), part(metrics.ofEdges(), true, "edge-sums"));
    closed = Closed.NOTHING;
    closedState = keyedMap("closed", new Closed.Form());
    for (int key : isRestored() ? ownKeys() : new int[0]) {
      closedState.values(key).forEach(restored -> closed = restored);
      for (Part part : parts) {
        restoreBlocks(part, key);
      }
    }
    if (rankings.needForms()) {
      parts.get(0).board.table.addRankingForms(closed.totals());
    }
  }

  @Override
  public void processElement1(StreamRecord<Parcel<Piece>> record) throws Exception {
    read(record.getValue());
  }

  @Override
  public void processElement2(StreamRecord<Parcel<Report>> record) throws Exception {
    read(record.getValue());
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    for (Part part : parts) {
      part.board.table.snapshot(part.blocks);
    }
    // In every key group, so that each subtask finds it at any parallelism.
    for (int key : closed == stored ? new int[0] : ownKeys()) {
      closedState.put(key, 0, closed);
    }
    stored = closed;
  }

  /** The end of a slice sends the results, still in this action. */
  private void read(Parcel<?> parcel) throws Exception {
    receiveAndTake(parcel);
    slices.drain();
  }

  private void restoreBlocks(Part part, int key) throws Exception {
    if (part.board.ofEdges && options.metrics().stream().noneMatch(Metric::isOfEdges)) {
      part.blocks.clear(key);
      return;
    }
    List<Measure> held =
        earlierOptions()
            .map(ChosenMetrics::new)
            .map(part.board.ofEdges ? ChosenMetrics::ofEdges : ChosenMetrics::ofNodes)
            .map(ChosenMetrics::list)
            .orElse(null);
    part.blocks.values(key).forEach(block -> part.board.table.restore(block, held));
  }

  private Part part(ChosenMetrics metrics, boolean ofEdges, String state) throws Exception {
    ScoreTable table = new ScoreTable(metrics.scores(), subtask(), parallelism());
    Scoreboard board = new Scoreboard(table, ofEdges, options.directed());
    return new Part(
        board, new Updates(rankings, board, this::send), keyedMap(state, new SumBlock.Form()));
  }

  private void send(Result result) {
    outbox.add(turnInHand, 0, result, result.bytes());
  }

  @Override
  protected void take(Delivery turn) {
    turnInHand = turn.turn();
    List<Part> inUse = turn.step().setup().followsEdges() ? parts : parts.subList(0, 1);
    switch (turn.step().kind()) {
      case WINDOW -> apply(turn, inUse);
      case RESTORE -> restore(turn, inUse);
      case END -> end(turn, inUse);
      case PAUSE -> sendFinalScores(inUse);
      case SURVEY -> {}
    }
    for (EdgeChunk edges : turn.all(EdgeChunk.class)) {
      if (edges.size() > 0) {
        send(new Result.Changes(edges));
      }
    }
    outbox.seal(turn, new Tally());
  }

  private void restore(Delivery turn, List<Part> inUse) {
    for (Part part : inUse) {
      part.board.follow(turn);
      part.board.table.admit(part.board.arrivals());
      if (turn.isLast()) {
        part.updates.restate(turn.step().setup().written(), closed.number() > turn.step().number());
        part.board.table.forgetChanges();
      }
    }
  }

  private void apply(Delivery turn, List<Part> inUse) {
    List<KernelReport> reports = new ArrayList<>();
    for (List<Object> items : turn.bySender()) {
      if (items.get(items.size() - 1) instanceof Outcome outcome) {
        List<SumChanges> changes = new ArrayList<>();
        items
            .subList(0, items.size() - 1)
            .forEach(item -> changes.add(((Report.Changes) item).sums()));
        reports.add(outcome.sums().withChanges(changes));
      }
    }
    GraphTotals after = closed.totals();
    for (Part part : inUse) {
      Scoreboard board = part.board;
      if (turn.isWritten()) {
        part.updates.withdraw();
      }
      board.follow(turn);
      after =
          board.table.apply(
              (int) turn.tally().get(Tally.Count.NODES),
              board.arrivals(),
              board.departures(),
              reports);
      if (turn.isLast() && turn.isWritten() && rankings.needScores()) {
        board.table.score(closed.totals(), after);
      } else {
        board.table.leaveUnscored();
      }
      if (turn.isWritten()) {
        part.updates.afterTurn(turn.isLast());
      }
      board.table.forgetChanges();
    }
    if (turn.isLast()) {
      closed = new Closed(turn.step().number(), after);
      List<Outcome> outcomes = turn.all(Outcome.class);
      List<PairAnswer> pairs = new ArrayList<>();
      outcomes.forEach(outcome -> pairs.addAll(outcome.pairs()));
      send(new Result.Work(effort(outcomes), pairs));
    }
  }

  /** After a restart the end comes again, for its final scores. Its rows are sent only once. */
  private void end(Delivery turn, List<Part> inUse) {
    for (Part part : inUse) {
      part.board.table.finish(closed.totals());
      if (closed.number() < turn.step().number()) {
        part.updates.atEnd();
      }
      part.board.table.forgetChanges();
    }
    sendFinalScores(inUse);
    closed = new Closed(turn.step().number(), closed.totals());
  }

  private void sendFinalScores(List<Part> inUse) {
    int[] runs = {0};
    for (Part part : inUse) {
      part.updates.sendFinalScores(closed.totals(), () -> runs[0]++ * KeyGroups.COUNT + subtask());
    }
  }

  /**
   * The strategy is that of the sender that did most. Without a path metric it is the last
   * kernel's, and the nodes whose sums changed are counted as the affected sources.
   */
  private Effort effort(List<Outcome> outcomes) {
    long[] slowest = new long[Kernel.values().length];
    long nanos = 0;
    BitSet affected = new BitSet();
    Outcome decisive = null;
    for (Outcome outcome : outcomes) {
      Kernel kernel = outcome.sums().kernel();
      long longer = Math.max(0, outcome.effort().nanos() - slowest[kernel.ordinal()]);
      slowest[kernel.ordinal()] += longer;
      nanos += longer;
      affected.or(outcome.affected());
      if (kernel == shown
          && (decisive == null
              || outcome.sums().extent().compareTo(decisive.sums().extent()) > 0)) {
        decisive = outcome;
      }
    }
    return new Effort(
        Objects.requireNonNull(decisive).effort().strategy(),
        hasPathMetric ? affected.cardinality() : parts.get(0).board.table.touched(),
        nanos);
  }
}
