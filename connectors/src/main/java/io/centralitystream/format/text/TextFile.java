package io.centralitystream.format.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.options.InputOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A file as lines of bytes in which ASCII means itself, whatever its compression and encoding.
 *
 * <p>An encoding that is marked or stated is turned into UTF-8 on the way. Other bytes pass as they
 * are, and {@link Decoder} settles what they mean only if some field is not UTF-8.
 */
@Internal
public final class TextFile {
  private static final int START_BYTES = 8192;

  private final RawFile file;
  private final InputOptions input;
  private final Decoder decoder = new Decoder(this::isWestern);
  private @Nullable Charset charset;

  public TextFile(RawFile file, InputOptions input) {
    this.file = file;
    this.input = input;
  }

  public String name() {
    return file.name();
  }

  public Decoder decoder() {
    return decoder;
  }

  /** The encoding, where it has been found not to be UTF-8. */
  public @Nullable Charset unusualEncoding() {
    return charset == null || charset.equals(UTF_8) ? decoder.fallbackInUse() : charset;
  }

  public Lines lines() {
    return lines(count -> {});
  }

  public Lines lines(LongConsumer bytesRead) {
    return new Lines(open(bytesRead)).skipThrough(input.skipLines());
  }

  /** The file's records, as a format makes them of its lines. */
  public Records.Opener records(Function<Lines, Records> format) {
    return bytesRead -> format.apply(lines(bytesRead));
  }

  public DelimitedRows rows(Lines lines, Delimiter delimiter) {
    return new DelimitedRows(lines, delimiter, decoder, input.comments());
  }

  /** The first few thousand characters, for formats whose first line may be the whole file. */
  public String start() {
    try (InputStream in = open(count -> {})) {
      return new String(in.readNBytes(START_BYTES), UTF_8).replaceFirst("^\ufeff", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Decodes strictly: by the encoding that is marked or stated, or else by the given one. */
  public Reader reader(Charset declared, LongConsumer bytesRead) {
    try {
      InputStream in = BOMInputStream.builder().setInputStream(open(bytesRead)).get();
      return new InputStreamReader(in, (charset == null ? declared : UTF_8).newDecoder());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private InputStream open(LongConsumer bytesRead) {
    InputStream in = null;
    try {
      in = Unpacking.open(file, bytesRead);
      String start = Unpacking.peek(in);
      ForeignFormats.refuseContainer(name(), start);
      charset = markedCharset(start);
      charset = charset == null ? input.encoding() : charset;
      if (charset == null || charset.equals(UTF_8)) {
        if (input.format() == InputOptions.Format.AUTO) {
          ForeignFormats.refuseBinary(name(), start);
        }
        return in;
      }
      decoder.refuseReplacementsFrom(charset);
      return ReaderInputStream.builder()
          .setReader(new InputStreamReader(in, charset))
          .setCharset(UTF_8)
          .get();
    } catch (IOException e) {
      IOUtils.closeQuietly(in);
      throw new UncheckedIOException(e);
    } catch (RuntimeException e) {
      IOUtils.closeQuietly(in);
      throw e;
    }
  }

  /** By the byte-order mark, or for UTF-16 by the zero half of each ASCII character. */
  private static @Nullable Charset markedCharset(String start) {
    if (start.startsWith("\u00ef\u00bb\u00bf")) {
      return UTF_8;
    }
    if (start.startsWith("\u00ff\u00fe\0\0") || start.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    int[] zeros = new int[2];
    for (int i = 0; i + 1 < start.length(); i += 2) {
      zeros[0] += start.charAt(i) == 0 ? 1 : 0;
      zeros[1] += start.charAt(i + 1) == 0 ? 1 : 0;
    }
    int many = start.length() / 8 + 1;
    if (start.startsWith("\u00ff\u00fe") || (zeros[1] > many && zeros[0] * 10 < zeros[1])) {
      return UTF_16LE;
    }
    boolean big = start.startsWith("\u00fe\u00ff") || (zeros[0] > many && zeros[1] * 10 < zeros[0]);
    return big ? UTF_16BE : null;
  }

  private boolean isWestern() {
    if (charset != null) {
      return false;
    }
    try (Lines lines = lines()) {
      while (lines.next()) {
        if (!Decoder.mayBeWestern(lines.bytes(), lines.start(), lines.end())) {
          return false;
        }
      }
      return true;
    }
  }
}
