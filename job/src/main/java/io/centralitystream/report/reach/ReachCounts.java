package io.centralitystream.report.reach;

import io.centralitystream.graph.Fill;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How many other nodes each node reaches, which normalized closeness needs and updates/ lacks.
 *
 * @param exact false if the counts are estimated from a sample of the targets
 */
@Internal
public record ReachCounts(int[] counts, boolean exact) {
  private static final int FEWEST_PASSES = 16;

  /**
   * @param inward whether to count the nodes that reach each node instead
   * @param budget about the most steps to spend on a directed graph
   */
  public static ReachCounts of(EdgeSet graph, boolean inward, long budget) {
    if (!graph.directed()) {
      return byComponent(graph);
    }
    Condensation dag = new Condensation(graph, inward);
    int[] reached = searchAroundGiant(dag);
    return reached == null ? along(dag, budget) : ofMembers(dag, reached, true);
  }

  private static ReachCounts byComponent(EdgeSet graph) {
    int[] parents = new int[graph.capacity()];
    Arrays.setAll(parents, node -> node);
    int[] sizes = Fill.ints(parents.length, 1);
    graph.forEach(
        (source, target, weight) -> {
          int a = root(parents, source);
          int b = root(parents, target);
          if (a != b) {
            int larger = sizes[a] >= sizes[b] ? a : b;
            sizes[larger] = sizes[a] + sizes[b];
            parents[a] = larger;
            parents[b] = larger;
          }
        });
    int[] counts = new int[parents.length];
    Arrays.setAll(counts, node -> sizes[root(parents, node)] - 1);
    return new ReachCounts(counts, true);
  }

  private static int root(int[] parents, int start) {
    int node = start;
    while (parents[node] != node) {
      parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  }

  /**
   * Most real graphs have one giant component, and short fringes. What the giant reaches is counted
   * once, and each other component searches only outside of that.
   *
   * @return null if the searches turn out to be long
   */
  private static int @Nullable [] searchAroundGiant(Condensation dag) {
    int[] reached = new int[dag.count()];
    int giant =
        IntStream.range(0, reached.length).reduce(0, (a, b) -> dag.size(b) > dag.size(a) ? b : a);
    long stepsLeft = (long) FEWEST_PASSES * (dag.count() + dag.successors.size());
    BitSet belowGiant = new BitSet();
    BitSet aboveGiant = new BitSet();
    int[] seenBy = Fill.ints(reached.length, -1);
    IntArrayList open = new IntArrayList();
    // A successor has a lower number, so the giant has its turn before all that reach it.
    for (int c = 0; c < reached.length && stepsLeft >= 0; c++) {
      for (int i = dag.firstSuccessor.getInt(c); i < dag.firstSuccessor.getInt(c + 1); i++) {
        int next = dag.successors.getInt(i);
        if (next == giant || aboveGiant.get(next)) {
          aboveGiant.set(c);
          reached[c] = reached[giant];
        }
      }
      boolean above = aboveGiant.get(c);
      for (open.push(c); !open.isEmpty(); ) {
        int found = open.popInt();
        reached[c] += dag.size(found);
        if (c == giant) {
          belowGiant.set(found);
        }
        for (int i = dag.firstSuccessor.getInt(found);
            i < dag.firstSuccessor.getInt(found + 1);
            i++, stepsLeft--) {
          int next = dag.successors.getInt(i);
          if (seenBy[next] != c && !(above && belowGiant.get(next))) {
            seenBy[next] = c;
            open.push(next);
          }
        }
      }
    }
    return stepsLeft < 0 ? null : reached;
  }

  private static ReachCounts ofMembers(Condensation dag, int[] reached, boolean exact) {
    int[] counts = new int[dag.componentOf.length];
    dag.members.forEach(node -> counts[node] = reached[dag.componentOf[node]] - 1);
    return new ReachCounts(counts, exact);
  }

  /**
   * Counts the targets below each component, 64 in a pass. Beyond the budget only every so many
   * nodes are targets, and the estimate is held between what the successors' counts allow.
   */
  private static ReachCounts along(Condensation dag, long budget) {
    int nodes = dag.members.size();
    long passes = Math.max(FEWEST_PASSES, budget / (1 + dag.count() + dag.successors.size()));
    int stride = (int) (nodes / (passes * Long.SIZE) + 1);
    int[] reached = countTargets(dag, stride);
    for (int c = 0; stride > 1 && c < dag.count(); c++) {
      long own = dag.size(c);
      long least = 0;
      long most = 0;
      for (int i = dag.firstSuccessor.getInt(c); i < dag.firstSuccessor.getInt(c + 1); i++) {
        least = Math.max(least, reached[dag.successors.getInt(i)]);
        most += reached[dag.successors.getInt(i)];
      }
      long estimate = Math.max(own + least, Math.min(own + most, (long) reached[c] * stride));
      reached[c] = (int) Math.min(nodes, estimate);
    }
    return ofMembers(dag, reached, stride == 1);
  }

  private static int[] countTargets(Condensation dag, int stride) {
    int[] firstSuccessor = dag.firstSuccessor.elements();
    int[] successors = dag.successors.elements();
    int[] counts = new int[dag.count()];
    long[] targets = new long[counts.length];
    for (int member = 0; member < dag.members.size(); ) {
      Arrays.fill(targets, 0);
      int lowest = dag.componentOf[dag.members.getInt(member)];
      for (int bit = 0; bit < Long.SIZE && member < dag.members.size(); bit++, member += stride) {
        targets[dag.componentOf[dag.members.getInt(member)]] |= 1L << bit;
      }
      for (int c = lowest; c < counts.length; c++) {
        for (int i = firstSuccessor[c]; i < firstSuccessor[c + 1]; i++) {
          targets[c] |= targets[successors[i]];
        }
        counts[c] += Long.bitCount(targets[c]);
      }
    }
    return counts;
  }
}
