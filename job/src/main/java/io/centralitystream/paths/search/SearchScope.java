package io.centralitystream.paths.search;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.Capacity;
import io.centralitystream.graph.EdgeKey;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.NodeSet;
import it.unimi.dsi.fastutil.longs.LongArrays;
import org.jspecify.annotations.Nullable;

/**
 * The nodes and arcs that a {@link MultiSourceBfs} has to look at. In a directed graph most nodes
 * often have no way in, and so are never reached, or no way out, and so matter only as targets.
 */
final class SearchScope {
  /** Listing the arcs in scope costs about two sweeps, so it must spare this share of each. */
  private static final double LEAST_SPARED = 1.0 / 3;

  private int[] nodes = {};
  private int size;

  private Graph graph = Graph.empty(false, false);
  private long arcsIn;
  private long spared;
  private boolean listed;
  private long[] list = {};
  private int listSize;

  /**
   * Leaves out the dead ends that are no targets, by marking them as seen. That is safe, since no
   * search goes on from them.
   *
   * @param targets null to leave no dead end out
   */
  void start(Graph newGraph, @Nullable NodeSet targets, long[] seen, long lanes) {
    graph = newGraph;
    if (nodes.length <= graph.size()) {
      nodes = new int[Capacity.withHeadroom(graph.size()) + 1];
    }
    Adjacency in = graph.in();
    Adjacency out = graph.out();
    int count = 0;
    long inward = 0;
    long unused = 0;
    for (int node = 0; node < graph.size(); node++) {
      int entered = Integer.signum(in.degree(node));
      int useful = targets == null ? 1 : Integer.signum(out.degree(node)) | targets.bit(node);
      seen[node] = lanes & (useful - 1);
      nodes[count] = node;
      count += entered & useful;
      inward += in.degree(node) & -useful;
      unused += out.degree(node) & (entered - 1);
    }
    size = count;
    arcsIn = inward;
    spared = Math.min(graph.arcs(), graph.arcs() - inward + unused);
    listed = false;
  }

  /** Ascending. The search moves those to the front that some lane has yet to see. */
  int[] nodes() {
    return nodes;
  }

  int size() {
    return size;
  }

  void keepFirst(int count) {
    size = count;
  }

  /** The arcs that lead to the nodes in scope at the start. */
  long arcsIn() {
    return arcsIn;
  }

  /** How many of {@link #arcs} count; before it is first called, about how many. */
  int arcCount() {
    return listed ? listSize : (int) (graph.arcs() - (isWorthListing() ? spared : 0));
  }

  /** In arcs read. Until the arcs are listed, a sweep bears half of what that costs. */
  long costOfSweep() {
    return arcCount() + 2L * size + (!listed && isWorthListing() ? graph.arcs() : 0);
  }

  /** As {@link Adjacency#arcList}, perhaps without arcs that lead no lane to a new node. */
  long[] arcs(long[] seen, long lanes) {
    if (!isWorthListing()) {
      return graph.out().arcList();
    }
    if (!listed) {
      long[] all = graph.out().arcList();
      long[] kept = LongArrays.grow(list, (int) graph.arcs(), 0);
      int count = 0;
      for (int i = 0; i < (int) graph.arcs(); i++) {
        int tail = EdgeKey.source(all[i]);
        kept[count] = all[i];
        count +=
            Lanes.any(seen[tail] | graph.in().degree(tail))
                & Lanes.any(lanes & ~seen[EdgeKey.target(all[i])]);
      }
      list = kept;
      listSize = count;
      listed = true;
    }
    return list;
  }

  private boolean isWorthListing() {
    return spared > LEAST_SPARED * graph.arcs();
  }
}
