package io.centralitystream.verify;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.TypeHint;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.io.LocalCollectionOutputFormat;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.graph.Edge;
import org.apache.flink.graph.Graph;
import org.apache.flink.graph.Vertex;
import org.apache.flink.graph.spargel.ScatterGatherConfiguration;

/** One batch job on a Flink of its own in this process, which listens on loopback only. */
final class LocalJob {
  static final TypeInformation<Edge<Integer, Double>> EDGE =
      new TypeHint<Edge<Integer, Double>>() {}.getTypeInfo();

  private static final String LOOPBACK = "127.0.0.1";
  private static final int MOST_SLOTS = 4;

  /** Flink clears all its sorting memory for each job, which a small graph should not wait for. */
  private static final int EDGES_OF_A_SMALL_GRAPH = 1000;

  private final Snapshot graph;
  private final ExecutionEnvironment env;

  LocalJob(Snapshot graph) {
    this.graph = graph;
    long mebibytes = graph.edges().size() <= EDGES_OF_A_SMALL_GRAPH ? 64 : 256;
    int slots = Math.min(MOST_SLOTS, Runtime.getRuntime().availableProcessors());
    Configuration settings = new Configuration();
    settings.set(RestOptions.BIND_ADDRESS, LOOPBACK);
    settings.set(RestOptions.BIND_PORT, "0");
    settings.set(JobManagerOptions.BIND_HOST, LOOPBACK);
    settings.set(TaskManagerOptions.BIND_HOST, LOOPBACK);
    settings.set(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.ofMebiBytes(mebibytes * slots));
    settings.set(TaskManagerOptions.NETWORK_MEMORY_MIN, MemorySize.ofMebiBytes(32L * slots));
    settings.set(TaskManagerOptions.NETWORK_MEMORY_MAX, MemorySize.ofMebiBytes(32L * slots));
    settings.set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofHours(1));
    settings.set(PipelineOptions.GENERIC_TYPES, false);
    env = ExecutionEnvironment.createLocalEnvironment(settings);
    env.setParallelism(slots);
  }

  /** Keeps an iteration's vertices as objects: Flink's paged table suits small records only. */
  static ScatterGatherConfiguration onHeap(String name) {
    ScatterGatherConfiguration iteration = new ScatterGatherConfiguration();
    iteration.setName(name);
    iteration.setSolutionSetUnmanagedMemory(true);
    return iteration;
  }

  ExecutionEnvironment env() {
    return env;
  }

  DataSet<Edge<Integer, Double>> edges() {
    return env.fromCollection(graph.edges(), EDGE);
  }

  /** Gives each vertex an array. Gelly cannot find a lambda's type by itself. */
  static <V, E> Graph<Integer, double[], E> map(
      Graph<Integer, V, E> graph, MapFunction<Vertex<Integer, V>, double[]> value) {
    return graph.mapVertices(value, new TypeHint<Vertex<Integer, double[]>>() {}.getTypeInfo());
  }

  /** A list that {@link #run} fills. */
  <T> List<T> resultOf(DataSet<T> data) {
    List<T> result = new ArrayList<>();
    data.output(new LocalCollectionOutputFormat<>(result));
    return result;
  }

  void run(String name) throws Exception {
    env.execute(name);
  }
}
