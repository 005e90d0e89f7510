package io.centralitystream.paths.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.centralitystream.graph.EdgeKey;
import io.centralitystream.graph.Fill;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphLimitException;
import io.centralitystream.paths.recompute.Recomputation;
import io.centralitystream.paths.search.Filter;
import io.centralitystream.paths.shard.Seat;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.Tuning;
import io.centralitystream.paths.sums.PathSums;
import io.centralitystream.paths.sums.RequiredSums;
import io.centralitystream.paths.sweep.PlainBrandes.Edge;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both forms of the sweep, wherever the contraction stops. */
class SweepTest {
  private static final long SEED = Long.getLong("seed", 0);
  private static final RequiredSums ALL = new RequiredSums(true, true, true, true);
  private static final int TO_THE_END = Integer.MAX_VALUE;

  /** A graph, swept from some roots. */
  private record Swept(ShardContext shard, Sweep sweep) {
    static Swept of(Graph graph, Masses masses, int[] roots, int steps, boolean vectors) {
      ShardContext shard = shardOf(graph);
      Contraction contraction = new Contraction(graph, shard.margin(), shard.work());
      int taken = 0;
      while (taken < steps && contraction.advance()) {
        taken++;
      }
      Hierarchy hierarchy = new Hierarchy(contraction);
      boolean byDistance = masses.sampled() && !graph.directed();
      LaneTable table =
          vectors
              ? new VectorLanes(hierarchy, shard.margin(), byDistance)
              : new ScalarLanes(hierarchy, shard.margin(), byDistance);
      Sweep sweep = new Sweep(shard, table, graph.directed(), masses, shard.sums());
      shard
          .tasks()
          .thenEachBatch(sweep.inOrder(roots), Sweep.LANES, (start, batch) -> sweep.plan(batch, 1));
      shard.tasks().then(sweep::flush);
      finish(shard);
      return new Swept(shard, sweep);
    }

    static Swept whole(Graph graph, int steps, boolean vectors) {
      Masses masses = Masses.of(Fill.ints(graph.size(), 1));
      return of(graph, masses, IntStream.range(0, graph.size()).toArray(), steps, vectors);
    }
  }

