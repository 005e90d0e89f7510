package io.centralitystream.format.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.RecordLimits;
import io.centralitystream.format.text.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.function.LongConsumer;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** What the parsers of JSON documents share: the limits, and the words for a broken file. */
abstract class JsonGraphParser extends GraphParser {
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
          JsonFactory.builder()
              .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(RecordLimits.JSON_DEPTH).build())
              .build());

  final JsonParser json;

  JsonGraphParser(TextFile file, LongConsumer bytesRead) {
    try {
      json = MAPPER.createParser(file.reader(UTF_8, bytesRead));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A tuple, which NetworkX allows as an id, is its JSON. */
  static String text(JsonNode value) {
    return value.isContainerNode() ? value.toString() : value.asText("");
  }

  abstract @Nullable GraphElement advance() throws IOException, BadRecord;

  @Override
  @Nullable GraphElement next() throws BadRecord {
    try {
      return advance();
    } catch (CharacterCodingException e) {
      throw BadRecord.fatal("the JSON is not UTF-8; give --encoding");
    } catch (StreamConstraintsException e) {
      throw BadRecord.fatal(
          "the JSON is nested deeper than the limit of %d levels, or has an overlong value"
              .formatted(RecordLimits.JSON_DEPTH));
    } catch (IOException e) {
      throw BadRecord.fatal("the JSON is broken; get the file whole, or mend it");
    }
  }

  @Override
  long line() {
    return json.currentTokenLocation().getLineNr();
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(json);
  }
}
