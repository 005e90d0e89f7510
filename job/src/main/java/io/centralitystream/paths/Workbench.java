package io.centralitystream.paths;

import io.centralitystream.graph.Graph;
import java.util.Set;

/**
 * What the parts of one shard share.
 *
 * @param ancestry free for any one task to use
 */
public record Workbench(
    Graph graph,
    ShardPlace place,
    Set<Filter> filters,
    PathSums sums,
    Agenda agenda,
    Traversals traversals,
    Ancestry ancestry) {

  public static Workbench of(Graph graph, ShardPlace place, Needs needs, Set<Filter> filters) {
    return new Workbench(
        graph,
        place,
        filters,
        new PathSums(needs),
        new Agenda(),
        new Traversals(filters),
        new Ancestry());
  }

  RowCredit credit() {
    return new RowCredit(sums, ancestry);
  }

  boolean uses(Filter filter) {
    return filters.contains(filter);
  }
}
