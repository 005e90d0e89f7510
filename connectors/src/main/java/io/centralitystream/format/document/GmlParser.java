package io.centralitystream.format.document;

import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.feature.AttributeType;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Decoder;
import io.centralitystream.format.text.Lines;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/** GML: keys with values, where a value is a number, a string, or a list of more in brackets. */
@Internal
public final class GmlParser extends LineGraphParser {
  private static final Pattern START = Pattern.compile("(?m)(^|^Creator .*\\s)graph\\s*\\[");
  private static final Pattern ENTITY =
      Pattern.compile("&(?:#(\\d{1,7})|#x(\\p{XDigit}{1,6})|(\\w+));");
  private static final Map<String, String> NAMED =
      Map.of("quot", "\"", "amp", "&", "lt", "<", "gt", ">", "apos", "'");

  private boolean inGraph;
  private boolean anyGraph;

  GmlParser(Lines lines, Decoder decoder) {
    super(lines, decoder);
    direction = Declared.UNDIRECTED;
  }

  public static boolean recognises(String start) {
    return START.matcher(start).find();
  }

  @Override
  @Nullable GraphElement next() throws BadRecord {
    for (String key = nextToken(); key != null; key = nextToken()) {
      if (key.equals("]")) {
        inGraph = false;
        continue;
      }
      long line = line();
      String value = requireToken();
      if (!value.equals("[")) {
        if (inGraph && key.equals("directed")) {
          direction =
              unquoted(value).matches("(?i)0|false") ? Declared.UNDIRECTED : Declared.DIRECTED;
        }
      } else if (inGraph && (key.equals("node") || key.equals("edge"))) {
        return element(line, key.equals("edge"));
      } else if (!inGraph && key.equals("graph")) {
        if (anyGraph) {
          throw BadRecord.fatal(
              "the file holds more than one graph; save each in a file of its own");
        }
        inGraph = true;
        anyGraph = true;
      } else {
        skipList();
      }
    }
    if (inGraph || !anyGraph) {
      throw cutShort();
    }
    return null;
  }

  private GraphElement element(long line, boolean edge) throws BadRecord {
    GraphElement element = new GraphElement(line);
    element.target = edge ? "" : null;
    for (String key = requireToken(); !key.equals("]"); key = requireToken()) {
      String value = requireToken();
      if (value.equals("]")) {
        throw BadRecord.fatal(
            Excerpt.quoted(key) + " has no value; put a value with spaces in quotes");
      } else if (value.equals("[")) {
        skipList();
      } else if (key.equals(edge ? "source" : "id")) {
        element.source = text(value);
      } else if (edge && key.equals("target")) {
        element.target = text(value);
      } else {
        element.attributes.putIfAbsent(key, text(value));
        if (value.startsWith("\"")) {
          element.types.put(key, AttributeType.STRING);
        }
      }
    }
    return element;
  }

  private void skipList() throws BadRecord {
    for (long depth = 1; depth > 0; ) {
      String token = requireToken();
      depth += token.equals("[") ? 1 : token.equals("]") ? -1 : 0;
    }
  }

  /** GML is ASCII, and writes other characters as HTML does. */
  private static String text(String token) {
    String text = unquoted(token);
    return text.indexOf('&') < 0
        ? text
        : ENTITY.matcher(text).replaceAll(entity -> Matcher.quoteReplacement(character(entity)));
  }

  private static String character(MatchResult entity) {
    if (entity.group(3) != null) {
      return NAMED.getOrDefault(entity.group(3), entity.group());
    }
    int code =
        entity.group(1) != null
            ? Integer.parseInt(entity.group(1))
            : Integer.parseInt(entity.group(2), 16);
    return Character.isValidCodePoint(code) ? Character.toString(code) : entity.group();
  }

  private String requireToken() throws BadRecord {
    String token = nextToken();
    if (token == null) {
      throw cutShort();
    }
    return token;
  }

  private @Nullable String nextToken() throws BadRecord {
    String token = nextOnLine();
    while (token == null || token.startsWith("#")) {
      if (!nextLine()) {
        return null;
      }
      token = nextOnLine();
    }
    return token.startsWith("\"") ? closed(token) : token;
  }

  private static BadRecord cutShort() {
    return BadRecord.fatal("the file ends before graph [ ... ] does; get it whole, or mend it");
  }
}
