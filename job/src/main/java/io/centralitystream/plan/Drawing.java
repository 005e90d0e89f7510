package io.centralitystream.plan;

import io.centralitystream.graph.EdgeKey;
import io.centralitystream.graph.Graph;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.plan.trial.EditedGraph;
import io.centralitystream.plan.trial.Network;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The part of a network around the changes of an answer. */
record Drawing(List<Dot> nodes, List<Link> links) {
  private static final int MOST_NODES = 100;

  /**
   * The most neighbours drawn for each node of a large graph, so that a hub does not fill the
   * drawing.
   */
  private static final int MOST_NEIGHBOURS = 4;

  /** Of separate trials, only this many of the worst are marked. */
  private static final int MOST_TRIALS = 5;

  /** The scores are in the order of the page's forms. */
  record Dot(String id, boolean marked, double[] before, double[] after) {}

  /**
   * @param mark {@code added}, {@code removed}, {@code reweighted}, or empty
   * @param line of the answer, from 1; 0 without a mark
   */
  record Link(int source, int target, String mark, int line) {}

  static Drawing of(Network network, Answer answer, List<BeforeAndAfter.Form> forms) {
    EditedGraph graph = new EditedGraph(network);
    Map<Long, Link> marks = new LinkedHashMap<>();
    int lines = Math.min(answer.lines().size(), answer.cumulative() ? MOST_NODES : MOST_TRIALS);
    for (int line = 1; line <= lines; line++) {
      GraphDelta.Edges edges = graph.moveTo(answer.lines().get(line - 1).changes()).edges();
      graph.moveTo(List.of());
      for (int i = 0; i < edges.size(); i++) {
        String mark =
            edges.oldWeights()[i] == 0
                ? "added"
                : edges.newWeights()[i] == 0 ? "removed" : "reweighted";
        Link link = new Link(edges.sources()[i], edges.targets()[i], mark, line);
        marks.putIfAbsent(EdgeKey.of(link.source(), link.target()), link);
      }
    }
    Set<Integer> ends = new LinkedHashSet<>();
    marks.values().forEach(link -> ends.addAll(List.of(link.source(), link.target())));
    List<Dot> dots = new ArrayList<>();
    Int2IntMap places = new Int2IntOpenHashMap();
    for (int node : around(ends, graph.lengths())) {
      double[] before = forms.stream().mapToDouble(form -> form.before()[node]).toArray();
      double[] after = forms.stream().mapToDouble(form -> form.after()[node]).toArray();
      places.put(node, dots.size());
      dots.add(new Dot(network.names()[node], ends.contains(node), before, after));
    }
    Stream<Link> plain =
        Arrays.stream(network.edges())
            .filter(key -> !marks.containsKey(key))
            .mapToObj(key -> new Link(EdgeKey.source(key), EdgeKey.target(key), "", 0));
    return new Drawing(
        dots,
        Stream.concat(plain, marks.values().stream())
            .filter(link -> places.containsKey(link.source) && places.containsKey(link.target))
            .map(
                link ->
                    new Link(
                        places.get(link.source), places.get(link.target), link.mark, link.line))
            .toList());
  }

  /** The ends of the changes, and then the nodes nearest to them. */
  private static List<Integer> around(Set<Integer> ends, Graph graph) {
    if (graph.size() <= MOST_NODES) {
      return Stream.concat(ends.stream(), IntStream.range(0, graph.size()).boxed())
          .distinct()
          .toList();
    }
    List<Integer> nodes = new ArrayList<>(ends.stream().limit(MOST_NODES).toList());
    for (int next = 0; next < nodes.size(); next++) {
      int node = nodes.get(next);
      nodes.addAll(
          Stream.of(graph.out(), graph.in())
              .flatMap(arcs -> Arrays.stream(arcs.neighbours(node), 0, arcs.degree(node)).boxed())
              .filter(neighbour -> !nodes.contains(neighbour))
              .distinct()
              .limit(Math.min(MOST_NEIGHBOURS, MOST_NODES - nodes.size()))
              .toList());
    }
    return nodes;
  }
}
