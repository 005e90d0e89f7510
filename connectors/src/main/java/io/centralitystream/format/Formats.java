package io.centralitystream.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.dialect.DelimitedFormat;
import io.centralitystream.format.dialect.DimacsFormat;
import io.centralitystream.format.dialect.JsonLinesFormat;
import io.centralitystream.format.dialect.KonectFormat;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.dialect.LogFormat;
import io.centralitystream.format.dialect.MatrixMarketFormat;
import io.centralitystream.format.dialect.MetisFormat;
import io.centralitystream.format.dialect.NeighbourLists;
import io.centralitystream.format.document.GeoJson;
import io.centralitystream.format.document.GmlParser;
import io.centralitystream.format.document.GraphDocument;
import io.centralitystream.format.document.JsonGraph;
import io.centralitystream.format.document.NetworkxParser;
import io.centralitystream.format.document.PajekParser;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.Format;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.table.ParquetFormat;
import io.centralitystream.format.table.XlsxFormat;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.ForeignFormats;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.text.TextFile;
import io.centralitystream.format.text.ZipArchive;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Recognises a file's format, and has that format's class inspect it. */
final class Formats {
  private static final Pattern SAYS_DIRECTED =
      Pattern.compile("(?i)(?<!non-|not |no |is_)\\b(directed|digraph)\\b(?!\\W*(false|no|0)\\b)");

  private Formats() {}

  /** Binary formats are known by their first bytes, whatever {@code --format} says. */
  static Layout inspect(RawFile file, InputOptions input, RequiredColumns needs) {
    if (input.format() == Format.PARQUET || file.startsWith("PAR1\25")) {
      return ParquetFormat.inspect(file, input, needs).found("--format", "parquet");
    }
    if (input.format() == Format.XLSX || (ZipArchive.recognises(file) && isWorkbook(file))) {
      return XlsxFormat.inspect(file, input, needs).found("--format", "xlsx");
    }
    TextFile text = new TextFile(file, input);
    Format format =
        input.format() == Format.AUTO ? recogniseDocument(text.start()) : input.format();
    if (Set.of(Format.GRAPHML, Format.GEXF, Format.JSON, Format.GEOJSON).contains(format)) {
      return asFound(GraphDocument.inspect(text, format, input, needs), format, text);
    }
    Head head = new Head(text, input);
    format = format == Format.AUTO ? recognise(head) : format;
    try {
      Layout layout = inspectLines(head, format, needs);
      hintAtComments(head, layout);
      return asFound(layout, format, text);
    } catch (BadRecord e) {
      throw head.refusal(e.reason());
    }
  }

  private static Layout asFound(Layout layout, Format format, TextFile text) {
    Charset charset = text.unusualEncoding();
    layout.format += charset == null ? "" : " in " + charset;
    return layout
        .found("--format", format == Format.AUTO ? "csv" : format.name().toLowerCase(Locale.ROOT))
        .found("--encoding", charset == null ? UTF_8 : charset);
  }

  private static boolean isWorkbook(RawFile file) {
    try (ZipArchive zip = new ZipArchive(file)) {
      return zip.holds("xl/workbook\\d*\\.xml");
    }
  }

  private static Format recogniseDocument(String start) {
    if (GeoJson.recognises(start)) {
      return Format.GEOJSON;
    }
    if (JsonGraph.recognises(start)) {
      return Format.JSON;
    }
    if (!start.matches("(?s)\\s*<(\\?xml|!--|!DOCTYPE g|graphml|gexf).*")) {
      return Format.AUTO;
    }
    return start.contains("<graphml")
        ? Format.GRAPHML
        : start.contains("<gexf") ? Format.GEXF : Format.AUTO;
  }

  /** AUTO stands for KONECT or delimited text. */
  private static Format recognise(Head head) {
    if (MatrixMarketFormat.recognises(head)) {
      return Format.MTX;
    }
    String start = head.dataTexts().limit(30).map(String::strip).collect(Collectors.joining("\n"));
    if (GmlParser.recognises(start)) {
      return Format.GML;
    }
    if (PajekParser.recognises(start)) {
      return Format.PAJEK;
    }
    if (DimacsFormat.recognises(head)) {
      return Format.DIMACS;
    }
    ForeignFormats.refuseText(head.file().name(), start);
    ForeignFormats.refuseByComments(head);
    if (JsonLinesFormat.recognises(head)) {
      return Format.JSONL;
    }
    if (NeighbourLists.recognisesSif(head)) {
      return Format.SIF;
    }
    return !KonectFormat.recognises(head) && MetisFormat.recognises(head)
        ? Format.METIS
        : Format.AUTO;
  }

  private static Layout inspectLines(Head head, Format format, RequiredColumns needs)
      throws BadRecord {
    return switch (format) {
      case JSONL -> JsonLinesFormat.inspect(head);
      case METIS -> MetisFormat.inspect(head);
      case MTX -> MatrixMarketFormat.inspect(head, needs);
      case DIMACS -> DimacsFormat.inspect(head, needs);
      case ADJLIST, SIF -> NeighbourLists.inspect(head, format);
      case GML, PAJEK -> GraphDocument.inspect(head.file(), format, head.input(), needs);
      default ->
          format == Format.AUTO && KonectFormat.recognises(head)
              ? KonectFormat.inspect(head)
              : inspectDelimited(head, needs);
    };
  }

  private static Layout inspectDelimited(Head head, RequiredColumns needs) throws BadRecord {
    InputOptions input = head.input();
    List<String> keys = NetworkxParser.keys(head);
    // The parser takes a pass more, which only keys that are picked by name need.
    if (!keys.isEmpty() && !(input.columns().names().isEmpty() && input.where().isEmpty())) {
      return GraphDocument.inspect(head.file(), Format.CSV, input, needs);
    }
    Layout log = LogFormat.inspect(head, needs);
    Layout layout = log != null ? log : DelimitedFormat.inspect(head, needs);
    keys.stream().filter(key -> !key.equals("weight")).forEach(layout.leftOut::add);
    return layout;
  }

  /** Hints for comments that call the graph directed, or that may really be data rows. */
  private static void hintAtComments(Head head, Layout layout) {
    if (Notes.isUndirectedByDefault(layout, head.input())
        && layout.columns.type == ColumnMap.NONE
        && head.commentTexts().anyMatch(SAYS_DIRECTED.asPredicate())) {
      layout.hints.add(Notes.directionHint("a comment"));
    }
    boolean hashtags =
        layout.values(Role.TARGET).stream().anyMatch(id -> id.startsWith("#") || id.startsWith("%"))
            || (layout.data.isEmpty()
                && head.commentTexts().anyMatch(line -> line.matches("#\\w+[,;\t|].*")));
    if (hashtags && head.input().comments() && !layout.format.startsWith("JSON")) {
      layout.hints.add(
          "lines that start with # or % are comments; if ids start so, give --no-comments");
    }
  }
}
