package io.centralitystream.cli.run;

import io.centralitystream.cli.console.LagAdvice;
import io.centralitystream.cli.console.ProgressDisplay;
import io.centralitystream.cli.console.ProgressLine;
import io.centralitystream.cli.console.SpeedAdvice;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.file.FileInput;
import io.centralitystream.paths.WindowWork;
import io.centralitystream.pipeline.runtime.JobMetrics;
import io.centralitystream.records.Health;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns an embedded job's metrics into progress lines, alerts and advice. */
final class ProgressMonitor {

  private static final Map<String, String> ENGINES =
      Map.of(
          "rows", "caches the distances that repairs have needed",
          "lean", "needs memory only in proportion to the graph",
          "sample", "estimates from a sample of the sources");

  private final LiveMetrics metrics;
  private final Terminal terminal;
  private final ProgressLine line;
  private final Alerts alerts;
  private final SpeedAdvice advice;
  private final @Nullable LagAdvice lag;
  private final ProgressDisplay display;
  private final Set<String> notesShown = new HashSet<>();
  private String engine = "";
  private long pairsShown;

  ProgressMonitor(LiveMetrics metrics, Terminal terminal, RunInput input, Alerts alerts) {
    this.alerts = alerts;
    advice = new SpeedAdvice(input.options());
    lag = input.ends() ? null : new LagAdvice(input.options());
    this.metrics = metrics;
    this.terminal = terminal;
    display = new ProgressDisplay(terminal);
    line = new ProgressLine(input.totalBytes(), input.ends());
  }

  void show() {
    showNotes();
    showEngine(false);
    long millis = display.elapsedMillis();
    alerts.show(millis);
    ProgressLine.Sample sample = sample(millis);
    String text = line.next(sample) + liveParts();
    if (lag != null) {
      lag.next(sample).ifPresent(terminal::warn);
    }
    advice.next(millis, line.workLeft()).ifPresent(terminal::note);
    display.show(alerts.isHeldUp() ? "Held up: " + text : text);
  }

  void end() {
    showNotes();
    showEngine(true);
    terminal.clearStatus();
  }

  private String liveParts() {
    String top = metrics.text(JobMetrics.TOP_NODES);
    return counted(JobMetrics.LATE_EVENTS, "late")
        + counted(Health.LAG, "behind")
        + counted(Health.UNWRITTEN, "unwritten")
        + (top.isEmpty() ? "" : "; top by " + Terminal.printable(top));
  }

  private double mean(String metric) {
    return metrics.numbers(metric).average().orElse(0);
  }

  private String counted(String metric, String label) {
    long count = metrics.sum(metric);
    return count == 0 ? "" : String.format(Locale.ROOT, ", %,d %s", count, label);
  }

  private void showNotes() {
    metrics.texts(Health.NOTES).stream()
        .flatMap(String::lines)
        .filter(notesShown::add)
        .forEach(terminal::note);
  }

  private void showEngine(boolean ended) {
    String now = metrics.text(JobMetrics.ENGINE);
    long pairs = (long) metrics.numbers(JobMetrics.SAMPLED_PAIRS).max().orElse(0);
    if (pairs > 0 && !now.isEmpty() && (pairsShown == 0 || (ended && pairs != pairsShown))) {
      terminal.note(
          "Betweenness is estimated from %s.%s"
              .formatted(
                  Terminal.count(pairs, "pair"),
                  now.equals(WindowWork.DEAR_PAIRS)
                      ? " On this graph the exact scores are likely cheaper; leave out --error."
                      : ""));
      pairsShown = pairs;
    } else if (ENGINES.containsKey(now) && !now.equals(engine)) {
      String when = " from " + Terminal.count(metrics.sum(JobMetrics.NODES), "node") + " on";
      terminal.note(
          "Engine%s: %s, which %s.".formatted(engine.isEmpty() ? "" : when, now, ENGINES.get(now)));
      engine = now;
    }
  }

  /**
   * The counter of events read restarts at a restore, so the count is at least the applied plus the
   * waiting events, which are restored.
   */
  private ProgressLine.Sample sample(long millis) {
    long kept = metrics.sum(JobMetrics.EVENTS_APPLIED) + metrics.sum(JobMetrics.BACKLOG_EVENTS);
    long done = metrics.sum(JobMetrics.WINDOWS_DONE);
    // During a backlog, the newest graph is far ahead of the top nodes that stand beside its size.
    boolean withTop = !metrics.text(JobMetrics.TOP_NODES).isEmpty();
    return new ProgressLine.Sample(
        millis,
        metrics.sum(FileInput.BYTES_READ),
        Math.max(metrics.sum(JobMetrics.EVENTS), kept),
        metrics.sum(SummaryCollector.REJECTED),
        done,
        Math.max(0, metrics.sum(JobMetrics.WINDOWS_KNOWN) - done),
        metrics.sum(JobMetrics.SCORE_AGE),
        Math.max(mean(JobMetrics.WINDOW_SENT), mean(JobMetrics.WINDOW_PROGRESS)),
        metrics.sum(withTop ? JobMetrics.SCORED_NODES : JobMetrics.NODES),
        metrics.sum(withTop ? JobMetrics.SCORED_EDGES : JobMetrics.EDGES));
  }
}
