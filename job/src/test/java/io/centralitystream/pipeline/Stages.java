package io.centralitystream.pipeline;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.pipeline.assemble.Assembler;
import io.centralitystream.pipeline.assemble.InputTraits;
import io.centralitystream.pipeline.delta.Parcel;
import io.centralitystream.pipeline.partition.EdgeOperator;
import io.centralitystream.pipeline.partition.HeapNeed;
import io.centralitystream.pipeline.partition.JoinOperator;
import io.centralitystream.pipeline.partition.NodeOperator;
import io.centralitystream.pipeline.partition.Order;
import io.centralitystream.pipeline.publish.Sequencer;
import io.centralitystream.pipeline.runtime.Ack;
import io.centralitystream.pipeline.runtime.KeyGroups;
import io.centralitystream.pipeline.score.Aggregator;
import io.centralitystream.pipeline.score.Rankings;
import io.centralitystream.pipeline.score.ShardOperator;
import io.centralitystream.pipeline.score.StarOperator;
import io.centralitystream.pipeline.window.Combiner;
import io.centralitystream.pipeline.window.EventRules;
import io.centralitystream.pipeline.window.Page;
import io.centralitystream.pipeline.window.Released;
import io.centralitystream.pipeline.window.WindowOperator;
import io.centralitystream.records.EdgeChanges;
import io.centralitystream.records.FinalScores;
import io.centralitystream.records.Occasion;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.records.WindowSummary;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.IntSerializer;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.io.network.api.writer.ResultPartitionWriter;
import org.apache.flink.runtime.io.network.partition.MockResultPartitionWriter;
import org.apache.flink.streaming.api.graph.NonChainedOutput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedTwoInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.apache.flink.util.OutputTag;

/**
 * The stages from the assembler to the sequencer in Flink's harnesses, joined by queues. Nothing
 * runs by itself, so a test can put a barrier between any two actions.
 */
final class Stages implements AutoCloseable {
  /** What a checkpoint holds: each stage's state, and how much input has been taken. */
  record Checkpoint(Map<String, OperatorSubtaskState> states, int parallelism, int taken) {}

  /** {@code input} has the parts, and the watermarks between them. */
  record Job(CentralityOptions options, List<Object> input, int pieceEdges, boolean rejects) {
    /** Watermarks close every second window of the first four, and then all. */
    static Job of(CentralityOptions options, Stream<EdgeEvent> events, int pieceEdges)
        throws Exception {
      return of(options, events, List.of(), pieceEdges);
    }

    /** The late events come after the first three windows have closed. */
    static Job of(
        CentralityOptions options, Stream<EdgeEvent> events, List<EdgeEvent> late, int pieceEdges)
        throws Exception {
      try (var combiner =
              new OneInputStreamOperatorTestHarness<>(new Combiner<EdgeEvent>(options, false));
          var windows =
              new KeyedTwoInputStreamOperatorTestHarness<Integer, Page, Ack, Released>(
                  new WindowOperator(options, EventRules.weighted(options)),
                  Page::key,
                  ack -> 0,
                  Types.INT,
                  KeyGroups.COUNT,
                  1,
                  0)) {
        combiner.setup(Page.TYPE.serializer());
        combiner.open();
        windows.setup(Released.TYPE.serializer());
        windows.open();
        Map<Long, Stream<EdgeEvent>> before = Map.of(999L, events, Long.MAX_VALUE, late.stream());
        for (long mark : new long[] {999, 2999, Long.MAX_VALUE}) {
          for (EdgeEvent event :
              (Iterable<EdgeEvent>) before.getOrDefault(mark, Stream.of())::iterator) {
            combiner.processElement(event, 0);
          }
          combiner.prepareSnapshotPreBarrier(1);
          for (Page page : combiner.extractOutputValues()) {
            windows.processElement1(page, 0);
          }
          combiner.getOutput().clear();
          windows.processWatermark1(new Watermark(mark));
          windows.setProcessingTime(windows.getProcessingTime() + 1);
        }
        List<Object> input =
            windows.getOutput().stream()
                .map(each -> each instanceof StreamRecord<?> record ? record.getValue() : each)
                .toList();
        return new Job(options, input, pieceEdges, false);
      }
    }

