package io.centralitystream.pipeline.score;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.GraphLimitException;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.pipeline.delta.Delivery;
import io.centralitystream.pipeline.delta.NodeChunk;
import io.centralitystream.pipeline.delta.Parcel;
import io.centralitystream.pipeline.delta.Piece;
import io.centralitystream.pipeline.delta.Sender;
import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.delta.TurnOperator;
import io.centralitystream.records.BadInputException;
import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Stage 7 for a kernel that holds the whole graph.
 *
 * <p>Turns are worked off in slices, so a checkpoint may fall anywhere in a window. It needs
 * nothing of that window, which comes again. One that comes in pieces is only loaded, and then
 * computed afresh.
 */
@SuppressWarnings("NullAway.Init")
abstract class WholeGraphOperator extends TurnOperator<Report>
    implements OneInputStreamOperator<Parcel<Piece>, Parcel<Report>> {

  /** Only reached while a job drains, when no acknowledgements pace the earlier stages. */
  private static final int MAX_QUEUED = 512;

  private final Kernel kernel;

  private final Deque<Delivery> queue = new ArrayDeque<>();
  private transient Reporter reporter;
  private transient boolean loaded;
  private transient boolean midWindow;
  private transient long spentNanos;

  WholeGraphOperator(CentralityOptions options, Kernel kernel) {
    super(options, Sender.Stage.of(kernel), List.of(Sender.Stage.JOIN));
    this.kernel = kernel;
  }

  abstract void createKernel() throws Exception;

  /** Takes up some of the graph after a restart. */
  abstract void restore(GraphDelta piece);

  /** Takes up changes without their effect, which the next window must make up for. */
  abstract void load(GraphDelta piece);

  abstract void begin(GraphDelta delta, Step step);

  /** Returns whether the window is done. */
  abstract boolean advance(long deadlineNanos);

  /** Hands over the finished window's result, given the time that it has taken so far. */
  abstract Outcome outcome(LongSupplier nanos);

  @Override
  protected final void setUp() throws Exception {
    reporter = new Reporter(outbox());
    createKernel();
  }

  @Override
  public final void processElement(StreamRecord<Parcel<Piece>> record) throws Exception {
    receiveAndTake(record.getValue());
    while (queue.size() > MAX_QUEUED) {
      slices.runOne();
    }
    slices.wake();
  }

  @Override
  protected final void take(Delivery turn) {
    queue.add(turn);
  }

  /** A graph that the kernel refuses fails the job without a restart. */
  @Override
  protected final boolean work(long deadline) {
    try {
      return workOffQueue(deadline);
    } catch (GraphLimitException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }

  private boolean workOffQueue(long deadline) {
    for (long start = System.nanoTime();
        !queue.isEmpty() && start - deadline < 0;
        start = System.nanoTime()) {
      Delivery turn = queue.element();
      if (turn.closesWindow()) {
        workOn(turn, start, deadline);
        continue;
      }
      if (turn.step().kind() == Step.Kind.RESTORE) {
        restore(deltaOf(turn.step(), turn.all(Piece.class)));
      } else if (turn.step().kind() == Step.Kind.WINDOW) {
        load(deltaOf(turn.step(), turn.all(Piece.class)));
        loaded = true;
        spentNanos += System.nanoTime() - start;
      }
      reporter.send(queue.remove(), null);
    }
    return !queue.isEmpty();
  }

  private void workOn(Delivery turn, long start, long deadline) {
    if (!midWindow) {
      GraphDelta delta = deltaOf(turn.step(), turn.all(Piece.class));
      if (loaded || turn.step().afresh().contains(kernel)) {
        load(delta);
        delta = deltaOf(turn.step(), List.of());
      }
      begin(delta, turn.step());
      midWindow = true;
    }
    if (advance(deadline)) {
      reporter.send(queue.remove(), outcome(() -> spentNanos + System.nanoTime() - start));
      loaded = false;
      midWindow = false;
      spentNanos = 0;
    } else {
      spentNanos += System.nanoTime() - start;
    }
  }

  private static GraphDelta deltaOf(Step step, List<Piece> pieces) {
    List<GraphDelta.Edges> edges = new ArrayList<>();
    List<NodeChunk> nodes = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (Piece piece : pieces) {
      if (piece instanceof Piece.ById changes) {
        edges.add(changes.edges());
      } else if (piece instanceof NodeChunk chunk) {
        nodes.add(chunk);
        chunk.forEachArrival((name, id) -> names.add(name.toString()));
      }
    }
    return new GraphDelta(
        step.number(),
        new GraphDelta.Edges(
            join(edges, GraphDelta.Edges::sources, int[]::new),
            join(edges, GraphDelta.Edges::targets, int[]::new),
            join(edges, GraphDelta.Edges::oldWeights, double[]::new),
            join(edges, GraphDelta.Edges::newWeights, double[]::new),
            join(edges, GraphDelta.Edges::ids, int[]::new)),
        new GraphDelta.Arrivals(
            join(nodes, NodeChunk::arrivals, int[]::new), names.toArray(String[]::new)),
        join(nodes, NodeChunk::departures, int[]::new));
  }

  /** One column of all chunks, as one array of any element type. */
  private static <C, A> A join(List<C> chunks, Function<C, A> column, IntFunction<A> newArray) {
    int size = 0;
    for (C chunk : chunks) {
      size += Array.getLength(column.apply(chunk));
    }
    A joined = newArray.apply(size);
    int filled = 0;
    for (C chunk : chunks) {
      A piece = column.apply(chunk);
      System.arraycopy(piece, 0, joined, filled, Array.getLength(piece));
      filled += Array.getLength(piece);
    }
    return joined;
  }
}
