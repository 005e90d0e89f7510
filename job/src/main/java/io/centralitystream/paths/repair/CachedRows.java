package io.centralitystream.paths.repair;

import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.shard.TaskQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** The rows engine's part in a step: it takes rows from the cache, and keeps those current. */
final class CachedRows {
  private static final int ROWS_PER_TASK = 256;

  private final ShardContext shard;
  private final AffectedPairs affected;
  private final RowCache cache;
  private final RowRepair repair = new RowRepair();

  CachedRows(ShardContext shard, AffectedPairs affected, RowCache cache) {
    this.shard = shard;
    this.affected = affected;
    this.cache = cache;
  }

  /** Queues a use of the row of each of these places that this shard owns. */
  void planRows(int[] places, ObjIntConsumer<DistanceRow> use) {
    TaskQueue tasks = shard.tasks();
    int[] own = Arrays.stream(places).filter(place -> shard.seat().owns(nodeAt(place))).toArray();
    IntArrayList missing = new IntArrayList();
    tasks.thenEach(
        own,
        place -> {
          DistanceRow row = cache.get(nodeAt(place));
          if (row == null) {
            missing.add(place);
          } else {
            use.accept(row, place);
          }
        });
    int size = shard.traversals().batchSize(shard.graph());
    tasks.then(
        () -> tasks.thenEachBatch(missing.toIntArray(), size, (start, batch) -> build(batch, use)));
  }

  /** Queues the repair of all rows, for a graph to which the surveyed gate has been applied. */
  void planRepairs(OwnPairs ownPairs) {
    if (cache.isEmpty()) {
      return;
    }
    Gate gate = affected.gate();
    for (int i = 0; i < ownPairs.sources(); i++) {
      double distance = gate.opens() ? ownPairs.distance(i) : Lengths.UNREACHED;
      cache.repair(ownPairs.source(i), row -> row.set(gate.node(), distance));
    }
    if (gate.isNode()) {
      cache.repair(gate.node(), row -> shard.traversals().fill(shard.graph(), gate.node(), row));
    }
    int[] places =
        IntStream.range(0, affected.sources())
            .filter(place -> cache.mayHave(nodeAt(place)))
            .toArray();
    shard.tasks().thenEachBatch(places, ROWS_PER_TASK, (start, batch) -> repairAll(batch));
  }

  private void repairAll(int[] places) {
    for (int place : places) {
      cache.repair(nodeAt(place), row -> repair.repair(shard.graph(), affected, place, row));
    }
  }

  private void build(int[] places, ObjIntConsumer<DistanceRow> use) {
    int[] sources = Arrays.stream(places).map(this::nodeAt).toArray();
    DistanceRow[] rows = DistanceRow.many(sources.length);
    shard.traversals().fill(shard.graph(), sources, rows);
    for (int i = 0; i < sources.length; i++) {
      use.accept(rows[i], places[i]);
      cache.put(sources[i], rows[i]);
    }
  }

  private int nodeAt(int place) {
    return affected.sides().node(place);
  }
}
