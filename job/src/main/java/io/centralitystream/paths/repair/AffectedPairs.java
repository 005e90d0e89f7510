package io.centralitystream.paths.repair;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.search.Filter;
import io.centralitystream.paths.shard.ShardContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The survey of one gate: where the paths through it come from, and where they go. It costs a
 * traversal for each port, with the gate closed.
 */
final class AffectedPairs {
  private final ShardContext shard;
  private final Graph graph;
  private final LevelFilter filter;
  private final Sides sides;
  private final LoneEnds loneEnds;
  private final List<DistanceRow> spareRows = new ArrayList<>();

  /** The rows from the entries, and those to the exits. They are the same if undirected. */
  private Map<Integer, DistanceRow> fromEntries = Map.of();

  private Map<Integer, DistanceRow> toExits = Map.of();
  private Gate gate = new Gate(Gate.NO_NODE, List.of(), true);
  private int sources;

  AffectedPairs(ShardContext shard) {
    this.shard = shard;
    graph = shard.graph();
    filter = new LevelFilter(shard);
    sides = new Sides(filter);
    loneEnds = new LoneEnds(shard);
  }

  /** Finds the sides of a gate that is closed. */
  void survey(Gate newGate) {
    gate = newGate;
    filter.clear(graph);
    sources = 0;
    List<Gate.Port> entries = gate.entries(graph.directed());
    List<Gate.Port> exits = gate.exits(graph.directed());
    int lone = loneEnds.find(gate);
    if (lone != LoneEnds.NONE) {
      filter.addAlone(lone);
      entries = List.of(new Gate.Port(lone, 0));
      exits = exits.stream().filter(exit -> exit.node() != lone).toList();
    }
    fromEntries = gate.isLeaf(graph.directed()) ? Map.of() : traverse(graph, entries, 0);
    toExits = fromEntries;
    if (!fromEntries.isEmpty()) {
      if (graph.directed()) {
        toExits = traverse(graph.reversed(), exits, entries.size());
        filter.search(graph.reversed(), entries, waysRound(exits, toExits));
        sources = filter.size();
      }
      filter.search(graph, exits, waysRound(entries, fromEntries));
    }
    sources = graph.directed() ? sources : filter.size();
    sides.arrange(graph.directed(), sources);
  }

  Gate gate() {
    return gate;
  }

  Sides sides() {
    return sides;
  }

  /** The number of places, from the first, at which changed pairs may start. */
  int sources() {
    return sources;
  }

  /** The row that the survey made for a place, if that is a port. A target's row runs backwards. */
  @Nullable DistanceRow rowOf(int place) {
    return (place < sources ? fromEntries : toExits).get(sides.node(place));
  }

  /** The places whose rows the survey made: every root, except the one opposite a lone end. */
  int[] ports() {
    double farthest = gate.isNode() ? longestEdge() : 0;
    IntArrayList places = new IntArrayList();
    for (int place = 0; place < sides.size(); ) {
      boolean near = Lengths.atMost(sides.distance(place), farthest);
      if (near && rowOf(place) != null) {
        places.add(place);
      }
      place = near ? place + 1 : sides.subtreeEnd(place);
    }
    return places.toIntArray();
  }

  /** Whether each entry reaches each exit with the gate closed, so no pair gains or loses reach. */
  boolean hasWayRound() {
    List<Gate.Port> exits = gate.exits(graph.directed());
    return fromEntries.values().stream()
        .allMatch(row -> exits.stream().allMatch(exit -> row.reaches(exit.node())));
  }

  /** Bounds on what the gate changes, given one on the number of pairs. */
  DriftBudget.Change change(double pairs) {
    if (!graph.weighted()) {
      return new DriftBudget.Change(pairs, graph.size(), graph.size());
    }
    double farthest = 0;
    double nearest = Lengths.UNREACHED;
    for (int place = 0; place < sides.size(); place++) {
      farthest = Math.max(farthest, sides.distance(place));
      if (place < sources && sides.parent(place) != LevelFilter.NONE) {
        nearest = Math.min(nearest, sides.distance(place) - sides.distance(sides.parent(place)));
      }
    }
    double round = 0;
    int leastReach = graph.size();
    for (DistanceRow row : fromEntries.values()) {
      double longest = row.farthest(graph.size());
      int reach = row.reach(graph.size());
      round = Math.max(round, longest);
      // An entry that reaches nothing scores an exact 0, but its predecessors still reach it.
      if (reach > 0 || graph.directed()) {
        leastReach = Math.min(leastReach, Math.max(1, reach));
        nearest = Math.min(nearest, reach > 0 ? longest : gate.edges().get(0).length());
      }
    }
    return new DriftBudget.Change(
        pairs,
        sides.size(),
        longestEdge() + round + 2 * farthest,
        leastReach,
        gate.isNode() ? 0 : nearest);
  }

  private double longestEdge() {
    return gate.edges().stream().mapToDouble(Gate.Edge::length).max().orElse(0);
  }

  /** The ports' rows by node, or none if the gate is an edge that is on no shortest path. */
  private Map<Integer, DistanceRow> traverse(Graph along, List<Gate.Port> ports, int firstRow) {
    while (spareRows.size() < firstRow + ports.size()) {
      spareRows.add(new DistanceRow());
    }
    int[] nodes = new int[ports.size()];
    DistanceRow[] rows = new DistanceRow[nodes.length];
    Map<Integer, DistanceRow> byNode = new HashMap<>();
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = ports.get(i).node();
      rows[i] = spareRows.get(firstRow + i);
      byNode.put(nodes[i], rows[i]);
    }
    if (gate.isNode() || !graph.weighted() || firstRow > 0) {
      shard.traversals().fill(along, nodes, rows);
      return byNode;
    }
    Gate.Edge edge = gate.edges().get(0);
    double round =
        shard
            .traversals()
            .fillUnlessNearer(along, edge.source(), rows[0], edge.target(), edge.length());
    if (shard.margin().shorter(round, edge.length())) {
      return Map.of();
    }
    if (!graph.directed()) {
      shard.traversals().fill(along, edge.target(), rows[1]);
    }
    return byNode;
  }

  private List<LevelFilter.WayRound> waysRound(
      List<Gate.Port> ports, Map<Integer, DistanceRow> rows) {
    List<LevelFilter.WayRound> ways = new ArrayList<>();
    for (int i = 0; shard.uses(Filter.LEVEL) && i < ports.size(); i++) {
      DistanceRow row = Objects.requireNonNull(rows.get(ports.get(i).node()));
      ways.add(new LevelFilter.WayRound(gate.span() + ports.get(i).length(), row));
    }
    return ways;
  }
}
