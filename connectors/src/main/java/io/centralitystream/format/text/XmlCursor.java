package io.centralitystream.format.text;

import static javax.xml.stream.XMLStreamConstants.CDATA;
import static javax.xml.stream.XMLStreamConstants.CHARACTERS;
import static javax.xml.stream.XMLStreamConstants.END_DOCUMENT;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.ENTITY_REFERENCE;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import io.centralitystream.format.options.Excerpt;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ProxyReader;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.annotation.Internal;
import org.codehaus.stax2.XMLInputFactory2;

/**
 * Walks over the tags of an XML file in bounded memory. Aalto reads no DTD and expands no entities
 * but XML's own five, so a file cannot make it open another or multiply its text.
 */
@Internal
public final class XmlCursor implements AutoCloseable {
  private static final int MOST_DEPTH = 256;

  /** The parser's time for a tag is quadratic in its attributes, and in the file's prefixes. */
  private static final int MOST_ATTRIBUTES = 1000;

  private static final Pattern ENCODING =
      Pattern.compile("<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");
  private static final XMLInputFactory FACTORY = new InputFactoryImpl();

  static {
    FACTORY.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    FACTORY.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
  }

  private final Reader in;
  private final XMLStreamReader xml;
  private final Set<String> prefixes = new HashSet<>();
  private long charsSinceTag;
  private int depth;
  private long line = 1;

  public XmlCursor(TextFile file, LongConsumer bytesRead) {
    Matcher declared = ENCODING.matcher(file.start());
    // A file that is truly UTF-16 has been recognised by its bytes.
    boolean named =
        declared.lookingAt()
            && Charset.isSupported(declared.group(1))
            && !declared.group(1).matches("(?i)utf-?(16|32).*");
    Charset charset = named ? Charset.forName(declared.group(1)) : StandardCharsets.UTF_8;
    in = new Limited(file.reader(charset, bytesRead));
    try {
      xml = FACTORY.createXMLStreamReader(in);
    } catch (XMLStreamException e) {
      IOUtils.closeQuietly(in);
      throw broken(e).in(file.name());
    }
  }

  /** Moves to the next start tag or end tag; false at the end of the file. */
  public boolean nextTag() throws BadRecord {
    charsSinceTag = 0;
    int event = step();
    while (event != START_ELEMENT && event != END_ELEMENT && event != END_DOCUMENT) {
      event = step();
    }
    return event != END_DOCUMENT;
  }

  /** Reads to the end of the current element, and returns all the text within it. */
  public String text() throws BadRecord {
    StringBuilder text = new StringBuilder();
    for (int outside = depth - 1; depth > outside; ) {
      int event = step();
      if (event == CHARACTERS || event == CDATA) {
        text.append(xml.getText());
      }
    }
    return text.toString().strip();
  }

  private int step() throws BadRecord {
    int event;
    try {
      event = xml.hasNext() ? xml.next() : END_DOCUMENT;
    } catch (XMLStreamException e) {
      line = e.getLocation() == null ? line : Math.max(line, e.getLocation().getLineNumber());
      throw broken(e);
    }
    line = Math.max(line, xml.getLocation().getLineNumber());
    depth += event == START_ELEMENT ? 1 : event == END_ELEMENT ? -1 : 0;
    if (depth > MOST_DEPTH) {
      throw BadRecord.fatal("the XML is nested deeper than the limit of " + MOST_DEPTH + " levels");
    }
    for (int i = 0; event == START_ELEMENT && i < xml.getNamespaceCount(); i++) {
      if (prefixes.add(xml.getNamespacePrefix(i)) && prefixes.size() > MOST_ATTRIBUTES) {
        throw BadRecord.fatal(
            "the XML has more than the limit of " + MOST_ATTRIBUTES + " namespace prefixes");
      }
    }
    if (event == ENTITY_REFERENCE) {
      throw BadRecord.fatal("the XML uses an entity, which is never resolved; write its text out");
    }
    return event;
  }

  private static BadRecord broken(XMLStreamException fault) {
    if (ExceptionUtils.indexOfType(fault, CharacterCodingException.class) >= 0) {
      return BadRecord.fatal("the XML is not in the encoding that it declares; give --encoding");
    }
    String cause = String.valueOf(fault.getMessage()).lines().findFirst().orElse("");
    return BadRecord.fatal(
        "the XML cannot be read: %s; get the file whole, or mend it"
            .formatted(Excerpt.printable(StringUtils.abbreviate(cause, 200))));
  }

  public boolean isStart() {
    return xml.isStartElement();
  }

  /** Without any namespace. */
  public String name() {
    return xml.getLocalName();
  }

  public Map<String, String> attributes() {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
    return attributes;
  }

  /** Empty if the tag lacks it. */
  public String attribute(String name) {
    return Objects.toString(xml.getAttributeValue(null, name), "");
  }

  public long line() {
    return line;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(in);
  }

  /**
   * Applies the limits that must hold before the parser has a whole tag, since it has none itself.
   */
  private final class Limited extends ProxyReader {
    /** A space between tags, else the character that ends the tag or the value at hand. */
    private char awaited = ' ';

    private int attributes;

    Limited(Reader text) {
      super(text);
    }

    @Override
    public int read(char[] chars, int offset, int length) throws IOException {
      int count = in.read(chars, offset, length);
      charsSinceTag += count;
      if (charsSinceTag > RecordLimits.LINE_BYTES) {
        throw new IOException(
            "a tag or a value is longer than the limit of %d MiB"
                .formatted(RecordLimits.LINE_BYTES >> 20));
      }
      for (int i = offset; i < offset + count; i++) {
        take(chars[i]);
      }
      return count;
    }

    private void take(char c) throws IOException {
      if (c == '<') {
        awaited = '>';
        attributes = 0;
      } else if (awaited == '"' || awaited == '\'') {
        awaited = c == awaited ? '>' : awaited;
      } else if (awaited == '>' && (c == '>' || c == '!')) {
        awaited = ' ';
      } else if (awaited == '>' && (c == '"' || c == '\'')) {
        awaited = c;
        if (++attributes > MOST_ATTRIBUTES) {
          throw new IOException(
              "a tag has more than the limit of " + MOST_ATTRIBUTES + " attributes");
        }
      }
    }
  }
}
