package io.centralitystream.metrics.kernel;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.LengthChanges;
import io.centralitystream.graph.NodeSet;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.Sum;
import io.centralitystream.paths.shard.TaskQueue;
import io.centralitystream.paths.sums.CompensatedSums;
import io.centralitystream.paths.sums.Extent;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.annotation.Internal;

/**
 * Keeps PageRank's visits x = 1 + d·Pᵀx current by pushing residuals, after Zhang, Lofgren and
 * Goel, "Approximate Personalized PageRank on Dynamic Graphs" (2016, doi:10.1145/2939672.2939804).
 *
 * <p>A node's residual is what its equation lacks, r = 1 + d·Pᵀx − x. The error of x is (I −
 * d·Pᵀ)⁻¹r, and that matrix is not negative and takes 1 to x. So if every |r| ≤ ε, every node's
 * visits are right to a relative ε. A change moves the residuals next to it only, and a push costs
 * the degree of one node.
 *
 * <p>For each window: {@link #begin}, {@link #advance} until it is done, then {@link #report}.
 */
@Internal
public final class RandomWalks {
  private static final double TOLERANCE = 2.5e-6;

  /** Up to this many arcs, pushes go on to the last digits, so that equal scores print as equal. */
  private static final int SMALL_GRAPH = 4096;

  /** Residuals below this share of the visits stay, or rounding could keep them going round. */
  private static final double LAST_DIGITS = 1e-12;

  /** After so many windows, residuals are computed from the visits, so rounding cannot add up. */
  private static final int WINDOWS_PER_REFRESH = 64;

  private static final int NODES_PER_TASK = 4096;

  private final double damping;
  private final boolean inverted;

  /** An edge's length here is its weight in the choice of a step. */
  private final Graph graph;

  private final TaskQueue tasks = new TaskQueue();
  private final CompensatedSums changes = new CompensatedSums();
  private final CompensatedSums total = new CompensatedSums();

  /** The nodes whose residuals have moved since they were last looked at. */
  private final NodeSet stirred = new NodeSet();

  // By node.
  private double[] visits = {};
  private double[] residuals = {};
  private double[] outWeights = {};

  private double tolerance = TOLERANCE;
  private Extent extent = Extent.CHANGES;
  private long windows;

  public RandomWalks(CentralityOptions options) {
    damping = options.damping();
    inverted = options.weights() == CentralityOptions.Weights.LENGTH;
    graph = Graph.empty(options.directed(), options.weights() != CentralityOptions.Weights.NONE);
    total.reserve(1);
  }

  /** Its heap: the graph, and for each node its lists, visits, residual and report. */
  public static long bytes(long nodes, long edges, CentralityOptions options) {
    return 150 * nodes + (options.weights() == CentralityOptions.Weights.NONE ? 12 : 32) * edges;
  }

  /** Takes up some of the graph after a restart. The next report replaces the stored sums. */
  public void restore(GraphDelta whole) {
    apply(whole);
    extent = Extent.SHARE_OF_SUMS;
  }

  /** Takes up changes, whose pushes wait for the next window. */
  public void load(GraphDelta changes) {
    apply(changes);
  }

  public void begin(GraphDelta delta) {
    tasks.then(
        () -> {
          int[] ends = apply(delta);
          if (++windows % WINDOWS_PER_REFRESH == 0) {
            refresh();
          }
          tolerance = graph.arcs() <= SMALL_GRAPH ? 0 : TOLERANCE;
          // On an undirected graph, these pushes cancel most of what the changes did.
          planRound(ends);
        });
  }

  /** Works until about the deadline, on the scale of {@link System#nanoTime}. True when done. */
  public boolean advance(long deadlineNanos) {
    return tasks.runUntil(deadlineNanos);
  }

  /** Hands over the finished window's result, once. */
  public KernelReport report() {
    List<SumChanges> drained = List.of(SumChanges.drain(Sum.VISITS, changes));
    KernelReport report = new KernelReport(Kernel.WALKS, extent, drained, total.value(0));
    extent = Extent.CHANGES;
    return report;
  }

  /** Changes the graph and the residuals, and gives the nodes whose ways out have changed. */
  private int[] apply(GraphDelta delta) {
    reserve(Arrays.stream(delta.arrivals().ids()).max().orElse(-1) + 1);
    NodeSet changed = new NodeSet();
    changed.reserve(graph.size());
    Arrays.stream(delta.edges().sources()).forEach(changed::add);
    if (!graph.directed()) {
      Arrays.stream(delta.edges().targets()).forEach(changed::add);
    }
    int[] ends = changed.toArray();
    for (int node : ends) {
      passOn(node, -visits[node]);
    }
    LengthChanges.of(delta.edges(), inverted, false).applyTo(graph);
    for (int node : ends) {
      outWeights[node] = outWeight(node);
      passOn(node, visits[node]);
    }
    for (int node : delta.arrivals().ids()) {
      residuals[node] += 1;
      stirred.add(node);
    }
    for (int node : delta.departures()) {
      setVisits(node, 0);
      residuals[node] = 0;
    }
    return ends;
  }

  private void refresh() {
    for (int node = 0; node < graph.size(); node++) {
      residuals[node] = graph.isIsolated(node) ? 0 : 1 - visits[node];
      stirred.add(node);
    }
    for (int node = 0; node < graph.size(); node++) {
      passOn(node, visits[node]);
    }
  }

  /** Nodes are taken in the order of their ids, which reads the graph in sequence. */
  private void planRound(int[] nodes) {
    tasks.thenEachBatch(nodes, NODES_PER_TASK, (start, batch) -> pushAll(batch));
    tasks.then(
        () -> {
          int[] next = stirred.toArray();
          stirred.clear();
          if (next.length > 0) {
            planRound(next);
          }
        });
  }

  private void pushAll(int[] nodes) {
    for (int node : nodes) {
      double residual = residuals[node];
      if (Math.abs(residual) > tolerance + LAST_DIGITS * visits[node]) {
        residuals[node] = 0;
        setVisits(node, visits[node] + residual);
        passOn(node, residual);
      }
    }
  }

  private void setVisits(int node, double value) {
    changes.replace(node, visits[node], value);
    total.replace(0, visits[node], value);
    visits[node] = value;
  }

  /** Lets so many visits of a node take their next step. */
  private void passOn(int node, double amount) {
    int degree = graph.out().degree(node);
    if (degree == 0 || amount == 0) {
      return;
    }
    int[] neighbours = graph.out().neighbours(node);
    double[] weights = graph.out().lengths(node);
    double[] lacking = residuals;
    double share = damping * amount / outWeights[node];
    for (int i = 0; i < degree; i++) {
      lacking[neighbours[i]] += share * weights[i];
      stirred.add(neighbours[i]);
    }
  }

  private double outWeight(int node) {
    double sum = 0;
    for (int i = 0; i < graph.out().degree(node); i++) {
      sum += graph.out().length(node, i);
    }
    return sum;
  }

  private void reserve(int size) {
    graph.reserve(size);
    changes.reserve(size);
    stirred.reserve(size);
    visits = DoubleArrays.grow(visits, size);
    residuals = DoubleArrays.grow(residuals, size);
    outWeights = DoubleArrays.grow(outWeights, size);
  }
}
