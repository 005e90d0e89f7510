package io.centralitystream.format.dialect;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Decoder;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.LineRecords;
import io.centralitystream.format.text.Lines;
import io.centralitystream.format.text.RecordLimits;
import io.centralitystream.format.text.Row;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;

/**
 * METIS: a line {@code nodes edges [format [weights per node]]}, then the neighbours of node 1, of
 * node 2, and so on. Each edge is listed at both ends and is read at the lower one.
 */
@Internal
public final class MetisFormat extends LineRecords {
  private static final Pattern NAME = Pattern.compile("(?i)\\.(graph|metis|chaco)(\\.\\w+)?$");
  private static final Pattern SIZES =
      Pattern.compile("\\s*\\d{1,10}\\s+\\d{1,18}(\\s+[01]{1,3}(\\s+\\d{1,4})?)?\\s*");
  private static final String WAY_OUT = "; if this is not METIS, give --format csv";

  private final long nodes;
  private final long edges;
  private final int leadingFields;
  private final boolean weighted;
  private long node;
  private int at;
  private int end;
  private String word = "";
  private long edgesRead;
  private long loops;

  /** Adds an edge's hash at its lower end and subtracts it at the higher: 0 for a whole file. */
  private long imbalance;

  private MetisFormat(Lines lines, Head.Line sizes, Decoder decoder) {
    super(lines.skipThrough(sizes.number()), decoder);
    String[] words = sizes.text().strip().split("\\s+");
    int format = words.length > 2 ? Integer.parseInt(words[2]) : 0;
    int nodeWeights = words.length > 3 ? Integer.parseInt(words[3]) : 1;
    this.nodes = Long.parseLong(words[0]);
    this.edges = Long.parseLong(words[1]);
    this.leadingFields = format / 100 + format / 10 % 10 * nodeWeights;
    this.weighted = format % 10 == 1;
  }

  /** The first line looks like an edge too, so the rest of the file must also fit the format. */
  public static boolean recognises(Head head) {
    if (!SIZES.matcher(head.firstText()).matches()) {
      return false;
    }
    long widths = head.dataTexts().mapToInt(MetisFormat::wordCount).distinct().count();
    boolean named = NAME.matcher(head.file().name()).find();
    String[] sizes = head.firstText().strip().split("\\s+");
    if (widths > 1 || named) {
      return (widths > 1 && named) || isWhole(head, named);
    }
    // In a ring every node has two neighbours, which looks just like a list of edges.
    if (sizes[0].equals(sizes[1]) && head.data().size() > 3 && isWhole(head, false)) {
      throw head.refusal("this could be METIS or a list of edges; give --format metis or csv");
    }
    return false;
  }

  public static Layout inspect(Head head) {
    if (!SIZES.matcher(head.firstText()).matches()) {
      throw head.refusal("METIS starts with the numbers of nodes and edges" + WAY_OUT);
    }
    Head.Line sizes = head.data().get(0);
    Decoder decoder = head.file().decoder();
    Layout layout =
        new Layout(
            "METIS",
            head.file().records(lines -> new MetisFormat(lines, sizes, decoder)),
            List.of("node", "neighbour", "weight"),
            SampleRows.of(new MetisFormat(head.lines(), sizes, decoder)),
            ColumnMap.of(Role.SOURCE, Role.TARGET, Role.WEIGHT));
    layout.directions.add(Declared.UNDIRECTED);
    layout.symmetric = true;
    return layout;
  }

  private static int wordCount(String line) {
    int count = 0;
    for (int i = 0; i < line.length(); i++) {
      count += line.charAt(i) > ' ' && (i == 0 || line.charAt(i - 1) <= ' ') ? 1 : 0;
    }
    return count;
  }

  private static boolean isWhole(Head head, boolean mayBeEmpty) {
    try (Lines lines = head.file().lines()) {
      MetisFormat reader = new MetisFormat(lines, head.data().get(0), head.file().decoder());
      long rows = 0;
      while (reader.next()) {
        rows++;
      }
      return rows > reader.loops || mayBeEmpty;
    } catch (BadRecord e) {
      return false;
    }
  }

  @Override
  public boolean next() throws BadRecord {
    while (true) {
      while (!nextWord()) {
        if (!nextNode()) {
          checkTotals();
          return false;
        }
      }
      long neighbour =
          word.length() <= 18 && word.chars().allMatch(Character::isDigit)
              ? Long.parseLong(word)
              : 0;
      if (node > nodes) {
        throw BadRecord.fatal(
            "there are more lines than the " + nodes + " nodes declared" + WAY_OUT);
      }
      if (neighbour < 1 || neighbour > nodes) {
        throw BadRecord.fatal(Excerpt.quoted(word) + " is not a node from 1 to " + nodes + WAY_OUT);
      }
      if (weighted && !nextWord()) {
        throw BadRecord.fatal("the last neighbour has no weight" + WAY_OUT);
      }
      long hash = Math.min(node, neighbour) * 0x9e3779b97f4a7c15L + Math.max(node, neighbour);
      imbalance += Long.signum(neighbour - node) * (hash ^ hash >>> 29) * (hash | 1);
      if (neighbour >= node) {
        edgesRead++;
        loops += neighbour == node ? 1 : 0;
        row.set(Long.toString(node), Long.toString(neighbour), weighted ? word : "");
        return true;
      }
    }
  }

  /** A blank line is a node without neighbours. */
  private boolean nextNode() throws BadRecord {
    do {
      if (!lines.next()) {
        return false;
      }
    } while (lines.isComment());
    if (lines.tooLong()) {
      throw BadRecord.fatal(RecordLimits.lineTooLong().reason());
    }
    node++;
    at = lines.start();
    end = lines.end();
    for (int i = 0; i < leadingFields; i++) {
      nextWord();
    }
    return true;
  }

  private boolean nextWord() {
    byte[] bytes = lines.bytes();
    while (at < end && Row.isBlank(bytes[at])) {
      at++;
    }
    int from = at;
    while (at < end && !Row.isBlank(bytes[at])) {
      at++;
    }
    word = new String(bytes, from, at - from, StandardCharsets.ISO_8859_1);
    return at > from;
  }

  /** Writers differ on whether loops count, and some count an edge at both ends. */
  private void checkTotals() throws BadRecord {
    long proper = edgesRead - loops;
    if (!(edges >= proper && edges <= edgesRead) && edges != 2 * proper + loops) {
      throw BadRecord.fatal(
          "the file has %d edges but declares %d, so it is cut short or damaged%s"
              .formatted(edgesRead, edges, WAY_OUT));
    }
    if (imbalance != 0) {
      throw BadRecord.fatal(
          "some edge is listed at only one of its ends, so the file is cut short or damaged"
              + WAY_OUT);
    }
  }
}
