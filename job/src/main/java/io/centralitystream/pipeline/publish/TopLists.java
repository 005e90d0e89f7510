package io.centralitystream.pipeline.publish;

import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.pipeline.names.ByteWriter;
import io.centralitystream.pipeline.score.Rankings;
import io.centralitystream.pipeline.score.Result;
import io.centralitystream.records.Occasion;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.records.TopK;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Merges the aggregators' leaders into each measure's best K, from window to window. */
final class TopLists {
  /** {@code target} is empty for a node. */
  private record Leader(String node, String target, double score, double rank) {
    String id() {
      return target.isEmpty() ? node : TopK.idOfEdge(node, target);
    }
  }

  /** The best of the measure that is shown, for the job's gauges. */
  record Shown(String nodes, double score) {
    static final Shown NONE = new Shown("", Double.NaN);
  }

  private final Rankings rankings;
  private final Map<Measure, List<Leader>> written = new HashMap<>();
  private volatile Shown shown = Shown.NONE;

  /** Takes what {@link #stored} gave. */
  TopLists(Rankings rankings, Iterable<Result> stored) {
    this.rankings = rankings;
    for (Result result : stored) {
      Result.Rows rows = (Result.Rows) result;
      if (rankings.options().emit() == Emit.TOP
          && rankings.options().measures().contains(rows.measure())) {
        written.put(rows.measure(), read(rows, rows.values()).toList());
      }
    }
  }

  /** The lists that the outputs hold. */
  List<Result> stored() {
    List<Result> lists = new ArrayList<>();
    written.forEach(
        (measure, best) -> lists.add(rows(measure, Occasion.WINDOW, best.stream(), Set.of())));
    return lists;
  }

  /**
   * Under other options the aggregators rank otherwise, so these lists are restated as they are.
   */
  List<Result.Rows> restate(Set<String> listed) {
    return written.entrySet().stream()
        .map(list -> rows(list.getKey(), Occasion.RESTATEMENT, list.getValue().stream(), listed))
        .toList();
  }

  /** Before the restatement: whether it has taken any lists from the state. */
  boolean hasStored() {
    return !written.isEmpty();
  }

  Shown shown() {
    return shown;
  }

  /** The rows of {@code --emit top:K}: the best, and those before that are gone or displaced. */
  List<Result.Rows> merge(List<Result.Leaders> leaders, Occasion occasion, Set<String> listed) {
    Map<Measure, List<Result.Leaders>> byMeasure = new LinkedHashMap<>();
    leaders.forEach(
        some ->
            byMeasure.computeIfAbsent(some.best().measure(), any -> new ArrayList<>()).add(some));
    List<Result.Rows> rows = new ArrayList<>();
    byMeasure.forEach(
        (measure, all) -> {
          List<Leader> ranked = ranked(all);
          if (rankings.live() && measure.equals(rankings.shown())) {
            show(measure, ranked.subList(0, Math.min(ranked.size(), Rankings.SHOWN)));
          }
          if (rankings.options().emit() == Emit.TOP) {
            List<Leader> best =
                ranked.subList(0, Math.min(ranked.size(), rankings.options().top()));
            Set<String> staying = best.stream().map(Leader::id).collect(Collectors.toSet());
            Set<String> gone =
                all.stream()
                    .flatMap(some -> read(some.gone(), some.gone().values()))
                    .map(Leader::id)
                    .collect(Collectors.toSet());
            List<Leader> before = Objects.requireNonNullElse(written.put(measure, best), List.of());
            Stream<Leader> departed = before.stream().filter(each -> gone.contains(each.id()));
            Stream<Leader> displaced =
                before.stream()
                    .filter(each -> !gone.contains(each.id()) && !staying.contains(each.id()));
            rows.add(
                rows(
                    measure,
                    occasion,
                    Stream.concat(best.stream(), departed.map(TopLists::asGone)),
                    listed));
            rows.add(rows(measure, Occasion.DISPLACEMENT, displaced.map(TopLists::asGone), listed));
          }
        });
    rows.removeIf(some -> some.values().length == 0);
    return rows;
  }

  private static List<Leader> ranked(List<Result.Leaders> all) {
    List<Leader> leaders = all.stream().flatMap(some -> read(some.best(), some.ranks())).toList();
    double[] ranks = leaders.stream().mapToDouble(Leader::rank).toArray();
    return Arrays.stream(TopK.of(ranks, Integer.MAX_VALUE, i -> leaders.get(i).id()))
        .mapToObj(leaders::get)
        .toList();
  }

  private void show(Measure measure, List<Leader> best) {
    shown =
        best.isEmpty()
            ? Shown.NONE
            : new Shown(
                best.stream()
                    .map(
                        each ->
                            Excerpt.quoted(each.node)
                                + (each.target.isEmpty()
                                    ? ""
                                    : " to " + Excerpt.quoted(each.target)))
                    .collect(Collectors.joining(", ", measure.label() + ": ", "")),
                best.get(0).rank);
  }

  private static Stream<Leader> read(Result.Rows rows, double[] ranks) {
    ScoreBatch batch = rows.toBatch(0);
    return IntStream.range(0, ranks.length)
        .mapToObj(
            i ->
                new Leader(
                    batch.nodes()[i],
                    rows.measure().isOfEdges() ? batch.targets()[i] : "",
                    rows.values()[i],
                    ranks[i]));
  }

  private static Leader asGone(Leader leader) {
    return new Leader(leader.node, leader.target, Double.NaN, Double.NaN);
  }

  private static Result.Rows rows(
      Measure measure, Occasion occasion, Stream<Leader> leaders, Set<String> listed) {
    ByteWriter names = new ByteWriter();
    DoubleArrayList scores = new DoubleArrayList();
    leaders
        .filter(
            each -> listed.isEmpty() || listed.contains(each.node) || listed.contains(each.target))
        .forEachOrdered(
            each -> {
              names.writeName(each.node);
              if (measure.isOfEdges()) {
                names.writeName(each.target);
              }
              scores.add(each.score);
            });
    return new Result.Rows(measure, occasion, names.take(), scores.toDoubleArray());
  }
}
