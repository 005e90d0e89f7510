package io.centralitystream.paths.shard;

import io.centralitystream.graph.Graph;
import io.centralitystream.paths.search.Filter;
import io.centralitystream.paths.search.Margin;
import io.centralitystream.paths.search.MultiSourceBrandes;
import io.centralitystream.paths.search.ShortestPathDag;
import io.centralitystream.paths.search.Traversals;
import io.centralitystream.paths.search.WorkCounter;
import io.centralitystream.paths.sums.PathSums;
import io.centralitystream.paths.sums.RequiredSums;
import org.apache.flink.annotation.Internal;

/**
 * What the parts of one shard share.
 *
 * @param dag shared, so its content lasts only until the task that uses it ends
 * @param brandes works on the lanes of the traversals
 */
@Internal
public record ShardContext(
    Graph graph,
    Seat seat,
    Tuning tuning,
    PathSums sums,
    TaskQueue tasks,
    Decisions decisions,
    WorkCounter work,
    Margin margin,
    Traversals traversals,
    ShortestPathDag dag,
    MultiSourceBrandes brandes) {

  public static ShardContext of(Graph graph, Seat seat, RequiredSums needs, Tuning tuning) {
    WorkCounter work = new WorkCounter();
    Margin margin = new Margin();
    Traversals traversals = new Traversals(tuning.filters(), work);
    return new ShardContext(
        graph,
        seat,
        tuning,
        new PathSums(needs, graph),
        new TaskQueue(),
        new Decisions(),
        work,
        margin,
        traversals,
        new ShortestPathDag(work, margin),
        new MultiSourceBrandes(traversals.lanes(), work));
  }

  /** Deals out the next piece of one kind of work, and says whether it falls to this shard. */
  public boolean takesTurn(Decisions.Kind kind) {
    return seat.takes(decisions.nextTurn(kind));
  }

  public boolean uses(Filter filter) {
    return tuning.filters().contains(filter);
  }
}
