package io.centralitystream.pipeline;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.pipeline.assemble.Assembler;
import io.centralitystream.pipeline.assemble.InputTraits;
import io.centralitystream.pipeline.delta.Parcel;
import io.centralitystream.pipeline.delta.Piece;
import io.centralitystream.pipeline.names.Buckets;
import io.centralitystream.pipeline.partition.EdgeOperator;
import io.centralitystream.pipeline.partition.HeapNeed;
import io.centralitystream.pipeline.partition.JoinOperator;
import io.centralitystream.pipeline.partition.NodeOperator;
import io.centralitystream.pipeline.partition.Order;
import io.centralitystream.pipeline.publish.Sequencer;
import io.centralitystream.pipeline.runtime.Ack;
import io.centralitystream.pipeline.runtime.Feedback;
import io.centralitystream.pipeline.runtime.KeyGroups;
import io.centralitystream.pipeline.runtime.Wiring;
import io.centralitystream.pipeline.score.Aggregator;
import io.centralitystream.pipeline.score.Rankings;
import io.centralitystream.pipeline.score.Report;
import io.centralitystream.pipeline.score.Result;
import io.centralitystream.pipeline.score.ShardOperator;
import io.centralitystream.pipeline.score.StarOperator;
import io.centralitystream.pipeline.score.WalkOperator;
import io.centralitystream.pipeline.window.Combiner;
import io.centralitystream.pipeline.window.EventRules;
import io.centralitystream.pipeline.window.Page;
import io.centralitystream.pipeline.window.Released;
import io.centralitystream.pipeline.window.WindowOperator;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.Origins;
import io.centralitystream.records.ResultStreams;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.settings.Combinations;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * The job graph, from events to results. Internal; {@link CentralityStream} is the public form.
 *
 * <pre>
 * combiner → windows → assembler → edges → nodes → join → shards, stars, walks → aggregators → sequencer
 *               ↑          ↑                                                                      │
 *               └──────────┴──────────────────────────── pace ←───────────────────────────────────┘
 * </pre>
 */
@Internal
public final class CentralityPipeline {
  public static final ConfigOption<MemorySize> SHARD_MEMORY =
      ConfigOptions.key("centrality.shard-memory")
          .memoryType()
          .noDefaultValue()
          .withDescription(
              "The heap with which each shard plans. By default, the heap of the assembler's"
                  + " TaskManager divided by its slots.");

  private static final ConfigOption<Boolean> REJECT_WEIGHTS =
      ConfigOptions.key("centrality.reject-weights")
          .booleanType()
          .defaultValue(false)
          .withDescription("In a job of your own: log and skip the weights that cannot be scored.");

  public static final ConfigOption<Integer> PIECE_EDGES =
      ConfigOptions.key("centrality.piece-edges")
          .intType()
          .defaultValue(8192)
          .withDescription(
              "A window goes through in pieces if it changes more edges than this in one of the 30 buckets.");

  public static final String DEFAULT_NAME = "centrality";

  /**
   * The uids of the stages that a job has only for some metrics. Their state follows from the rest.
   */
  public static final List<String> KERNEL_UIDS =
      Stream.of("shards", "laplacian", "walks").map(stage -> DEFAULT_NAME + "-" + stage).toList();

  /** Of the combiner. The other stages send on what they have after each slice of work. */
  private static final long FLUSH_MILLIS = 15;

  private final CentralityOptions options;

  /** Without the tables that only the shards need. */
  private final CentralityOptions plain;

  private final DataStream<?> events;
  private final StreamExecutionEnvironment env;
  private final String name;
  private final int parallelism;
  private final InputTraits input;
  private final @Nullable Origins origins;

  private CentralityPipeline(
      DataStream<?> events,
      CentralityOptions options,
      String name,
      @Nullable Origins given,
      boolean once) {
    this.events = events;
    env = events.getExecutionEnvironment();
    Origins byOrder = env.getConfiguration().get(REJECT_WEIGHTS) ? order -> "order " + order : null;
    Origins asked = given != null ? given : byOrder;
    origins = EventRules.weighted(options) ? asked : null;
    this.options = options;
    plain = options.withTables(options.tables().unloaded());
    this.name = name;
    parallelism = Math.max(1, Math.min(env.getParallelism(), KeyGroups.COUNT));
    boolean spells = events.getType().equals(EventStreams.EndingEvent.TYPE);
    input = new InputTraits(Wiring.isUnbounded(events), once, spells, origins != null);
  }

