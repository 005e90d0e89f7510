package io.centralitystream.graph;

/** The graph is beyond what can be computed exactly, or in memory. The message says what helps. */
public final class GraphLimitException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public GraphLimitException(String message) {
    super(message);
  }
}
