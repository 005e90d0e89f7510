package io.centralitystream.plan;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEvent.Op;
import io.centralitystream.graph.EdgeKey;
import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.pipeline.partition.EdgeTable;
import io.centralitystream.pipeline.window.EventRules;
import io.centralitystream.pipeline.window.LiveAdditions;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.records.EventStreams.EndingEvent;
import io.centralitystream.records.Windows;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;

/** Edge events, from which the network at any time follows. */
@Internal
public final class EventLog {
  private record Entry(
      Op op, int source, int target, double weight, long micros, long order, long endMillis) {}

  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final List<Entry> entries = new ArrayList<>();

  public void add(EdgeEvent event) {
    addSpell(new EndingEvent(event, EndingEvent.NEVER));
  }

  public void addSpell(EndingEvent spell) {
    EdgeEvent event = spell.event();
    entries.add(
        new Entry(
            event.op(),
            number(event.source()),
            number(event.target()),
            event.weight(),
            event.timeMicros(),
            event.order(),
            spell.endMillis()));
  }

  /** Every id that an event has named, in their order. */
  public Set<String> ids() {
    Set<String> ids = new LinkedHashSet<>(names);
    ids.remove("");
    return ids;
  }

  /** The end of the last event's window, in epoch milliseconds. */
  public long end(CentralityOptions options) {
    long last = entries.stream().mapToLong(EventLog::millis).max().orElse(0);
    return new Windows(options).endAfter(last);
  }

  /** The graph of a window that ends at this time. */
  public Network at(long end, CentralityOptions options) {
    EdgeTable table = replay(end, options);
    LongArrayList pairs = new LongArrayList();
    DoubleArrayList weights = new DoubleArrayList();
    BitSet linked = new BitSet();
    for (int slot = table.keys().next(0); slot >= 0; slot = table.keys().next(slot + 1)) {
      if (table.weight(slot) != 0) {
        ByteReader ends = table.keys().name(slot).ends();
        int source = number(ends.readName());
        int target = number(ends.readName());
        linked.set(source);
        linked.set(target);
        pairs.add(EdgeKey.of(source, target));
        weights.add(table.weight(slot));
      }
    }
    String[] alive =
        Stream.concat(linked.stream().mapToObj(names::get), options.tables().kept().keys().stream())
            .distinct()
            .sorted()
            .toArray(String[]::new);
    int[] ids = names.stream().mapToInt(name -> Arrays.binarySearch(alive, name)).toArray();
    Long2DoubleMap byEdge = new Long2DoubleOpenHashMap(pairs.size());
    for (int i = 0; i < pairs.size(); i++) {
      long pair = pairs.getLong(i);
      byEdge.put(
          EdgeKey.of(ids[EdgeKey.source(pair)], ids[EdgeKey.target(pair)], options.directed()),
          weights.getDouble(i));
    }
    return Network.of(alive, byEdge, options);
  }

  /** Applies the events before that time as the job would, in one window. */
  private EdgeTable replay(long end, CentralityOptions options) {
    Windows windows = Windows.ofMilliseconds(options.edgeTtlMillis());
    EdgeTable table = new EdgeTable(options, 0);
    List<Entry> earlier =
        entries.stream()
            .filter(entry -> millis(entry) < end)
            .sorted(Comparator.comparingLong(Entry::micros).thenComparingLong(Entry::order))
            .toList();
    int start = Math.max(0, earlier.stream().map(Entry::op).toList().lastIndexOf(Op.CLEAR));
    for (Entry entry : earlier.subList(start, earlier.size())) {
      if (entry.op() == Op.REMOVE_NODE) {
        table.removeAt(Name.of(names.get(entry.source())));
      } else if (entry.op() == Op.REMOVE) {
        table.remove(table.keys().find(keyOf(entry, options)));
      } else if (entry.op() == Op.ADD
          && entry.source() != entry.target()
          && EventRules.expiry(millis(entry), entry.endMillis(), options, windows) > end) {
        Name key = keyOf(entry, options);
        double weight = Math.max(entry.weight(), options.minWeight());
        table.add(key, table.keys().find(key), LiveAdditions.NEVER, weight);
      }
    }
    return table;
  }

  private Name keyOf(Entry entry, CentralityOptions options) {
    long pair = EdgeKey.of(entry.source(), entry.target(), options.directed());
    return Name.ofEdge(names.get(EdgeKey.source(pair)), names.get(EdgeKey.target(pair)));
  }

  private static long millis(Entry entry) {
    return Math.floorDiv(entry.micros(), 1000);
  }

  private int number(String name) {
    return numbers.computeIfAbsent(
        name,
        unseen -> {
          names.add(name);
          return names.size() - 1;
        });
  }
}