  /** Adds the stages to the events' job, at the parallelism that its environment has now. */
  public static ResultStreams build(DataStream<EdgeEvent> events, CentralityOptions options) {
    return build(events, options, DEFAULT_NAME);
  }

  /**
   * For a source's events, which may be spells. With origins, it rejects the weights that cannot be
   * scored.
   */
  public static ResultStreams buildFrom(
      EventStreams source, CentralityOptions options, @Nullable Origins origins) {
    return new CentralityPipeline(source.stream(), options, DEFAULT_NAME, origins, source.once())
        .connect();
  }

  /** With a name that starts each stage's uid. */
  public static ResultStreams build(
      DataStream<EdgeEvent> events, CentralityOptions options, String name) {
    return new CentralityPipeline(events, options, name, null, false).connect();
  }

  private ResultStreams connect() {
    checkSettings();
    DataStream<Ack> acks = Feedback.receive(env, uid("Pace"));
    SingleOutputStreamOperator<Order> orders = assemble(window(events, acks), acks);
    HeapNeed need = new HeapNeed(plain, parallelism);
    SingleOutputStreamOperator<Parcel<Piece>> edges = edges(orders, need);
    Rankings rankings = new Rankings(plain, input.live());
    SingleOutputStreamOperator<ScoreBatch> results =
        orders
            .getSideOutput(Assembler.TIME)
            .broadcast()
            .connect(aggregate(join(edges, acks, need), rankings).global())
            .transform(
                "Sequencer", ScoreBatch.TYPE, Feedback.send(new Sequencer(rankings), uid("Pace")));
    Wiring.withKeyedState(results).uid(uid("Publisher")).forceNonParallel();
    return new ResultStreams(
        results,
        results.getSideOutput(Sequencer.WINDOWS),
        results.getSideOutput(Sequencer.EDGES),
        results.getSideOutput(Sequencer.PATHS),
        results.getSideOutput(Sequencer.FINAL),
        origins == null
            ? Optional.empty()
            : Optional.of(edges.getSideOutput(EdgeOperator.REJECTED)));
  }

  private <T> DataStream<Released> window(DataStream<T> events, DataStream<Ack> acks) {
    Combiner<T> combiner = new Combiner<>(plain, input.live());
    DataStream<Page> pages =
        stage(Wiring.chain(events, "Combiner", Page.TYPE, combiner)).setBufferTimeout(FLUSH_MILLIS);
    return keyedStage(
        Wiring.route(pages, Page::key)
            .connect(acks)
            .transform("Windows", Released.TYPE, new WindowOperator(plain, origins != null)),
        byBucket());
  }

  private SingleOutputStreamOperator<Order> assemble(
      DataStream<Released> released, DataStream<Ack> acks) {
    long shardMemory =
        env.getConfiguration().getOptional(SHARD_MEMORY).map(MemorySize::getBytes).orElse(0L);
    Assembler assembler = new Assembler(plain, shardMemory, input);
    return Wiring.withKeyedState(
        stage(released.global().connect(acks).transform("Assembler", Order.TYPE, assembler))
            .forceNonParallel());
  }

  private SingleOutputStreamOperator<Parcel<Piece>> edges(DataStream<Order> orders, HeapNeed need) {
    EdgeOperator operator =
        new EdgeOperator(need, env.getConfiguration().get(PIECE_EDGES), origins);
    return keyedStage(
        Wiring.route(orders, Order::key).transform("Edges", Piece.PARCELS, operator), byBucket());
  }

  private SingleOutputStreamOperator<Parcel<Piece>> join(
      SingleOutputStreamOperator<Parcel<Piece>> edges, DataStream<Ack> acks, HeapNeed need) {
    DataStream<Parcel<Piece>> ids =
        keyedStage(
            route(edges).connect(acks).transform("Nodes", Piece.PARCELS, new NodeOperator(need)),
            byBucket());
    return stage(
        union(route(edges.getSideOutput(EdgeOperator.CHANGES)), route(ids))
            .transform("Join", Piece.PARCELS, new JoinOperator(plain)),
        byBucket());
  }

