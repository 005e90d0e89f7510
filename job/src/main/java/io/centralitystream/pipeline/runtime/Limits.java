package io.centralitystream.pipeline.runtime;

import io.centralitystream.graph.GraphLimitException;
import io.centralitystream.records.BadInputException;
import java.util.function.Supplier;

/** Turns a kernel's refusal into a failure that Flink does not answer with a restart. */
public final class Limits {
  private Limits() {}

  public static <T> T within(Supplier<T> kernel) {
    try {
      return kernel.get();
    } catch (GraphLimitException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }
}
