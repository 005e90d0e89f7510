package io.centralitystream.bench;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.graph.EdgeKey;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.records.EdgeChanges;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A graph that changes window by window, as deltas for the kernels. Ids are never reused. */
final class History {
  private final Map<String, Integer> ids = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final IntArrayList degrees = new IntArrayList();
  private final Long2DoubleLinkedOpenHashMap weights = new Long2DoubleLinkedOpenHashMap();
  private final boolean directed;
  private final Set<String> kept;
  private long windows;

  History(CentralityOptions options) {
    directed = options.directed();
    kept = options.tables().kept().keys();
  }

  /** Applies all changes of one window. */
  GraphDelta apply(List<EdgeChanges> window) {
    LongArrayList keys = new LongArrayList();
    DoubleArrayList before = new DoubleArrayList();
    Map<Integer, Boolean> wasAlive = new LinkedHashMap<>();
    if (windows == 0) {
      kept.forEach(name -> wasAlive.put(id(name), false));
    }
    for (EdgeChanges changes : window) {
      for (int i = 0; i < changes.weights().length; i++) {
        int source = id(changes.sources()[i]);
        int target = id(changes.targets()[i]);
        long key = EdgeKey.of(source, target, directed);
        boolean gone = Double.isNaN(changes.weights()[i]);
        double old = gone ? weights.remove(key) : weights.put(key, changes.weights()[i]);
        keys.add(key);
        before.add(old);
        for (int end : new int[] {source, target}) {
          wasAlive.putIfAbsent(end, isAlive(end));
          degrees.set(end, degrees.getInt(end) + (old == 0 ? 1 : 0) - (gone ? 1 : 0));
        }
      }
    }
    int[] switched =
        wasAlive.entrySet().stream()
            .filter(had -> had.getValue() != isAlive(had.getKey()))
            .mapToInt(Map.Entry::getKey)
            .toArray();
    return new GraphDelta(
        ++windows,
        edges(keys.toLongArray(), before.toDoubleArray()),
        arrivals(Arrays.stream(switched)),
        Arrays.stream(switched).filter(node -> !isAlive(node)).toArray());
  }

  /** The graph as it is now, as one delta from nothing. */
  GraphDelta whole() {
    return new GraphDelta(
        1,
        edges(weights.keySet().toLongArray(), new double[weights.size()]),
        arrivals(IntStream.range(0, names.size())),
        new int[0]);
  }

  private GraphDelta.Edges edges(long[] keys, double[] before) {
    return new GraphDelta.Edges(
        Arrays.stream(keys).mapToInt(EdgeKey::source).toArray(),
        Arrays.stream(keys).mapToInt(EdgeKey::target).toArray(),
        before,
        Arrays.stream(keys).mapToDouble(weights::get).toArray());
  }

  private GraphDelta.Arrivals arrivals(IntStream candidates) {
    int[] nodes = candidates.filter(this::isAlive).toArray();
    return new GraphDelta.Arrivals(
        nodes, Arrays.stream(nodes).mapToObj(names::get).toArray(String[]::new));
  }

  private boolean isAlive(int node) {
    return degrees.getInt(node) > 0 || kept.contains(names.get(node));
  }

  private int id(String name) {
    return ids.computeIfAbsent(
        name,
        unseen -> {
          names.add(unseen);
          degrees.add(0);
          return names.size() - 1;
        });
  }
}
