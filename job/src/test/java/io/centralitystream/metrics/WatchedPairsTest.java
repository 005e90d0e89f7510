package io.centralitystream.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Direction;
import io.centralitystream.api.CentralityOptions.Engine;
import io.centralitystream.api.CentralityOptions.Pair;
import io.centralitystream.api.CentralityOptions.Weights;
import io.centralitystream.api.Metric;
import io.centralitystream.paths.PairAnswer;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.builder.GraphTypeBuilder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The answers for watched pairs, against JGraphT after every window. */
class WatchedPairsTest {
  @ParameterizedTest
  @CsvSource({
    "false,NONE,ROWS,OUT,1",
    "false,LENGTH,LEAN,OUT,2",
    "true,NONE,LEAN,IN,3",
    "true,LENGTH,ROWS,OUT,4",
    "true,LENGTH,AUTO,IN,5"
  })
  void answersFollowTheGraph(
      boolean directed, Weights weights, Engine engine, Direction direction, int seed) {
    List<Pair> pairs =
        IntStream.range(0, 120).mapToObj(i -> new Pair("n" + i % 17, "n" + i % 31)).toList();
    CentralityOptions plain =
        CentralityOptions.defaults().withDirected(directed).withWeights(weights);
    CentralityOptions options = plain.withEngine(engine).withDirection(direction).withPairs(pairs);
    Kernels kernels =
        new Kernels(seed == 5 ? options.withMetrics(Set.of(Metric.LAPLACIAN)) : options);
    Churn churn = new Churn(seed, kernels.start(2), 30);
    for (int window = 1; window <= 200; window++) {
      churn.closeWindow();
      Graph<String, DefaultWeightedEdge> graph = copyOf(kernels, directed);
      StaticScores counts = new StaticScores(kernels.edges, plain, Set.of());
      for (int i = 0; i < pairs.size(); i++) {
        check(pairs.get(i), kernels.answers.get(i), graph, counts);
      }
      if (window == 100) {
        kernels.start(3);
      }
    }
  }

  private static void check(
      Pair pair, PairAnswer answer, Graph<String, DefaultWeightedEdge> graph, StaticScores counts) {
    boolean exist = graph.containsVertex(pair.source()) && graph.containsVertex(pair.target());
    double distance =
        exist
            ? new DijkstraShortestPath<>(graph).getPathWeight(pair.source(), pair.target())
            : Double.POSITIVE_INFINITY;
    if (Double.isInfinite(distance)) {
      assertThat(answer.route()).isEmpty();
      return;
    }
    assertThat(answer.distance()).isCloseTo(distance, within(1e-9));
    assertThat(answer.paths())
        .isEqualTo(distance == 0 ? 1 : counts.paths(pair.source(), pair.target()));
    List<String> route = answer.route();
    assertThat(route).startsWith(pair.source()).endsWith(pair.target());
    double walked = 0;
    for (int i = 1; i < route.size(); i++) {
      walked += graph.getEdgeWeight(graph.getEdge(route.get(i - 1), route.get(i)));
    }
    assertThat(walked).isCloseTo(distance, within(1e-9));
  }

  private static Graph<String, DefaultWeightedEdge> copyOf(Kernels kernels, boolean directed) {
    GraphTypeBuilder<String, DefaultWeightedEdge> type =
        directed ? GraphTypeBuilder.directed() : GraphTypeBuilder.undirected();
    Graph<String, DefaultWeightedEdge> graph =
        type.weighted(true).edgeClass(DefaultWeightedEdge.class).buildGraph();
    kernels.edges.forEach(
        (edge, weight) -> {
          graph.addVertex(edge.source());
          graph.addVertex(edge.target());
          graph.setEdgeWeight(graph.addEdge(edge.source(), edge.target()), weight);
        });
    return graph;
  }
}
