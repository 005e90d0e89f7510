package io.centralitystream.pipeline.assemble;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.pipeline.delta.NodeChunk;
import io.centralitystream.pipeline.names.Buckets;
import io.centralitystream.pipeline.names.ByteWriter;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.pipeline.partition.Lifetimes;
import io.centralitystream.pipeline.partition.Order;
import io.centralitystream.pipeline.runtime.KeyedMap;
import io.centralitystream.pipeline.window.ChangeWriter;
import io.centralitystream.pipeline.window.EventCounts;
import io.centralitystream.pipeline.window.EventRules;
import io.centralitystream.pipeline.window.LiveAdditions;
import io.centralitystream.pipeline.window.NetChanges;
import io.centralitystream.pipeline.window.Released;
import io.centralitystream.records.Windows;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads the state of formats 1 and 2, where the assembler held the whole graph, and hands it to the
 * edges and the nodes. Ids stay as they were, so the aggregators' sums and last scores still fit.
 *
 * <p>That graph is ahead of the published scores by some deltas. They are undone, and become
 * windows again. The state is deleted only once the later stages have the graph, so a restart in
 * between just hands it over once more.
 */
final class EarlierRelease {
  private static final int ORDER_BYTES = 256 << 10;

  /** An edge by its ends' names. */
  private record Ends(String source, String target) {
    int bucket() {
      return Buckets.ofEdge(source, target);
    }

    Name key() {
      return Name.ofEdge(source, target);
    }
  }

  /** A delta's change of an edge. */
  private record Change(long windowEnd, Ends ends, double after) {}

  private final CentralityOptions options;
  private final KeyedMap<NodeBlock> nodes;
  private final KeyedMap<EdgeBlock> edges;
  private final KeyedMap<Released> parts;
  private final KeyedMap<DeltaChunk> deltas;
  private final BiConsumer<Integer, Order.Body> toBucket;
  private final List<Long> windowEnds = new ArrayList<>();
  private final List<Change> changes = new ArrayList<>();

  /** Of each edge that the deltas changed: its last change, and its additions after that. */
  private final Map<Ends, Change> lastChanges = new HashMap<>();

  private final Map<Ends, long[]> lastLives = new HashMap<>();
  private final ByteWriter[] adopted = new ByteWriter[Buckets.COUNT];
  private int edgeFloor;

  EarlierRelease(
      CentralityOptions options,
      KeyedMap<NodeBlock> nodes,
      KeyedMap<EdgeBlock> edges,
      KeyedMap<Released> parts,
      KeyedMap<DeltaChunk> deltas,
      BiConsumer<Integer, Order.Body> toBucket) {
    this.options = options;
    this.nodes = nodes;
    this.edges = edges;
    this.parts = parts;
    this.deltas = deltas;
    this.toBucket = toBucket;
    Arrays.setAll(adopted, bucket -> new ByteWriter());
  }

  boolean isEmpty() throws Exception {
    for (KeyedMap<?> state : List.of(nodes, parts, deltas)) {
      if (state.values(0).iterator().hasNext()) {
        return false;
      }
    }
    return true;
  }

  /** Sends the graph as of a delta, and gives the floors of the new ids of nodes and of edges. */
  List<Integer> handOverGraph(long number, LongConsumer expiries) throws Exception {
    List<DeltaChunk> later =
        inOrder(deltas).stream().filter(chunk -> chunk.number() > number).toList();
    Int2ObjectMap<String> names = new Int2ObjectOpenHashMap<>();
    for (NodeBlock block : nodes.values(0)) {
      putAll(names, block.ids(), block.names());
    }
    for (int newest = later.size() - 1; newest >= 0; newest--) {
      DeltaChunk chunk = later.get(newest);
      Arrays.stream(chunk.arrivals().ids()).forEach(names::remove);
      putAll(names, chunk.departures(), chunk.departedNames());
    }
    int nodeFloor = adoptNodes(names);
    replay(later, names);
    for (EdgeBlock block : edges.values(0)) {
      for (int i = 0; i < block.slots().length; i++) {
        Ends ends = new Ends(names.get(block.sources()[i]), names.get(block.targets()[i]));
        long[] life = block.lifeOf(i, EventRules.repeat(options));
        if (lastChanges.containsKey(ends)) {
          lastLives.put(ends, life);
        } else {
          adopt(ends, block.slots()[i], life);
          IntStream.range(0, life.length / LiveAdditions.ENTRY)
              .forEach(entry -> expiries.accept(life[entry * LiveAdditions.ENTRY]));
        }
      }
    }
    for (int bucket = 0; bucket < Buckets.COUNT; bucket++) {
      toBucket.accept(bucket, new Order.AdoptEdges(bucket, adopted[bucket].take()));
    }
    return List.of(nodeFloor, edgeFloor);
  }

