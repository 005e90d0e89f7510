package io.centralitystream.format.table;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.text.RecordLimits;
import io.centralitystream.format.text.SeekableFile;
import io.centralitystream.records.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;
import org.apache.commons.compress.compressors.snappy.SnappyCompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.ParquetDecodingException;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group, read and unpacked as the column's decoder asks. */
final class ParquetPages implements PageReader {
  private final RawFile file;
  private final SeekableFile in;
  private final ColumnMetaData chunk;
  private final LongConsumer bytesRead;
  private long position;

  ParquetPages(RawFile file, SeekableFile in, ColumnMetaData chunk, LongConsumer bytesRead) {
    this.file = file;
    this.in = in;
    this.chunk = chunk;
    this.bytesRead = bytesRead;
    long dictionary = chunk.getDictionary_page_offset();
    position =
        dictionary > 0
            ? Math.min(dictionary, chunk.getData_page_offset())
            : chunk.getData_page_offset();
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getNum_values();
  }

  /** Null if the first page is no dictionary. */
  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      PageHeader header = Util.readPageHeader(in.position(position));
      if (header.getType() != PageType.DICTIONARY_PAGE) {
        return null;
      }
      DictionaryPageHeader page = header.getDictionary_page_header();
      if (page.getNum_values() > header.getUncompressed_page_size()) {
        throw new IOException("a dictionary has more values than bytes");
      }
      return new DictionaryPage(
          unpacked(body(header), 0, header), page.getNum_values(), encoding(page.getEncoding()));
    } catch (IOException e) {
      throw new ParquetDecodingException(e.getMessage(), e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      PageHeader header = Util.readPageHeader(in.position(position));
      byte[] body = body(header);
      return switch (header.getType()) {
        case DATA_PAGE -> firstVersion(header, body);
        case DATA_PAGE_V2 -> secondVersion(header, body);
        default -> throw new IOException("a page is out of place");
      };
    } catch (IOException e) {
      throw new ParquetDecodingException(e.getMessage(), e);
    }
  }

  private DataPage firstVersion(PageHeader header, byte[] body) throws IOException {
    DataPageHeader page = header.getData_page_header();
    return new DataPageV1(
        unpacked(body, 0, header),
        page.getNum_values(),
        header.getUncompressed_page_size(),
        null,
        encoding(page.getRepetition_level_encoding()),
        encoding(page.getDefinition_level_encoding()),
        encoding(page.getEncoding()));
  }

  /** Here the levels come first, and are not compressed. */
  private DataPage secondVersion(PageHeader header, byte[] body) throws IOException {
    DataPageHeaderV2 page = header.getData_page_header_v2();
    int repetition = page.getRepetition_levels_byte_length();
    int levels = repetition + page.getDefinition_levels_byte_length();
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.from(body, 0, repetition),
        BytesInput.from(body, repetition, levels - repetition),
        encoding(page.getEncoding()),
        page.isIs_compressed()
            ? unpacked(body, levels, header)
            : BytesInput.from(body, levels, body.length - levels),
        null);
  }

  private byte[] body(PageHeader header) throws IOException {
    int length = header.getCompressed_page_size();
    RecordLimits.checkRatio(
        file, length, header.getUncompressed_page_size(), RecordLimits.ARCHIVE_RATIO);
    int held = Math.max(length, header.getUncompressed_page_size());
    RecordLimits.checkBlock(file, "a Parquet page", held, "save the file with smaller row groups");
    byte[] body = in.readNBytes(length);
    if (body.length < length) {
      throw new EOFException("a page is cut short");
    }
    bytesRead.accept(in.position() - position);
    position = in.position();
    return body;
  }

  private BytesInput unpacked(byte[] body, int from, PageHeader header) throws IOException {
    int size = header.getUncompressed_page_size() - from;
    if (size == 0) {
      return BytesInput.empty();
    }
    InputStream packed = new ByteArrayInputStream(body, from, body.length - from);
    try (InputStream plain =
        switch (chunk.getCodec()) {
          case UNCOMPRESSED -> packed;
          case SNAPPY -> new SnappyCompressorInputStream(packed, size);
          case GZIP -> new GZIPInputStream(packed);
          case ZSTD -> new ZstdInputStreamNoFinalizer(packed);
          case LZ4_RAW -> new BlockLZ4CompressorInputStream(packed);
          default ->
              throw new BadInputException(
                  "%s: Parquet compressed by %s is not read; save it with snappy, zstd or gzip"
                      .formatted(file.name(), chunk.getCodec()));
        }) {
      return BytesInput.from(IOUtils.toByteArray(plain, size));
    }
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }
}
