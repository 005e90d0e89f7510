package io.centralitystream.paths.recompute;

import io.centralitystream.graph.Adjacency;
import io.centralitystream.graph.EdgeKey;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.paths.search.Margin;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An undirected graph as <em>junctions</em> and the <em>chains</em> of nodes of degree 2 between
 * them. Each chain runs from its left junction to its right one. Building it takes O(n + m).
 *
 * <p>A chain's members have consecutive <em>positions</em>, and one more position follows its last.
 */
final class Chains {
  private static final int NONE = -1;

  /**
   * A way from one junction to another.
   *
   * @param chain along which it runs from left to right; else {@link #NONE}, less the number of the
   *     bare edge that it is
   */
  private record Link(int junction, double length, int chain) {
    /** As {@link Chains#linkChains} numbers it, among so many chains. */
    int number(int chains) {
      return chain < 0 ? chains + NONE - chain : chain;
    }
  }

  /** By junction, its node. */
  final IntArrayList junctions = new IntArrayList();

  /** The ways between the junctions. */
  final Adjacency skeleton;

  /**
   * For each of those, the chain along which it runs from left to right. Else it is {@link #count},
   * or beyond that 1 more than its index in {@link #bare}.
   */
  final int[][] linkChains;

  /** The edges that join two junctions, as keys of their nodes. */
  final LongArrayList bare = new LongArrayList();

  private final List<List<Link>> links = new ArrayList<>();

  // By chain. They are in the order of their left junctions.
  final int[] lefts;
  final int[] rights;
  final int[] starts;

  // By position.
  final int[] nodes;
  final double[] fromLeft;
  final double[] toRight;

  /** The mass of the members before a position. */
  final double[] massBefore;

  /** Σ mass·fromLeft over the members before a position. */
  final double[] momentBefore;

  /** Σ mass·toRight over the members from a position on. */
  final double[] momentAfter;

  private final Adjacency adjacency;
  private final int[] masses;
  private final Margin margin;
  private final int[] junctionOf;
  private final BitSet walked = new BitSet();
  private int count;

  Chains(Adjacency adjacency, int[] masses, Margin margin) {
    this.margin = margin;
    this.adjacency = adjacency;
    this.masses = masses;
    int size = adjacency.size();
    lefts = new int[size];
    rights = new int[size];
    starts = new int[size + 1];
    nodes = new int[2 * size];
    fromLeft = new double[nodes.length];
    toRight = new double[nodes.length];
    massBefore = new double[nodes.length];
    momentBefore = new double[nodes.length];
    momentAfter = new double[nodes.length];
    junctionOf = Fill.ints(size, NONE);
    IntStream.range(0, size).filter(node -> adjacency.degree(node) != 2).forEach(this::addJunction);
    IntStream.range(0, junctions.size()).forEach(this::walkFrom);
    for (int node = 0; node < size; node++) {
      // A ring has no junction, so any of its nodes serves as one.
      if (junctionOf[node] == NONE && !walked.get(node)) {
        addJunction(node);
        walkFrom(junctionOf[node]);
      }
    }
    int[][] ends = new int[links.size()][];
    double[][] lengths = new double[ends.length][];
    linkChains = new int[ends.length][];
    for (int junction = 0; junction < ends.length; junction++) {
      List<Link> own = links.get(junction);
      ends[junction] = own.stream().mapToInt(Link::junction).toArray();
      lengths[junction] = own.stream().mapToDouble(Link::length).toArray();
      linkChains[junction] = own.stream().mapToInt(link -> link.number(count)).toArray();
    }
    skeleton = Adjacency.of(ends, lengths);
  }

  /** The share of a graph's nodes that would be members of chains. */
  static double shareIn(Graph graph) {
    long members =
        IntStream.range(0, graph.size()).filter(node -> graph.out().degree(node) == 2).count();
    return (double) members / Math.max(1, graph.size());
  }

  int count() {
    return count;
  }

  /** The position after a chain's last member. */
  int end(int chain) {
    return starts[chain + 1] - 1;
  }

  double massAt(int position) {
    return massBefore[position + 1] - massBefore[position];
  }

  double junctionMass(int junction) {
    return masses[junctions.getInt(junction)];
  }

  /**
   * The first position from {@code from} on that is not nearer by the left end than by the right,
   * for a node at these distances from the ends; {@code to} if there is none before that.
   */
  int split(int from, int to, double left, double right) {
    if (from == to || isNearerByLeft(to - 1, left, right)) {
      return to;
    }
    if (!isNearerByLeft(from, left, right)) {
      return from;
    }
    int nearer = from;
    for (int span = to - 1 - from; span > 1; span -= span >> 1) {
      int middle = nearer + (span >> 1);
      nearer = isNearerByLeft(middle, left, right) ? middle : nearer;
    }
    return nearer + 1;
  }

  /** Whether both ways tie at the position that {@link #split} gave. */
  boolean ties(int split, int to, double left, double right) {
    return split < to && margin.atMost(left + fromLeft[split], right + toRight[split]);
  }

  /** Where both ways tie, by how much the left one is shorter all the same; else 0. */
  double leadOfLeft(int position, double left, double right) {
    return Math.max(0, (right + toRight[position]) - (left + fromLeft[position]));
  }

  private boolean isNearerByLeft(int position, double left, double right) {
    return margin.shorter(left + fromLeft[position], right + toRight[position]);
  }

  private void addJunction(int node) {
    junctionOf[node] = junctions.size();
    junctions.add(node);
    links.add(new ArrayList<>());
  }

  private void walkFrom(int junction) {
    int node = junctions.getInt(junction);
    for (int i = 0; i < adjacency.degree(node); i++) {
      int next = adjacency.neighbours(node)[i];
      if (junctionOf[next] != NONE) {
        if (node < next) {
          bare.add(EdgeKey.of(node, next));
        }
        int chain = node < next ? NONE - bare.size() : NONE;
        links.get(junction).add(new Link(junctionOf[next], adjacency.length(node, i), chain));
      } else if (!walked.get(next)) {
        walk(junction, next, adjacency.length(node, i));
      }
    }
  }

  private void walk(int left, int first, double firstLength) {
    int start = starts[count];
    int position = start;
    int previous = junctions.getInt(left);
    int node = first;
    double length = firstLength;
    for (; junctionOf[node] == NONE; position++) {
      walked.set(node);
      nodes[position] = node;
      fromLeft[position] = length;
      massBefore[position + 1] = massBefore[position] + masses[node];
      momentBefore[position + 1] = momentBefore[position] + masses[node] * length;
      int onward = adjacency.neighbours(node)[0] == previous ? 1 : 0;
      toRight[position] = adjacency.length(node, onward);
      length += toRight[position];
      previous = node;
      node = adjacency.neighbours(node)[onward];
    }
    for (int i = position - 1; i >= start; i--) {
      toRight[i] += toRight[i + 1];
      momentAfter[i] = momentAfter[i + 1] + massAt(i) * toRight[i];
    }
    int right = junctionOf[node];
    links.get(left).add(new Link(right, length, count));
    links.get(right).add(new Link(left, length, NONE));
    lefts[count] = left;
    rights[count] = right;
    starts[++count] = position + 1;
  }
}
