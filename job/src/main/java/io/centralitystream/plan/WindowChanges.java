package io.centralitystream.plan;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.RowScanner;
import io.centralitystream.folder.Table;
import io.centralitystream.graph.EdgeKey;
import io.centralitystream.graph.Graph;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.search.Traversals;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.shard.Tuning;
import io.centralitystream.plan.trial.Change;
import io.centralitystream.plan.trial.Network;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/**
 * A run's graph at the end of one window, and how to take back each of that window's changes.
 *
 * @param network also with the nodes that the window took away
 */
@Internal
public record WindowChanges(Network network, List<Change> undoings) implements Serializable {
  public static WindowChanges read(FolderReader folder, long windowEnd, CentralityOptions options)
      throws IOException {
    boolean directed = options.directed();
    Map<List<String>, Double> weights = new HashMap<>();
    Map<List<String>, Double> before = new HashMap<>();
    try (RowScanner row = new RowScanner(folder.parts(Table.EDGES), 4)) {
      while (row.next() && row.windowEnd() <= windowEnd) {
        String source = folder.textOf(row.text(1));
        String target = folder.textOf(row.text(2));
        boolean swap = !directed && source.compareTo(target) > 0;
        List<String> edge = swap ? List.of(target, source) : List.of(source, target);
        double weight = row.number(3);
        Double old = Double.isNaN(weight) ? weights.remove(edge) : weights.put(edge, weight);
        if (row.windowEnd() == windowEnd) {
          before.putIfAbsent(edge, old == null ? 0 : old);
        }
      }
    }
    before
        .entrySet()
        .removeIf(old -> old.getValue().equals(weights.getOrDefault(old.getKey(), 0.0)));
    Stream<String> ends =
        Stream.concat(weights.keySet().stream(), before.keySet().stream()).flatMap(List::stream);
    String[] names =
        Stream.concat(ends, options.tables().kept().keys().stream())
            .distinct()
            .sorted()
            .toArray(String[]::new);
    // The rows hold combined weights, so putting an old one back replaces the new one.
    Network network =
        Network.of(names, numbered(weights, names), options.withRepeat(Repeat.REPLACE));
    Long2DoubleMap old = numbered(before, names);
    return new WindowChanges(
        network,
        old.keySet().longStream().sorted().mapToObj(edge -> setting(edge, old.get(edge))).toList());
  }

  private static Long2DoubleMap numbered(Map<List<String>, Double> weights, String[] names) {
    Long2DoubleMap numbered = new Long2DoubleOpenHashMap(weights.size());
    weights.forEach(
        (edge, weight) ->
            numbered.put(
                EdgeKey.of(
                    Arrays.binarySearch(names, edge.get(0)),
                    Arrays.binarySearch(names, edge.get(1))),
                weight.doubleValue()));
    return numbered;
  }

  private static Change setting(long edge, double weight) {
    return weight == 0
        ? Change.remove(EdgeKey.source(edge), EdgeKey.target(edge))
        : Change.add(EdgeKey.source(edge), EdgeKey.target(edge), weight);
  }

  /** The change that an undoing takes back, in words. Ids in it are not escaped. */
  public String describe(Change undoing) {
    long edge = EdgeKey.of(undoing.source(), undoing.target());
    int place = Arrays.binarySearch(network.edges(), edge);
    String made = network.describe(setting(edge, place < 0 ? 0 : network.weights()[place]));
    return place < 0 || undoing.weight() == 0
        ? made
        : "reweight" + made.substring(made.indexOf(' '));
  }

  /**
   * With only so many changes: those fewest hops from a node, over old and new edges either way.
   */
  public WindowChanges nearest(int node, int most) {
    Graph joined = Graph.empty(false, false);
    joined.reserve(network.size());
    Stream.concat(network.removals().stream(), undoings.stream())
        .mapToLong(change -> EdgeKey.of(change.source(), change.target(), false))
        .distinct()
        .forEach(edge -> joined.change(EdgeKey.source(edge), EdgeKey.target(edge), 0, 1));
    DistanceRow row = new DistanceRow();
    new Traversals(Tuning.DEFAULT.filters(), new WorkCounter()).fill(joined, node, row);
    IntToDoubleFunction hops = end -> Math.min(row.distance(end), network.size());
    Comparator<Change> nearestFirst =
        Comparator.comparingDouble(
            change -> hops.applyAsDouble(change.source()) + hops.applyAsDouble(change.target()));
    return new WindowChanges(network, undoings.stream().sorted(nearestFirst).limit(most).toList());
  }
}
