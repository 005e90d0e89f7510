package io.centralitystream.format.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Decoder;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.Lines;
import io.centralitystream.format.text.Row;
import io.centralitystream.format.text.Splitter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** NetworkX's edge lists, whose lines end with a Python dictionary: {@code a b {'km': 5}}. */
@Internal
public final class NetworkxParser extends GraphParser {
  private static final Pattern DICTIONARY = Pattern.compile("[ \\t]\\{['}]");

  /** Strings, brackets and separators; all else is part of a bare value. */
  private static final Pattern TOKEN =
      Pattern.compile("'(?:[^'\\\\]|\\\\.)*+'?|\"(?:[^\"\\\\]|\\\\.)*+\"?|[\\[\\]{}(),:]");

  private record Parts(String ends, String items) {
    static Optional<Parts> of(String text) {
      String line = text.strip();
      Matcher start = DICTIONARY.matcher(line);
      return line.endsWith("}") && start.find()
          ? Optional.of(
              new Parts(
                  line.substring(0, start.start()),
                  line.substring(start.start() + 2, line.length() - 1)))
          : Optional.empty();
    }
  }

  private final Lines lines;
  private final boolean comments;
  private final Row ends;

  NetworkxParser(Lines lines, Decoder decoder, boolean comments) {
    this.lines = lines;
    this.comments = comments;
    this.ends = new Row(decoder);
  }

  /** The keys in the first lines; none if the file is of another kind. */
  public static List<String> keys(Head head) {
    Map<String, String> all = new LinkedHashMap<>();
    for (Head.Line line : head.data()) {
      Optional<Parts> parts = Parts.of(line.text());
      if (parts.isEmpty()) {
        return List.of();
      }
      readItems(parts.get().items, all);
    }
    return List.copyOf(all.keySet());
  }

  @Override
  @Nullable GraphElement next() throws BadRecord {
    if (!lines.nextData(comments)) {
      return null;
    }
    lines.requireWhole();
    Parts parts =
        Parts.of(ends.decoder().strict(lines.bytes(), lines.start(), lines.end()))
            .orElse(new Parts("", ""));
    byte[] pair = parts.ends.getBytes(UTF_8);
    boolean tabs = parts.ends.contains("\t");
    new Splitter(tabs ? Delimiter.TAB : Delimiter.BLANKS).split(pair, 0, pair.length, ends);
    if (ends.width() != 2) {
      throw new BadRecord("this is not two ids and a dictionary, as in a b {'weight': 2}");
    }
    GraphElement edge = new GraphElement(lines.number());
    edge.source = ends.id(0, Role.SOURCE);
    edge.target = ends.id(1, Role.TARGET);
    readItems(parts.items, edge.attributes);
    return edge;
  }

  private static void readItems(String items, Map<String, String> into) {
    String key = "";
    int start = 0;
    int depth = 0;
    for (Matcher tokens = TOKEN.matcher(items + ","); tokens.find(); ) {
      String token = tokens.group();
      depth += "[{(".contains(token) ? 1 : "]})".contains(token) ? -1 : 0;
      if (depth == 0 && (token.equals(":") || token.equals(","))) {
        String text = plain(items.substring(start, tokens.start()).strip());
        if (token.equals(":")) {
          key = text;
        } else if (!key.isEmpty()) {
          into.put(key, text);
        }
        start = tokens.end();
      }
    }
  }

  private static String plain(String literal) {
    return literal.equals("None")
        ? ""
        : literal
            .replaceFirst("^np\\.\\w+\\((.*)\\)$", "$1")
            .replaceFirst("^(['\"])(.*)\\1$", "$2");
  }

  @Override
  long line() {
    return lines.number();
  }

  @Override
  public void close() {
    lines.close();
  }
}
