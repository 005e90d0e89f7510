package io.centralitystream.report.reach;

import io.centralitystream.graph.Fill;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * A directed graph's strong components and the edges between them, by Tarjan's algorithm without
 * recursion. An edge always leads to a component with a lower number.
 */
final class Condensation {
  private static final int OPEN = -1;

  /** Each node's component. */
  final int[] componentOf;

  /** The nodes, component by component. Component c starts at {@code firstMember[c]}. */
  final IntArrayList members = new IntArrayList();

  final IntArrayList firstMember = IntArrayList.of(0);

  /** Where the edges lead, once each. Those of component c start at {@code firstSuccessor[c]}. */
  final IntArrayList successors = new IntArrayList();

  final IntArrayList firstSuccessor = IntArrayList.of(0);

  private final int[] firstEdge;
  private final int[] nextEdge;
  private final int[] targets;
  private final int[] visitedAt;
  private final int[] lowest;
  private final int[] lastPredecessor;
  private final IntArrayList open = new IntArrayList();
  private int clock;

  Condensation(EdgeSet graph, boolean reversed) {
    int capacity = graph.capacity();
    firstEdge = new int[capacity + 1];
    graph.forEach((source, target, weight) -> firstEdge[reversed ? target : source]++);
    Arrays.parallelPrefix(firstEdge, Integer::sum);
    targets = new int[firstEdge[capacity]];
    graph.forEach(
        (source, target, weight) ->
            targets[--firstEdge[reversed ? target : source]] = reversed ? source : target);
    nextEdge = firstEdge.clone();
    visitedAt = new int[capacity];
    lowest = new int[capacity];
    componentOf = Fill.ints(capacity, OPEN);
    lastPredecessor = componentOf.clone();
    for (int node = 0; node < capacity; node++) {
      if (graph.degree(node) > 0 && visitedAt[node] == 0) {
        search(node);
      }
    }
  }

  int count() {
    return firstMember.size() - 1;
  }

  int size(int component) {
    return firstMember.getInt(component + 1) - firstMember.getInt(component);
  }

  private void search(int root) {
    IntArrayList path = IntArrayList.of(root);
    while (!path.isEmpty()) {
      int node = path.topInt();
      if (visitedAt[node] == 0) {
        visitedAt[node] = ++clock;
        lowest[node] = clock;
        open.push(node);
      }
      if (nextEdge[node] == firstEdge[node + 1]) {
        path.popInt();
        if (lowest[node] == visitedAt[node]) {
          closeComponent(node);
        }
        continue;
      }
      int target = targets[nextEdge[node]];
      if (visitedAt[target] == 0) {
        // The edge stays next, and is taken again when the search returns.
        path.push(target);
        continue;
      }
      if (componentOf[target] == OPEN) {
        lowest[node] = Math.min(lowest[node], lowest[target]);
      }
      nextEdge[node]++;
    }
  }

  private void closeComponent(int root) {
    int component = count();
    int member;
    do {
      member = open.popInt();
      componentOf[member] = component;
      members.add(member);
      for (int edge = firstEdge[member]; edge < firstEdge[member + 1]; edge++) {
        int other = componentOf[targets[edge]];
        if (other != OPEN && other != component && lastPredecessor[other] != component) {
          lastPredecessor[other] = component;
          successors.add(other);
        }
      }
    } while (member != root);
    firstMember.add(members.size());
    firstSuccessor.add(successors.size());
  }
}
