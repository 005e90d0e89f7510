package io.centralitystream.pipeline.window;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.api.EdgeEvent.Op;
import io.centralitystream.pipeline.names.ByteWriter;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.records.Windows;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenCustomHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHash;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Reduces one bucket's events of one window to the {@link NetChanges} of {@link Released.Part}s. It
 * replays each edge's events in order, without knowing the graph, and leaves out or joins the
 * additions that cannot matter on their own.
 */
final class Reducer {
  private static final int NONE = -1;
  private static final int PART_BYTES = 256 << 10;

  private final CentralityOptions options;
  private final Windows windows;
  private final Repeat repeat;
  private final boolean itemized;
  private final Consumer<Released.Part> out;
  private final ByteWriter removalBytes = new ByteWriter();
  private final ChangeWriter edges;
  private final Name key = new Name();
  private final LongArrayList expiries = new LongArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();
  private final LongArrayList orders = new LongArrayList();

  Reducer(CentralityOptions options, boolean itemized, Consumer<Released.Part> out) {
    this.options = options;
    this.out = out;
    this.itemized = itemized;
    windows = new Windows(options);
    repeat = EventRules.repeat(options);
    edges = new ChangeWriter(options, itemized);
  }

  void reduce(int bucket, long window, long closedAtMillis, EventBuffer events, int late) {
    new Replay(bucket, window, closedAtMillis, events).run(late);
  }

  /** One bucket's events. A position is an event's index in the order in which they apply. */
  private final class Replay implements IntHash.Strategy {
    final int bucket;
    final long window;
    final long closedAtMillis;
    final EventBuffer events;
    final int[] sorted;
    final NodeRemovals removals = new NodeRemovals();

    /** The position of the same edge's next event. */
    final int[] next;

    /** What the last of the {@link #weights} rounds away. */
    double remainder;

    long ignoredRemovals;
    long replacedWeights;

    Replay(int bucket, long window, long closedAtMillis, EventBuffer events) {
      this.bucket = bucket;
      this.window = window;
      this.closedAtMillis = closedAtMillis;
      this.events = events;
      sorted = events.sorted();
      next = new int[sorted.length];
      Arrays.fill(next, NONE);
    }

    void run(int late) {
      // From an edge, as its first position plus 1, to its latest position.
      Int2IntOpenCustomHashMap latest = new Int2IntOpenCustomHashMap(sorted.length, 0.5f, this);
      latest.defaultReturnValue(NONE);
      IntArrayList firsts = new IntArrayList(sorted.length);
      long selfLoops = 0;
      long clears = 0;
      for (int position = 0; position < sorted.length; position++) {
        int event = sorted[position];
        Op op = events.op(event);
        if (op == Op.CLEAR || op == Op.REMOVE_NODE) {
          removals.add(events.readNames(event).readName(), position);
          clears += op == Op.CLEAR && bucket == 0 ? 1 : 0;
        } else if (events.isSelfLoop(event)) {
          selfLoops++;
        } else {
          int previous = latest.put(position + 1, position);
          if (previous == NONE) {
            firsts.add(position);
          } else {
            next[previous] = position;
          }
        }
      }
      for (int i = 0; i < firsts.size(); i++) {
        reduceEdge(firsts.getInt(i));
        if (edges.bytes() >= PART_BYTES) {
          send(EventCounts.NONE);
        }
      }
      removals.write(bucket, removalBytes);
      long own = events.countOwn(0, bucket);
      send(new EventCounts(own, selfLoops, ignoredRemovals, late, replacedWeights, clears));
    }

    void send(EventCounts counts) {
      out.accept(
          new Released.Part(
              window,
              events.timeMillis(sorted[sorted.length - 1]),
              closedAtMillis,
              counts,
              removalBytes.take(),
              edges.take(),
              itemized,
              events.hasSpells(),
              0));
    }

    void reduceEdge(int first) {
      NodeRemovals.OfEdge sweeps = removals.of(events, sorted[first]);
      int flags = 0;
      forgetAdditions();
      for (int position = first; position != NONE; position = next[position]) {
        int event = sorted[position];
        if (events.op(event) == Op.ADD) {
          add(event);
        } else {
          if (position == first && !sweeps.anyBefore(first)) {
            flags |= NetChanges.REMOVES_OLD;
          } else if (weights.isEmpty()) {
            ignoredRemovals++;
          }
          flags |= NetChanges.RESET;
          forgetAdditions();
        }
        int until = next[position] == NONE ? sorted.length : next[position];
        if (!weights.isEmpty() && sweeps.hitsBetween(position, until)) {
          forgetAdditions();
        }
      }
      if (flags != 0 || !weights.isEmpty()) {
        write(sorted[first], flags);
      }
    }

    void forgetAdditions() {
      expiries.clear();
      weights.clear();
      orders.clear();
    }

    void add(int event) {
      long expiry =
          EventRules.expiry(events.timeMillis(event), events.endMillis(event), options, windows);
      double weight = events.weight(event);
      int last = weights.size() - 1;
      if (repeat == Repeat.REPLACE && last >= 0 && weights.getDouble(last) != weight) {
        replacedWeights++;
      }
      boolean joins =
          last >= 0
              && (repeat == Repeat.REPLACE
                  ? expiries.getLong(last) <= expiry
                  : expiries.getLong(last) == expiry);
      if (itemized || !joins) {
        expiries.add(expiry);
        weights.add(weight);
        orders.add(events.order(event));
        remainder = 0;
      } else {
        expiries.set(last, expiry);
        EdgeWeight joined = new EdgeWeight(weights.getDouble(last), remainder).with(repeat, weight);
        weights.set(last, joined.value());
        remainder = joined.remainder();
      }
    }

    void write(int event, int flags) {
      edges.edge(bucket, flags, events.readNames(event).readEdge(key), weights.size());
      for (int i = 0; i < weights.size(); i++) {
        edges.addition(
            events.hasSpells(), expiries.getLong(i), weights.getDouble(i), orders.getLong(i));
      }
    }

    @Override
    public int hashCode(int key) {
      return events.edgeHash(sorted[key - 1]);
    }

    /** The map compares every key with 0, its mark for a free entry. */
    @Override
    public boolean equals(int a, int b) {
      return a == b || (a != 0 && b != 0 && events.sameEdge(sorted[a - 1], sorted[b - 1]));
    }
  }
}