    Job rejecting() {
      return new Job(options, input, pieceEdges, true);
    }
  }

  private record Link(Stage to, int input, OutputTag<?> side, ToIntFunction<Object> key) {}

  private record Stage(String name, List<Task> tasks, List<Link> links) {}

  private record Task(
      AbstractStreamOperatorTestHarness<Object> harness, Deque<Map.Entry<Integer, Object>> inbox) {}

  /** Every row that has left the sequencer, as text. */
  final List<String> rows = new ArrayList<>();

  /** The affected sources, by window. */
  final Map<Long, Integer> affected = new HashMap<>();

  private final Map<String, Stage> stages = new LinkedHashMap<>();
  private final Deque<Ack> acks = new ArrayDeque<>();
  private final List<Object> input;
  private final int parallelism;
  private int taken;
  private int next;
  private boolean finished;
  private boolean keepsRows = true;

  Stages(Job job, int parallelism, Checkpoint from) throws Exception {
    CentralityOptions options = job.options;
    input = job.input;
    this.parallelism = parallelism;
    taken = from == null ? 0 : from.taken;
    HeapNeed need = new HeapNeed(options, parallelism);
    Rankings rankings = new Rankings(options, false);
    Map<String, Supplier<StreamOperator<?>>> operators = new LinkedHashMap<>();
    operators.put(
        "assembler",
        () -> new Assembler(options, 1L << 30, new InputTraits(false, false, false, job.rejects)));
    operators.put("edges", () -> new EdgeOperator(need, job.pieceEdges, Long::toString));
    operators.put("nodes", () -> new NodeOperator(need));
    operators.put("join", () -> new JoinOperator(options));
    if (need.hasCopies()) {
      operators.put("shards", () -> new ShardOperator(options));
    }
    operators.put("stars", () -> new StarOperator(options));
    operators.put("aggregators", () -> new Aggregator(rankings));
    operators.put(
        "sequencer",
        () -> {
          Sequencer sequencer = new Sequencer(rankings);
          sequencer.connect(acks::add);
          return sequencer;
        });
    operators
        .keySet()
        .forEach(name -> stages.put(name, new Stage(name, new ArrayList<>(), new ArrayList<>())));
    ToIntFunction<Object> routed = parcel -> ((Parcel<?>) parcel).key();
    link("assembler", null, "edges", 1, order -> ((Order) order).key());
    link("edges", null, "nodes", 1, routed);
    link("edges", EdgeOperator.CHANGES, "join", 1, routed);
    link("nodes", null, "join", 1, routed);
    link("join", null, "aggregators", 1, routed);
    link("join", JoinOperator.WHOLE, "shards", 1, null);
    link("join", JoinOperator.STARS, "stars", 1, routed);
    link("shards", null, "aggregators", 2, routed);
    link("stars", null, "aggregators", 2, routed);
    link("aggregators", null, "sequencer", 2, null);
    for (Stage stage : stages.values()) {
      for (int index = 0; index < subtasks(stage.name, parallelism); index++) {
        stage.tasks.add(start(stage, operators.get(stage.name).get(), index, from));
      }
    }
  }

  /** Runs to the end, and gives the rows. */
  List<String> finish() throws Exception {
    while (!finished) {
      act();
    }
    return rows;
  }

  Stages withoutRows() {
    keepsRows = false;
    return this;
  }

  List<?> operators() {
    return stages.values().stream()
        .flatMap(stage -> stage.tasks.stream())
        .map(task -> task.harness.getOperator())
        .toList();
  }

  boolean hasFinished() {
    return finished;
  }

