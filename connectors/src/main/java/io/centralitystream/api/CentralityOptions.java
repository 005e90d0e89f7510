package io.centralitystream.api;

import java.io.Serializable;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What to compute, with the meanings and defaults of the command line's options.
 *
 * <p>Instances are immutable: start from {@link #defaults()}; each {@code with} method gives a
 * copy.
 */
public final class CentralityOptions implements Serializable, Cloneable {
  private static final long serialVersionUID = 1L;

  /** Whether closeness and harmonic use distances from a node or to it. */
  public enum Direction {
    OUT,
    IN
  }

  /** Whether weights are ignored, are lengths, or are the inverses of lengths. */
  public enum Weights {
    NONE,
    LENGTH,
    STRENGTH
  }

  /** An edge that is added again has the latest weight, or the sum, least or greatest of them. */
  public enum Repeat {
    REPLACE,
    SUM,
    MIN,
    MAX
  }

  /** Which scores a window reports. */
  public enum Emit {
    CHANGES,
    ALL,
    TOP,
    FINAL
  }

  /** How shortest paths are kept current. The scores are the same. */
  public enum Engine {
    AUTO,
    ROWS,
    LEAN
  }

  /** Two nodes between which shortest paths are reported. */
  public record Pair(String source, String target) implements Serializable {}

  private long windowMillis;
  private int windowMonths;
  private @Nullable ZoneId calendar;
  private long edgeTtlMillis;
  private boolean directed;
  private Direction direction = Direction.OUT;
  private Weights weights = Weights.NONE;
  private Repeat repeat = Repeat.REPLACE;
  private double minWeight;
  private @Nullable Set<Metric> metrics;
  private double damping = 0.85;
  private boolean normalize;
  private Emit emit = Emit.CHANGES;
  private int top = 10;
  private double minChange;
  private Set<String> nodes = Set.of();
  private Engine engine = Engine.AUTO;
  private boolean catchUp;
  private int sample;
  private long sampleSeed;
  private double error;
  private double confidence = 0.99;
  private boolean intervals;
  private List<Pair> pairs = List.of();
  private List<Radius> radii = List.of(Radius.ALL);
  private PairTables tables = PairTables.NONE;

  private CentralityOptions() {}

  public static CentralityOptions defaults() {
    return new CentralityOptions();
  }

  public CentralityOptions withWindow(Duration size) {
    require(size.toMillis() > 0, "the window must be at least 1 ms");
    CentralityOptions copy = copy();
    copy.windowMillis = size.toMillis();
    copy.windowMonths = 0;
    return copy.fittingCalendar();
  }

  /** Windows of whole months, counted from January, in UTC unless there is a calendar. */
  public CentralityOptions withWindowMonths(int months) {
    require(months > 0 && months <= 12_000, "the window must be from 1 month to 1,000 years");
    CentralityOptions copy = copy();
    copy.windowMillis = ChronoUnit.MONTHS.getDuration().toMillis() * months;
    copy.windowMonths = months;
    return copy;
  }

  /** Windows follow this zone's clocks: days start at midnight, and weeks on Monday. */
  public CentralityOptions withCalendar(ZoneId zone) {
    return with(copy -> copy.calendar = zone.normalized()).fittingCalendar();
  }

  private CentralityOptions fittingCalendar() {
    long day = Duration.ofDays(1).toMillis();
    require(
        calendar == null || windowMonths > 0 || windowMillis % day == 0 || day % windowMillis == 0,
        "a calendar needs a window of whole days or months, or one that divides a day, such as 6h");
    return this;
  }

  public CentralityOptions withEdgeTtl(Duration ttl) {
    require(ttl.toMillis() > 0, "the edge TTL must be at least 1 ms");
    return with(copy -> copy.edgeTtlMillis = ttl.toMillis());
  }

  public CentralityOptions withDirected(boolean directed) {
    return with(copy -> copy.directed = directed);
  }

  public CentralityOptions withDirection(Direction direction) {
    return with(copy -> copy.direction = direction);
  }

  public CentralityOptions withWeights(Weights weights) {
    return with(copy -> copy.weights = weights);
  }

  public CentralityOptions withRepeat(Repeat repeat) {
    return with(copy -> copy.repeat = repeat);
  }

  public CentralityOptions withMinWeight(double minWeight) {
    require(minWeight > 0 && Double.isFinite(minWeight), "the minimum weight must be above 0");
    return with(copy -> copy.minWeight = minWeight);
  }

  public CentralityOptions withMetrics(Collection<Metric> metrics) {
    require(!metrics.isEmpty(), "at least one metric is needed");
    return with(copy -> copy.metrics = Collections.unmodifiableSet(EnumSet.copyOf(metrics)));
  }

  /** The chance that PageRank's walk follows an edge. Its cost grows with 1 / (1 − damping). */
  public CentralityOptions withDamping(double damping) {
    require(damping > 0 && damping <= 0.999, "the damping must be above 0 and at most 0.999");
    return with(copy -> copy.damping = damping);
  }

  public CentralityOptions withNormalize(boolean normalize) {
    return with(copy -> copy.normalize = normalize);
  }

  public CentralityOptions withEmit(Emit emit) {
    return with(copy -> copy.emit = emit);
  }

  public CentralityOptions withEmitTop(int top) {
    require(top > 0, "the K of top:K must be at least 1");
    return withEmit(Emit.TOP).with(copy -> copy.top = top);
  }

  /** Reports a score only when it differs by more than this share from the one last reported. */
  public CentralityOptions withMinChange(double share) {
    require(share >= 0 && Double.isFinite(share), "the minimum change must be 0 or more");
    return with(copy -> copy.minChange = share);
  }

  /** Reports only these nodes, and the edges at them. The scores are those of the whole graph. */
  public CentralityOptions withNodes(Collection<String> nodes) {
    require(!nodes.isEmpty(), "at least one node is needed");
    return with(copy -> copy.nodes = Collections.unmodifiableSet(new LinkedHashSet<>(nodes)));
  }

  public CentralityOptions withEngine(Engine engine) {
    return with(copy -> copy.engine = engine);
  }

  /** A job without an end that is behind takes all waiting windows as one. */
  public CentralityOptions withCatchUp(boolean catchUp) {
    return with(copy -> copy.catchUp = catchUp);
  }

  public CentralityOptions withSample(int sources, long seed) {
    require(sources > 0, "the sample must have at least 1 source");
    return withSeed(seed).with(copy -> copy.sample = sources);
  }

  /**
   * Estimates both kinds of betweenness from sampled pairs, so that in each window all normalized
   * scores are within this error. The default metrics are then betweenness and the Laplacian.
   */
  public CentralityOptions withError(double error) {
    require(error >= 1e-9 && error < 1, "the error must be from 1e-9 and below 1, such as 0.005");
    return with(copy -> copy.error = error);
  }

  /** The least chance with which a window's estimates are within the error. */
  public CentralityOptions withConfidence(double confidence) {
    require(
        confidence > 0 && confidence < 1,
        "the confidence must be above 0 and below 1, such as 0.99");
    return with(copy -> copy.confidence = confidence);
  }

  /** Picks the sampled sources and pairs. */
  public CentralityOptions withSeed(long seed) {
    return with(copy -> copy.sampleSeed = seed);
  }

  /** With the ends of the estimates' intervals as further measures, after all others. */
  @Internal
  public CentralityOptions withIntervals() {
    return with(copy -> copy.intervals = true);
  }

  public CentralityOptions withPairs(Collection<Pair> pairs) {
    return with(copy -> copy.pairs = pairs.stream().distinct().toList());
  }

  /** Gives each metric of shortest paths once for each radius, over the pairs within it. */
  public CentralityOptions withRadii(List<Radius> radii) {
    require(!radii.isEmpty(), "at least one radius is needed");
    require(
        radii.stream().map(Radius::limit).distinct().count() == radii.size(),
        "a radius is there twice");
    return with(copy -> copy.radii = List.copyOf(radii));
  }

  /** How much each node counts as the start of a path. One that is not listed weighs 0. */
  public CentralityOptions withSourceWeights(Map<String, Double> weights) {
    return withTables(tables.withSourceWeights(PairTables.ofWeights(weights)));
  }

  /** How much each node counts as the end of a path. One that is not listed weighs 0. */
  public CentralityOptions withTargetWeights(Map<String, Double> weights) {
    return withTables(tables.withTargetWeights(PairTables.ofWeights(weights)));
  }

  /** Only these pairs count for betweenness, each with its weight and in its own direction. */
  public CentralityOptions withDemand(Map<Pair, Double> trips) {
    return withTables(tables.withDemand(PairTables.ofDemand(trips)));
  }

  /** Paths may start and end at these nodes, but not pass them. */
  public CentralityOptions withNoThrough(Collection<String> nodes) {
    return withTables(tables.withClosed(PairTables.ofNodes(nodes)));
  }

  /** These nodes exist from the first window on, also without an edge. */
  public CentralityOptions withKeptNodes(Collection<String> nodes) {
    return withTables(tables.withKept(PairTables.ofNodes(nodes)));
  }

  @Internal
  public CentralityOptions withTables(PairTables tables) {
    return with(copy -> copy.tables = tables);
  }

  /** The size of a window, for months their mean, or 0 where a bounded input is one window. */
  public long windowMillis() {
    return windowMillis;
  }

  /** The months in a window, or 0 where it is not of months. */
  public int windowMonths() {
    return windowMonths;
  }

  public Optional<ZoneId> calendar() {
    return Optional.ofNullable(calendar);
  }

  /** How long an addition counts, or 0 for ever. */
  public long edgeTtlMillis() {
    return edgeTtlMillis;
  }

  public boolean directed() {
    return directed;
  }

  public Direction direction() {
    return direction;
  }

  public Weights weights() {
    return weights;
  }

  public Repeat repeat() {
    return repeat;
  }

  /** The weight to which smaller ones are raised, or 0 for none. */
  public double minWeight() {
    return minWeight;
  }

  /** In the order of {@link Metric}. */
  public Set<Metric> metrics() {
    if (metrics != null) {
      return metrics;
    }
    Metric first = error > 0 ? Metric.BETWEENNESS : Metric.CLOSENESS;
    return Collections.unmodifiableSet(EnumSet.of(first, Metric.BETWEENNESS, Metric.LAPLACIAN));
  }

  public double damping() {
    return damping;
  }

  public boolean normalize() {
    return normalize;
  }

  public Emit emit() {
    return emit;
  }

  /** The K of {@link Emit#TOP}. */
  public int top() {
    return top;
  }

  public double minChange() {
    return minChange;
  }

  /** The nodes that are reported, or none where all are. */
  public Set<String> nodes() {
    return nodes;
  }

  public Engine engine() {
    return engine;
  }

  public boolean catchUp() {
    return catchUp;
  }

  /** The number of sources from which path metrics are estimated, or 0 for exact scores. */
  public int sample() {
    return sample;
  }

  /** The bound on the error of normalized betweenness, or 0 without sampled pairs. */
  public double error() {
    return error;
  }

  public double confidence() {
    return confidence;
  }

  @Internal
  public boolean estimatesByPairs(Metric metric) {
    return error > 0 && metric.isBetweenness();
  }

  public long sampleSeed() {
    return sampleSeed;
  }

  public List<Pair> pairs() {
    return pairs;
  }

  public List<Radius> radii() {
    return radii;
  }

  /** The columns of scores: each metric, and one of shortest paths at each radius. */
  public List<Measure> measures() {
    List<Measure> measures = new ArrayList<>();
    for (Metric metric : metrics()) {
      for (Radius radius : metric.isOfPaths() ? radii : List.of(Radius.ALL)) {
        measures.add(new Measure(metric, radius));
      }
    }
    for (Metric metric : metrics()) {
      if (intervals && estimatesByPairs(metric)) {
        measures.add(Measure.of(metric).with(Measure.Part.LOW));
        measures.add(Measure.of(metric).with(Measure.Part.HIGH));
      }
    }
    return List.copyOf(measures);
  }

  @Internal
  public PairTables tables() {
    return tables;
  }

  /** Whether every pair of nodes counts once, along any of its shortest paths. */
  @Internal
  public boolean countsAllPairs() {
    return radii.equals(List.of(Radius.ALL)) && !tables.weighsPairs() && !tables.closed().isSet();
  }

  private CentralityOptions with(Consumer<CentralityOptions> change) {
    CentralityOptions copy = copy();
    change.accept(copy);
    return copy;
  }

  private CentralityOptions copy() {
    try {
      return (CentralityOptions) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalArgumentException(rule);
    }
  }
}
