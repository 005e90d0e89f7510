package io.centralitystream.cli.plan;

import io.centralitystream.api.Metric;
import io.centralitystream.cli.options.Spelling;
import io.centralitystream.file.ListFile;
import io.centralitystream.folder.ResultFiles;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.plan.search.Goal;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.records.BadInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the nodes that options and files name. */
record NodeLists(Network network, InputOptions reading) {
  private static final int NEAREST = 3;

  /**
   * @param origin where the name was given
   */
  int node(String name, String origin) {
    int node = find(name);
    if (node < 0) {
      String nearest = nearest(name).map(Excerpt::quoted).collect(Collectors.joining(", "));
      throw new BadInputException(
          "%s: the graph has no node %s; the nearest ids are %s"
              .formatted(origin, Excerpt.quoted(name), nearest));
    }
    return node;
  }

  /** The distinct nodes of {@code --nodes}, ascending. */
  int[] nodes(String location) {
    Set<Integer> nodes = new TreeSet<>();
    for (ListFile.Entry entry : entries("--nodes", location, this::startsWithNode)) {
      String name = find(entry.whole()) >= 0 ? entry.whole() : entry.cells().get(0);
      nodes.add(node(name, entry.origin()));
    }
    return nodes.stream().mapToInt(node -> node).toArray();
  }

  Goal targets(String location, Metric metric) {
    Map<Integer, Double> targets = new TreeMap<>();
    for (ListFile.Entry entry : entries("--targets", location, first -> scoreIn(first) >= 0)) {
      double score = scoreIn(entry);
      if (score < 0) {
        throw new BadInputException(
            entry.origin() + ": expected a node and a score of 0 or more, such as Harbour,0.25");
      }
      if (targets.put(node(entry.cells().get(0), entry.origin()), score) != null) {
        throw new BadInputException(
            entry.origin() + ": this node has a target already; keep one of the two");
      }
    }
    return new Goal(
        Goal.Kind.TARGETS,
        metric,
        targets.keySet().stream().mapToInt(node -> node).toArray(),
        targets.values().stream().mapToDouble(score -> score).toArray());
  }

  /** Negative if there is none. */
  private static double scoreIn(ListFile.Entry entry) {
    try {
      double score =
          entry.cells().size() == 2 ? new BigDecimal(entry.cells().get(1)).doubleValue() : -1;
      return Double.isFinite(score) ? score : -1;
    } catch (NumberFormatException e) {
      return -1;
    }
  }

  private List<ListFile.Entry> entries(
      String option, String location, Predicate<ListFile.Entry> isData) {
    List<ListFile.Entry> entries = new ArrayList<>(ListFile.read(option, location, reading));
    entries.removeIf(entry -> reading.comments() && entry.mayBeComment() && !startsWithNode(entry));
    if (!entries.isEmpty()
        && ListFile.mayBeHeader(entries.get(0))
        && !isData.test(entries.get(0))) {
      entries.remove(0);
    }
    if (entries.isEmpty()) {
      throw ListFile.noNode(option, location);
    }
    return entries;
  }

  private boolean startsWithNode(ListFile.Entry entry) {
    return find(entry.cells().get(0)) >= 0;
  }

  /** Also accepts a name with the leading ' that our CSV files put before formula-like ids. */
  private int find(String name) {
    int node = Arrays.binarySearch(network.names(), name);
    return node >= 0 ? node : Arrays.binarySearch(network.names(), ResultFiles.unguarded(name));
  }

  /** Ids to suggest: those with a similar spelling, or else the neighbours in sorted order. */
  private Stream<String> nearest(String name) {
    List<String> others = new ArrayList<>(List.of(network.names()));
    List<String> alike = new ArrayList<>();
    for (int i = 0; i < NEAREST && alike.size() == i; i++) {
      Spelling.nearest(name, others).filter(others::remove).ifPresent(alike::add);
    }
    int next = -Arrays.binarySearch(network.names(), name) - 1;
    return alike.isEmpty()
        ? Stream.of(network.names())
            .skip(Math.max(0, Math.min(next - 1, network.size() - NEAREST)))
            .limit(NEAREST)
        : alike.stream();
  }
}
