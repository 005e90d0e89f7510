package io.centralitystream.pipeline.delta;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.metrics.Kernel;
import io.centralitystream.metrics.Sum;
import io.centralitystream.paths.estimate.ErrorBound;
import io.centralitystream.settings.RunOption.Bearing;
import io.centralitystream.settings.StoredOptions;
import java.util.Set;
import org.apache.flink.annotation.Internal;

/** Some kernels, as a bit for each. Stored state refers to their order. */
@Internal
public record KernelSet(int bits) {
  public static final KernelSet NONE = new KernelSet(0);
  public static final KernelSet ALL = new KernelSet((1 << Kernel.values().length) - 1);

  /**
   * The kernels whose sums under the earlier options do not give the scores that are now wanted.
   */
  public static KernelSet outdated(CentralityOptions earlier, CentralityOptions now) {
    int bits = 0;
    for (Kernel kernel : Kernel.values()) {
      Set<Sum> sums = new ChosenMetrics(now).sums(kernel);
      boolean fit =
          new ChosenMetrics(earlier).sums(kernel).containsAll(sums)
              // Sampled pairs hold the edges on their paths only where those are scored.
              && (kernel != Kernel.PATHS
                  || now.error() == 0
                  || ErrorBound.of(earlier).equals(ErrorBound.of(now)))
              && StoredOptions.differences(
                      bearingOn(kernel, earlier), bearingOn(kernel, now), Bearing.SCORES)
                  .isEmpty();
      bits |= sums.isEmpty() || fit ? 0 : 1 << kernel.ordinal();
    }
    return new KernelSet(bits);
  }

  /** Only the shortest paths are dear enough to ask which of the options they can ignore. */
  private static CentralityOptions bearingOn(Kernel kernel, CentralityOptions options) {
    Set<String> ignored =
        kernel == Kernel.PATHS
            ? Set.of("--edge-ttl", "--metrics", "--normalize", "--damping")
            : Set.of("--edge-ttl");
    return StoredOptions.only(options, option -> !ignored.contains(option.flag()));
  }

  public boolean contains(Kernel kernel) {
    return (bits >> kernel.ordinal() & 1) != 0;
  }

  public boolean isEmpty() {
    return bits == 0;
  }

  public KernelSet and(KernelSet more) {
    return new KernelSet(bits | more.bits);
  }
}
