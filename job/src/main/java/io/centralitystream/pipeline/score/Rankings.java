package io.centralitystream.pipeline.score;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.api.Measure;
import io.centralitystream.metrics.ScoreColumn;
import java.io.Serializable;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Which rankings are made before the input ends.
 *
 * @param live whether the input has no end, so that the top nodes are shown as the job runs
 */
@Internal
public record Rankings(CentralityOptions options, boolean live) implements Serializable {
  /** How many top nodes are shown. */
  public static final int SHOWN = 3;

  /** Whether each window is scored. */
  boolean needScores() {
    return live || options.emit() != Emit.FINAL;
  }

  /**
   * Whether the aggregators must keep the forms by which nodes are ranked. These may change for
   * every node in every window, so a live view prefers a metric that is ranked by its own scores.
   */
  boolean needForms() {
    return options.emit() == Emit.TOP
        || (live && options.measures().stream().allMatch(this::hasForm));
  }

  /** The measure whose top nodes are shown; null unless the run is live. */
  public @Nullable Measure shown() {
    if (!live) {
      return null;
    }
    return options.measures().stream()
        .filter(measure -> needForms() || !hasForm(measure))
        .findFirst()
        .orElse(null);
  }

  private boolean hasForm(Measure measure) {
    return ScoreColumn.of(measure).rankedBy(options).rankingForm();
  }
}
