package io.centralitystream.paths.pairs;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.LengthChanges;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.sums.RequiredSums;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;

/**
 * The length of each trip of a demand, on a graph that is edited and whose nodes all stay. An edit
 * costs a search from each origin whose shortest paths it can change.
 */
@Internal
public final class TripLengths {
  /**
   * Sums over trips, each with its weight.
   *
   * @param all also those that have no path within the radius
   * @param inverses of the lengths
   * @param cutOff the trips that had a path at first, and have none
   * @param addedLength of the trips that had a path at first, and still have
   */
  public record Totals(
      double all,
      double joined,
      double lengths,
      double inverses,
      double cutOff,
      double addedLength) {
    static final Totals NONE = new Totals(0, 0, 0, 0, 0, 0);

    Totals plus(Totals other) {
      return new Totals(
          all + other.all,
          joined + other.joined,
          lengths + other.lengths,
          inverses + other.inverses,
          cutOff + other.cutOff,
          addedLength + other.addedLength);
    }
  }

  private final Graph graph;
  private final NodeRoles roles;
  private final Ball ball;
  private final double radius;

  // By origin.
  private final Map<Integer, double[]> firstLengths = new HashMap<>();
  private final Map<Integer, Totals> totals = new TreeMap<>();

  private double longestEdge;

  /**
   * @param names of all nodes, by id
   * @param edges the graph at first
   */
  public TripLengths(
      CentralityOptions options, double radius, String[] names, LengthChanges edges) {
    this.radius = radius;
    graph = Graph.empty(options.directed(), options.weights() != CentralityOptions.Weights.NONE);
    graph.reserve(names.length);
    edges.applyTo(graph);
    roles = new NodeRoles(options, new RequiredSums(false, false, true, false));
    roles.reserve(names.length);
    int[] nodes = IntStream.range(0, names.length).toArray();
    roles.arrive(new GraphDelta.Arrivals(nodes, names));
    ball = new Ball(roles, radius);
    admit(edges);
    for (int origin : Arrays.stream(nodes).filter(roles::isSource).toArray()) {
      double[] lengths = lengthsFrom(origin);
      firstLengths.put(origin, lengths);
      totals.put(origin, totalsOf(origin, lengths));
    }
  }

  public Totals now() {
    return sum(totals);
  }

  /** Makes the changes for good. */
  public void apply(LengthChanges changes) {
    totals.putAll(change(changes));
  }

  /** Makes the changes, and takes them back. */
  public Totals after(LengthChanges changes) {
    Map<Integer, Totals> changed = new TreeMap<>(totals);
    changed.putAll(change(changes));
    new LengthChanges(
            changes.sources(), changes.targets(), changes.newLengths(), changes.oldLengths())
        .applyTo(graph);
    return sum(changed);
  }

  /** Gives the new totals of the origins that are affected. */
  private Map<Integer, Totals> change(LengthChanges changes) {
    admit(changes);
    Set<Integer> origins = new HashSet<>();
    for (int i = 0; i < changes.size(); i++) {
      EdgeSides sides = EdgeSides.of(changes, i, graph, ball);
      sides.sources(graph.directed()).filter(roles::isSource).forEach(origins::add);
      changes.apply(i, graph);
    }
    Map<Integer, Totals> changed = new HashMap<>();
    origins.forEach(origin -> changed.put(origin, totalsOf(origin, lengthsFrom(origin))));
    return changed;
  }

  private void admit(LengthChanges changes) {
    longestEdge = Arrays.stream(changes.newLengths()).reduce(longestEdge, Math::max);
    ball.reserve(graph.size(), graph.size() * longestEdge);
  }

  private double[] lengthsFrom(int origin) {
    Demand.Trips trips = roles.demand.from(origin);
    int[] ends =
        IntStream.range(0, trips.size()).map(i -> roles.demand.partner(trips, i)).toArray();
    IntSet wanted = new IntOpenHashSet(ends);
    wanted.remove(Demand.NONE);
    ball.search(graph.out(), origin, wanted::contains, wanted.size());
    return Arrays.stream(ends).mapToDouble(this::lengthTo).toArray();
  }

  /** NaN for a trip to a node that the graph lacks, which does not count at all. */
  private double lengthTo(int end) {
    if (end == Demand.NONE) {
      return Double.NaN;
    }
    int slot = ball.slotOf(end);
    boolean joined = slot != Ball.UNSEEN && Lengths.atMost(ball.distance(slot), radius);
    return joined ? ball.distance(slot) : Lengths.UNREACHED;
  }

  private Totals totalsOf(int origin, double[] lengths) {
    double[] first = Objects.requireNonNull(firstLengths.get(origin));
    DoubleArrayList weights = roles.demand.from(origin).weights();
    Totals sum = Totals.NONE;
    for (int i = 0; i < lengths.length; i++) {
      double trips = weights.getDouble(i);
      double length = lengths[i];
      boolean wasJoined = Double.isFinite(first[i]);
      if (Double.isFinite(length)) {
        double added = wasJoined && Lengths.differ(length, first[i]) ? length - first[i] : 0;
        sum = sum.plus(new Totals(trips, trips, trips * length, trips / length, 0, trips * added));
      } else if (!Double.isNaN(length)) {
        sum = sum.plus(new Totals(trips, 0, 0, 0, wasJoined ? trips : 0, 0));
      }
    }
    return sum;
  }

  private static Totals sum(Map<Integer, Totals> byOrigin) {
    return byOrigin.values().stream().reduce(Totals.NONE, Totals::plus);
  }
}
