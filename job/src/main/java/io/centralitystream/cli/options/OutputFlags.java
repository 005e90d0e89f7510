package io.centralitystream.cli.options;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.folder.OutputFolder;
import io.centralitystream.records.BadInputException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.annotation.Internal;
import picocli.CommandLine.Option;

/** The options of {@code run} that say where the results go. */
@Internal
public final class OutputFlags {
  @Option(
      names = "--output",
      paramLabel = "X",
      description =
          "A folder, kafka://HOST:PORT/TOPIC, jdbc:postgresql://HOST/DATABASE, or table:NAME from --sql. May be repeated."
              + " Without it, only the top nodes are printed.")
  private List<String> outputs = new ArrayList<>();

  @Option(names = "--overwrite", description = "Replace an earlier run's results and state.")
  private boolean overwrite;

  @Option(
      names = "--resume",
      description = "Go on from the last checkpoint in --state-dir, with the same options.")
  private boolean resume;

  @Option(
      names = "--raw-ids",
      description = "In CSV, do not put ' before ids that a spreadsheet would run as formulas.")
  private boolean rawIds;

  @Option(names = "--no-report", description = "Do not write report.html at the end.")
  private boolean noReport;

  public List<OutputFolder> folders() {
    List<OutputFolder> folders = new ArrayList<>();
    for (String output : outputs) {
      if (RemoteFlags.isRemote(output)) {
        continue;
      }
      if (output.matches("(?i)(jdbc|postgres|postgresql|kafka):.*") || output.equals("-")) {
        throw new BadInputException(
            "--output must be a folder, kafka://HOST:PORT/TOPIC, jdbc:postgresql://HOST/DATABASE or table:NAME");
      }
      OutputFolder folder = OutputFolder.at(output);
      if (folders.stream().anyMatch(other -> other.root().equals(folder.root()))) {
        throw new BadInputException("--output " + output + " is given twice; give it once");
      }
      folders.add(folder);
    }
    return folders;
  }

  /** The topics and databases, whose addresses may hold secrets. */
  public List<String> remote() {
    return outputs.stream().filter(RemoteFlags::isRemote).toList();
  }

  public boolean overwrite() {
    require(!(overwrite && resume), "--resume and --overwrite contradict each other; give one");
    return overwrite;
  }

  public boolean resume() {
    return resume;
  }

  public boolean rawIds() {
    return rawIds;
  }

  public boolean report() {
    return !noReport;
  }
}
