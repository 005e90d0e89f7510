package io.centralitystream.verify;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import java.time.Instant;

/** Graphs from short texts. */
final class Events {
  private Events() {}

  /** From edges such as {@code "a b 2.5, b c"}. */
  static Snapshot graph(String edges, CentralityOptions options) {
    Replay replay = new Replay(options);
    for (String edge : edges.split(", ")) {
      String[] cells = edge.split(" ");
      double weight = cells.length > 2 ? Double.parseDouble(cells[2]) : 1;
      replay.add(EdgeEvent.add(cells[0], cells[1], weight, Instant.EPOCH));
    }
    return replay.graphAt(1000);
  }
}
