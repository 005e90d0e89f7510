package io.centralitystream.pipeline.partition;

import io.centralitystream.pipeline.delta.EdgeChunk;
import io.centralitystream.pipeline.delta.Outbox;
import io.centralitystream.pipeline.delta.Parcel;
import io.centralitystream.pipeline.delta.Piece;
import io.centralitystream.pipeline.delta.Sender;
import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.delta.Tally;
import io.centralitystream.pipeline.delta.WeightSpread;
import io.centralitystream.pipeline.names.Block;
import io.centralitystream.pipeline.names.Buckets;
import io.centralitystream.pipeline.runtime.Census;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.pipeline.runtime.Journal;
import io.centralitystream.pipeline.runtime.KeyedMap;
import io.centralitystream.pipeline.runtime.StageOperator;
import io.centralitystream.pipeline.runtime.Turn;
import io.centralitystream.pipeline.window.Released;
import io.centralitystream.records.Origins;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.RejectionLog;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.annotation.Internal;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Stage 4, keyed by bucket: holds the edges, takes the assembler's steps, and sends each step's
 * changes on in turns of bounded size. It stays only so many changes ahead of the sequencer.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class EdgeOperator extends StageOperator<Parcel<Piece>>
    implements OneInputStreamOperator<Order, Parcel<Piece>> {
  /** The changes, for the join. The main output has their ends, for the nodes. */
  public static final OutputTag<Parcel<Piece>> CHANGES = new OutputTag<>("changes", Piece.PARCELS);

  /** The weights that cannot be scored. */
  public static final OutputTag<Rejected> REJECTED = new OutputTag<>("rejected", Rejected.TYPE);

  /**
   * Shards and walks read no input while they work, so a barrier waits behind what they are sent.
   */
  private static final int PIECES_AHEAD_OF_SHARDS = 1;

  private static final int PIECES_AHEAD_OF_STARS = 4;

  private record Sent(long turn, long edges) {}

  private final HeapNeed need;
  private final int pieceEdges;
  private final @Nullable Origins origins;
  private final List<EdgeBucket> buckets = new ArrayList<>();
  private final Deque<Step> steps = new ArrayDeque<>();
  private final Deque<Sent> ahead = new ArrayDeque<>();

  private transient KeyedMap<Block> blocks;
  private transient EdgeBucket.Shared shared;
  private transient ChangeSender sender;
  private transient long edgesAhead;
  private transient long mostAhead;
  private transient Order.Progress progress;
  private transient long checkedAt;

  // Of the step in hand.
  private transient int prepared;
  private transient int turns;
  private transient WeightSpread offered;
  private final List<EarlierEdges> earlier = new ArrayList<>();

  // Read by the metric reporters' thread.
  private transient volatile long edges;
  private transient volatile double share;

  /**
   * @param pieceEdges the most changes of one bucket in one turn
   * @param origins of the additions that are rejected
   */
  public EdgeOperator(HeapNeed need, int pieceEdges, @Nullable Origins origins) {
    super(need.options());
    this.need = need;
    this.pieceEdges = pieceEdges;
    this.origins = origins;
  }

  @Override
  protected void initialize() throws Exception {
    blocks = keyedMap("edges", new Block.Form());
    RejectionLog rejections = new RejectionLog(jobMetrics());
    Consumer<Rejected> reject = rejections::add;
    shared =
        new EdgeBucket.Shared(
            options,
            pieceEdges,
            new Journal<>(
                keyedMap("parts", new Released.Form()),
                part -> ((Released.Part) part).bytes() + 200),
            new Journal<>(keyedMap("changes", new EdgeChunk.Form()), EdgeChunk::bytes),
            new Refusals(options, origins, reject.andThen(record -> emit(REJECTED, record))));
    for (int number : Buckets.of(subtask(), parallelism())) {
      buckets.add(new EdgeBucket(number, shared));
      bucket(number).table.restore(blocks);
    }
    Sender self = new Sender(Sender.Stage.EDGES, subtask(), parallelism());
    sender =
        new ChangeSender(
            options,
            new Outbox<>(self, receivers(null), slices, this::emit),
            new Outbox<>(self, receivers(CHANGES), slices, parcel -> emit(CHANGES, parcel)));
    int pieces = need.hasCopies() ? PIECES_AHEAD_OF_SHARDS : PIECES_AHEAD_OF_STARS;
    mostAhead = Math.max(1, (long) pieces * pieceEdges * buckets.size());
    progress = new Order.Progress(Turn.NONE, Turn.NONE, 0);
    offered = new WeightSpread(options);
    countEdges();
  }

  @Override
  public void open() {
    gauge(JobMetrics.EDGES, () -> edges);
    jobMetrics().gauge(JobMetrics.WINDOW_SENT, (Gauge<Double>) () -> share);
  }

  @Override
  public void processElement(StreamRecord<Order> record) throws Exception {
    Order.Body order = record.getValue().body();
    if (order instanceof Order.Keep keep) {
      bucket(keep.part().bucket()).keep(keep.part());
      return;
    } else if (order instanceof Order.Take take) {
      steps.add(take.step());
    } else if (order instanceof Order.Progress latest) {
      progress = latest;
      while (!ahead.isEmpty() && ahead.element().turn() <= latest.done()) {
        edgesAhead -= ahead.remove().edges();
      }
      for (EdgeBucket bucket : buckets) {
        bucket.log.forgetUpTo(latest.safe());
      }
    } else if (order instanceof Order.AdoptEdges adopted) {
      bucket(adopted.bucket()).table.adopt(adopted.edges());
    } else if (order instanceof Order.AdoptNodes adopted) {
      sender.passOn(adopted);
    }
    slices.wake();
  }

  /** Work is left only when a job drains, and then no acknowledgements come. */
  @Override
  public void finish() throws Exception {
    mostAhead = Long.MAX_VALUE;
    super.finish();
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    for (EdgeBucket bucket : buckets) {
      bucket.table.snapshot(blocks);
    }
    shared.parts().snapshot();
    shared.log().snapshot();
  }

  private EdgeBucket bucket(int number) {
    return buckets.get(number - buckets.get(0).number);
  }

  @Override
  protected boolean work(long deadline) throws Exception {
    while (!steps.isEmpty()) {
      Step step = steps.element();
      if (prepared < buckets.size()) {
        prepare(buckets.get(prepared++), step);
      } else if (edgesAhead >= mostAhead) {
        return false;
      } else if (sendTurn(step) == step.lastTurn()) {
        steps.remove();
        prepared = 0;
        turns = 0;
        earlier.clear();
        countEdges();
      }
      if (System.nanoTime() - deadline >= 0) {
        return true;
      }
    }
    return false;
  }

  private void prepare(EdgeBucket bucket, Step step) throws Exception {
    bucket.table.keys().setFloor(step.setup().edgeFloor());
    switch (step.kind()) {
      case WINDOW -> bucket.apply(step, this::checkHeap);
      case SURVEY -> bucket.survey(step, offered);
      case RESTORE -> earlier.add(new EarlierEdges(bucket.table, bucket.log));
      case END, PAUSE -> {}
    }
  }

  /** Sends the step's next turn, and gives it. */
  private long sendTurn(Step step) throws Exception {
    List<EdgeChunk> chunks = new ArrayList<>();
    long turn = step.lastTurn();
    Tally tally = new Tally();
    turns++;
    if (step.kind() == Step.Kind.RESTORE) {
      long piece = Turn.piece(Turn.RESTORE, turns);
      for (int i = 0; i < buckets.size(); i++) {
        chunks.add(earlier.get(i).next(pieceEdges, piece, buckets.get(i).number));
      }
      chunks.removeIf(chunk -> chunk.size() == 0);
      turn = chunks.isEmpty() && turns > 1 ? turn : piece;
    } else if (step.kind() == Step.Kind.SURVEY) {
      tally.add(new Census(sender.weights().counts(), offered.counts()));
      offered = new WeightSpread(options);
    } else {
      int left = 0;
      for (EdgeBucket bucket : buckets) {
        turn = Math.min(turn, bucket.log.nextTurn());
        left = Math.max(left, bucket.log.unsent());
      }
      for (EdgeBucket bucket : buckets) {
        if (bucket.log.nextTurn() == turn) {
          chunks.add(bucket.log.takeNext());
        }
      }
      share = turn == step.lastTurn() ? 0 : turns / (turns + left - 1.0);
    }
    sender.send(turn, chunks, new Parcel.Seal(step, progress.safe(), tally));
    long sent = 0;
    for (EdgeChunk chunk : chunks) {
      sent += chunk.load();
    }
    // A piece counts as a full one.
    sent = turn == step.lastTurn() ? sent : (long) pieceEdges * buckets.size();
    if (sent > 0) {
      ahead.add(new Sent(turn, sent));
      edgesAhead += sent;
    }
    return turn;
  }

  private long countEdges() {
    long count = 0;
    for (EdgeBucket bucket : buckets) {
      count += bucket.table.keys().size();
    }
    edges = count;
    return count;
  }

  /** Buckets fill one after another and end up alike, so those so far tell the graph's size. */
  private void checkHeap() {
    long count = countEdges();
    if (!HeapNeed.isDue(count, checkedAt)) {
      return;
    }
    checkedAt = count;
    long filled = 0;
    long keyBytes = 0;
    for (EdgeBucket bucket : buckets.subList(0, prepared)) {
      filled += bucket.table.keys().size();
      keyBytes += bucket.table.keys().nameBytes();
    }
    // A key has three bytes for lengths.
    double idBytes = Math.max(0, (double) keyBytes / Math.max(1, filled) - 3) / 2;
    need.require(
        new HeapNeed.Size(progress.nodes(), filled * Buckets.COUNT / prepared, idBytes),
        slotsOfTaskManager());
  }
}
