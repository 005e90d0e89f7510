package io.centralitystream.paths.shard;

import org.apache.flink.annotation.Internal;

/** The ways to bring exact sums up to date after a window. */
@Internal
public enum Strategy {
  /** One gate after another. */
  REPAIR("lean-repair", "rows-repair"),
  /** Takes out and puts back, once, all pairs that end where the changed edges lead. */
  BATCH("lean-batch", "rows-batch"),
  /** Everything from nothing. */
  AFRESH("afresh", "afresh");

  private final String lean;
  private final String withRows;

  Strategy(String lean, String withRows) {
    this.lean = lean;
    this.withRows = withRows;
  }

  /** Its name in the output. */
  public String label(boolean keepsRows) {
    return keepsRows ? withRows : lean;
  }
}
