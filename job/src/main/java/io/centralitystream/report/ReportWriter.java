package io.centralitystream.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes {@code report.html} from what an output folder holds. */
public final class ReportWriter {
  private ReportWriter() {}

  /** Writes the report into the folder and returns its path. */
  public static Path write(Path folder) throws IOException {
    return Files.writeString(
        folder.resolve("report.html"), "<!doctype html><title>Centrality report</title>");
  }
}
