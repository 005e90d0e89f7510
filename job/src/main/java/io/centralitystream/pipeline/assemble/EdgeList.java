package io.centralitystream.pipeline.assemble;

import io.centralitystream.graph.GraphDelta.Edges;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Collects changed edges. */
final class EdgeList {
  private final IntArrayList ids = new IntArrayList();
  private final IntArrayList sources = new IntArrayList();
  private final IntArrayList targets = new IntArrayList();
  private final DoubleArrayList oldWeights = new DoubleArrayList();
  private final DoubleArrayList newWeights = new DoubleArrayList();

  void add(int id, int source, int target, double oldWeight, double newWeight) {
    ids.add(id);
    sources.add(source);
    targets.add(target);
    oldWeights.add(oldWeight);
    newWeights.add(newWeight);
  }

  int size() {
    return sources.size();
  }

  Edges copy() {
    return new Edges(
        sources.toIntArray(),
        targets.toIntArray(),
        oldWeights.toDoubleArray(),
        newWeights.toDoubleArray(),
        ids.toIntArray());
  }

  /** Returns the edges, and starts again. */
  Edges take() {
    Edges edges = copy();
    ids.clear();
    sources.clear();
    targets.clear();
    oldWeights.clear();
    newWeights.clear();
    return edges;
  }
}
