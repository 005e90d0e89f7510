package io.centralitystream.paths;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.LengthChanges;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.search.ShortestPathDag;
import io.centralitystream.paths.shard.Memory;
import io.centralitystream.paths.shard.ShardContext;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the answers for the watched pairs. The shards take turns at their distinct sources.
 *
 * <p>A source is traversed again only if its last row shows that a changed edge is, or was, on one
 * of its shortest paths. Of several shortest routes it takes, from the target backwards, the
 * predecessor whose name sorts first. So the route depends on the graph alone.
 */
@Internal
public final class PairWatch {
  private static final int ABSENT = -1;

  /** Rows are only a filter here, so they get a small part of the heap. */
  private static final int MEMORY_DIVISOR = 8;

  private final ShardContext shard;
  private final Graph graph;
  private final List<CentralityOptions.Pair> pairs;
  private final List<Watched> sources = new ArrayList<>();
  private final Object2IntOpenHashMap<String> ids = new Object2IntOpenHashMap<>();
  private final Int2ObjectOpenHashMap<String> names = new Int2ObjectOpenHashMap<>();
  private final @Nullable PairAnswer[] answers;
  private final List<PairAnswer> changed = new ArrayList<>();

  /** A source, the indices of its pairs in the list, and its last row. */
  private static final class Watched {
    private final String name;
    private final IntArrayList pairs = new IntArrayList();
    private @Nullable DistanceRow row;

    Watched(String name) {
      this.name = name;
    }
  }

  /** {@code graph} is the shard's, with its edges in their true direction. */
  public PairWatch(ShardContext shard, Graph graph, List<CentralityOptions.Pair> pairs) {
    this.shard = shard;
    this.graph = graph;
    this.pairs = pairs;
    answers = new PairAnswer[pairs.size()];
    ids.defaultReturnValue(ABSENT);
    Map<String, Watched> all = new LinkedHashMap<>();
    for (int pair = 0; pair < pairs.size(); pair++) {
      all.computeIfAbsent(pairs.get(pair).source(), Watched::new).pairs.add(pair);
    }
    int turn = 0;
    for (Watched source : all.values()) {
      if (shard.seat().takes(turn++)) {
        sources.add(source);
      }
    }
  }

  /** Takes up changes that are not planned for, so the next window answers all pairs anew. */
  public void restore(GraphDelta delta) {
    follow(delta);
    sources.forEach(source -> source.row = null);
  }

  /** Learns the names of a window's nodes. */
  public void follow(GraphDelta delta) {
    if (sources.isEmpty()) {
      return;
    }
    for (int node : delta.departures()) {
      ids.removeInt(names.remove(node));
    }
    for (int i = 0; i < delta.arrivals().ids().length; i++) {
      ids.put(delta.arrivals().names()[i], delta.arrivals().ids()[i]);
      names.put(delta.arrivals().ids()[i], delta.arrivals().names()[i]);
    }
  }

  /** Queues the work for changes that will have been applied to the graph by then. */
  public void plan(LengthChanges changes, long memory) {
    changed.clear();
    long rowsKept = memory / MEMORY_DIVISOR / Memory.ofRows(graph, 1, graph.weighted());
    shard.tasks().thenEach(sources.size(), i -> update(sources.get(i), changes, i < rowsKept));
  }

  /** The answers that the window changed. */
  public List<PairAnswer> changed() {
    return List.copyOf(changed);
  }

  private void update(Watched source, LengthChanges changes, boolean keepsRow) {
    if (source.row == null || isAffected(source.row, changes)) {
      answer(source);
    }
    source.row = keepsRow ? source.row : null;
  }

  private boolean isAffected(DistanceRow row, LengthChanges changes) {
    row.reserve(graph.size());
    for (int i = 0; i < changes.size(); i++) {
      double length = changes.shorterLength(i);
      double tail = row.distance(changes.sources()[i]);
      double head = row.distance(changes.targets()[i]);
      double near = graph.directed() ? tail : Math.min(tail, head);
      double far = graph.directed() ? head : Math.max(tail, head);
      // An edge into the source is on no path from it, but may be its last, so it counts too.
      if ((near != Lengths.UNREACHED && Lengths.atMost(near + length, far)) || head == 0) {
        return true;
      }
    }
    return false;
  }

  private void answer(Watched source) {
    int start = ids.getInt(source.name);
    DistanceRow row = null;
    if (start != ABSENT) {
      row = source.row == null ? new DistanceRow() : source.row;
      shard.traversals().fill(graph, start, row);
      shard.dag().start(graph, row);
    }
    source.row = row;
    for (int i = 0; i < source.pairs.size(); i++) {
      int pair = source.pairs.getInt(i);
      int end = ids.getInt(pairs.get(pair).target());
      PairAnswer answer =
          row == null || end == ABSENT || !row.reaches(end)
              ? PairAnswer.unreachable(pair)
              : trace(pair, end, row.distance(end));
      if (!answer.equals(answers[pair])) {
        answers[pair] = answer;
        changed.add(answer);
      }
    }
  }

  private PairAnswer trace(int pair, int end, double distance) {
    ShortestPathDag dag = shard.dag();
    int last = dag.add(end);
    Deque<String> route = new ArrayDeque<>(List.of(nameAt(last)));
    for (int slot = last; dag.predecessorCount(slot) > 0; ) {
      int first = dag.predecessor(slot, 0);
      for (int i = 1; i < dag.predecessorCount(slot); i++) {
        int other = dag.predecessor(slot, i);
        first = nameAt(other).compareTo(nameAt(first)) < 0 ? other : first;
      }
      slot = first;
      route.addFirst(nameAt(slot));
    }
    return new PairAnswer(pair, distance, dag.paths(last), List.copyOf(route));
  }

  private String nameAt(int slot) {
    return names.get(shard.dag().node(slot));
  }
}
