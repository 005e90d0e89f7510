package io.centralitystream.format.dialect;

import io.centralitystream.format.columns.AdjacencyEvidence;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.DelimiterChoice;
import io.centralitystream.format.columns.HeaderSearch;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.Format;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.DelimitedRows;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.LineRecords;
import io.centralitystream.format.text.Lines;
import io.centralitystream.format.text.Records;
import io.centralitystream.format.text.Row;
import io.centralitystream.format.text.TextFile;
import io.centralitystream.format.value.Numbers;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;

/**
 * Formats whose rows hold a node and any number of its neighbours: adjacency lists, and Cytoscape's
 * SIF, which has the kind of relation between the two.
 */
@Internal
public final class NeighbourLists extends LineRecords {
  private static final Pattern SIF_NAME = Pattern.compile("(?i)\\.sif(\\.(gz|bz2|xz|zst))?$");
  private static final Pattern LIST_NAME = Pattern.compile("(?i)\\.adjlist(\\.\\w+)?$");

  /** NetworkX writes this comment in adjacency lists, but not in edge lists. */
  private static final Pattern NETWORKX_STAMP = Pattern.compile("# GMT \\w{3} \\w{3} [\\d :]+");

  /** As in "a: b, c". */
  private static final Pattern PUNCTUATED = Pattern.compile("\\s*[^\\s,;:]+:( .*)?");

  private final DelimitedRows lists;
  private final int firstNeighbour;
  private final boolean punctuated;
  private int next;
  private int width;

  private NeighbourLists(
      Lines lines, TextFile file, Delimiter delimiter, int firstNeighbour, boolean punctuated) {
    super(lines, file.decoder());
    this.lists = file.rows(lines, delimiter).ofAnyWidth();
    this.firstNeighbour = firstNeighbour;
    this.punctuated = punctuated;
  }

  /** The name must say so, and the second column must hold relations and not nodes. */
  public static boolean recognisesSif(Head head) {
    if (!SIF_NAME.matcher(head.file().name()).find() || !isOpen(head.input())) {
      return false;
    }
    SampleRows sample = SampleRows.of(head, sifDelimiter(head), 0);
    return sample.widest() > 2
        && HeaderSearch.find(sample, head.input()).names().isEmpty()
        && Collections.disjoint(Set.copyOf(sample.column(0)), sample.column(1))
        && (sample.mostly(0, Numbers::isNumber) || !sample.mostly(2, Numbers::isNumber));
  }

  /** Whether delimited text, in which this header was found, is an adjacency list. */
  static boolean recognises(Head head, HeaderSearch.Found header, Delimiter delimiter) {
    if (head.input().format() != Format.AUTO
        || !isOpen(head.input())
        || !header.names().isEmpty()) {
      return false;
    }
    Records.Opener rows = head.file().records(lines -> head.file().rows(lines, delimiter));
    return LIST_NAME.matcher(head.file().name()).find()
        || head.commentTexts().anyMatch(NETWORKX_STAMP.asMatchPredicate())
        || isPunctuated(head)
        || AdjacencyEvidence.isClear(header.data(), () -> SampleRows.manyOf(rows));
  }

  private static boolean isOpen(InputOptions input) {
    return input.columns().equals(Columns.UNSTATED) && input.header() != InputOptions.Header.YES;
  }

  private static boolean isPunctuated(Head head) {
    return head.data().size() > 1 && head.dataTexts().allMatch(PUNCTUATED.asMatchPredicate());
  }

  /** In a SIF file with any tab, only tabs separate, so that names may hold spaces. */
  private static Delimiter sifDelimiter(Head head) {
    boolean tabs = head.dataTexts().anyMatch(line -> line.strip().contains("\t"));
    return Objects.requireNonNullElse(
        head.input().delimiter(), tabs ? Delimiter.TAB : Delimiter.BLANKS);
  }

  public static Layout inspect(Head head, Format format) {
    boolean sif = format == Format.SIF;
    boolean punctuated = !sif && isPunctuated(head);
    Delimiter delimiter =
        sif
            ? sifDelimiter(head)
            : punctuated
                ? Delimiter.BLANKS
                : DelimiterChoice.choose(head, mark -> SampleRows.of(head, mark, 0));
    long header =
        head.input().header() == InputOptions.Header.YES && !head.data().isEmpty()
            ? head.data().get(0).number()
            : 0;
    TextFile file = head.file();
    Records.Opener records =
        file.records(
            lines ->
                new NeighbourLists(
                    lines.skipThrough(header), file, delimiter, sif ? 2 : 1, punctuated));
    return new Layout(
            sif ? "SIF" : "an adjacency list",
            records,
            List.of("node", "neighbour"),
            SampleRows.of(records.open()),
            ColumnMap.of(Role.SOURCE, Role.TARGET))
        .found("--format", sif ? "sif" : "adjlist")
        .found("--delimiter", delimiter)
        .found("--header", header > 0 ? "yes" : "no");
  }

  @Override
  public boolean next() throws BadRecord {
    Row list = lists.row();
    do {
      while (next >= width) {
        if (!lists.next()) {
          return false;
        }
        next = firstNeighbour;
        width = list.width();
        if (width > 1 && width == firstNeighbour) {
          throw new BadRecord("the relation has no target");
        }
      }
    } while (list.isEmpty(next++));
    String node = list.id(0, Role.SOURCE);
    String neighbour = list.id(next - 1, Role.TARGET);
    if (punctuated) {
      row.set(node.replaceFirst(":$", ""), neighbour.replaceFirst(",$", ""));
    } else {
      row.set(node, neighbour);
    }
    return true;
  }
}
