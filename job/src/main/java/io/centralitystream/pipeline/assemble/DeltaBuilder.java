package io.centralitystream.pipeline.assemble;

import io.centralitystream.graph.GraphDelta.Arrivals;
import io.centralitystream.graph.GraphDelta.Edges;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/** Cuts one delta into chunks as it grows. */
final class DeltaBuilder {
  private static final int CHUNK_ENTRIES = 8192;

  private final long number;
  private final List<DeltaChunk> chunks = new ArrayList<>();
  private final EdgeList edges = new EdgeList();
  private final IntArrayList arrivals = new IntArrayList();
  private final List<String> arrivedNames = new ArrayList<>();
  private final IntArrayList departures = new IntArrayList();
  private final List<String> departedNames = new ArrayList<>();

  DeltaBuilder(long number) {
    this.number = number;
  }

  void edge(int id, int source, int target, double oldWeight, double newWeight) {
    edges.add(id, source, target, oldWeight, newWeight);
    cutIfFull();
  }

  void arrival(int node, String name) {
    arrivals.add(node);
    arrivedNames.add(name);
    cutIfFull();
  }

  void departure(int node, String name) {
    departures.add(node);
    departedNames.add(name);
    cutIfFull();
  }

  /** The edges so far. */
  List<Edges> edges() {
    List<Edges> all = new ArrayList<>(chunks.size() + 1);
    chunks.forEach(chunk -> all.add(chunk.edges()));
    all.add(edges.copy());
    return all;
  }

  boolean isEmpty() {
    return chunks.isEmpty() && edges.size() == 0;
  }

  /** At least one chunk; none has the header yet. */
  List<DeltaChunk> finish() {
    cut();
    return chunks;
  }

  /** At least one chunk, of which the last has the header. */
  List<DeltaChunk> finish(DeltaHeader header) {
    cut();
    chunks.add(chunks.remove(chunks.size() - 1).withHeader(header));
    return chunks;
  }

  private void cutIfFull() {
    if (edges.size() + arrivals.size() + departures.size() == CHUNK_ENTRIES) {
      cut();
    }
  }

  private void cut() {
    chunks.add(
        new DeltaChunk(
            number,
            edges.take(),
            new Arrivals(arrivals.toIntArray(), arrivedNames.toArray(String[]::new)),
            departures.toIntArray(),
            departedNames.toArray(String[]::new),
            null));
    arrivals.clear();
    arrivedNames.clear();
    departures.clear();
    departedNames.clear();
  }
}
