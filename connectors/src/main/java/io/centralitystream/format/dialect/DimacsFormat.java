package io.centralitystream.format.dialect;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Decoder;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.LineRecords;
import io.centralitystream.format.text.Lines;
import io.centralitystream.format.text.Records;
import io.centralitystream.format.text.Row;
import io.centralitystream.format.text.Splitter;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;

/**
 * DIMACS: a line {@code p problem nodes edges}, then {@code a source target length} for each arc or
 * {@code e source target} for each edge. The PACE challenges leave that letter out.
 */
@Internal
public final class DimacsFormat extends LineRecords {
  private static final Pattern PROBLEM =
      Pattern.compile("\\s*p\\s+([A-Za-z]+)\\s+\\d{1,18}\\s+(\\d{1,18})\\s*");
  private static final Pattern COMMENT = Pattern.compile("(?s)\\s*c(\\W.*)?");
  private static final Set<String> DIRECTED = Set.of("sp", "max", "min", "asn");
  private static final Set<String> UNDIRECTED =
      Set.of("edge", "edges", "col", "tw", "td", "ds", "cep");

  /** A flow problem's arcs have a lower bound and a capacity before their cost. */
  private static final List<String> WITH_COST =
      List.of("source", "target", "lower", "capacity", "cost");

  private final Splitter splitter = new Splitter(Delimiter.BLANKS);
  private final Row words;
  private final long declared;
  private long edges;

  private DimacsFormat(Lines lines, long declared, Decoder decoder) {
    super(lines, decoder);
    this.words = new Row(decoder);
    this.declared = declared;
  }

  public static boolean recognises(Head head) {
    Matcher problem = problem(head);
    return problem.matches()
        && (DIRECTED.contains(problem.group(1)) || UNDIRECTED.contains(problem.group(1)));
  }

  private static Matcher problem(Head head) {
    return PROBLEM.matcher(
        head.dataTexts().filter(COMMENT.asMatchPredicate().negate()).findFirst().orElse(""));
  }

  public static Layout inspect(Head head, RequiredColumns needs) throws BadRecord {
    Matcher problem = problem(head);
    if (!problem.matches()) {
      throw head.refusal("DIMACS starts with a line such as p sp 3 2; check --format");
    }
    long declared = Long.parseLong(problem.group(2));
    Decoder decoder = head.file().decoder();
    Records.Opener records =
        head.file().records(lines -> new DimacsFormat(lines, declared, decoder));
    List<String> names =
        problem.group(1).equals("min") ? WITH_COST : List.of("source", "target", "weight");
    SampleRows data = SampleRows.of(records.open());
    ColumnMap columns = ColumnMap.choose(names, data, head.input().columns(), needs, false);
    Layout layout = new Layout("DIMACS", records, names, data, columns);
    layout.directions.add(
        DIRECTED.contains(problem.group(1)) ? Declared.DIRECTED : Declared.UNDIRECTED);
    return layout;
  }

  @Override
  public boolean next() throws BadRecord {
    while (lines.nextData(true)) {
      int mark = lines.firstMark();
      if ("cpnvd".indexOf(mark) >= 0) {
        continue;
      }
      edges++;
      splitter.split(lines.bytes(), lines.start(), lines.end(), words);
      int first = mark == 'a' || mark == 'e' ? 1 : 0;
      if (words.digits(first) < 0 || words.digits(first + 1) < 0) {
        throw new BadRecord("this is no edge between two numbered nodes");
      }
      row.set(words.texts().subList(first, words.width()).toArray(String[]::new));
      return true;
    }
    // Some files count each edge twice, and some list it twice.
    if (edges < declared && 2 * edges != declared) {
      throw BadRecord.fatal(
          "the file has %d edges but declares %d; get it whole, or mend the line that starts with p"
              .formatted(edges, declared));
    }
    return false;
  }
}
