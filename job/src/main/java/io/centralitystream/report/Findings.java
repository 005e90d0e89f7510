package io.centralitystream.report;

import io.centralitystream.api.Measure;
import io.centralitystream.folder.MissingParts;
import io.centralitystream.folder.RunInfo;
import io.centralitystream.metrics.Centrality;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.metrics.EstimatedBetweenness;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plays a folder's run back and gathers what the page shows. */
final class Findings {
  /** At most 160 MB of histories, which spares all but huge or ever-changing graphs a pass. */
  private static final int SCORES_IN_MEMORY = 40_000_000;

  /**
   * A column of scores.
   *
   * @param form how the scores on the page differ from the plain ones, or empty
   * @param bounds for each frame, if the scores are estimated from pairs
   */
  record Column(
      String name,
      String description,
      String form,
      boolean ranked,
      boolean estimated,
      boolean startsLow,
      double accuracy,
      List<Bound> bounds) {}

  /** What gives the interval of an estimate at one frame, as {@link ErrorBound} does. */
  record Bound(double scale, double spread, double tolerance) {}

  /** One metric's charts. Nodes are given as rows of the table. */
  record Section(
      Column column,
      int[] featured,
      List<Leaders.Standing> standings,
      List<Movers.Period> periods,
      Neighbourhood network) {}

  /** The busiest edges at the last window, and the drawing around them. */
  record EdgeSection(Column column, List<Busy> best, Neighbourhood network) {}

  /** An edge, by the rows of its ends. Its label may be empty. */
  record Busy(int source, int target, double score, String label) {}

  /**
   * What the page's figures rest on.
   *
   * @param folder as a command takes it
   * @param endsWithRun whether the last window shown is the one with which the run ended
   * @param missing a note on parts that the folder has lost, or empty
   */
  record Coverage(
      String folder,
      boolean finished,
      boolean endsWithRun,
      boolean wholeGraph,
      boolean reachIsExact,
      String missing,
      List<String> optionChanges,
      @Nullable Delays delays,
      long madeAt) {}

  /** What the page's scripts get, as JSON. */
  record Content(
      RunInfo run,
      Coverage coverage,
      Timeline timeline,
      List<Section> metrics,
      List<EdgeSection> edges,
      NodeTable table) {}

  private final StoredRun stored;
  private final Playback run;
  private final SortedScores ranks = new SortedScores();
  private final Histories histories;
  private final List<EdgeScores> edgeScores;
  private final List<Section> sections = new ArrayList<>();
  private final List<EdgeSection> edgeSections = new ArrayList<>();
  private final IntList listed;
  private final int rowsInCharts;
  private final Captions captions;
  private final String missing;
  private final List<String> optionChanges;
  private final @Nullable Delays delays;

  /**
   * @param bytes about the most heap to use
   */
  Findings(StoredRun stored, int mostRows, long bytes) throws IOException {
    this.stored = stored;
    missing = new MissingParts(stored.folder).note().orElse("");
    optionChanges = stored.folder.optionChanges().stream().map(change -> change + ".").toList();
    delays = Delays.read(stored.folder, stored.lastEnd());
    run = new Playback(stored, Shortlist.of(stored, bytes, mostRows, ranks));
    histories = new Histories(run, (int) Math.min(SCORES_IN_MEMORY, bytes / 4 / Integer.BYTES));
    List<Leaders> leaders = run.byMetric(metric -> new Leaders(run, metric));
    List<Movers> movers = run.byMetric(metric -> new Movers(run, metric));
    run.play(
        frame -> {
          histories.recordFrame(frame);
          leaders.forEach(Leaders::recordFrame);
          movers.forEach(ofMetric -> ofMetric.recordFrame(frame));
        });
    if (run.whole) {
      ranks.add(run);
    } else {
      IntStream tops =
          run.byMetric(run::reported).stream()
              .flatMapToInt(scores -> Arrays.stream(Neighbourhood.centresBy(scores, run)));
      run.takeEdgesAt(IntStream.concat(tops, EdgeScores.endsOfBusiest(run)));
    }
    edgeScores = EdgeScores.ofEachMeasure(run);

    // The first rows get the most detailed histories, so the nodes with lines come first.
    ListedNodes listing = new ListedNodes();
    List<int[]> featured = leaders.stream().map(l -> listing.rowsOf(l.featured())).toList();
    List<List<Movers.Period>> periods = movers.stream().map(m -> m.periods(listing)).toList();
    for (int metric = 0; metric < run.metricCount(); metric++) {
      Neighbourhood network = Neighbourhood.ofMetric(run, metric, edgeScores, listing);
      Column column =
          columnOf(
              stored.measures.get(metric), run.forms.nameOf(metric), run.forms.isRanked(metric));
      List<Leaders.Standing> standings = leaders.get(metric).standings(listing);
      sections.add(
          new Section(column, featured.get(metric), standings, periods.get(metric), network));
    }
    for (EdgeScores edges : edgeScores) {
      edgeSections.add(sectionOf(edges, listing));
    }
    rowsInCharts = listing.size();
    listed = filled(listing, mostRows);
    histories.complete(listed);
    captions = new Captions(stored.attributes, listed.intStream().mapToObj(run.ids::text).toList());
  }

