package io.centralitystream.paths.recompute;

import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.paths.sums.EdgeSums;
import io.centralitystream.paths.sums.PathSums;
import io.centralitystream.paths.sweep.Masses;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A smaller graph whose traversals give the same sums as those of the whole, after Sarıyüce, Saule,
 * Kaya and Çatalyürek, "Shattering and Compressing Networks for Betweenness Centrality" (BADIOS,
 * 2013, doi:10.48550/arXiv.1209.6007). Each of its nodes stands for several, and what they leave
 * out follows in closed form.
 *
 * @param roots the nodes to traverse from, ascending, and so with neighbours next to each other
 * @param counts by node, how many identical nodes a path may pass in its place; null for 1 each
 */
record Reduction(
    Graph graph, int[] roots, int @Nullable [] counts, Masses masses, Expansion expansion) {

  /** Turns what traversals found into sums of the original nodes. It is linear in both. */
  interface Expansion {
    /**
     * @param carried by root, the mass of the targets that it reached; on a directed graph only
     * @param factor for the closed forms, which only one shard adds
     */
    void expand(PathSums found, double[] carried, double factor, PathSums sums);
  }

  /** Only renumbers, for where each single distance matters. */
  static Reduction none(Graph graph, int[] nodes, int[] roots) {
    Renumbered plain = Renumbered.of(graph, nodes);
    int[] numbers = plain.numbers();
    return new Reduction(
        plain.graph(),
        Arrays.stream(roots).map(root -> numbers[root]).sorted().toArray(),
        null,
        Masses.of(Fill.ints(nodes.length, 1)),
        (found, carried, factor, sums) -> {
          for (int node : nodes) {
            if (found.needs().distances()) {
              sums.addDistances(node, found, numbers[node]);
            }
            sums.dependencies().add(node, found.dependencies(), numbers[node]);
          }
          if (found.needs().edges()) {
            EdgeSums edges = found.edges();
            sums.edges().addToEach(graph, nodes, (a, b) -> edges.value(numbers[a], numbers[b]));
          }
        });
  }
}