  private DataStream<Parcel<Result>> aggregate(
      SingleOutputStreamOperator<Parcel<Piece>> join, Rankings rankings) {
    List<Kernel> kernels = new ChosenMetrics(options).kernels();
    DataStream<Parcel<Report>> reports =
        kernels.stream()
            .map(kernel -> reports(kernel, join))
            .reduce(CentralityPipeline::union)
            .orElseThrow();
    return keyedStage(
        route(join)
            .connect(route(reports))
            .transform("Aggregators", Result.PARCELS, new Aggregator(rankings)),
        parallelism);
  }

  /** The stars are named after their first metric, and savepoints refer to that name. */
  private DataStream<Parcel<Report>> reports(
      Kernel kernel, SingleOutputStreamOperator<Parcel<Piece>> join) {
    return switch (kernel) {
      case PATHS ->
          keyedStage(
              whole(join).transform("Shards", Report.PARCELS, new ShardOperator(options)),
              parallelism);
      case STARS ->
          stage(
              route(join.getSideOutput(JoinOperator.STARS))
                  .transform("Laplacian", Report.PARCELS, new StarOperator(plain)),
              parallelism);
      case WALKS ->
          stage(whole(join).transform("Walks", Report.PARCELS, new WalkOperator(plain)))
              .forceNonParallel();
    };
  }

  private static DataStream<Parcel<Piece>> whole(SingleOutputStreamOperator<Parcel<Piece>> join) {
    return join.getSideOutput(JoinOperator.WHOLE).broadcast();
  }

  private static <T> DataStream<Parcel<T>> route(DataStream<Parcel<T>> parcels) {
    return Wiring.route(parcels, Parcel::key);
  }

  @SuppressWarnings("unchecked")
  private static <T> DataStream<T> union(DataStream<T> some, DataStream<T> more) {
    return some.union(more);
  }

  private int byBucket() {
    return Math.min(parallelism, Buckets.COUNT);
  }

  private <T> SingleOutputStreamOperator<T> keyedStage(
      SingleOutputStreamOperator<T> operator, int subtasks) {
    return Wiring.withKeyedState(stage(operator, subtasks));
  }

  private <T> SingleOutputStreamOperator<T> stage(
      SingleOutputStreamOperator<T> operator, int subtasks) {
    return stage(operator).setParallelism(subtasks).setMaxParallelism(KeyGroups.COUNT);
  }

  private <T> SingleOutputStreamOperator<T> stage(SingleOutputStreamOperator<T> operator) {
    return operator.uid(uid(operator.getName()));
  }

  /** Savepoints refer to these, so a stage is never renamed. */
  private String uid(String stage) {
    return name + "-" + stage.toLowerCase(Locale.ROOT);
  }

  private void checkSettings() {
    Combinations.checkForJob(options);
    if (options.catchUp() && !input.live()) {
      throw new BadInputException(
          "--catch-up is for an input without an end; for fewer windows here, give a longer --window");
    }
    if (options.minChange() > 0 && List.of(Emit.ALL, Emit.TOP).contains(options.emit())) {
      throw new BadInputException(
          "--min-change leaves out small changes, but with --emit all or top:K every window lists its scores; leave out one of the two options");
    }
    if (env.getConfiguration().get(PIECE_EDGES) < 1) {
      throw new BadInputException(PIECE_EDGES.key() + " must be at least 1");
    }
    if (env.getConfiguration().get(ExecutionOptions.RUNTIME_MODE) == RuntimeExecutionMode.BATCH) {
      throw new BadInputException(
          "execution.runtime-mode is BATCH, but the stages must run at the same time, also for"
              + " files; set it to STREAMING");
    }
    if (env.getCheckpointConfig().isCheckpointingEnabled()
        && env.getCheckpointConfig().getCheckpointingConsistencyMode()
            == CheckpointingMode.AT_LEAST_ONCE) {
      throw new BadInputException(
          "execution.checkpointing.mode is AT_LEAST_ONCE, with which a restart would count events"
              + " twice; set it to EXACTLY_ONCE");
    }
  }
}
