package io.centralitystream.format.document;

import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.document.Spell.Moment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the spells (lifetimes) of a dynamic graph into additions and removals. An edge exists while
 * it and both its nodes do, and a pair stays joined while any of its parallel edges exists.
 *
 * <p>Additions also carry their ends. The removals stay, since a stored run counts them as records.
 */
final class DynamicEdges {
  /**
   * What happens to an edge. The weight is null where it is the edge's static one, and the end is
   * empty for none.
   */
  record Change(boolean adds, String time, @Nullable String weight, String end) {
    /** Stands for a removal that is not due. It still counts as a record of a stored run. */
    static final Change NOTHING = removalAt("");

    static Change removalAt(String time) {
      return new Change(false, time, null, "");
    }
  }

  private final Map<String, NavigableMap<Moment, Moment>> ofNodes = new HashMap<>();
  private final Map<List<String>, NavigableMap<Moment, Moment>> ofPairs = new HashMap<>();
  private final Set<List<String>> parallel = new HashSet<>();
  private final boolean summed;
  private Moment earliest = Spell.ALWAYS.end();
  private Moment latest = Spell.ALWAYS.start();
  private boolean outlived;

  /** {@code summed} if adding an edge again would not replace its weight. */
  DynamicEdges(boolean summed) {
    this.summed = summed;
  }

  /** Takes every element once, nodes before their edges. A static graph costs no memory. */
  void add(GraphElement element) {
    Stream.concat(
            element.spells.stream().flatMap(spell -> Stream.of(spell.start(), spell.end())),
            element.weights.keySet().stream())
        .filter(moment -> !moment.text().isEmpty())
        .forEach(
            moment -> {
              earliest = moment.compareTo(earliest) < 0 ? moment : earliest;
              latest = moment.compareTo(latest) > 0 ? moment : latest;
            });
    String target = element.target;
    if (target == null) {
      element.spells.forEach(spell -> join(ofNodes, element.source, spell));
    } else if (isDynamic()) {
      List<String> pair = pair(element, target);
      List<Spell> spells = spells(element, target);
      NavigableMap<Moment, Moment> others = ofPairs.get(pair);
      if (others != null
          && spells.stream().anyMatch(spell -> within(spell, others).findAny().isPresent())) {
        parallel.add(pair);
        outlived |=
            element.weights.size() > 1
                || spells.stream()
                    .anyMatch(
                        spell ->
                            within(spell, others).anyMatch(both -> !both.end().text().isEmpty()));
      }
      spells.forEach(spell -> join(ofPairs, pair, spell));
    }
  }

  /** Whether an edge ends while a parallel one may go on, so that additions need their ends. */
  boolean hasOutlivedEdges() {
    return outlived;
  }

  boolean isDynamic() {
    return !earliest.text().isEmpty();
  }

  /**
   * Call after all elements have been added. A spell without a start begins at the file's earliest
   * time.
   */
  List<Change> changes(GraphElement edge, String target) {
    List<Change> changes = new ArrayList<>();
    NavigableMap<Moment, Moment> alive = ofPairs.get(pair(edge, target));
    List<Spell> spells = spells(edge, target);
    Set<Long> ends =
        spells.stream().map(spell -> spell.end().over().micros()).collect(Collectors.toSet());
    boolean replaces = summed && !parallel.contains(pair(edge, target));
    for (Spell spell : spells) {
      Moment start = spell.start().text().isEmpty() ? earliest : spell.start();
      var weight = edge.weights.floorEntry(start);
      weight = weight == null ? edge.weights.firstEntry() : weight;
      if (replaces && ends.contains(start.micros())) {
        changes.add(Change.removalAt(start.text()));
      }
      changes.add(
          new Change(
              true,
              start.text(),
              weight == null ? null : weight.getValue(),
              endOf(edge, spell, start)));
      edge.weights
          .subMap(start, false, spell.end(), false)
          .forEach(
              (time, value) -> {
                if (replaces) {
                  changes.add(Change.removalAt(time.text()));
                }
                changes.add(new Change(true, time.text(), value, endOf(edge, spell, time)));
              });
      var joined = alive == null ? null : alive.floorEntry(spell.end());
      if (!spell.end().text().isEmpty()
          && (joined == null || joined.getValue().compareTo(spell.end()) <= 0)) {
        changes.add(removal(spell.end(), alive));
      }
    }
    return changes;
  }

  /** When the weight that a spell has from this moment on is over. */
  private String endOf(GraphElement edge, Spell spell, Moment from) {
    Moment next = edge.weights.higherKey(from);
    if (next != null && next.compareTo(spell.end()) < 0) {
      return next.text();
    }
    return spell.end().compareTo(latest) >= 0 ? "" : spell.end().over().text();
  }

  /**
   * An end at the file's last time removes nothing, nor does one that another spell follows at
   * once.
   */
  private Change removal(Moment end, @Nullable NavigableMap<Moment, Moment> alive) {
    Moment following = alive == null ? null : alive.higherKey(end);
    return end.compareTo(latest) >= 0 || (following != null && following.compareTo(end.over()) <= 0)
        ? Change.NOTHING
        : Change.removalAt(end.over().text());
  }

  private List<Spell> spells(GraphElement edge, String target) {
    List<Spell> spells = edge.spells.isEmpty() ? List.of(Spell.ALWAYS) : edge.spells;
    for (String node : List.of(edge.source, target)) {
      NavigableMap<Moment, Moment> ofNode = ofNodes.get(node);
      if (ofNode != null) {
        spells = spells.stream().flatMap(spell -> within(spell, ofNode)).toList();
      }
    }
    return spells;
  }

  private static Stream<Spell> within(Spell spell, NavigableMap<Moment, Moment> union) {
    Moment first = Objects.requireNonNullElse(union.floorKey(spell.start()), spell.start());
    return union.subMap(first, true, spell.end(), true).entrySet().stream()
        .flatMap(part -> spell.within(new Spell(part.getKey(), part.getValue())).stream());
  }

  private static List<String> pair(GraphElement edge, String target) {
    boolean swap = edge.direction != Declared.DIRECTED && edge.source.compareTo(target) > 0;
    return swap ? List.of(target, edge.source) : List.of(edge.source, target);
  }

  /** Adds a spell to a union of spells, which maps the starts of its parts to their ends. */
  private static <K> void join(Map<K, NavigableMap<Moment, Moment>> unions, K key, Spell spell) {
    NavigableMap<Moment, Moment> union = unions.computeIfAbsent(key, k -> new TreeMap<>());
    Moment start = spell.start();
    Moment end = spell.end();
    for (var part = union.floorEntry(end);
        part != null && part.getValue().compareTo(start) >= 0;
        part = union.floorEntry(end)) {
      start = Collections.min(List.of(start, part.getKey()));
      end = Collections.max(List.of(end, part.getValue()));
      union.remove(part.getKey());
    }
    union.put(start, end);
  }
}
