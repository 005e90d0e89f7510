package io.centralitystream.pipeline.partition;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.pipeline.delta.Delivery;
import io.centralitystream.pipeline.delta.EdgeChunk;
import io.centralitystream.pipeline.delta.NodeBlocks;
import io.centralitystream.pipeline.delta.NodeChunk;
import io.centralitystream.pipeline.delta.Outbox;
import io.centralitystream.pipeline.delta.Parcel;
import io.centralitystream.pipeline.delta.Piece;
import io.centralitystream.pipeline.delta.Sender;
import io.centralitystream.pipeline.delta.Tally;
import io.centralitystream.pipeline.delta.TurnOperator;
import io.centralitystream.pipeline.names.Buckets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.annotation.Internal;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * Stage 6, by bucket: puts both ends' ids on each change, and deals the changes out. It holds only
 * the turns in flight.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class JoinOperator extends TurnOperator<Piece>
    implements OneInputStreamOperator<Parcel<Piece>, Parcel<Piece>> {
  /** Everything, for the kernels that hold the whole graph. The main output has the names. */
  public static final OutputTag<Parcel<Piece>> WHOLE = new OutputTag<>("whole", Piece.PARCELS);

  /** For each partition of stars, the edges that have an end in it. */
  public static final OutputTag<Parcel<Piece>> STARS = new OutputTag<>("stars", Piece.PARCELS);

  private transient NodeBlocks owners;
  private transient Outbox<Piece> toAggregators;
  private transient Outbox<Piece> toWhole;
  private transient Outbox<Piece> toStars;
  private transient EdgeList whole;
  private transient EdgeList[] stars;

  public JoinOperator(CentralityOptions options) {
    super(options, Sender.Stage.JOIN, List.of(Sender.Stage.EDGES, Sender.Stage.NODES));
  }

  @Override
  protected void setUp() {
    toAggregators = outbox();
    owners = new NodeBlocks(toAggregators.receivers());
    toWhole =
        new Outbox<>(self(), Math.min(1, receivers(WHOLE)), slices, parcel -> emit(WHOLE, parcel));
    toStars = new Outbox<>(self(), receivers(STARS), slices, parcel -> emit(STARS, parcel));
    whole = new EdgeList(toWhole, 0);
    stars = new EdgeList[toStars.receivers()];
    Arrays.setAll(stars, partition -> new EdgeList(toStars, partition));
  }

  @Override
  public void processElement(StreamRecord<Parcel<Piece>> record) {
    receive(record.getValue());
  }

  @Override
  protected void take(Delivery turn) {
    List<EdgeChunk> chunks = turn.all(EdgeChunk.class);
    int[][] ends = new int[Buckets.COUNT][];
    chunks.forEach(chunk -> ends[chunk.bucket()] = new int[2 * chunk.size()]);
    for (Piece.EndIds some : turn.all(Piece.EndIds.class)) {
      for (int i = 0; i < some.ids().length; i++) {
        ends[some.bucket()][some.places()[i]] = some.ids()[i];
      }
    }
    for (EdgeChunk chunk : chunks) {
      dealById(turn.turn(), chunk, ends[chunk.bucket()]);
      dealByName(turn, chunk);
    }
    whole.send(turn.turn());
    for (EdgeList list : stars) {
      list.send(turn.turn());
    }
    for (NodeChunk nodes : turn.all(NodeChunk.class)) {
      dealNodes(turn.turn(), nodes);
    }
    toWhole.seal(turn, new Tally());
    toStars.seal(turn, new Tally());
    toAggregators.seal(turn, new Tally());
  }

  private void dealNodes(long turn, NodeChunk nodes) {
    if (toWhole.receivers() > 0) {
      toWhole.add(turn, 0, nodes, nodes.bytes());
    }
    NodeChunk.Builder[] shares = new NodeChunk.Builder[owners.aggregators()];
    Arrays.setAll(shares, owner -> new NodeChunk.Builder());
    nodes.forEachArrival((name, id) -> shares[owners.ownerOf(id)].arrive(id, name));
    for (int id : nodes.departures()) {
      shares[owners.ownerOf(id)].depart(id);
    }
    for (int owner = 0; owner < shares.length; owner++) {
      if (shares[owner].size() > 0) {
        NodeChunk share = shares[owner].take();
        toAggregators.add(turn, owner, share, share.bytes());
      }
    }
  }

  private void dealById(long turn, EdgeChunk chunk, int[] ends) {
    int place = 0;
    for (EdgeChunk.Cursor change = chunk.cursor(); change.next(); ) {
      int source = ends[place++];
      int target = ends[place++];
      if (toWhole.receivers() > 0) {
        whole.add(turn, source, target, change);
      }
      if (stars.length > 0) {
        EdgeList first = stars[source % stars.length];
        EdgeList second = stars[target % stars.length];
        first.add(turn, source, target, change);
        if (second != first) {
          second.add(turn, source, target, change);
        }
      }
    }
  }

  /**
   * The aggregators pass the edges on to the outputs. Where they score them, each needs its own.
   */
  private void dealByName(Delivery turn, EdgeChunk chunk) {
    if (!turn.step().setup().followsEdges()) {
      toAggregators.add(
          turn.turn(), chunk.bucket() * owners.aggregators() / Buckets.COUNT, chunk, chunk.bytes());
      return;
    }
    Map<Integer, EdgeChunk.Builder> shares = new TreeMap<>();
    for (EdgeChunk.Cursor change = chunk.cursor(); change.next(); ) {
      shares
          .computeIfAbsent(owners.ownerOf(change.id()), owner -> new EdgeChunk.Builder())
          .add(change.key(), change.id(), change.before(), change.after());
    }
    shares.forEach(
        (owner, changes) -> {
          EdgeChunk share = changes.take(turn.turn(), chunk.bucket());
          toAggregators.add(turn.turn(), owner, share, share.bytes());
        });
  }
}