  /** Lets the next task work, or feeds input, until something has been sent. */
  void act() throws Exception {
    List<Task> tasks = stages.values().stream().flatMap(stage -> stage.tasks.stream()).toList();
    for (int idle = 0; idle < 100 * tasks.size(); idle++) {
      next = (next + 1) % (tasks.size() + 1);
      if (next == tasks.size()) {
        feed();
        continue;
      }
      Task task = tasks.get(next);
      Stage stage =
          stages.values().stream()
              .filter(each -> each.tasks.contains(task))
              .findFirst()
              .orElseThrow();
      read(task);
      task.harness.setProcessingTime(task.harness.getProcessingTime() + 100);
      if (send(stage, task)) {
        return;
      }
    }
    throw new AssertionError("no stage has anything to do");
  }

  /** As an aligned barrier does, it has each task read all that was sent before it. */
  Checkpoint barrier(long id) throws Exception {
    Map<String, OperatorSubtaskState> states = new HashMap<>();
    for (Stage stage : stages.values()) {
      List<OperatorSubtaskState> ofTasks = new ArrayList<>();
      for (Task task : stage.tasks) {
        read(task);
        send(stage, task);
        ofTasks.add(task.harness.snapshot(id, id));
      }
      states.put(
          stage.name,
          AbstractStreamOperatorTestHarness.repackageState(
              ofTasks.toArray(OperatorSubtaskState[]::new)));
    }
    return new Checkpoint(states, parallelism, taken);
  }

  @Override
  public void close() throws Exception {
    for (Stage stage : stages.values()) {
      for (Task task : stage.tasks) {
        task.harness.close();
        task.harness.getEnvironment().close();
      }
    }
  }

  private void link(
      String from, OutputTag<?> side, String to, int input, ToIntFunction<Object> key) {
    if (stages.containsKey(from) && stages.containsKey(to)) {
      stages.get(from).links.add(new Link(stages.get(to), input, side, key));
    }
  }

  private static int subtasks(String stage, int parallelism) {
    return stage.matches("assembler|sequencer") ? 1 : parallelism;
  }

  @SuppressWarnings("unchecked")
  private Task start(Stage stage, StreamOperator<?> operator, int index, Checkpoint from)
      throws Exception {
    int count = subtasks(stage.name, parallelism);
    int groups = stage.name.matches("assembler|sequencer") ? 1 : KeyGroups.COUNT;
    AbstractStreamOperatorTestHarness<Object> harness =
        new AbstractStreamOperatorTestHarness<>(
            (StreamOperator<Object>) operator, groups, count, index);
    harness.getStreamConfig().setStateKeySerializer(IntSerializer.INSTANCE);
    List<NonChainedOutput> outputs = new ArrayList<>();
    for (Link link : stage.links) {
      outputs.add(output(link.side));
      ResultPartitionWriter writer =
          new MockResultPartitionWriter() {
            @Override
            public int getNumberOfSubpartitions() {
              return subtasks(link.to.name, parallelism);
            }
          };
      harness.getEnvironment().addOutputs(List.of(writer));
    }
    harness.getStreamConfig().setVertexNonChainedOutputs(outputs);
    harness.getStreamConfig().serializeAllConfigs();
    // Its codec is never used, since records are immutable.
    harness.setup((TypeSerializer<Object>) (TypeSerializer<?>) Ack.TYPE.serializer());
    if (from != null) {
      harness.initializeState(
          AbstractStreamOperatorTestHarness.repartitionOperatorState(
              from.states.get(stage.name),
              groups,
              subtasks(stage.name, from.parallelism),
              count,
              index));
    }
    harness.open();
    return new Task(harness, new ArrayDeque<>());
  }

  /** Only its tag matters, and Flink's versions differ in the rest. */
  private static NonChainedOutput output(OutputTag<?> side) throws ReflectiveOperationException {
    Constructor<?> constructor = NonChainedOutput.class.getConstructors()[0];
    Object[] arguments =
        Stream.of(constructor.getParameterTypes())
            .map(type -> type == OutputTag.class ? side : Array.get(Array.newInstance(type, 1), 0))
            .toArray();
    return (NonChainedOutput) constructor.newInstance(arguments);
  }

