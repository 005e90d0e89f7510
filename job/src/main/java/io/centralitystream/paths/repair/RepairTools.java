package io.centralitystream.paths.repair;

import io.centralitystream.paths.search.DistanceRow;
import io.centralitystream.paths.shard.ShardContext;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** The scratch space, as large as the graph, that a shard's {@link GateRepair}s use in turn. */
@Internal
public final class RepairTools {
  final ShardContext shard;
  final AffectedPairs affected;
  final OwnPairs ownPairs;
  final PairCredit pairs;
  final @Nullable CachedRows cached;
  final DistanceRow scratch = new DistanceRow();

  /** Without a cache, every row takes a traversal. */
  public RepairTools(ShardContext shard, @Nullable RowCache cache) {
    this.shard = shard;
    affected = new AffectedPairs(shard);
    ownPairs = new OwnPairs(shard);
    pairs = new PairCredit(shard, affected);
    cached = cache == null ? null : new CachedRows(shard, affected, cache);
  }

  public boolean keepsRows() {
    return cached != null;
  }

  /** Applies a gate that another shard credits, and gives bounds on the paths that it changes. */
  public DriftBudget.Change applyAndSurvey(Gate gate) {
    survey(gate);
    if (gate.opens()) {
      gate.open(shard.graph());
    }
    return bounds(gate, 0);
  }

  /** Finds the nodes whose pairs may change, and leaves the gate closed. */
  void survey(Gate gate) {
    if (!gate.opens()) {
      gate.close(shard.graph());
    }
    affected.survey(gate);
    ownPairs.survey(gate);
  }

  /** Bounds on what the surveyed gate changes, given one on the number of pairs through it. */
  DriftBudget.Change bounds(Gate gate, double pairsThrough) {
    DriftBudget.Change through = affected.change(pairsThrough);
    return gate.isNode() ? ownPairs.including(through, gate) : through;
  }
}
