package io.centralitystream.pipeline.partition;

import io.centralitystream.graph.GraphDelta;
import io.centralitystream.pipeline.delta.EdgeChunk;
import io.centralitystream.pipeline.delta.Outbox;
import io.centralitystream.pipeline.delta.Piece;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;

/** Collects changed edges by id for one receiver. */
final class EdgeList {
  private static final int MOST_EDGES = 8192;
  private static final int EDGE_BYTES = 3 * Integer.BYTES + 2 * Double.BYTES;

  private final Outbox<Piece> outbox;
  private final int receiver;
  private final IntArrayList ids = new IntArrayList();
  private final IntArrayList sources = new IntArrayList();
  private final IntArrayList targets = new IntArrayList();
  private final DoubleArrayList oldWeights = new DoubleArrayList();
  private final DoubleArrayList newWeights = new DoubleArrayList();

  EdgeList(Outbox<Piece> outbox, int receiver) {
    this.outbox = outbox;
    this.receiver = receiver;
  }

  void add(long turn, int source, int target, EdgeChunk.Cursor change) {
    ids.add(change.id());
    sources.add(source);
    targets.add(target);
    oldWeights.add(change.before());
    newWeights.add(change.after());
    if (ids.size() == MOST_EDGES) {
      send(turn);
    }
  }

  void send(long turn) {
    if (!ids.isEmpty()) {
      GraphDelta.Edges edges =
          new GraphDelta.Edges(
              sources.toIntArray(),
              targets.toIntArray(),
              oldWeights.toDoubleArray(),
              newWeights.toDoubleArray(),
              ids.toIntArray());
      outbox.add(turn, receiver, new Piece.ById(edges), EDGE_BYTES * edges.size());
      List.of(ids, sources, targets, oldWeights, newWeights).forEach(List::clear);
    }
  }
}