  private void feed() {
    Task assembler = stages.get("assembler").tasks.get(0);
    // A restored stage of windows repeats its watermark.
    input.subList(0, taken).stream()
        .filter(Watermark.class::isInstance)
        .reduce((a, b) -> b)
        .ifPresent(mark -> assembler.inbox.add(Map.entry(1, mark)));
    while (taken < input.size()) {
      assembler.inbox.add(Map.entry(1, input.get(taken)));
      if (input.get(taken++) instanceof Watermark) {
        break;
      }
    }
    for (; !acks.isEmpty(); acks.remove()) {
      assembler.inbox.add(Map.entry(2, acks.element()));
      stages.get("nodes").tasks.forEach(task -> task.inbox.add(Map.entry(2, acks.element())));
    }
  }

  @SuppressWarnings("unchecked")
  private static void read(Task task) throws Exception {
    StreamOperator<Object> operator = task.harness.getOperator();
    for (Map.Entry<Integer, Object> item = task.inbox.poll();
        item != null;
        item = task.inbox.poll()) {
      StreamRecord<Object> record = new StreamRecord<>(item.getValue());
      if (!(operator instanceof TwoInputStreamOperator<?, ?, ?> two)) {
        ((OneInputStreamOperator<Object, Object>) operator).processElement(record);
      } else if (item.getValue() instanceof Watermark mark) {
        two.processWatermark1(mark);
      } else if (item.getKey() == 1) {
        ((TwoInputStreamOperator<Object, Object, Object>) two).processElement1(record);
      } else {
        ((TwoInputStreamOperator<Object, Object, Object>) two).processElement2(record);
      }
    }
  }

  private boolean send(Stage stage, Task task) {
    boolean any = false;
    for (Link link : stage.links) {
      for (Object record : drain(task, link.side)) {
        any = true;
        List<Task> to = link.to.tasks;
        int receiver =
            link.key == null
                ? -1
                : KeyGroups.subtaskOf(KeyGroups.groupOf(link.key.applyAsInt(record)), to.size());
        (receiver < 0 ? to : List.of(to.get(receiver)))
            .forEach(each -> each.inbox.add(Map.entry(link.input, record)));
      }
    }
    int before = rows.size();
    if (stage.links.isEmpty()) {
      Stream.of(null, Sequencer.EDGES, Sequencer.WINDOWS, Sequencer.FINAL)
          .forEach(side -> drain(task, side).forEach(this::write));
    }
    return any || rows.size() > before;
  }

  private static List<Object> drain(Task task, OutputTag<?> side) {
    Queue<?> queue = side == null ? task.harness.getOutput() : task.harness.getSideOutput(side);
    List<Object> records = new ArrayList<>();
    while (queue != null && !queue.isEmpty()) {
      if (queue.remove() instanceof StreamRecord<?> record) {
        records.add(record.getValue());
      }
    }
    return records;
  }

  private void write(Object result) {
    if (!keepsRows) {
      rows.add("");
      finished = result instanceof FinalScores scores && scores.last();
    } else if (result instanceof ScoreBatch batch && batch.occasion() == Occasion.WINDOW) {
      batch
          .rows()
          .forEach(
              row ->
                  rows.add(
                      "%d %s %s %.7f"
                          .formatted(
                              row.windowEnd(), row.ids(), row.metric().label(), row.value())));
    } else if (result instanceof EdgeChanges edges && edges.occasion() == Occasion.WINDOW) {
      for (int i = 0; i < edges.weights().length; i++) {
        rows.add(
            "%d %s-%s %s"
                .formatted(
                    edges.windowEnd(), edges.sources()[i], edges.targets()[i], edges.weights()[i]));
      }
    } else if (result instanceof WindowSummary w) {
      affected.put(w.windowEnd(), w.affectedSources());
      rows.add(
          List.of(w.windowEnd(), w.nodes(), w.edges(), w.added(), w.removed(), w.reweighted())
              .toString());
    } else if (result instanceof FinalScores scores) {
      rows.add("final " + List.of(scores.nodes()));
      finished = scores.last();
    }
  }
}
