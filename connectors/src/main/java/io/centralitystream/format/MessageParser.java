package io.centralitystream.format;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.columns.UnnamedColumns;
import io.centralitystream.format.dialect.JsonRecord;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.Format;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Decoder;
import io.centralitystream.format.text.Lines;
import io.centralitystream.format.text.RecordLimits;
import io.centralitystream.format.text.Row;
import io.centralitystream.format.text.Splitter;
import io.centralitystream.format.value.Ops;
import io.centralitystream.format.value.Times;
import io.centralitystream.records.BadInputException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Reads messages that each hold one event, as JSON or delimited. Which JSON field has which role
 * depends on the messages before: see {@link MessageFields}. Not thread-safe.
 */
@Internal
public final class MessageParser {
  /**
   * An event, or why there is none. Both are null for a blank, a comment, a header, or what {@code
   * --where} leaves out.
   */
  public record Result(@Nullable EdgeEvent event, @Nullable String reason) {}

  private static final Result NOTHING = new Result(null, null);

  private final InputOptions input;
  private final RequiredColumns needs;
  private final Row row = new Row(new Decoder(() -> false));
  private final JsonRecord json;
  private final ColumnMap jsonColumns;
  private final EventMaker maker;
  private final RowFilter filter;
  private final @Nullable Charset charset;
  private final MessageFields fields;
  private final FieldNews news;
  private boolean asInRelease;

  /** Throws {@link BadInputException} for options that only files can have. */
  public MessageParser(InputOptions input, CentralityOptions options) {
    if (input.snapshots()
        || !Set.of(Format.AUTO, Format.CSV, Format.JSONL).contains(input.format())) {
      throw new BadInputException(
          "--snapshots and formats other than csv and jsonl are for files only");
    }
    boolean weighted = options.weights() != CentralityOptions.Weights.NONE;
    this.input = input;
    this.needs = new RequiredColumns(!weighted, weighted);
    this.json = new JsonRecord(input, row);
    this.jsonColumns = json.columns();
    this.fields = new MessageFields(input.columns(), weighted);
    this.news = new FieldNews(input);
    this.filter = new RowFilter(input, (condition, time) -> Times.alone(input));
    this.maker = new EventMaker(Times.alone(input), input, options);
    this.charset = StandardCharsets.UTF_8.equals(input.encoding()) ? null : input.encoding();
    jsonColumns.timeOptional = true;
    if (charset != null) {
      row.decoder().refuseReplacementsFrom(charset);
    }
  }

  public KeptFields keptFields() {
    return new KeptFields(asInRelease, fields.kept());
  }

  /** Adds to what this parser has found itself. */
  public void restore(KeptFields kept) {
    asInRelease |= kept.asInRelease();
    kept.fields().forEach(fields::adopt);
  }

  /** How the last message was read, if no earlier one has shown that. */
  public @Nullable FieldUse takeNews() {
    return news.take();
  }

  /** Never throws, whatever the bytes. */
  public Result parse(byte @Nullable [] value, long fallbackTimeMicros, long order) {
    if (value == null) {
      return NOTHING;
    }
    try {
      if (value.length > RecordLimits.LINE_BYTES) {
        throw RecordLimits.lineTooLong();
      }
      byte[] bytes =
          charset == null ? value : new String(value, charset).getBytes(StandardCharsets.UTF_8);
      Lines lines = new Lines(bytes);
      if (!lines.nextData(input.comments())) {
        return NOTHING;
      }
      if (input.format() == Format.JSONL || (input.format() == Format.AUTO && isJson(lines))) {
        return parseJson(bytes, lines.start(), fallbackTimeMicros, order);
      }
      ColumnMap columns = split(bytes, lines.start());
      if (columns == null) {
        return NOTHING;
      }
      Result result = resultOf(columns, fallbackTimeMicros, order);
      news.onRow(columns, row.width(), result.event() != null);
      return result;
    } catch (BadRecord e) {
      return new Result(null, e.reason());
    }
  }

