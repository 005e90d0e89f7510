package io.centralitystream.cli.options;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.file.FileInput;
import io.centralitystream.format.options.InputOptions;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that weigh and choose the pairs that count, and that name files or their columns. */
@Internal
public final class PairFlags {
  @Option(
      names = "--node-table",
      paramLabel = "FILE",
      description =
          "A row for each node, or GeoJSON points. Its columns serve the options below, the report and exports. Default: the nodes of a graph document.")
  @Nullable String nodeTable;

  @Option(
      names = "--node-weight",
      paramLabel = "COL",
      description =
          "How much each node counts at either end of a path: a column of the node table.")
  private @Nullable String nodeWeight;

  @Option(
      names = "--source-weight",
      paramLabel = "COL",
      description = "The same, at the start only.")
  private @Nullable String sourceWeight;

  @Option(names = "--target-weight", paramLabel = "COL", description = "The same, at the end only.")
  private @Nullable String targetWeight;

  @Option(
      names = "--demand",
      paramLabel = "FILE",
      description =
          "Only these trips count for betweenness: source,target,weight, or a TNTP trips file.")
  @Nullable String demand;

  @Option(
      names = "--no-through",
      paramLabel = "COL",
      description =
          "Paths may start and end at the nodes where this column is true, but not pass them.")
  @Nullable String noThrough;

  @Option(
      names = "--keep-nodes",
      description = "The node table's nodes exist from the first window on, also without an edge.")
  boolean keepNodes;

  /** Those of the node table and the demand, where given. */
  public Stream<String> files() {
    return Stream.of(nodeTable, demand).filter(Objects::nonNull);
  }

  /** The reader's notes, but for one that these flags have answered. */
  public Stream<String> notesOn(FileInput input) {
    return input.notes().stream()
        .filter(note -> noThrough == null || !note.contains("give --no-through"));
  }

  /** Tables to be read for the flags, and those that an earlier run's options only name. */
  public PairTableReader reader(InputOptions reading, Consumer<String> notes) {
    require(
        nodeWeight == null || (sourceWeight == null && targetWeight == null),
        "--node-weight sets both --source-weight and --target-weight; give it, or those two");
    return new PairTableReader(this, reading, notes);
  }

  @Nullable String sourceWeight() {
    return nodeWeight == null ? sourceWeight : nodeWeight;
  }

  @Nullable String targetWeight() {
    return nodeWeight == null ? targetWeight : nodeWeight;
  }

  /** The flag by which the user named a column of weights. */
  String flagFor(String weightFlag) {
    return nodeWeight == null ? weightFlag : "--node-weight";
  }
}
