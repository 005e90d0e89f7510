package io.centralitystream.metrics;

import java.util.List;
import java.util.Random;

/**
 * A seeded stream of windows that grow, shrink, split and join a graph with hubs, twins and trees.
 */
final class Churn {
  private static final double[] TYING_WEIGHTS = {0.1, 0.2, 0.3, 0.5, 1, 2, 3};
  private static final int[] WINDOW_SIZES = {1, 1, 1, 1, 1, 2, 3, 5, 40};
  private static final int UPHEAVAL = 400;

  private final Random random;
  private final Kernels kernels;
  private final int nodes;
  private final boolean wholeWeights;
  private int windows;

  Churn(long seed, Kernels kernels, int nodes) {
    random = new Random(seed);
    this.kernels = kernels;
    this.nodes = nodes;
    wholeWeights = seed % 2 == 0;
  }

  void closeWindow() {
    // The density swings between a forest and a tangle.
    double wantedEdges = nodes * (1.1 + 0.9 * Math.sin(windows++ / 25.0));
    int size = windows % 60 == 0 ? UPHEAVAL : WINDOW_SIZES[random.nextInt(WINDOW_SIZES.length)];
    for (int i = size; i > 0; i--) {
      change(kernels.edges.size() > wantedEdges ? 0.7 : 0.2);
    }
    kernels.closeWindow();
  }

  private void change(double removing) {
    List<Kernels.Edge> edges = List.copyOf(kernels.edges.keySet());
    String node = node();
    double dice = random.nextDouble();
    if (edges.isEmpty() || dice > 0.2 + removing) {
      put(node, node());
      return;
    }
    Kernels.Edge some = edges.get(random.nextInt(edges.size()));
    if (dice < 0.03) {
      kernels
          .edges
          .keySet()
          .removeIf(edge -> edge.source().equals(node) || edge.target().equals(node));
    } else if (dice < 0.1) {
      edges.stream()
          .filter(edge -> edge.source().equals(some.source()))
          .forEach(edge -> put(node, edge.target()));
      edges.stream()
          .filter(edge -> edge.target().equals(some.source()))
          .forEach(edge -> put(edge.source(), node));
    } else if (dice < 0.2) {
      put(some.source(), some.target());
    } else {
      kernels.remove(some.source(), some.target());
    }
  }

  private void put(String source, String target) {
    if (!source.equals(target)) {
      kernels.put(
          source,
          target,
          wholeWeights
              ? 1 + random.nextInt(3)
              : TYING_WEIGHTS[random.nextInt(TYING_WEIGHTS.length)]);
    }
  }

  private String node() {
    return "n" + random.nextInt(random.nextInt(4) == 0 ? 5 : nodes);
  }
}