  private Result parseJson(byte[] bytes, int from, long fallbackTimeMicros, long order)
      throws BadRecord {
    if (asInRelease) {
      json.read(bytes, from, bytes.length);
    } else {
      json.read(bytes, from, bytes.length, fields);
    }
    jsonColumns.timeOptional = asInRelease || !fields.requiresTime();
    Result result = resultOf(jsonColumns, fallbackTimeMicros, order);
    if (result.event() != null && !asInRelease) {
      fields.keep(json);
    }
    news.onJson(json, result.event() != null, fields.remark());
    return result;
  }

  private Result resultOf(ColumnMap columns, long fallbackTimeMicros, long order) throws BadRecord {
    return filter.passes(row, columns.tested)
        ? new Result(maker.make(row, columns, fallbackTimeMicros, order), null)
        : NOTHING;
  }

  /** Reads a record that has been split already, into one field for each {@link Role}. */
  public Result parse(String[] fields) {
    try {
      row.set(fields);
      return new Result(maker.make(row, jsonColumns, 0, 0), null);
    } catch (BadRecord e) {
      return new Result(null, e.reason());
    }
  }

  /** Why an event beyond {@code --max-future} is rejected. */
  public static String tooFarAhead(EdgeEvent event) {
    return "its time, %s, is too far in the future; mend it, or raise --max-future"
        .formatted(Instant.ofEpochMilli(event.timeMillis()));
  }

  private static boolean isJson(Lines lines) {
    return lines.firstMark() == '{' || lines.firstMark() == '[';
  }

  /** Fills the row and gives its columns, or null if it is a header. */
  private @Nullable ColumnMap split(byte[] bytes, int from) throws BadRecord {
    int to = bytes.length;
    while (bytes[to - 1] == '\n' || bytes[to - 1] == '\r') {
      to--;
    }
    Delimiter found = delimiterOf(bytes, from, to);
    Delimiter stated = input.delimiter();
    if (new Splitter(stated == null ? found : stated).split(bytes, from, to, row)
        != Splitter.Outcome.DONE) {
      throw new BadRecord("a quote is not closed, or text follows it");
    }
    Columns columns = input.columns();
    if (isHeader(columns)) {
      return null;
    }
    if (!columns.names().isEmpty()) {
      throw new BadRecord("a delimited message has no names; give --columns as roles in order");
    }
    ColumnMap map = columns.byPlace() ? ColumnMap.of(columns.places()) : unnamedColumns();
    map.timeOptional = true;
    map.tested = RowFilter.places(input, List.of(), map);
    return map;
  }

  private ColumnMap unnamedColumns() throws BadRecord {
    if (row.width() == 3 && needs.weight() && SampleRows.isEvidentTime(row.text(2))) {
      throw new BadRecord(UnnamedColumns.THIRD_IS_AMBIGUOUS);
    }
    if (row.width() > 2 && Ops.isWord(row.text(0))) {
      throw new BadRecord("the first field seems to be the op; give --columns op,source,target");
    }
    if (row.width() == 4 && Ops.isWordOrSign(row.text(2))) {
      throw new BadRecord(UnnamedColumns.THIRD_IS_OP);
    }
    return UnnamedColumns.byCount(row.width(), needs);
  }

  private boolean isHeader(Columns columns) {
    for (int field = 0; field < row.size(); field++) {
      if (!row.isEmpty(field) && Character.isDigit(row.bytes()[row.start(field)])) {
        return false;
      }
    }
    return input.header() != InputOptions.Header.NO
        && HeaderNames.namesBothEnds(row.texts(), columns);
  }

  /** The first mark outside quotes, since ids hold marks less often than later fields do. */
  private static Delimiter delimiterOf(byte[] bytes, int from, int to) throws BadRecord {
    Delimiter first = Delimiter.BLANKS;
    boolean quoted = false;
    for (int i = from; i < to; i++) {
      quoted ^= bytes[i] == '"';
      if (!quoted && (bytes[i] == '\n' || bytes[i] == '\r')) {
        throw new BadRecord("the message has several lines; send one event in each message");
      }
      for (Delimiter mark : Delimiter.MARKS) {
        if (!quoted && bytes[i] == mark.symbol() && (first.isBlanks() || bytes[i] == '\t')) {
          first = mark;
        }
      }
    }
    return first;
  }
}
