package io.centralitystream.paths;

import io.centralitystream.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the nodes on one side of a gate that some shortest path through it reaches, by a traversal
 * from each port with the gate closed (the level filter of Sarıyüce et al., for any gate).
 *
 * <p>If a shortest path to a node passes the gate, then so does one from the port where it came in.
 * So it is enough to compare, for each such port, the way through with the way round.
 */
final class LevelFilter {
  private static final byte TIES = 1;
  private static final byte SHORTENS = 2;

  private final Traversals traversals;
  private final Row fromGate = new Row();
  private final List<Row> probes = new ArrayList<>();
  private double[] nearest = {};
  private byte[] effects = {};
  private double farthest;
  private boolean sawWideRow;

  LevelFilter(Traversals traversals) {
    this.traversals = traversals;
  }

  /**
   * @param graph runs away from the gate on this side
   * @param near the ports on this side
   * @param far the ports on the other side; the same list if the graph is undirected
   */
  void survey(Graph graph, Gate gate, List<Gate.Port> near, List<Gate.Port> far) {
    int size = graph.size();
    if (nearest.length < size) {
      nearest = new double[Row.withHeadroom(size)];
      effects = new byte[nearest.length];
    }
    Arrays.fill(nearest, Lengths.UNREACHED);
    Arrays.fill(effects, (byte) 0);
    farthest = 0;
    for (int i = 0; i < near.size(); i++) {
      approach(probe(graph, near.get(i), i), near.get(i).length(), size);
    }
    for (int i = 0; i < far.size(); i++) {
      Row round = graph.directed() ? probe(graph, far.get(i), i) : probes.get(i);
      compare(round, gate.span() + far.get(i).length(), size);
    }
    if (gate.isNode()) {
      nearest[gate.node()] = 0;
    }
    fromGate.load(nearest, size);
  }

  /** The distances from the gate. */
  Row fromGate() {
    return fromGate;
  }

  /** Whether some shortest path to the node passes the open gate. */
  boolean isOnPaths(int node) {
    return effects[node] != 0;
  }

  /** Whether the gate shortens some distance to the node. */
  boolean isShortened(int node) {
    return effects[node] >= SHORTENS;
  }

  /** The longest distance seen, if the graph is weighted. */
  double farthest() {
    return farthest;
  }

  /** Whether the last traversal met a distance that does not fit a byte. */
  boolean sawWideRow() {
    return sawWideRow;
  }

  private Row probe(Graph graph, Gate.Port port, int place) {
    if (place == probes.size()) {
      probes.add(new Row());
    }
    Row row = probes.get(place);
    traversals.fill(graph, port.node(), row);
    sawWideRow = row.isWide();
    for (int node = 0; graph.weighted() && node < graph.size(); node++) {
      if (row.reaches(node) && row.distance(node) + port.length() > farthest) {
        farthest = row.distance(node) + port.length();
      }
    }
    return row;
  }

  private void approach(Row row, double portLength, int size) {
    for (int node = 0; node < size; node++) {
      nearest[node] = Math.min(nearest[node], portLength + row.distance(node));
    }
  }

  private void compare(Row round, double toThisSide, int size) {
    for (int node = 0; node < size; node++) {
      double through = toThisSide + nearest[node];
      double distance = round.distance(node);
      if (Lengths.atMost(through, distance) && through != Lengths.UNREACHED) {
        effects[node] |= Lengths.shorter(through, distance) ? SHORTENS : TIES;
      }
    }
  }
}
