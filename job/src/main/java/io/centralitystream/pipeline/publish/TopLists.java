package io.centralitystream.pipeline.publish;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.ByteWriter;
import io.centralitystream.pipeline.score.Rankings;
import io.centralitystream.pipeline.score.Result;
import io.centralitystream.records.Occasion;
import io.centralitystream.records.TopK;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Merges the aggregators' leaders into each measure's best K, from window to window. */
final class TopLists {
  /** {@code target} is empty for a node. */
  private record Leader(String node, String target, double score, double rank) {
    String id() {
      return target.isEmpty() ? node : TopK.idOfEdge(node, target);
    }

    String quoted() {
      return Excerpt.quoted(node) + (target.isEmpty() ? "" : " to " + Excerpt.quoted(target));
    }

    Leader asGone() {
      return new Leader(node, target, Double.NaN, Double.NaN);
    }
  }

  /** The best of the measure that is shown, for the job's gauges. */
  record Shown(String nodes, double score) {
    static final Shown NONE = new Shown("", Double.NaN);
  }

  private final CentralityOptions options;
  private final @Nullable Measure shownMeasure;
  private final Map<Measure, List<Leader>> written = new HashMap<>();
  private volatile Shown shown = Shown.NONE;

  /** Takes what {@link #stored} gave. */
  TopLists(Rankings rankings, Iterable<Result> stored) {
    options = rankings.options();
    shownMeasure = rankings.shown();
    for (Result result : stored) {
      Result.Rows rows = (Result.Rows) result;
      if (options.emit() == Emit.TOP && options.measures().contains(rows.measure())) {
        written.put(rows.measure(), read(rows, rows.values()));
      }
    }
  }

  /** The lists that the outputs hold. */
  List<Result> stored() {
    List<Result> lists = new ArrayList<>();
    written.forEach((measure, best) -> lists.add(rows(measure, Occasion.WINDOW, best, Set.of())));
    return lists;
  }

  /**
   * Under other options the aggregators rank otherwise, so these lists are restated as they are.
   */
  List<Result.Rows> restate(Set<String> listed) {
    return written.entrySet().stream()
        .map(list -> rows(list.getKey(), Occasion.RESTATEMENT, list.getValue(), listed))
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
    for (Result.Leaders some : leaders) {
      byMeasure.computeIfAbsent(some.best().measure(), any -> new ArrayList<>()).add(some);
    }
    List<Result.Rows> rows = new ArrayList<>();
    for (Map.Entry<Measure, List<Result.Leaders>> all : byMeasure.entrySet()) {
      Measure measure = all.getKey();
      List<Leader> ranked = ranked(all.getValue());
      if (Objects.equals(measure, shownMeasure)) {
        show(measure, ranked.subList(0, Math.min(ranked.size(), Rankings.SHOWN)));
      }
      if (options.emit() == Emit.TOP) {
        List<Leader> best = ranked.subList(0, Math.min(ranked.size(), options.top()));
        Set<String> staying = best.stream().map(Leader::id).collect(Collectors.toSet());
        Set<String> gone = new HashSet<>();
        for (Result.Leaders some : all.getValue()) {
          read(some.gone(), some.gone().values()).forEach(each -> gone.add(each.id()));
        }
        List<Leader> current = new ArrayList<>(best);
        List<Leader> displaced = new ArrayList<>();
        for (Leader before : written.getOrDefault(measure, List.of())) {
          if (gone.contains(before.id())) {
            current.add(before.asGone());
          } else if (!staying.contains(before.id())) {
            displaced.add(before.asGone());
          }
        }
        written.put(measure, best);
        rows.add(rows(measure, occasion, current, listed));
        rows.add(rows(measure, Occasion.DISPLACEMENT, displaced, listed));
      }
    }
    rows.removeIf(some -> some.values().length == 0);
    return rows;
  }

  private static List<Leader> ranked(List<Result.Leaders> all) {
    List<Leader> leaders = new ArrayList<>();
    all.forEach(some -> leaders.addAll(read(some.best(), some.ranks())));
    double[] ranks = leaders.stream().mapToDouble(Leader::rank).toArray();
    return Arrays.stream(TopK.of(ranks, Integer.MAX_VALUE, i -> leaders.get(i).id()))
        .mapToObj(leaders::get)
        .toList();
  }

  private void show(Measure measure, List<Leader> best) {
    String nodes = best.stream().map(Leader::quoted).collect(Collectors.joining(", "));
    shown =
        best.isEmpty() ? Shown.NONE : new Shown(measure.label() + ": " + nodes, best.get(0).rank);
  }

  private static List<Leader> read(Result.Rows rows, double[] ranks) {
    List<Leader> leaders = new ArrayList<>();
    ByteReader names = new ByteReader(rows.names());
    for (int i = 0; i < ranks.length; i++) {
      String node = names.readName();
      String target = rows.measure().isOfEdges() ? names.readName() : "";
      leaders.add(new Leader(node, target, rows.values()[i], ranks[i]));
    }
    return leaders;
  }

  private static Result.Rows rows(
      Measure measure, Occasion occasion, List<Leader> leaders, Set<String> listed) {
    ByteWriter names = new ByteWriter();
    DoubleArrayList scores = new DoubleArrayList();
    for (Leader each : leaders) {
      if (listed.isEmpty() || listed.contains(each.node) || listed.contains(each.target)) {
        names.writeName(each.node);
        if (measure.isOfEdges()) {
          names.writeName(each.target);
        }
        scores.add(each.score);
      }
    }
    return new Result.Rows(measure, occasion, names.take(), scores.toDoubleArray());
  }
}
