package io.centralitystream.pipeline.partition;

import io.centralitystream.pipeline.delta.Delivery;
import io.centralitystream.pipeline.delta.NodeChunk;
import io.centralitystream.pipeline.delta.Outbox;
import io.centralitystream.pipeline.delta.Parcel;
import io.centralitystream.pipeline.delta.Piece;
import io.centralitystream.pipeline.delta.Sender;
import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.delta.Tally;
import io.centralitystream.pipeline.delta.TurnOperator;
import io.centralitystream.pipeline.names.Block;
import io.centralitystream.pipeline.names.Buckets;
import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.pipeline.names.NameTable;
import io.centralitystream.pipeline.runtime.Ack;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.pipeline.runtime.Journal;
import io.centralitystream.pipeline.runtime.KeyedMap;
import io.centralitystream.pipeline.runtime.Turn;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.flink.annotation.Internal;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;

/**
 * Stage 5, keyed by bucket: counts each node's edges, and answers the ends of changed edges with
 * their ids. New names are numbered in the order of the edges' buckets, so ids are the same at any
 * parallelism and through a restore.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class NodeOperator extends TurnOperator<Piece>
    implements TwoInputStreamOperator<Parcel<Piece>, Ack, Parcel<Piece>> {
  private static final Piece.Ends.Role[] ROLES = Piece.Ends.Role.values();

  /** How many events removed a node, and how many of them took an edge away in some bucket. */
  private record Removal(long events, long effective) {
    Removal join(Removal other) {
      return new Removal(events + other.events, Math.max(effective, other.effective));
    }
  }

  private final HeapNeed need;
  private final List<NodeBucket> buckets = new ArrayList<>();

  private transient Outbox<Piece> outbox;
  private transient KeyedMap<Block> blocks;
  private transient Journal<NodeBucket.Undo> log;

  /** This subtask's nodes of {@code --keep-nodes} that do not yet count an edge more. */
  private transient List<Name> toKeep;

  private transient long checkedAt;
  private transient volatile long nodes;

  public NodeOperator(HeapNeed need) {
    super(need.options(), Sender.Stage.NODES, List.of(Sender.Stage.EDGES));
    this.need = need;
  }

  @Override
  protected void setUp() throws Exception {
    outbox = outbox();
    blocks = keyedMap("nodes", new Block.Form());
    log = new Journal<>(keyedMap("undo", new NodeBucket.Undo.Form()), NodeBucket.Undo::bytes);
    for (int number : Buckets.of(subtask(), parallelism())) {
      buckets.add(new NodeBucket(number, blocks, log));
    }
    toKeep =
        options.tables().kept().keys().stream()
            .sorted()
            .map(Name::of)
            .filter(name -> Buckets.subtaskOf(Buckets.ofNode(name), parallelism()) == subtask())
            .toList();
  }

  @Override
  public void open() throws Exception {
    // Only the first input says whether the job is idle.
    processWatermarkStatus2(WatermarkStatus.IDLE);
    gauge(JobMetrics.NODES, () -> nodes);
  }

  @Override
  public void processElement1(StreamRecord<Parcel<Piece>> record) {
    receive(record.getValue());
  }

  @Override
  public void processElement2(StreamRecord<Ack> record) throws Exception {
    for (NodeBucket bucket : buckets) {
      bucket.forgetUpTo(record.getValue().safe());
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    for (NodeBucket bucket : buckets) {
      bucket.names.snapshot(blocks, (out, slot) -> {});
    }
    log.snapshot();
  }

  @Override
  protected void take(Delivery turn) throws Exception {
    buckets.forEach(bucket -> bucket.names.setFloor(turn.step().setup().nodeFloor()));
    if (turn.turn() == Turn.piece(Turn.RESTORE, 1)) {
      turn.all(NodeChunk.class)
          .forEach(old -> old.forEachArrival((name, id) -> bucketOf(name).adopt(name, id)));
      for (NodeBucket bucket : buckets) {
        bucket.rewindTo(turn.safe());
      }
      keep(name -> bucketOf(name).names.find(name) != NameTable.ABSENT);
    } else if (turn.isWritten()) {
      keep(name -> true);
    }
    Map<String, Removal> removals = new HashMap<>();
    for (Piece.Ends ends : turn.all(Piece.Ends.class)) {
      Piece.EndIds ids = answer(ends, removals);
      int receiver = Buckets.subtaskOf(ends.bucket(), outbox.receivers());
      outbox.add(turn.turn(), receiver, ids, 2 * Integer.BYTES * ids.ids().length);
    }
    long count = 0;
    long nameBytes = 0;
    for (NodeBucket bucket : buckets) {
      // A node that a restore no longer keeps must wait for a window that can report it gone.
      if (turn.closesWindow() && turn.isWritten()) {
        bucket.closeWindow();
      } else if (turn.isLast() && turn.step().kind() == Step.Kind.RESTORE) {
        bucket.endRestore();
      }
      NodeChunk changes = bucket.endTurn(turn.turn());
      if (changes != null) {
        outbox.add(
            turn.turn(),
            Buckets.subtaskOf(bucket.number, outbox.receivers()),
            changes,
            changes.bytes());
      }
      count += bucket.names.size();
      nameBytes += bucket.names.nameBytes();
    }
    nodes = count;
    long edges = turn.tally().get(Tally.Count.EDGES);
    if (HeapNeed.isDue(count + edges, checkedAt)) {
      checkedAt = count + edges;
      double idBytes = Math.max(0, (double) nameBytes / Math.max(1, count) - 1);
      long all = count * Buckets.COUNT / Math.max(1, buckets.size());
      need.require(new HeapNeed.Size(all, edges, idBytes), slotsOfTaskManager());
    }
    Tally own = new Tally().add(Tally.Count.NODES, count);
    for (Removal removal : removals.values()) {
      own.add(Tally.Count.IGNORED_REMOVALS, Math.max(0, removal.events - removal.effective));
    }
    outbox.seal(turn, own);
  }

  /**
   * A kept node counts one edge more, and so never departs. It arrives with a window that is
   * written.
   */
  private void keep(Predicate<Name> due) {
    List<Name> later = new ArrayList<>(0);
    for (Name name : toKeep) {
      if (due.test(name)) {
        bucketOf(name).changeDegree(name, 1);
      } else {
        later.add(name);
      }
    }
    toKeep = later;
  }

  private Piece.EndIds answer(Piece.Ends ends, Map<String, Removal> removals) {
    IntArrayList places = new IntArrayList();
    IntArrayList ids = new IntArrayList();
    Name name = new Name();
    for (ByteReader in = new ByteReader(ends.bytes()); in.hasMore(); ) {
      long header = in.readCount();
      Piece.Ends.Role role = ROLES[(int) header & ROLES.length - 1];
      in.readName(name);
      if (role == Piece.Ends.Role.IS_REMOVED) {
        removals.merge(name.toString(), new Removal(in.readCount(), in.readCount()), Removal::join);
      } else {
        places.add((int) (header >>> Piece.Ends.ROLE_BITS));
        ids.add(
            bucketOf(name)
                .changeDegree(name, role.ordinal() - Piece.Ends.Role.KEEPS_EDGE.ordinal()));
      }
    }
    return new Piece.EndIds(ends.bucket(), places.toIntArray(), ids.toIntArray());
  }

  private NodeBucket bucketOf(Name name) {
    return buckets.get(Buckets.ofNode(name) - buckets.get(0).number);
  }
}
