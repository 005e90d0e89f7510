package io.centralitystream.export;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.attributes.AttributeStore;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.MissingParts;
import io.centralitystream.folder.ResultFiles.RowWriter;
import io.centralitystream.folder.RowScanner;
import io.centralitystream.folder.Table;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.Windows;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.apache.flink.annotation.Internal;

/**
 * A run's scores and ranks in every window, quiet ones included, as one table. It holds the scores
 * of one window at a time.
 */
@Internal
public final class HistoryExport {
  private static final long MOST_ROWS = 2_000_000_000;

  /** A node, whose target is empty, or an edge. */
  record Subject(String source, String target) {}

  private final FolderReader folder;
  private final AttributeStore store;
  private final CentralityOptions options;
  private final Windows windows;
  private final long lastEnd;
  private final boolean ofEdges;
  private final Set<String> wanted;
  private final Set<String> absent;
  private final List<Measure> measures;
  private final SortedMap<Subject, double[]> scores =
      new TreeMap<>(Comparator.comparing(Subject::source).thenComparing(Subject::target));
  private final Set<String> notes = new LinkedHashSet<>();
  private long rows;

  /** Before this window the run may have had none of its present scores. */
  private long lastChange = Long.MIN_VALUE;

  /** {@code wanted} is empty for all nodes. Of edges, it picks those at the nodes. */
  public HistoryExport(
      FolderReader folder,
      AttributeStore store,
      RunWindow last,
      boolean ofEdges,
      List<String> wanted)
      throws IOException {
    this.folder = folder;
    this.store = store;
    this.ofEdges = ofEdges;
    this.wanted = Set.copyOf(wanted);
    absent = new HashSet<>(wanted);
    options = folder.info().options();
    windows = new Windows(options);
    lastEnd = last.end();
    measures = options.measures().stream().filter(any -> any.isOfEdges() == ofEdges).toList();
    if (options.emit() == Emit.TOP || options.emit() == Emit.FINAL) {
      throw new BadInputException(
          "--history needs every window's scores, but the run wrote only %s; run again with --emit changes"
              .formatted(
                  options.emit() == Emit.TOP
                      ? "the highest, because of --emit top:" + options.top()
                      : "the last, because of --emit final"));
    }
    if (measures.isEmpty()) {
      throw new BadInputException(
          ofEdges
              ? "the run scored no edges; leave --edges out, or run again with --metrics edge-betweenness"
              : "the run scored only edges; give --edges for their history");
    }
    new MissingParts(folder).requireNoGap(ofEdges ? Table.EDGE_UPDATES : Table.UPDATES, lastEnd);
    requireFewEnoughRows();
    for (FolderReader.OptionChange change : folder.optionChanges()) {
      lastChange = change.from().toEpochMilli();
      notes.add(change.toString());
    }
  }

  static String lagNote(CentralityOptions options) {
    return "Because of --min-change, a score may be off by "
        + options.minChange()
        + " of its value";
  }

  /** A short window over a long, quiet time makes a small run's history fill any disk. */
  private void requireFewEnoughRows() throws IOException {
    Set<String> only = wanted.isEmpty() ? options.nodes() : wanted;
    double most = only.isEmpty() || ofEdges ? Double.POSITIVE_INFINITY : only.size();
    double total = 0;
    try (RowScanner row = new RowScanner(folder.parts(Table.WINDOWS), 3)) {
      double size = 0;
      for (long end = 0; row.next() && row.windowEnd() <= lastEnd; end = row.windowEnd()) {
        total += size * windows.between(end, row.windowEnd());
        size = Math.min(most, row.number(ofEdges ? 2 : 1));
      }
    }
    if (total > MOST_ROWS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the history has over %,.0f rows, and the limit is %,d; give --nodes FILE or --at, or run again with a longer --window",
              total,
              MOST_ROWS));
    }
  }

  public void writeTo(RowWriter table) throws IOException {
    List<String> labels = measures.stream().map(Measure::label).toList();
    List<String> header = new ArrayList<>(List.of("window_end"));
    header.addAll(ofEdges ? List.of("source", "target") : List.of("node"));
    labels.forEach(label -> header.addAll(List.of(label, label + "-rank")));
    table.add(header);
    try (RowScanner window = new RowScanner(folder.parts(Table.WINDOWS), 3);
        UpdateRows updates = new UpdateRows(folder, ofEdges, labels);
        Ranks ranks = new Ranks(folder, store, measures, lastEnd, notes::add)) {
      boolean more = window.next();
      while (more) {
        long end = window.windowEnd();
        updates.foldUntil(end, this::set);
        requireAll((long) window.number(ofEdges ? 2 : 1), end);
        more = window.next() && window.windowEnd() <= lastEnd;
        writeWindows(table, ranks.at(end, scores), end, more ? window.windowEnd() : end + 1);
      }
    }
  }

  private void set(String source, String target, int column, double score) {
    Subject subject = new Subject(source, target);
    double[] values =
        scores.computeIfAbsent(
            subject,
            fresh -> DoubleStream.generate(() -> Double.NaN).limit(measures.size()).toArray());
    values[column] = score;
    if (Double.isNaN(score) && Arrays.stream(values).allMatch(Double::isNaN)) {
      scores.remove(subject);
    }
  }

  private void requireAll(long count, long end) {
    if (options.nodes().isEmpty()
        && count != scores.size()
        && (end >= lastChange || !scores.isEmpty())) {
      throw new BadInputException(
          "the updates have %d of the %d %s at %s; put back the parts that were moved away, or run the input again"
              .formatted(
                  scores.size(), count, ofEdges ? "edges" : "nodes", Instant.ofEpochMilli(end)));
    }
  }

  /** The same rows for one window, and for the quiet ones that follow it. */
  private void writeWindows(RowWriter table, double[][] ranks, long first, long next)
      throws IOException {
    DateTimeFormatter format =
        new DateTimeFormatterBuilder()
            .appendInstant(windows.endOnWholeSeconds() ? 0 : 3)
            .toFormatter(Locale.ROOT);
    List<Object> row = new ArrayList<>();
    long before = rows - 1;
    for (long end = first; end < next && rows > before; end = windows.endAfter(end)) {
      String time = format.format(Instant.ofEpochMilli(end));
      before = rows;
      int place = 0;
      for (Map.Entry<Subject, double[]> entry : scores.entrySet()) {
        Subject subject = entry.getKey();
        if (isWanted(subject)) {
          row.clear();
          row.add(time);
          row.addAll(ofEdges ? List.of(subject.source, subject.target) : List.of(subject.source));
          for (int column = 0; column < measures.size(); column++) {
            row.add(entry.getValue()[column]);
            row.add(ranks[column][place]);
          }
          table.add(row);
          rows++;
        }
        place++;
      }
    }
  }

  private boolean isWanted(Subject subject) {
    absent.remove(subject.source);
    absent.remove(subject.target);
    return wanted.isEmpty() || wanted.contains(subject.source) || wanted.contains(subject.target);
  }

  public long rows() {
    return rows;
  }

  /** What the written table lacks. */
  public List<String> notes() {
    List<String> all = new ArrayList<>(notes);
    if (options.minChange() > 0) {
      all.add(lagNote(options) + ", and so may its rank");
    }
    if (!absent.isEmpty()) {
      all.add(
          "%d of the listed nodes are in no window's scores, such as '%s'"
              .formatted(absent.size(), absent.stream().sorted().findFirst().orElseThrow()));
    }
    return all;
  }
}