  /** With 60 units to 1, the lengths are 1, 1/2 and so on up to 1/6. */
  @ParameterizedTest
  @CsvSource({
    "grid,1,1",
    "grid,0.1,1 2 3",
    "grid,0.016666666666666666,60 30 20 15 12 10",
    "streets,1,40 41 42 80 81 120",
    "streets,0.1,1 2 3 7",
    "hubs,0.016666666666666666,60 30 20 15 12 10",
    "islands,0.1,1 2 3"
  })
  void seededGraphsGetTheSumsOfPlainSearches(String shape, double unit, String lengths) {
    String[] units = lengths.split(" ");
    for (int round = 0; round < 12; round++) {
      Random random = new Random(100 * SEED + round + shape.hashCode());
      boolean directed = round % 2 == 1;
      boolean sampled = round % 3 == 2;
      // Beyond 512 roots, a sweep flushes on the way.
      int side = round < 2 ? 24 : 2 + random.nextInt(13);
      int size = side * side;
      List<Edge> edges = edgesOf(shape, side, directed, units, random);
      Masses masses = sampled ? Masses.ofSample(size) : massesOf(size, directed, random);
      int[] roots =
          IntStream.range(0, size)
              .filter(node -> node == 0 || !(directed || sampled) || random.nextInt(20) > 0)
              .toArray();
      PlainBrandes right = new PlainBrandes(edges, directed, unit, masses, roots);
      Graph graph = graphOf(size, directed, edges, unit);
      int steps = round % 4 < 2 ? TO_THE_END : random.nextInt(4 * size);
      Swept scalar = Swept.of(graph, masses, roots, steps, false);
      check(scalar, right, edges, directed && !sampled, "round " + round);
      if (side < 24) {
        Swept vector = Swept.of(graph, masses, roots, steps, true);
        check(vector, right, edges, directed && !sampled, "vectors, round " + round);
        assertThat(vector.shard.work().total()).isEqualTo(scalar.shard.work().total());
        assertThat(vector.shard.margin().narrowest()).isEqualTo(scalar.shard.margin().narrowest());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNearTieReachesTheMarginWhereverTheContractionStops(boolean vectors) {
    for (int steps = 0; steps < 40; steps++) {
      Graph graph = Graph.empty(steps % 2 == 0, true);
      graph.reserve(7);
      IntStream.range(0, 6).forEach(node -> graph.change(node, node + 1, 0, 0.3333333333));
      graph.change(2, 5, 0, 1);
      double margin = Swept.whole(graph, steps / 2, vectors).shard.margin().narrowest();
      assertThat(margin).as("after %d steps", steps / 2).isCloseTo(1e-10, within(1e-14));
    }
  }

  /** Each square doubles the paths, and 2^997 is above 1e300. */
  @ParameterizedTest
  @CsvSource({"false,996", "true,996", "false,998", "true,998", "false,1100", "true,1100"})
  void pathsAreCountedUpToTheLimitAndRefusedBeyondIt(boolean vectors, int squares) {
    Graph graph = Graph.empty(true, true);
    graph.reserve(3 * squares + 1);
    for (int corner = 0; corner < 3 * squares; corner += 3) {
      for (int middle = corner + 1; middle < corner + 3; middle++) {
        graph.change(corner, middle, 0, 0.1);
        graph.change(middle, corner + 3, 0, 0.2);
      }
    }
    Masses masses = Masses.ofSample(graph.size());
    int[] first = {0};
    if (squares > 996) {
      assertThatThrownBy(() -> Swept.of(graph, masses, first, TO_THE_END, vectors))
          .isInstanceOf(GraphLimitException.class)
          .hasMessageContaining("1e300 shortest paths");
    } else {
      PathSums sums = Swept.of(graph, masses, first, TO_THE_END, vectors).shard.sums();
      assertThat(sums.dependencies().value(1)).isCloseTo((3 * squares - 2) / 2.0, within(1e-8));
    }
  }

  @Test
  void streetsAreSweptInAFractionOfTheWorkOfSearches() {
    List<Edge> edges = edgesOf("streets", 40, true, "4 5 7 9".split(" "), new Random(SEED));
    assertThat(workAgainstSearches(graphOf(1600, true, edges, 1))).isLessThan(0.2);
  }

  /** In a few layers with many arcs between them, each search reaches little. */
  @ParameterizedTest
  @CsvSource({"2,500,40", "2,3000,10"})
  void tryingAGraphThatSweepsBadlyCostsAtMostATenth(int layers, int width, int degree) {
    Graph graph = Graph.empty(true, true);
    graph.reserve(layers * width);
    Random random = new Random(SEED);
    for (int node = 0; node < (layers - 1) * width; node++) {
      int next = (node / width + 1) * width;
      for (int head : random.ints(degree, next, next + width).distinct().toArray()) {
        graph.change(node, head, 0, 1 + random.nextInt(9));
      }
    }
    assertThat(workAgainstSearches(graph)).isLessThan(1.1);
  }

  @Test
  void withoutTheMemoryThereIsNoSweep() {
    Graph graph =
        graphOf(400, false, edgesOf("grid", 20, false, new String[] {"1"}, new Random(1)), 1);
    long needed = SweepPlanner.bytes(400, graph.arcs() / 2);
    assertThat(planned(graph, needed).sweep()).isPresent();
    assertThat(planned(graph, needed - 1).sweep()).isEmpty();
  }

  private static double workAgainstSearches(Graph graph) {
    return workOf(graph, Tuning.DEFAULT)
        / workOf(graph, Tuning.DEFAULT.without(Filter.CONTRACTION));
  }

  private static double workOf(Graph graph, Tuning tuning) {
    RequiredSums needs = new RequiredSums(true, false, true, false);
    ShardContext shard = ShardContext.of(graph, Seat.ALONE, needs, tuning);
    shard.sums().reserve(graph.size());
    int[] nodes = IntStream.range(0, graph.size()).toArray();
    new Recomputation(shard, nodes, 1, Seat.ALONE, 1L << 30).plan();
    finish(shard);
    return shard.work().total();
  }

  private static SweepPlanner planned(Graph graph, long memory) {
    ShardContext shard = shardOf(graph);
    int[] roots = IntStream.range(0, graph.size()).toArray();
    SweepPlanner planner =
        new SweepPlanner(shard, graph, roots, Masses.ofSample(graph.size()), shard.sums());
    planner.plan(1, memory);
    finish(shard);
    return planner;
  }

  private static void check(
      Swept swept, PlainBrandes right, List<Edge> edges, boolean carries, String where) {
    PathSums sums = swept.shard.sums();
    check(sums.reach()::value, right.reach, where + ", reach");
    check(sums.farness()::value, right.farness, where + ", farness");
    check(sums.harmonic()::value, right.harmonic, where + ", harmonic");
    check(sums.dependencies()::value, right.dependencies, where + ", dependencies");
    check(
        edge -> sums.edges().value(edges.get(edge).tail(), edges.get(edge).head()),
        right.ofEdges,
        where + ", edges");
    if (carries) {
      check(swept.sweep::carried, right.carried, where + ", carried");
    }
  }

  private static void check(IntToDoubleFunction found, double[] right, String what) {
    for (int i = 0; i < right.length; i++) {
      assertThat(found.applyAsDouble(i))
          .as("%s of %d", what, i)
          .isCloseTo(right[i], within(1e-9 + 1e-12 * right[i]));
    }
  }

  private static List<Edge> edgesOf(
      String shape, int side, boolean directed, String[] units, Random random) {
    int size = side * side;
    List<int[]> pairs = new ArrayList<>();
    for (int node = 0; node < size; node++) {
      if (shape.equals("hubs")) {
        for (int i = random.nextInt(5); i > 0; i--) {
          pairs.add(new int[] {node, random.nextInt(1 + random.nextInt(size))});
        }
        continue;
      }
      double kept = shape.equals("grid") ? 1 : shape.equals("streets") ? 0.8 : 0.45;
      if (node % side < side - 1 && random.nextDouble() < kept) {
        pairs.add(new int[] {node, node + 1});
      }
      if (node + side < size && random.nextDouble() < kept) {
        pairs.add(new int[] {node, node + side});
      }
    }
    Set<Long> seen = new HashSet<>();
    List<Edge> edges = new ArrayList<>();
    for (int[] pair : pairs) {
      // A third of a directed graph's streets are one-way.
      int closedWay = directed ? random.nextInt(6) : 1;
      for (int way = 0; way < 2 && pair[0] != pair[1]; way++) {
        if (way != closedWay && seen.add(EdgeKey.of(pair[way], pair[1 - way], directed))) {
          long length = Long.parseLong(units[random.nextInt(units.length)]);
          edges.add(new Edge(pair[way], pair[1 - way], length));
        }
      }
    }
    return edges;
  }

  private static Masses massesOf(int size, boolean directed, Random random) {
    int[] targets = random.ints(size, 1, 4).toArray();
    return directed
        ? new Masses(
            targets, random.ints(size, 1, 4).toArray(), random.doubles(size).toArray(), false)
        : new Masses(targets, targets, new double[size], false);
  }

  private static Graph graphOf(int size, boolean directed, List<Edge> edges, double unit) {
    Graph graph = Graph.empty(directed, true);
    graph.reserve(size);
    edges.forEach(edge -> graph.change(edge.tail(), edge.head(), 0, edge.units() * unit));
    return graph;
  }

  private static ShardContext shardOf(Graph graph) {
    ShardContext shard = ShardContext.of(graph, Seat.ALONE, ALL, Tuning.DEFAULT);
    shard.sums().reserve(graph.size());
    shard.sums().edges().numberAll();
    return shard;
  }

  private static void finish(ShardContext shard) {
    shard.tasks().runUntil(System.nanoTime() + Long.MAX_VALUE / 2);
  }
}
