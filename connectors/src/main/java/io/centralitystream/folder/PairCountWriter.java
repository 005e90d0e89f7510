package io.centralitystream.folder;

import io.centralitystream.records.WindowSummary;
import java.io.IOException;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.core.fs.Path;
import org.apache.flink.util.Collector;

/** Keeps the number of sampled pairs in run.json, whenever a window has another. */
final class PairCountWriter implements FlatMapFunction<WindowSummary, Void> {

  private final Path root;
  private final String runId;
  private transient int written;

  PairCountWriter(Path root, String runId) {
    this.root = root;
    this.runId = runId;
  }

  @Override
  public void flatMap(WindowSummary window, Collector<Void> unused) throws IOException {
    int pairs = WindowSummary.pairsOf(window.strategy(), written);
    if (pairs != written) {
      Path file = new Path(root, OutputFolder.INFO);
      RunInfo info = RunInfo.read(file).orElse(null);
      if (info != null && info.id().equals(runId)) {
        info.withSampledPairs(pairs).write(file);
      }
      written = pairs;
    }
  }
}
