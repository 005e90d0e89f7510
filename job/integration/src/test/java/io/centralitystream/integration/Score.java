package io.centralitystream.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.Map;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.scoring.BetweennessCentrality;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.graph.DefaultEdge;

/** Which score: the key of a topic's record and of a table's row. */
record Score(String node, String metric) {
  /** The default metrics, computed afresh with JGraphT. */
  static Map<Score, Double> of(Graph<String, DefaultEdge> graph) {
    Map<Score, Double> scores = new HashMap<>();
    Map<String, Double> betweenness = new BetweennessCentrality<>(graph).getScores();
    for (String node : graph.vertexSet()) {
      var paths = new BFSShortestPath<>(graph).getPaths(node);
      double farness =
          graph.vertexSet().stream().mapToDouble(paths::getWeight).filter(Double::isFinite).sum();
      double degree = graph.degreeOf(node);
      int around = Graphs.neighborListOf(graph, node).stream().mapToInt(graph::degreeOf).sum();
      scores.put(new Score(node, "closeness"), 1 / farness);
      scores.put(new Score(node, "betweenness"), betweenness.get(node));
      scores.put(new Score(node, "laplacian"), degree * degree + degree + 2 * around);
    }
    return scores;
  }

  static <K> void assertSame(Map<K, Double> actual, Map<K, Double> expected) {
    // AssertJ's own comparison of two collections takes quadratic time.
    assertThat(actual.keySet()).filteredOn(key -> !expected.containsKey(key)).as("extra").isEmpty();
    expected.forEach(
        (key, value) -> assertThat(actual.get(key)).as("%s", key).isCloseTo(value, within(1e-7)));
  }
}
