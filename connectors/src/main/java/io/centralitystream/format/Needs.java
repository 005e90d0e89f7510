package io.centralitystream.format;

import io.centralitystream.api.CentralityOptions;

/** Which columns the options call for. */
record Needs(boolean time, boolean weight) {
  static Needs of(InputOptions input, CentralityOptions options) {
    return new Needs(
        !input.snapshots()
            && !input.isBase()
            && (options.windowMillis() > 0 || options.edgeTtlMillis() > 0),
        options.weights() != CentralityOptions.Weights.NONE);
  }
}
