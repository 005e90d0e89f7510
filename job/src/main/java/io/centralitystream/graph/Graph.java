package io.centralitystream.graph;

import java.util.function.IntPredicate;
import org.apache.flink.annotation.Internal;

/**
 * A changing graph on dense ids, with a length on each edge. An id that is not in use is a node
 * with no edges.
 *
 * @param in the same object as {@code out} if the graph is undirected
 */
@Internal
public record Graph(Adjacency out, Adjacency in) {

  public static Graph empty(boolean directed, boolean weighted) {
    Adjacency out = new Adjacency(weighted);
    return new Graph(out, directed ? new Adjacency(weighted) : out);
  }

  public boolean directed() {
    return out != in;
  }

  public boolean weighted() {
    return out.weighted();
  }

  /** Every node id is below this. */
  public int size() {
    return out.size();
  }

  /** The number of edges, with each undirected one counted twice. */
  public long arcs() {
    return out.arcs();
  }

  public long edges() {
    return directed() ? arcs() : arcs() / 2;
  }

  /** The steps of one traversal, where a node counts as four arcs. */
  public static double steps(int nodes, long arcs) {
    return arcs + 4.0 * nodes;
  }

  /** The steps of a traversal from every node. */
  public double volume() {
    return size() * steps(size(), arcs());
  }

  public boolean isIsolated(int node) {
    return out.degree(node) == 0 && in.degree(node) == 0;
  }

  /** A view with every edge turned round. */
  public Graph reversed() {
    return new Graph(in, out);
  }

  /** Between windows, gives back memory and lays the arcs out for quick scans, if that is due. */
  public void tidy() {
    out.tidy();
    if (directed()) {
      in.tidy();
    }
  }

  /** Makes room for the ids below {@code size}. */
  public void reserve(int size) {
    out.reserve(size);
    in.reserve(size);
  }

  /** Changes an edge's length, where 0 means absent. Only a removal reorders the other arcs. */
  public void change(int source, int target, double oldLength, double newLength) {
    if (oldLength == 0) {
      out.add(source, target, newLength);
      in.add(target, source, newLength);
    } else if (newLength == 0) {
      out.remove(source, target);
      in.remove(target, source);
    } else {
      out.setLength(source, target, newLength);
      in.setLength(target, source, newLength);
    }
  }

  /**
   * A read-only view of part of an undirected graph, valid until this one changes.
   *
   * @param onBorder holds for the nodes inside that have a neighbour outside
   */
  public Graph within(IntPredicate inside, IntPredicate onBorder) {
    Adjacency part = out.within(inside, onBorder);
    return new Graph(part, part);
  }
}
