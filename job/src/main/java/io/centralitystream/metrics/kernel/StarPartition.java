package io.centralitystream.metrics.kernel;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.graph.GraphDelta;
import io.centralitystream.metrics.Centrality;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.StarCentrality;
import io.centralitystream.metrics.Stars;
import io.centralitystream.metrics.Sum;
import io.centralitystream.paths.sums.CompensatedSums;
import io.centralitystream.paths.sums.Extent;
import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the edges of some nodes, and the sums that follow from those alone: the Laplacian's, and
 * that of each {@link StarCentrality}.
 *
 * <p>The Laplacian is incremental after Sarmento, Cordeiro, Brazdil and Gama, "Efficient
 * Incremental Laplace Centrality Algorithm for Dynamic Networks" (2017). What a node gives to the
 * {@link EnergyDrops} needs only its own edges. A window costs the degrees of the ends of its
 * changed edges, and touches only those ends and their neighbours, old and new.
 */
@Internal
public final class StarPartition {
  private static final int NONE = Stars.NONE;

  /** With more edges than this to find at one node, an index beats searching its neighbours. */
  private static final int MOST_SEARCHES = 8;

  private final int index;
  private final int count;
  private final boolean directed;
  private final ChangesByNode window;
  private final boolean hasLaplacian;
  private final List<StarChanges> measures = new ArrayList<>();
  private final EnergyDrops drops = new EnergyDrops();
  private final CompensatedSums energy = new CompensatedSums();
  private final Stars stars;

  /** Whether changes were loaded since the energy was last worked out. */
  private boolean energyUnknown;

  /** It owns the nodes with {@code id % count == index}. */
  public StarPartition(CentralityOptions options, int index, int count) {
    this.directed = options.directed();
    boolean weighted = options.weights() != CentralityOptions.Weights.NONE;
    stars = new Stars(directed, weighted);
    window = new ChangesByNode(index, count, weighted);
    this.index = index;
    this.count = count;
    energy.reserve(1);
    ChosenMetrics metrics = new ChosenMetrics(options);
    hasLaplacian = metrics.sums().contains(Sum.ENERGY_DROP);
    for (Centrality metric : metrics.all()) {
      if (metric instanceof StarCentrality local) {
        measures.add(new StarChanges(local));
      }
    }
  }

  /** The heap of one of so many partitions, with a report on every node. */
  public static long bytes(long nodes, long edges, CentralityOptions options, int partitions) {
    boolean weighted = options.weights() != CentralityOptions.Weights.NONE;
    // Runs have a quarter of slack, and the arrays half as much again.
    double entry = 1.25 * 1.5 * Stars.entryBytes(options.directed(), weighted);
    ChosenMetrics metrics = new ChosenMetrics(options);
    long ofEach = metrics.sums().contains(Sum.ENERGY_DROP) ? weighted ? 48 : 36 : 0;
    long ofOwn = 22 + 40L * metrics.sums(Kernel.STARS).size();
    return (long) ((2 * edges * entry + ofOwn * nodes) / partitions)
        + ofEach * Math.min(nodes, 2 * edges / partitions);
  }

  /** Takes up some of a window's changes; it may leave out edges with no end here. */
  public void add(GraphDelta.Edges edges) {
    window.add(edges);
  }

  /** Applies the changes so far without their effect, as for a graph whose sums are known. */
  public void load() {
    energyUnknown |= window.size() > 0;
    applyChanges(false);
  }

  public KernelReport apply(GraphDelta.Edges edges, boolean afresh) {
    add(edges);
    return apply(afresh);
  }

  /**
   * Applies a window's changes.
   *
   * @param afresh whether to give whole sums, to replace the old ones; see {@link StarRefresh}
   */
  public KernelReport apply(boolean afresh) {
    if (energyUnknown && !afresh && hasLaplacian) {
      energy.clear();
      IntStream.range(0, stars.size()).forEach(this::addEnergy);
    }
    applyChanges(!afresh);
    energyUnknown = false;
    if (afresh) {
      energy.clear();
      stars.forgetHubs();

      for (int node = 0; node < stars.size(); node++) {
        if (stars.start(node) < stars.end(node)) {
          creditWhole(node);
        }
      }
    }
    List<SumChanges> changes = new ArrayList<>(List.of(drops.drain()));
    measures.forEach(each -> changes.add(each.drain()));
    return new KernelReport(
        Kernel.STARS, afresh ? Extent.SHARE_OF_SUMS : Extent.CHANGES, changes, energy.value(0));
  }

