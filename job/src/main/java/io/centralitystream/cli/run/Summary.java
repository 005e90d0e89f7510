package io.centralitystream.cli.run;

import io.centralitystream.cli.console.Terminal;
import io.centralitystream.pipeline.runtime.JobMetrics;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The closing summary of a bounded job, read from its accumulators. */
record Summary(Map<String, Object> accumulators) {
  /** Whether the job got as far as its final scores. */
  boolean isComplete() {
    return text(SummaryCollector.TOP_TABLE).isPresent();
  }

  /** The top nodes and edges, the counts of events, and those of the rejected records. */
  String render() {
    String text = text(SummaryCollector.TOP_TABLE).orElse("") + "\n" + counts() + ".\n";
    long rejected = number(SummaryCollector.REJECTED);
    String line = Terminal.count(rejected, "record") + " rejected" + commonest(", such as ");
    return rejected == 0 ? text : text + Terminal.printable(line) + "\n";
  }

  /** Empty unless {@code --nodes} lists some that the final graph lacks. */
  Optional<String> absentNodes() {
    return text(SummaryCollector.ABSENT_NODES).filter(note -> !note.isEmpty());
  }

  private String counts() {
    List<String> aside = new ArrayList<>();
    mention(aside, JobMetrics.SELF_LOOPS, "self-loop", " ignored");
    mention(aside, JobMetrics.IGNORED_REMOVALS, "removal", " of what was not there");
    mention(aside, JobMetrics.LATE_EVENTS, "late event", " applied in a later window");
    return Terminal.count(number(JobMetrics.EVENTS_APPLIED), "event")
        + " in "
        + Terminal.count(number(JobMetrics.WINDOWS_DONE), "window")
        + (aside.isEmpty() ? "" : "; " + String.join(", ", aside));
  }

  /** Why the run failed, if it rejected every record. */
  Optional<String> allRejected() {
    long count = number(SummaryCollector.REJECTED);
    if (count == 0 || number(JobMetrics.EVENTS_APPLIED) > number(JobMetrics.SNAPSHOTS)) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(Locale.ROOT, "every record was rejected (%,d in all)", count)
            + commonest(", most often as in "));
  }

  /** Empty unless parallel edges may have lost their weights. */
  Optional<String> replacedWeights() {
    long count = number(JobMetrics.REPLACED_WEIGHTS);
    return count == 0 ? Optional.empty() : Optional.of(replacedWeights(count));
  }

  /** What a run with {@code --once} could not put where it belongs. */
  List<String> leftOver(boolean hasState) {
    List<String> notes = new ArrayList<>();
    if (number(JobMetrics.LATE_SINCE_START) > 0) {
      notes.add(
          Terminal.count(number(JobMetrics.LATE_SINCE_START), "event")
              + " came for a window that had closed, and went into the next open one.");
    }
    if (number(JobMetrics.WINDOWS_WAITING) > 0) {
      notes.add(
          "The clock has not passed the end of %s, whose events are not in these scores%s"
              .formatted(
                  Terminal.count(number(JobMetrics.WINDOWS_WAITING), "window"),
                  hasState
                      ? " and wait in the state for the next run."
                      : "; with --state-dir, they would wait for the next run."));
    }
    return notes;
  }

  static String replacedWeights(long count) {
    return Terminal.count(count, "weight")
        + " gave way to a later one of the same edge and window. If those are parallel edges,"
        + " choose with --repeat min, max or sum.";
  }

  private String commonest(String lead) {
    return text(SummaryCollector.COMMONEST_REJECTION).map(reason -> lead + reason).orElse("");
  }

  private void mention(List<String> aside, String name, String thing, String fate) {
    if (number(name) > 0) {
      aside.add(Terminal.count(number(name), thing) + fate);
    }
  }

  private long number(String name) {
    return accumulators.get(name) instanceof Number number ? number.longValue() : 0;
  }

  private Optional<String> text(String name) {
    return accumulators.get(name) instanceof List<?> list
        ? list.stream().findFirst().map(Object::toString)
        : Optional.empty();
  }
}
