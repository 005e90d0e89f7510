package io.centralitystream.paths;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Queues one step of a repair: the changed pairs are credited, and the cached rows brought up to
 * date. It is the convergence step of both engines, which differ only in where rows come from.
 */
final class GateRepair {
  /** Cached rows run forwards. Traversing backwards pays only from a side this much smaller. */
  private static final int TRAVERSAL_HANDICAP = 8;

  private static final int ROWS_PER_TASK = 256;

  private final Workbench bench;
  private final Crossing crossing;
  private final RowCache cache;
  private final PairCredit pairs;
  private final RowRepair repair = new RowRepair();
  private final Row[] scratch = Row.many(LaneSearch.LANES);
  private long steps;

  GateRepair(Workbench bench, Crossing crossing, RowCache cache) {
    this.bench = bench;
    this.crossing = crossing;
    this.cache = cache;
    pairs = new PairCredit(bench, crossing);
  }

  /** Takes the surveyed gate, which is closed, to the state that the step asks for. */
  void plan(boolean cached) {
    Gate gate = crossing.gate();
    steps++;
    // Pairs are credited from rows with the gate closed.
    if (!gate.opens()) {
      planRowRepairs();
    }
    bench.agenda().then(() -> planCredits(cached));
    bench.agenda().then(this::finish);
  }

  private void planCredits(boolean cached) {
    if (crossing.smallerSize() == 0) {
      return;
    }
    long backwardsCost = (long) crossing.after().size() * (cached ? TRAVERSAL_HANDICAP : 1);
    boolean backwards = bench.uses(Filter.SMALLER_SIDE) && backwardsCost < crossing.before().size();
    boolean traversing = backwards || !cached;
    int[] places = pairs.begin(backwards, traversing);
    if (traversing) {
      planTraversals(places);
    } else {
      planLookups(places);
    }
    bench.agenda().then(pairs::finish);
  }

  /** Each shard takes a run of the places, which are neighbours and so share their levels. */
  private void planTraversals(int[] places) {
    ShardPlace shard = bench.place();
    long turn = (shard.index() + steps) % shard.count();
    int from = (int) (turn * places.length / shard.count());
    int to = (int) ((turn + 1) * places.length / shard.count());
    int batchSize = bench.traversals().batchSize(pairs.graph());
    bench
        .agenda()
        .thenEachBatch(
            Arrays.copyOfRange(places, from, to),
            batchSize,
            (start, batch) -> {
              bench.traversals().fill(pairs.graph(), nodesAt(batch), scratch);
              for (int i = 0; i < batch.length; i++) {
                pairs.credit(batch[i], scratch[i]);
              }
            });
  }

  private void planLookups(int[] places) {
    IntArrayList known = new IntArrayList();
    IntArrayList missing = new IntArrayList();
    for (int place : places) {
      int source = pairs.sourceNode(place);
      if (bench.place().owns(source)) {
        (cache.mayHave(source) ? known : missing).add(place);
      }
    }
    int batchSize = bench.traversals().batchSize(bench.graph());
    bench.agenda().thenEachBatch(known.toIntArray(), batchSize, (start, batch) -> lookUp(batch));
    bench.agenda().thenEachBatch(missing.toIntArray(), batchSize, (start, batch) -> build(batch));
  }

  private void lookUp(int[] places) {
    IntArrayList stale = new IntArrayList();
    for (int place : places) {
      Row row = cache.get(pairs.sourceNode(place));
      if (row == null) {
        stale.add(place);
      } else {
        pairs.credit(place, row);
      }
    }
    build(stale.toIntArray());
  }

  private void build(int[] places) {
    int[] sources = nodesAt(places);
    Row[] rows = Row.many(sources.length);
    bench.traversals().fill(bench.graph(), sources, rows);
    for (int i = 0; i < sources.length; i++) {
      pairs.credit(places[i], rows[i]);
      cache.put(sources[i], rows[i]);
    }
  }

  private void finish() {
    Gate gate = crossing.gate();
    if (gate.opens() || gate.isNode()) {
      gate.open(bench.graph());
    }
    if (gate.isNode() && bench.place().takes(steps)) {
      crossing.creditOwnPairs(gate.opens() ? 1 : -1);
    }
    if (gate.opens()) {
      planRowRepairs();
    } else if (gate.isNode()) {
      gate.close(bench.graph());
    }
  }

  private void planRowRepairs() {
    if (cache.isEmpty()) {
      return;
    }
    Gate gate = crossing.gate();
    Side sources = crossing.before();
    if (gate.isNode()) {
      bench.agenda().then(() -> repairDistancesTo(gate));
    }
    int[] places =
        IntStream.range(0, crossing.smallerSize() == 0 ? 0 : sources.size())
            .filter(place -> sources.levels().isShortened(sources.node(place)))
            .filter(place -> cache.mayHave(sources.node(place)))
            .toArray();
    bench
        .agenda()
        .thenEachBatch(
            places,
            ROWS_PER_TASK,
            (start, batch) -> {
              for (int place : batch) {
                double toTargets = sources.distance(place) + gate.span();
                cache.repair(sources.node(place), row -> repairRow(row, toTargets));
              }
            });
  }

  private void repairRow(Row row, double toTargets) {
    if (crossing.gate().opens()) {
      repair.shorten(row, toTargets, crossing.after());
    } else {
      repair.lengthen(bench.graph(), row, toTargets, crossing.after());
    }
  }

  /** Gives every row its distance to the gate's node, and that node its own row. */
  private void repairDistancesTo(Gate gate) {
    Row toGate = crossing.before().levels().fromGate();
    for (int source = 0; source < bench.graph().size(); source++) {
      if (cache.mayHave(source) && toGate.reaches(source) && source != gate.node()) {
        double distance = gate.opens() ? toGate.distance(source) : Lengths.UNREACHED;
        cache.repair(source, row -> row.set(gate.node(), distance));
      }
    }
    cache.repair(gate.node(), row -> bench.traversals().fill(bench.graph(), gate.node(), row));
  }

  private int[] nodesAt(int[] places) {
    return Arrays.stream(places).map(pairs::sourceNode).toArray();
  }
}
