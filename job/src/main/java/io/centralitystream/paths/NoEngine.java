package io.centralitystream.paths;

import io.centralitystream.graph.GraphDelta;
import io.centralitystream.graph.LengthChanges;

/** Only keeps the graph, for a run that watches pairs and has no path metric. */
public record NoEngine(Workbench bench) implements PathEngine {
  @Override
  public void restore(GraphDelta whole, LengthChanges changes, Drift drift) {}

  @Override
  public void plan(GraphDelta delta, LengthChanges changes, long memory) {
    changes.applyTo(bench.graph());
  }

  @Override
  public WindowWork work() {
    return new WindowWork(false, "none", "laplacian", 0, 0, 0, 0);
  }
}
