package io.centralitystream.pipeline.partition;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.graph.WeightRange;
import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.delta.WeightSpread;
import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.pipeline.window.EdgeWeight;
import io.centralitystream.pipeline.window.NetChanges;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.Origins;
import io.centralitystream.records.Rejected;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps out of the graph the weights that would end the job, and reports each as rejected. */
final class Refusals {
  private final CentralityOptions options;
  private final WeightSpread classes;
  private final @Nullable Origins origins;
  private final Consumer<Rejected> rejected;

  Refusals(CentralityOptions options, @Nullable Origins origins, Consumer<Rejected> rejected) {
    this.options = options;
    this.origins = origins;
    this.rejected = rejected;
    classes = new WeightSpread(options);
  }

  /** Whether the current addition may not count, for an edge that has the weight {@code before}. */
  boolean refusesAddition(Step step, NetChanges addition, double before) {
    if (step.admitted() == null) {
      return false;
    }
    double weight = addition.weight();
    double result =
        classes.admits(step.admitted(), weight)
            ? new EdgeWeight(before, 0).with(options.repeat(), weight).value()
            : weight;
    if (classes.admits(step.admitted(), result)) {
      return false;
    }
    OptionalLong order = addition.order();
    String origin =
        origins != null && order.isPresent() ? origins.of(order.getAsLong()) : "the saved state";
    reject(origin, addition.key(), weight, result);
    return true;
  }

  boolean refusesEdge(Step step, Name key, double weight) {
    boolean refused = weight != 0 && !classes.admits(step.admitted(), weight);
    if (refused) {
      reject("the graph", key, weight, weight);
    }
    return refused;
  }

  /** Ends a job that rejects nothing, if it cannot score a weight whatever the others are. */
  static void requireInRange(Name key, double weight) {
    if (weight != 0 && !WeightRange.holds(weight)) {
      ByteReader ends = key.ends();
      throw new BadInputException(
          "the edge from %s to %s gets the weight %s, which is outside 1e-100 to 1e100; %s"
              .formatted(
                  Excerpt.quoted(ends.readName()),
                  Excerpt.quoted(ends.readName()),
                  weight,
                  WeightRange.WAYS_OUT));
    }
  }

  private void reject(String origin, Name key, double weight, double result) {
    String reason =
        (result == weight ? "the weight '" : "the edge's total weight '")
            + result
            + (WeightRange.holds(result)
                ? "' is too far from the other weights, as path lengths within a relative 1e-12 tie"
                : "' is outside 1e-100 to 1e100");
    ByteReader ends = key.ends();
    String record = ends.readName() + "," + ends.readName() + "," + weight;
    rejected.accept(new Rejected(origin, reason, Excerpt.record(record)));
  }
}
