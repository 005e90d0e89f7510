package io.centralitystream.format.document;

import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Decoder;
import io.centralitystream.format.text.Lines;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Pajek: {@code *Vertices} numbered from 1, then sections of directed {@code *Arcs} and undirected
 * {@code *Edges}, as pairs, as lists of neighbours or as a matrix.
 */
@Internal
public final class PajekParser extends LineGraphParser {
  /**
   * What a project file holds beside its network, each with a {@code *Vertices} line of its own.
   */
  private static final String COMPANIONS = "partition|vector|permutation|cluster|hierarchy";

  private static final Pattern START =
      Pattern.compile("(?i)\\*(vertices|network|" + COMPANIONS + ")(\\s|$)");
  private static final Pattern WEIGHT = Pattern.compile("([-+.\\d]|np\\.).*");

  private enum Section {
    VERTICES,
    PAIRS,
    LISTS,
    MATRIX,
    /** The partitions and vectors of a project file, which have {@code *Vertices} lines too. */
    OTHER
  }

  private Section section = Section.OTHER;
  private long vertices = -1;

  /** In a two-mode network, the number of vertices of the first mode; otherwise 0. */
  private long firstMode;

  private String listOwner = "";
  private long cellsRead;
  private boolean inNetwork = true;
  private String relation = "";
  private final Set<String> relations = new HashSet<>();
  private final Set<String> hints = new LinkedHashSet<>();

  PajekParser(Lines lines, Decoder decoder) {
    super(lines, decoder);
  }

  public static boolean recognises(String start) {
    return START.matcher(start).lookingAt();
  }

  @Override
  @Nullable GraphElement next() throws BadRecord {
    while (true) {
      String token = section == Section.LISTS || section == Section.MATRIX ? nextOnLine() : null;
      boolean first = token == null;
      if (first && !nextLine()) {
        requireWholeMatrix();
        return null;
      }
      token = first ? nextOnLine() : token;
      GraphElement element = token == null ? null : read(token, first);
      if (element != null) {
        return element;
      }
    }
  }

  private @Nullable GraphElement read(String token, boolean first) throws BadRecord {
    if (first && token.startsWith("*")) {
      startSection(token.toLowerCase(Locale.ROOT));
      return null;
    }
    return switch (section) {
      case VERTICES -> vertex(token);
      case PAIRS -> pair(token);
      case LISTS -> {
        listOwner = first ? token : listOwner;
        yield first ? null : edge(listOwner, token, null, relation);
      }
      case MATRIX -> cell(token);
      case OTHER -> null;
    };
  }

  private void startSection(String name) throws BadRecord {
    requireWholeMatrix();
    direction = name.startsWith("*edges") ? Declared.UNDIRECTED : Declared.DIRECTED;
    section =
        switch (name) {
          case "*vertices" -> vertices < 0 && inNetwork ? Section.VERTICES : Section.OTHER;
          case "*arcs", "*edges" -> Section.PAIRS;
          case "*arcslist", "*edgeslist" -> Section.LISTS;
          case "*matrix" -> Section.MATRIX;
          default -> Section.OTHER;
        };
    if (name.matches("\\*(network|" + COMPANIONS + ")")) {
      inNetwork = name.equals("*network");
    } else if (section == Section.OTHER && !name.equals("*vertices") && hints.size() < 3) {
      hints.add("the section " + Excerpt.quoted(name) + " is not read");
    }
    if (name.equals("*network") && vertices >= 0) {
      throw BadRecord.fatal("the file holds more than one network; save each in a file of its own");
    }
    if (section == Section.VERTICES) {
      vertices = number(nextOnLine());
      firstMode = Math.max(0, number(nextOnLine()));
    }
    if (section != Section.OTHER && vertices <= firstMode) {
      throw BadRecord.fatal("Pajek starts with *Vertices and their number; mend it");
    }
    cellsRead = 0;
    String mark = nextOnLineOr("");
    relation = mark.equals(":") ? nextOnLineOr("") : mark.startsWith(":") ? mark.substring(1) : "";
    skipLine();
  }

  /** A line may start with the number of its relation, as in {@code 2: 1 5}. */
  private GraphElement pair(String first) throws BadRecord {
    boolean numbered = first.endsWith(":");
    String source = numbered ? nextOnLineOr("") : first;
    String target = nextOnLineOr("");
    String weight = nextOnLine();
    GraphElement edge =
        edge(source, target, weight, numbered ? first.substring(0, first.length() - 1) : relation);
    noteTimeMark(weight);
    return edge;
  }

  /** Reads the rest of the line, from this token on. */
  private void noteTimeMark(@Nullable String first) {
    for (String token = first; token != null; token = nextOnLine()) {
      if (token.equals("[")) {
        hints.add("time marks such as [1-5] are not read, so every edge is there all the time");
      }
    }
  }

  @Override
  List<String> hints() {
    List<String> all = new ArrayList<>(hints);
    if (relations.size() > 1) {
      all.add(
          "the network has %d relations, which are merged; to keep one, give its number, as in --where relation=1"
              .formatted(relations.size()));
    }
    return all;
  }

  private GraphElement vertex(String token) throws BadRecord {
    GraphElement node = new GraphElement(line());
    node.source = vertexNumber(token);
    node.attributes.put("label", unquoted(nextOnLineOr(node.source)));
    noteTimeMark(nextOnLine());
    return node;
  }

  private @Nullable GraphElement cell(String value) throws BadRecord {
    long cell = cellsRead++;
    long columns = vertices - firstMode;
    return value.matches("0+(\\.0*)?")
        ? null
        : edge("" + (cell / columns + 1), "" + (firstMode + cell % columns + 1), value, relation);
  }

  private void requireWholeMatrix() throws BadRecord {
    long cells = (firstMode > 0 ? firstMode : vertices) * (vertices - firstMode);
    if (section == Section.MATRIX && cellsRead != cells) {
      throw BadRecord.fatal(
          "the matrix has %d cells, not %d; get the file whole".formatted(cellsRead, cells));
    }
  }

  /** Drawing options may follow the ends, with or without a weight before them. */
  private GraphElement edge(String source, String target, @Nullable String weight, String kind)
      throws BadRecord {
    GraphElement edge = new GraphElement(line());
    edge.source = vertexNumber(source);
    edge.target = vertexNumber(target);
    edge.direction = section == Section.MATRIX && firstMode > 0 ? Declared.UNDIRECTED : direction;
    if (weight != null && WEIGHT.matcher(weight).matches()) {
      edge.attributes.put("weight", weight);
    }
    if (!kind.isEmpty()) {
      // With a column of weights, even an empty one, the relation cannot be taken for it.
      edge.attributes.putIfAbsent("weight", "");
      edge.attributes.put("relation", kind);
      relations.add(kind);
    }
    return edge;
  }

  private String vertexNumber(String token) throws BadRecord {
    long number = number(token);
    if (number < 1 || number > vertices) {
      throw new BadRecord(Excerpt.quoted(token) + " is not a vertex from 1 to " + vertices);
    }
    return Long.toString(number);
  }

  private static long number(@Nullable String token) {
    return NumberUtils.toLong(token, -1);
  }
}