  /** Sends the undone deltas and the windows that waited, and deletes the state. */
  void handOverWindows(Consumer<Released.Part> out) throws Exception {
    windowEnds.forEach(end -> out.accept(part(end, ByteArrays.EMPTY_ARRAY)));
    ChangeWriter writer = new ChangeWriter(options, false);
    for (int i = 0; i < changes.size(); i++) {
      Change change = changes.get(i);
      write(change, writer);
      Change next = i + 1 < changes.size() ? changes.get(i + 1) : null;
      if (next == null || next.windowEnd != change.windowEnd || writer.bytes() > ORDER_BYTES) {
        NetChanges.byBucket(part(change.windowEnd, writer.take()), options).forEach(out);
      }
    }
    for (Released waiting : inOrder(parts)) {
      NetChanges.byBucket((Released.Part) waiting, options).forEach(out);
    }
    for (KeyedMap<?> state : List.of(nodes, edges, parts, deltas)) {
      state.clear(0);
    }
    changes.clear();
    lastChanges.clear();
    lastLives.clear();
  }

  private int adoptNodes(Int2ObjectMap<String> names) {
    List<NodeChunk.Builder> buckets =
        Stream.generate(NodeChunk.Builder::new).limit(Buckets.COUNT).toList();
    int[] ids = names.keySet().intStream().sorted().toArray();
    for (int id : ids) {
      Name name = Name.of(names.get(id));
      buckets.get(Buckets.ofNode(name)).arrive(id, name);
    }
    for (int bucket = 0; bucket < Buckets.COUNT; bucket++) {
      toBucket.accept(bucket, new Order.AdoptNodes(bucket, buckets.get(bucket).take()));
    }
    return ids.length == 0 ? 0 : ids[ids.length - 1] + 1;
  }

  /** Takes the names through the deltas. An edge's first change tells what it was before them. */
  private void replay(List<DeltaChunk> later, Int2ObjectMap<String> names) {
    int first = 0;
    for (int last = 0; last < later.size(); last++) {
      DeltaChunk chunk = later.get(last);
      putAll(names, chunk.arrivals().ids(), chunk.arrivals().names());
      if (chunk.windowEnd().isEmpty()) {
        continue;
      }
      long end = chunk.windowEnd().getAsLong();
      windowEnds.add(end);
      for (; first <= last; first++) {
        GraphDelta.Edges changed = later.get(first).edges();
        for (int i = 0; i < changed.size(); i++) {
          Ends ends = new Ends(names.get(changed.sources()[i]), names.get(changed.targets()[i]));
          Change change = new Change(end, ends, changed.newWeights()[i]);
          changes.add(change);
          if (lastChanges.put(ends, change) == null && changed.oldWeights()[i] != 0) {
            long[] life = LiveAdditions.entry(LiveAdditions.NEVER, changed.oldWeights()[i], 0);
            adopt(ends, changed.ids()[i], life);
          }
        }
      }
    }
  }

  private void adopt(Ends ends, int id, long[] life) {
    ByteWriter writer = adopted[ends.bucket()];
    writer.write(ends.key());
    writer.writeSigned(id);
    Lifetimes.write(life, writer);
    edgeFloor = Math.max(edgeFloor, id + 1);
    if (writer.size() > ORDER_BYTES) {
      toBucket.accept(ends.bucket(), new Order.AdoptEdges(ends.bucket(), writer.take()));
    }
  }

  /** Until its last change, which brings its true additions, an edge just has a weight. */
  private void write(Change change, ChangeWriter writer) {
    long[] life = LiveAdditions.entry(LiveAdditions.NEVER, change.after, 0);
    if (change.after == 0) {
      life = LongArrays.EMPTY_ARRAY;
    } else if (change.equals(lastChanges.get(change.ends))) {
      life = lastLives.getOrDefault(change.ends, life);
    }
    writer.edge(
        change.ends.bucket(),
        NetChanges.RESET,
        change.ends.key(),
        life.length / LiveAdditions.ENTRY);
    for (int at = 0; at < life.length; at += LiveAdditions.ENTRY) {
      writer.addition(false, life[at], LiveAdditions.weightAt(life, at).value(), 0);
    }
  }

  private Released.Part part(long windowEnd, byte[] changed) {
    return new Released.Part(
        options.windowMillis() == 0 ? Windows.WHOLE_INPUT : windowEnd,
        windowEnd - 1,
        System.currentTimeMillis(),
        EventCounts.NONE,
        ByteArrays.EMPTY_ARRAY,
        changed,
        false,
        false,
        0);
  }

  private static void putAll(Int2ObjectMap<String> names, int[] ids, String[] more) {
    IntStream.range(0, ids.length).forEach(i -> names.put(ids[i], more[i]));
  }

  private static <T> List<T> inOrder(KeyedMap<T> journal) throws Exception {
    SortedMap<Long, T> entries = new TreeMap<>();
    journal.entries(0).forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
    return List.copyOf(entries.values());
  }
}
