package io.centralitystream.pipeline.partition;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.graph.WeightRange;
import io.centralitystream.pipeline.delta.EdgeChunk;
import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.delta.WeightSpread;
import io.centralitystream.pipeline.names.Buckets;
import io.centralitystream.pipeline.names.ByteWriter;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.pipeline.runtime.Journal;
import io.centralitystream.pipeline.runtime.Turn;
import io.centralitystream.pipeline.window.LiveAdditions;
import io.centralitystream.pipeline.window.NetChanges;
import io.centralitystream.pipeline.window.Released;
import io.centralitystream.records.Windows;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectRBTreeMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectSortedMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleConsumer;

/** One bucket's edges. It applies a window in one action, and logs the changes in pieces. */
final class EdgeBucket {
  /** What a subtask's buckets share. */
  record Shared(
      CentralityOptions options,
      int pieceEdges,
      Journal<Released> parts,
      Journal<EdgeChunk> log,
      Refusals refusals) {}

  final int number;
  final EdgeTable table;
  final ChangeLog log;

  private final Shared shared;
  private final Long2ObjectSortedMap<List<Journal.Entry<Released>>> parts =
      new Long2ObjectRBTreeMap<>();

  EdgeBucket(int number, Shared shared) throws Exception {
    this.number = number;
    this.shared = shared;
    table = new EdgeTable(shared.options, number);
    log = new ChangeLog(shared.log, number);
    for (Journal.Entry<Released> entry : shared.parts.restore(Buckets.keyOf(number))) {
      partsOf(part(entry).window()).add(entry);
    }
  }

  void keep(Released.Part part) throws Exception {
    partsOf(part.window()).add(shared.parts.add(Buckets.keyOf(number), part));
  }

  /**
   * Applies all windows up to that of a step, unless that was done before a restart. Then the log
   * has its changes or later ones; if it has neither, the parts are gone, and applying it again
   * changes nothing.
   *
   * @param grown is called whenever the table may have grown
   */
  void apply(Step step, Runnable grown) throws Exception {
    if (log.unsent() > 0) {
      screenAgain(step);
    } else if (hasPartsFor(step)
        || table.nextExpiry() <= step.expiredBy()
        || !step.afresh().isEmpty()) {
      new Application(step).run(grown);
    }
  }

  /** Counts the weights that a window may give the edges, once for each edge and class. */
  void survey(Step step, WeightSpread offered) throws Exception {
    ChangeLog.Reader applied = log.reader(Turn.closing(step.number()));
    for (EdgeChunk chunk = applied.next(); chunk != null; chunk = applied.next()) {
      for (EdgeChunk.Cursor change = chunk.cursor(); change.next(); ) {
        offered.count(change.after(), 1);
      }
    }
    BitSet classes = new BitSet();
    DoubleConsumer countOnce =
        weight -> {
          offered.count(weight, classes.get(offered.classOf(weight)) ? 0 : 1);
          classes.set(offered.classOf(weight));
        };
    for (Journal.Entry<Released> entry :
        parts.headMap(step.window() + 1).values().stream().flatMap(List::stream).toList()) {
      for (NetChanges edge = new NetChanges(part(entry), shared.options); edge.nextEdge(); ) {
        classes.clear();
        double sum = table.weight(table.keys().find(edge.key()));
        while (edge.nextAddition()) {
          countOnce.accept(edge.weight());
          if (shared.options.repeat() == Repeat.SUM && WeightRange.holds(edge.weight())) {
            sum += edge.weight();
            countOnce.accept(sum);
          }
        }
      }
    }
  }