  Content within(NodeTable.Limits limits) {
    int rows = Math.min(listed.size(), Math.max(rowsInCharts, limits.rows()));
    return new Content(
        stored.folder.info(),
        new Coverage(
            stored.location,
            stored.finished(),
            stored.endsWithRun(),
            run.whole,
            run.forms.areExact(),
            missing,
            optionChanges,
            delays,
            stored.finished() ? 0 : System.currentTimeMillis()),
        stored.timeline,
        sections,
        edgeSections,
        NodeTable.of(listed.subList(0, rows), run, ranks, histories, captions, limits));
  }

  /** Null if no node has coordinates. */
  NetworkMap.@Nullable Content map() throws IOException {
    return captions.hasPoints()
        ? new NetworkMap(run, captions, edgeScores).read(stored.attributes, listed)
        : null;
  }

  private IntList filled(ListedNodes listing, int mostRows) {
    if (!stored.options.nodes().isEmpty()) {
      listing.fillWithBest(mostRows, run.byMetric(run::reported), run.ids);
    }
    listing.fillWithBest(
        mostRows,
        sections.isEmpty()
            ? edgeScores.stream().map(EdgeScores::highestAtNodes).toList()
            : run.byMetric(run::scores),
        run.ids);
    listing.fill(mostRows, histories.followed());
    return listing.nodes();
  }

  private Column columnOf(Measure measure, String form, boolean ranked) {
    ChosenMetrics chosen = new ChosenMetrics(stored.options);
    Centrality centrality = chosen.get(measure);
    return new Column(
        measure.label(),
        centrality.description(),
        form,
        ranked,
        chosen.isEstimated(measure),
        centrality.startsLow(),
        centrality.accuracy(),
        centrality instanceof EstimatedBetweenness estimate ? boundsOf(estimate) : List.of());
  }

  private List<Bound> boundsOf(EstimatedBetweenness estimate) {
    List<Bound> bounds = new ArrayList<>();
    for (int frame = 0; frame < stored.frameCount(); frame++) {
      double nodes = Math.max(1, stored.timeline.nodes()[frame]);
      int pairs = stored.timeline.pairs()[frame];
      double spread = pairs == 0 ? 0 : estimate.bound().spread(pairs, nodes);
      bounds.add(new Bound(estimate.scale(nodes), spread, estimate.bound().tolerance(nodes)));
    }
    return bounds;
  }

  private EdgeSection sectionOf(EdgeScores edges, ListedNodes listing) throws IOException {
    List<EdgeScores.Scored> best = edges.best();
    Map<List<String>, String> labels = new HashMap<>();
    best.forEach(edge -> labels.put(idsOf(edge), ""));
    stored.attributes.forEachEdge(
        edge -> {
          String label = edge.label().orElse("");
          labels.computeIfPresent(List.of(edge.source(), edge.target()), (ends, old) -> label);
          if (!stored.options.directed()) {
            labels.computeIfPresent(List.of(edge.target(), edge.source()), (ends, old) -> label);
          }
        });
    List<Busy> busiest = new ArrayList<>();
    for (EdgeScores.Scored edge : best) {
      int[] rows = listing.rowsOf(edge.source(), edge.target());
      String label = Captions.cut(labels.getOrDefault(idsOf(edge), ""));
      busiest.add(new Busy(rows[0], rows[1], edge.score(), label));
    }
    Column column = columnOf(edges.measure, stored.options.normalize() ? "normalized" : "", true);
    return new EdgeSection(column, busiest, Neighbourhood.ofEdges(run, edges, best, listing));
  }

  private List<String> idsOf(EdgeScores.Scored edge) {
    return List.of(run.ids.text(edge.source()), run.ids.text(edge.target()));
  }
}
