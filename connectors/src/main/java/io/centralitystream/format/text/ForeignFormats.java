package io.centralitystream.format.text;

import io.centralitystream.records.BadInputException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.flink.annotation.Internal;

/** Files that people may take for an edge list, and that would be misread as one. */
@Internal
public final class ForeignFormats {
  private static final String SAVE = "save the edges as CSV";
  private static final String UNPACK = "unpack it and give the file or folder inside";

  private record Sign(Pattern start, String what, String wayOut) {
    Sign(String start, String what, String wayOut) {
      this(Pattern.compile(start, Pattern.DOTALL), what, wayOut);
    }
  }

  private static final List<Sign> BINARY =
      List.of(
          new Sign(
              "PK\\x03\\x04.*opendocument|\\xd0\\xcf\\x11\\xe0",
              "an .xls, .ods or encrypted workbook",
              "save it as .xlsx or CSV"),
          new Sign("PK(\\x03\\x04|\\x05\\x06)", "a nested, empty or foreign zip archive", UNPACK),
          new Sign(".{257}ustar(\\x00|  \\x00)", "a tar archive", UNPACK),
          new Sign(
              "7z\\xbc\\xaf|Rar!\\x1a|\\x04\\x22\\x4d\\x18|\\x5d\\x00\\x00.{2}(\\xff{8}|.{5}\\x00{3})",
              "a 7z, RAR, LZ4 or LZMA file", UNPACK),
          new Sign("PAR1\\x15", "a compressed Parquet file", UNPACK),
          new Sign("SQLite format 3\\x00", "an SQLite database", SAVE),
          new Sign("%PDF-\\d", "a PDF document", SAVE));

  private static final List<Sign> TEXT =
      List.of(
          new Sign("(?i)<(!doctype html|html)", "a web page", "download the raw file"),
          new Sign("<\\?xml", "XML, but neither GraphML nor GEXF", SAVE),
          new Sign("(strict )?(di)?graph( [^\n{]*)?\\s*\\{\\s", "Graphviz DOT", SAVE),
          new Sign("nodedef>", "GDF", SAVE),
          new Sign(
              "(?i)dl[\\s,]+((n|nr|nc|nm|format)\\s*=|n\\s+\\d+\\b.*\\bdata\\s*:)",
              "UCINET's DL",
              SAVE),
          new Sign("(?i)\\*(node|tie) (data|properties)", "NetDraw's VNA", SAVE),
          new Sign("LEDA\\.GRAPH", "a LEDA graph", SAVE),
          new Sign("\\(tlp ", "Tulip's TLP", SAVE),
          new Sign(">>(graph|sparse|digraph)6<<", "graph6", SAVE),
          new Sign("(?i)@(prefix|base) ", "RDF Turtle", SAVE),
          new Sign("(\\S+ \\d+\n){1,30}\\S+ \\{['}]", "NetworkX's multi-line adjacency list", SAVE),
          new Sign("version https://git-lfs", "a Git LFS pointer", "run git lfs pull"),
          new Sign(
              "\\[\\s*\\[", "a JSON list of lists", "write it as CSV, as jq -r '.[] | @csv' does"),
          new Sign(
              "\\[\\s*[{\\]]",
              "one JSON list, not JSON Lines",
              "write one edge object on each line, as jq -c '.[]' does"));

  private ForeignFormats() {}

  /** Takes the first bytes, one to a character. */
  static void refuseContainer(String name, String start) {
    refuse(name, start, BINARY, "");
  }

  /** Takes the first bytes of what should be text in an encoding that extends ASCII. */
  static void refuseBinary(String name, String start) {
    long controls = start.chars().filter(c -> c < '\t' || (c > '\r' && c < 0x1a)).count();
    if (controls > 3 && controls * 25 > start.length()) {
      throw new BadInputException(
          name + ": this is binary data, not text; " + SAVE + ", or give --encoding and --format");
    }
  }

  /** Takes the text from the first line that is neither blank nor a comment. */
  public static void refuseText(String name, String start) {
    refuse(name, start, TEXT, " (if it is not, give --format)");
  }

  /** Refuses the formats that give a # a meaning, so that their other lines look like edges. */
  public static void refuseByComments(Head head) {
    String name = head.file().name();
    Set<String> marks = head.commentTexts().map(String::strip).collect(Collectors.toSet());
    boolean lgl =
        !head.banner().isEmpty()
            && marks.stream().allMatch(line -> line.matches("# \\S+"))
            && head.dataTexts()
                .allMatch(line -> line.strip().matches("[^\\s,;|]+(\\s+[-+.\\deE]+)?"))
            && (name.matches("(?i).*\\.lgl(\\.\\w+)?")
                || head.dataTexts()
                    .anyMatch(line -> marks.contains("# " + line.strip().split("\\s")[0])));
    if (lgl || (name.matches("(?i).*\\.tgf") && marks.contains("#"))) {
      throw new BadInputException(
          "%s: this is %s; %s (if it is not, give --format csv)"
              .formatted(name, lgl ? "LGL" : "TGF", SAVE));
    }
  }

  private static void refuse(String name, String start, List<Sign> signs, String doubt) {
    for (Sign sign : signs) {
      if (sign.start.matcher(start).lookingAt()) {
        throw new BadInputException(
            "%s: this is %s; %s%s".formatted(name, sign.what, sign.wayOut, doubt));
      }
    }
  }
}