  /**
   * A job that a weight ended may go on by rejecting it, and a checkpoint may have caught it in the
   * log. The edge is then absent until its next change.
   */
  private void screenAgain(Step step) throws Exception {
    Int2ObjectMap<Name> withheld = new Int2ObjectOpenHashMap<>(0);
    EdgeChunk.Builder screened = new EdgeChunk.Builder();
    ChangeLog.Reader chunks = log.reader(Long.MAX_VALUE);
    for (EdgeChunk chunk = step.admitted() == null ? null : chunks.next();
        chunk != null;
        chunk = chunks.next()) {
      boolean ofStep = chunk.turn() <= step.lastTurn();
      if (!ofStep && withheld.isEmpty()) {
        return;
      }
      for (EdgeChunk.Cursor change = chunk.cursor(); change.next(); ) {
        double before = withheld.remove(change.id()) == null ? change.before() : 0;
        double after = change.after();
        if (ofStep && shared.refusals.refusesEdge(step, change.key(), after)) {
          withheld.put(change.id(), change.key().copy());
          after = 0;
        }
        if (before != after) {
          screened.add(change.key(), change.id(), before, after);
        }
      }
      chunks.replace(
          screened.take(chunk.turn(), number, chunk.removals(), chunk.ignored(), chunk.rejected()));
    }
    withheld.values().forEach(key -> table.remove(table.keys().find(key)));
    table.commit((key, id, before, after) -> {});
  }

  private Released.Part part(Journal.Entry<Released> entry) throws Exception {
    return (Released.Part) shared.parts.get(entry);
  }

  private boolean hasPartsFor(Step step) {
    return !parts.isEmpty() && parts.firstLongKey() <= step.window();
  }

  private List<Journal.Entry<Released>> partsOf(long window) {
    return parts.computeIfAbsent(window, unseen -> new ArrayList<>(1));
  }

  /** Each window's removals of nodes and then its edges; last, the expiries. */
  private final class Application implements NetChanges.Removals {
    private final Step step;
    private final ByteWriter removals = new ByteWriter();
    private final EdgeChunk.Builder changes = new EdgeChunk.Builder();
    private int pieces;
    private int ignored;
    private int rejected;

    Application(Step step) {
      this.step = step;
    }

    void run(Runnable grown) throws Exception {
      if (!step.afresh().isEmpty() && step.admitted() != null) {
        table.removeWhere(this::isRefused);
      }
      while (hasPartsFor(step)) {
        List<Journal.Entry<Released>> entries = parts.remove(parts.firstLongKey());
        for (Journal.Entry<Released> entry : entries) {
          NetChanges.readRemovals(part(entry), this);
        }
        for (Journal.Entry<Released> entry : entries) {
          applyEdges((Released.Part) shared.parts.take(entry));
          grown.run();
        }
      }
      table.expire(step.expiredBy(), this::isRefused);
      table.commit(this::log);
      if (changes.size() + removals.size() + ignored + rejected > 0) {
        log.add(changes.take(step.lastTurn(), number, removals.take(), ignored, rejected));
      }
    }

    @Override
    public void removeAll() {
      table.removeWhere(slot -> true);
    }

    /** Every bucket gets each such event, and the first one counts it. */
    @Override
    public void removeNode(String node, int events, int hits) {
      int effective = hits + (table.removeAt(Name.of(node)) ? 1 : 0);
      if (number == 0 || effective > 0) {
        removals.writeName(node);
        removals.writeCount(number == 0 ? events : 0);
        removals.writeCount(effective);
      }
    }

    private void applyEdges(Released.Part part) {
      for (NetChanges edge = new NetChanges(part, shared.options); edge.nextEdge(); ) {
        int slot = table.keys().find(edge.key());
        if (edge.resets() && !table.remove(slot) && edge.removesOld()) {
          ignored++;
        }
        while (edge.nextAddition()) {
          if (edge.expiry() <= step.expiredBy()) {
            continue;
          }
          if (shared.refusals.refusesAddition(step, edge, table.weight(slot))) {
            rejected++;
          } else {
            // Nothing follows the one window of a whole input.
            long expiry =
                step.window() == Windows.WHOLE_INPUT ? LiveAdditions.NEVER : edge.expiry();
            slot = table.add(edge.key(), slot, expiry, edge.weight());
          }
        }
      }
    }

    private boolean isRefused(int slot) {
      return step.admitted() != null
          && shared.refusals.refusesEdge(step, table.keys().name(slot), table.weight(slot));
    }

    private void log(Name edge, int id, double before, double after) throws Exception {
      Refusals.requireInRange(edge, after);
      if (changes.fills(shared.pieceEdges)) {
        log.add(changes.take(Turn.piece(step.number(), ++pieces), number));
      }
      changes.add(edge, id, before, after);
    }
  }
}
