package io.centralitystream.paths;

import io.centralitystream.api.Metric;
import java.util.Set;

/** Which sums over shortest paths the chosen metrics need. Nothing else is computed. */
public record Needs(boolean farness, boolean harmonic, boolean dependencies) {

  public static Needs of(Set<Metric> metrics) {
    return new Needs(
        metrics.contains(Metric.CLOSENESS),
        metrics.contains(Metric.HARMONIC),
        metrics.contains(Metric.BETWEENNESS));
  }

  public boolean any() {
    return distances() || dependencies;
  }

  boolean distances() {
    return farness || harmonic;
  }
}
