package io.centralitystream.paths.repair;

import io.centralitystream.graph.LengthChanges;
import io.centralitystream.graph.WeightRange;
import io.centralitystream.paths.shard.ShardContext;
import io.centralitystream.paths.sums.RequiredSums;
import org.apache.flink.annotation.Internal;

/**
 * Keeps the rounding errors of repairs within the promised accuracy.
 *
 * <p>The sums themselves are compensated, but a term that is taken out was computed along another
 * way than the one that went in, and differs from it in the last digit. When such differences could
 * add up to something visible, the window is computed afresh.
 */
@Internal
public final class DriftBudget {
  private static final double ROUNDING = 1e-16;
  private static final double RELATIVE_LIMIT = 2e-8;
  private static final double DEPENDENCIES_LIMIT = 2e-7;

  /** On paths this much longer than an edge, rounding hides too much of a change of its length. */
  private static final double WIDEST_RANGE = 1e8;

  /**
   * Two bounds on a node's error. One is the {@code total} of all repairs. The other is the error
   * {@code carried} from before the last removal, plus {@code perPair} for each node that it
   * reaches; that holds because only a removal takes pairs away.
   */
  private record Account(Drift total, Drift carried, Drift perPair) {
    static Account of(Drift drift) {
      return new Account(drift, drift, Drift.NONE);
    }
  }

  private final RequiredSums needs;
  private final boolean weighted;
  private final WeightRange lengths = new WeightRange();

  /** What all shards have booked alike. */
  private Account shared = Account.of(Drift.NONE);

  /** The same, plus this shard's own gates. It is also reset when this shard recomputes alone. */
  private Account known = shared;

  private Change lastShared = new Change(0, 0, 0);

  // Over the window in hand, before and after its changes.
  private double shortest = 1;
  private double longest = 1;
  private boolean whole = true;

  /**
   * Bounds on a repair. The last two are about the nodes that it affects, as they are afterwards,
   * and leave out those that reach none.
   *
   * @param pairs at least the number of pairs that it changes
   * @param pairsOfNode at least the number of those that any one node is an end of
   * @param longestPath at least the length of any of their paths
   * @param leastReach at most the reach of any such node
   * @param leastFarness at most the farness of any such node
   */
  public record Change(
      double pairs, double pairsOfNode, double longestPath, int leastReach, double leastFarness) {
    public Change(double pairs, double pairsOfNode, double longestPath) {
      this(pairs, pairsOfNode, longestPath, 1, 0);
    }
  }

  public DriftBudget(ShardContext shard) {
    needs = shard.sums().needs();
    weighted = shard.graph().weighted();
  }

  public void beginWindow(LengthChanges changes) {
    if (weighted) {
      shortest = lengths.lowerBound();
      longest = lengths.upperBound();
      whole = lengths.isWhole();
      lengths.apply(changes.oldLengths(), changes.newLengths());
      shortest = Math.min(shortest, lengths.lowerBound());
      longest = Math.max(longest, lengths.upperBound());
      whole &= lengths.isWhole();
    }
  }

  public boolean hasWholeLengths() {
    return whole;
  }

  /** At least the length of any edge. */
  public double longestEdge() {
    return longest;
  }

  /**
   * Books a repair that all shards know, unless it would take the sums beyond the budget.
   *
   * @param removes whether it may remove an edge
   */
  public boolean allows(Change change, boolean removes) {
    lastShared = change;
    boolean allowed = tolerates(after(shared, change, 1, removes), change);
    if (allowed) {
      bookAlike(change, removes);
    }
    return allowed;
  }

  /**
   * Books a gate that is to be dealt out, assuming that it is like the last that all shards took.
   * Lengths may have changed since then, so this also notices when they fall by many orders.
   */
  public boolean allowsUnseen(int nodes, boolean removes) {
    Change guess = new Change(0, nodes, Math.max(lastShared.longestPath(), longest), nodes, 0);
    bookAlike(guess, removes);
    return tolerates(shared, guess);
  }

  /** Books a gate that this shard took alone, assuming that each of the others had one like it. */
  public boolean allowsAlone(Change change, int shards, boolean removes) {
    known = after(known, change, Math.sqrt(shards), removes);
    return tolerates(known, change);
  }

  public Drift drift() {
    return known.total();
  }

  public void set(Drift drift) {
    shared = Account.of(drift.withMargin(Drift.NONE.margin()));
    known = shared;
  }

  /** After this shard alone has computed all sums afresh, which the others cannot know. */
  public void forgetOwn() {
    known = Account.of(Drift.NONE);
  }

  private void bookAlike(Change change, boolean removes) {
    shared = after(shared, change, 1, removes);
    known = after(known, change, 1, removes);
  }

  private Account after(Account before, Change change, double factor, boolean removes) {
    Drift total = before.total().plus(errorOf(change, factor));
    Drift onePair = errorOf(new Change(0, 1, change.longestPath()), factor);
    return removes
        ? Account.of(total)
        : new Account(total, before.carried(), before.perPair().plus(onePair));
  }

  private Drift errorOf(Change change, double factor) {
    double perNode = factor * ROUNDING * change.pairsOfNode();
    return new Drift(
        needs.farness() && !whole ? perNode * change.longestPath() : 0,
        needs.harmonic() && weighted ? perNode / shortest : 0,
        needs.dependencies() ? factor * ROUNDING * change.pairs() : 0,
        Drift.NONE.margin());
  }

  private boolean tolerates(Account account, Change change) {
    Change onePair = new Change(0, 1, change.longestPath());
    return (isInvisible(account.total(), change)
            || (isInvisible(account.carried(), change) && isInvisible(account.perPair(), onePair)))
        && account.total().dependencies() <= DEPENDENCIES_LIMIT
        && (!weighted || change.longestPath() <= WIDEST_RANGE * shortest);
  }

  private boolean isInvisible(Drift drift, Change change) {
    double leastFarness = Math.max(change.leastFarness(), change.leastReach() * shortest);
    double leastHarmonic = Math.max(1 / longest, change.leastReach() / change.longestPath());
    return drift.farness() <= RELATIVE_LIMIT * leastFarness
        && drift.harmonic() <= RELATIVE_LIMIT * leastHarmonic;
  }
}
