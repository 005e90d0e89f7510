package io.centralitystream.cli.options;

import io.centralitystream.records.BadInputException;
import org.apache.flink.annotation.Internal;

/** Refuses options that do not fit. */
@Internal
public final class Checks {
  private Checks() {}

  public static void require(boolean holds, String message) {
    if (!holds) {
      throw new BadInputException(message);
    }
  }
}
