package io.centralitystream.pipeline.score;

import io.centralitystream.api.Measure;
import io.centralitystream.graph.Fill;
import io.centralitystream.metrics.ScoreColumn;
import io.centralitystream.pipeline.delta.Delivery;
import io.centralitystream.pipeline.delta.EdgeChunk;
import io.centralitystream.pipeline.delta.NodeChunk;
import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.ByteWriter;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.pipeline.names.NameStore;
import io.centralitystream.records.Occasion;
import io.centralitystream.records.TextOrder;
import io.centralitystream.records.TopK;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Set;

/**
 * The names beside a {@link ScoreTable}, by the same indices. A name stays until its index is used
 * again, to report what is gone. Names are not stored, since they come again after a restart.
 */
final class Scoreboard {
  final ScoreTable table;

  final boolean ofEdges;
  private final boolean directed;
  private final NameStore names = new NameStore();
  private final ByteWriter out = new ByteWriter();

  // Of the turn in hand, by id.
  private final IntArrayList arrivals = new IntArrayList();
  private final IntArrayList departures = new IntArrayList();

  Scoreboard(ScoreTable table, boolean ofEdges, boolean directed) {
    this.table = table;
    this.ofEdges = ofEdges;
    this.directed = directed;
  }

  /** Takes a turn's arrivals and departures. */
  void follow(Delivery turn) {
    arrivals.clear();
    departures.clear();
    if (!ofEdges) {
      for (NodeChunk nodes : turn.all(NodeChunk.class)) {
        nodes.forEachArrival(this::arrive);
        departures.addElements(departures.size(), nodes.departures());
      }
      return;
    }
    for (EdgeChunk edges : turn.all(EdgeChunk.class)) {
      for (EdgeChunk.Cursor change = edges.cursor(); change.next(); ) {
        if (change.before() == 0) {
          arrive(directed ? change.key() : inTextOrder(change.key()), change.id());
        } else if (change.after() == 0) {
          departures.add(change.id());
        }
      }
    }
  }

  int[] arrivals() {
    return arrivals.toIntArray();
  }

  int[] departures() {
    return departures.toIntArray();
  }

  /** The indices of the departures. */
  int[] departed() {
    return departures.intStream().map(table::indexOf).toArray();
  }

  /** The text by which ties are ranked. */
  String name(int index) {
    Name name = names.get(index);
    if (!ofEdges) {
      return name.toString();
    }
    ByteReader ends = name.ends();
    return TopK.idOfEdge(ends.readName(), ends.readName());
  }

  /** Whether a node is one of these, or an edge is at one. An empty set stands for all. */
  boolean isIn(Set<String> nodes, int index) {
    if (nodes.isEmpty() || !ofEdges) {
      return nodes.isEmpty() || nodes.contains(name(index));
    }
    ByteReader ends = names.get(index).ends();
    String source = ends.readName();
    return nodes.contains(source) || nodes.contains(ends.readName());
  }

  byte[] names(int[] indices) {
    for (int index : indices) {
      if (ofEdges) {
        out.write(names.get(index));
      } else {
        out.writeName(names.get(index));
      }
    }
    return out.take();
  }

  Result.Rows rows(Measure measure, Occasion occasion, int[] indices) {
    return new Result.Rows(
        measure, occasion, names(indices), table.scores(ScoreColumn.of(measure), indices));
  }

  Result.Rows goneRows(Measure measure, Occasion occasion, int[] indices) {
    double[] gone = Fill.doubles(indices.length, Double.NaN);
    return new Result.Rows(measure, occasion, names(indices), gone);
  }

  private void arrive(Name name, int id) {
    names.set(table.indexOf(id), name);
    arrivals.add(id);
  }

  private static Name inTextOrder(Name key) {
    ByteReader ends = key.ends();
    String source = ends.readName();
    String target = ends.readName();
    return TextOrder.isBefore(target, source) ? Name.ofEdge(target, source) : key;
  }
}