  private int idOf(int node) {
    return node * count + index;
  }

  private void applyChanges(boolean credits) {
    stars.reserve(window.size() / count + 1, window.arrivals());
    drops.reserve(window.size());
    for (int block = 0; block < window.blocks(); block++) {
      int[] nodes = window.group(block);
      stars.prefetch(nodes);
      for (int i = 0; i < nodes.length; i++) {
        if (credits) {
          update(nodes[i], window.start(i), window.start(i + 1));
        } else {
          changeStar(nodes[i], window.start(i), window.start(i + 1), false, 0);
        }
      }
    }
    window.clear();
  }

  private void update(int node, int from, int to) {
    measures.forEach(each -> each.before(stars, node));
    double before = hasLaplacian ? stars.strength(node) : 0;
    double squaresBefore = hasLaplacian ? stars.squares(node) : 0;
    changeStar(node, from, to, hasLaplacian, before);
    if (hasLaplacian) {
      double after = stars.strength(node);
      if (after != before) {
        drops.announce(stars, node, before, after);
        drops.replace(idOf(node), before * before, after * after);
      }
      energy.replace(0, before * before + squaresBefore, after * after + stars.squares(node));
    }
    measures.forEach(each -> each.after(stars, node, idOf(node)));
  }

  /** With {@code renews}, also renews each neighbour's term at the node's old strength. */
  private void changeStar(int node, int from, int to, boolean renews, double strength) {
    // The Laplacian must visit every neighbour anyway.
    boolean isHub = !hasLaplacian && stars.indexIfHub(node);
    int arrivals = window.arrivals(from, to);
    stars.makeRoom(node, arrivals);
    boolean indexed = !isHub && to - from - (directed ? 0 : arrivals) > MOST_SEARCHES;
    Int2IntMap entries = indexed ? entriesOfChanges(node, from, to) : null;
    for (int change = from; change < to; change++) {
      change(node, change, renews, strength, entries);
    }
  }

  private void change(
      int node, int change, boolean renews, double strength, @Nullable Int2IntMap entries) {
    int neighbour = window.neighbour(change);
    int entry = NONE;
    if (directed || !window.arrives(change)) {
      entry = entries == null ? stars.find(node, neighbour) : entries.get(neighbour);
    }
    double oldWeight = entry == NONE ? 0 : stars.weight(entry);
    entry = entry == NONE ? stars.append(node, neighbour) : entry;
    boolean stays = stars.set(node, entry, window.isOutgoing(change), window.newWeight(change));
    if (entries != null) {
      // If the neighbour has gone, the last one has taken its entry.
      entries.replace(stars.neighbours()[entry], entry);
      entries.put(neighbour, stays ? entry : NONE);
    }
    if (renews) {
      double newWeight = stays ? stars.weight(entry) : 0;
      drops.replace(
          neighbour, EnergyDrops.term(oldWeight, strength), EnergyDrops.term(newWeight, strength));
    }
  }

  /** The entry of each neighbour that the changes name, in one pass over the star. */
  private Int2IntMap entriesOfChanges(int node, int from, int to) {
    Int2IntOpenHashMap entries = new Int2IntOpenHashMap(to - from, Hash.VERY_FAST_LOAD_FACTOR);
    for (int change = from; change < to; change++) {
      entries.put(window.neighbour(change), NONE);
    }
    int[] neighbours = stars.neighbours();
    for (int entry = stars.start(node), end = stars.end(node); entry < end; entry++) {
      entries.replace(neighbours[entry], entry);
    }
    return entries;
  }

  private void creditWhole(int node) {
    measures.forEach(each -> each.after(stars, node, idOf(node)));
    if (hasLaplacian) {
      double strength = stars.strength(node);
      for (int entry = stars.start(node); entry < stars.end(node); entry++) {
        drops.replace(
            stars.neighbours()[entry], 0, EnergyDrops.term(stars.weight(entry), strength));
      }
      drops.replace(idOf(node), 0, strength * strength);
      addEnergy(node);
    }
  }

  private void addEnergy(int node) {
    double strength = stars.strength(node);
    energy.add(0, strength * strength + stars.squares(node));
  }
}
