package io.centralitystream.format.options;

import io.centralitystream.api.CentralityOptions;
import org.apache.flink.annotation.Internal;

/**
 * Which columns the options call for.
 *
 * @param combinesWeights whether a repeated edge keeps something of its earlier weights
 */
@Internal
public record RequiredColumns(boolean time, boolean weight, boolean combinesWeights) {
  public static final RequiredColumns NONE = new RequiredColumns(false, false);

  public RequiredColumns(boolean time, boolean weight) {
    this(time, weight, false);
  }

  public static RequiredColumns of(InputOptions input, CentralityOptions options) {
    return new RequiredColumns(
        !input.snapshots()
            && !input.isBase()
            && (options.windowMillis() > 0
                || options.edgeTtlMillis() > 0
                || input.columns().hasSpells()),
        options.weights() != CentralityOptions.Weights.NONE,
        options.repeat() != CentralityOptions.Repeat.REPLACE);
  }
}
