package io.centralitystream.paths.search;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Capacity;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;

/**
 * The predecessors of the nodes two steps from a source, found from the source's side.
 *
 * <p>In a dense graph, most of a walk's time goes into scanning such nodes for the one or two
 * neighbours that they share with the source. Once those scans have cost as much as listing all of
 * them from the source's neighbours would, it makes that list.
 */
final class SecondLevel {
  private static final int END = -1;

  private Adjacency out = Graph.empty(false, false).out();
  private DistanceRow row = new DistanceRow();

  /** The arcs that may still be scanned before making the list is the cheaper way. */
  private long credit;

  private boolean priced;
  private boolean listed;

  // A list of links for each node. Between sources, every node's is empty.
  private int[] firstLink = {};
  private int[] nextLink = {};
  private int[] tails = {};
  private int[] heads = {};
  private int links;

  void start(Graph graph, DistanceRow newRow) {
    for (int link = 0; link < links; link++) {
      firstLink[heads[link]] = END;
    }
    if (firstLink.length < graph.size()) {
      firstLink = Fill.ints(Capacity.withHeadroom(graph.size()), END);
    }
    out = graph.out();
    row = newRow;
    links = 0;
    priced = false;
    listed = false;
  }

  /** Whether a node's predecessors are listed. Each scan instead counts towards making the list. */
  boolean covers(int node, int degree) {
    if (out.weighted() || !row.isTwoHopsOut(node)) {
      return false;
    }
    if (!priced) {
      credit = 2 * arcsOfFirstLevel();
      priced = true;
    }
    credit -= degree;
    if (credit < 0 && !listed) {
      list();
    }
    return listed;
  }

  /** As {@link DistanceRow#predecessors}, for a node that it covers. */
  int predecessors(int node, int[] into, int start) {
    int end = start;
    for (int link = firstLink[node]; link != END; link = nextLink[link]) {
      into[end++] = tails[link];
    }
    return end;
  }

  private long arcsOfFirstLevel() {
    long arcs = 0;
    for (int i = 0; i < out.degree(row.source()); i++) {
      arcs += out.degree(out.neighbours(row.source())[i]);
    }
    return arcs;
  }

  /** Lists all arcs out of the source's neighbours. Skipping useless ones would cost more. */
  private void list() {
    int arcs = Math.toIntExact(arcsOfFirstLevel());
    if (heads.length < arcs) {
      heads = new int[arcs + arcs / 2];
      tails = new int[heads.length];
      nextLink = new int[heads.length];
    }
    for (int i = 0; i < out.degree(row.source()); i++) {
      int tail = out.neighbours(row.source())[i];
      int[] neighbours = out.neighbours(tail);
      for (int j = out.degree(tail) - 1; j >= 0; j--) {
        heads[links] = neighbours[j];
        tails[links] = tail;
        nextLink[links] = firstLink[neighbours[j]];
        firstLink[neighbours[j]] = links++;
      }
    }
    listed = true;
  }
}
