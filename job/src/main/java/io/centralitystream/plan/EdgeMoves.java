package io.centralitystream.plan;

import io.centralitystream.api.Measure;
import io.centralitystream.graph.EdgeKey;
import io.centralitystream.plan.BeforeAndAfter.Move;
import io.centralitystream.plan.trial.Network;
import io.centralitystream.plan.trial.Ties;
import io.centralitystream.records.TextOrder;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The scores of edges that some changes move. An edge that is absent has 0. */
record EdgeMoves(Network network, Measure measure, List<Moved> moved) {
  static final String FILE_HEADER = "source,target,metric,before,after";

  record Moved(String source, String target, double before, double after) {}

  /** Both maps are by {@link EdgeKey}, and the second has every edge of the first. */
  static EdgeMoves of(
      Network network, Measure measure, Long2DoubleMap before, Long2DoubleMap after) {
    List<Moved> moved = new ArrayList<>();
    for (long key : after.keySet().longStream().sorted().toArray()) {
      if (Ties.differ(before.get(key), after.get(key))) {
        String source = network.names()[EdgeKey.source(key)];
        String target = network.names()[EdgeKey.target(key)];
        boolean turns = !network.directed() && TextOrder.isBefore(target, source);
        moved.add(
            new Moved(
                turns ? target : source, turns ? source : target, before.get(key), after.get(key)));
      }
    }
    return new EdgeMoves(network, measure, moved);
  }

  /** Only the edges at some nodes. */
  EdgeMoves at(int[] nodes) {
    Set<String> names =
        Arrays.stream(nodes).mapToObj(node -> network.names()[node]).collect(Collectors.toSet());
    return new EdgeMoves(
        network,
        measure,
        moved.stream()
            .filter(edge -> names.contains(edge.source) || names.contains(edge.target))
            .toList());
  }

  Stream<List<Object>> rows() {
    return moved.stream()
        .map(edge -> List.of(edge.source, edge.target, measure.label(), edge.before, edge.after));
  }

  /** With each edge's name in place of a node's. */
  List<Move> moves() {
    return moved.stream()
        .map(
            edge ->
                new Move(
                    network.edgeName(edge.source, edge.target),
                    measure.label(),
                    edge.before,
                    edge.after))
        .toList();
  }

  BeforeAndAfter.Shifts shifts() {
    return BeforeAndAfter.Shifts.of(BeforeAndAfter.rankedName(network, measure), moves());
  }
}
