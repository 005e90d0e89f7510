package io.centralitystream.format.options;

import io.centralitystream.records.BadInputException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How to read the input. What is not set is found from the input itself.
 *
 * <p>Instances are immutable. The {@code with} methods take values as they are written on the
 * command line, and throw {@link BadInputException} for those that make no sense.
 */
@Internal
public final class InputOptions implements Serializable, Cloneable {

  /** The value of {@code --snapshot-time} for names that hold epoch seconds or milliseconds. */
  public static final String EPOCH = "epoch";

  /** The values of {@code --format}. */
  public enum Format {
    AUTO,
    CSV,
    JSONL,
    METIS,
    MTX,
    ADJLIST,
    SIF,
    DIMACS,
    PAJEK,
    GML,
    GRAPHML,
    GEXF,
    XLSX,
    PARQUET,
    JSON,
    GEOJSON
  }

  /** Whether the first row names the columns. */
  public enum Header {
    AUTO,
    YES,
    NO
  }

  /** What separates a number's whole part from its fraction. */
  public enum DecimalMark {
    AUTO,
    POINT,
    COMMA
  }

  /** What a numeric time counts. {@code EXCEL} is a spreadsheet's days since 1899-12-30. */
  public enum TimeUnit {
    AUTO,
    S,
    MS,
    US,
    NS,
    EXCEL
  }

  /** Whether a bad record stops the run or goes to the rejected output. */
  public enum OnError {
    FAIL,
    SKIP
  }

  private Columns columns = Columns.UNSTATED;
  private boolean snapshots;
  private @Nullable String snapshotTime;
  private boolean bipartite;
  private List<Condition> where = List.of();
  private Format format = Format.AUTO;
  private @Nullable Delimiter delimiter;
  private @Nullable String encoding;
  private @Nullable String sheet;
  private @Nullable String nodeId;
  private Header header = Header.AUTO;
  private int skipLines;
  private boolean comments = true;
  private DecimalMark decimalMark = DecimalMark.AUTO;
  private TimeUnit timeUnit = TimeUnit.AUTO;
  private @Nullable String timeFormat;
  private ZoneId timezone = ZoneOffset.UTC;
  private @Nullable OnError onError;
  private long watchMillis;
  private boolean once;
  private boolean base;
  private boolean directionStated;

  private InputOptions() {}

  public static InputOptions defaults() {
    return new InputOptions();
  }

  /** Takes {@code source,target,_,time} or {@code source=From,target=To}. */
  public InputOptions withColumns(String list) {
    return with(copy -> copy.columns = Columns.parse(list));
  }

  public InputOptions withSnapshots(boolean snapshots) {
    return with(copy -> copy.snapshots = snapshots);
  }

  public InputOptions withColumns(Columns columns) {
    return with(copy -> copy.columns = columns);
  }

  /** Takes a pattern as {@link #withTimeFormat} does, or {@link #EPOCH}. */
  public InputOptions withSnapshotTime(String pattern) {
    if (!snapshots) {
      throw new BadInputException("--snapshot-time needs --snapshots");
    }
    boolean epoch = pattern.equalsIgnoreCase(EPOCH);
    if (!epoch) {
      TimePattern.of("--snapshot-time", pattern);
    }
    return with(copy -> copy.snapshotTime = epoch ? EPOCH : pattern);
  }

  /** Whether the two ends are different kinds of node. */
  public InputOptions withBipartite(boolean bipartite) {
    return with(copy -> copy.bipartite = bipartite);
  }

  /** Takes conditions such as {@code amount>=10}, which a record must all pass. */
  public InputOptions withWhere(List<String> conditions) {
    return with(copy -> copy.where = conditions.stream().map(Condition::parse).toList());
  }

  public InputOptions withFormat(Format format) {
    return with(copy -> copy.format = format);
  }

  /** Takes one character, or comma, semicolon, tab, bar or space. */
  public InputOptions withDelimiter(String delimiter) {
    return with(copy -> copy.delimiter = Delimiter.parse(delimiter));
  }

  public InputOptions withEncoding(String name) {
    try {
      boolean marked = name.toLowerCase(Locale.ROOT).matches("utf-?8[-_](sig|bom)");
      Charset charset = marked ? StandardCharsets.UTF_8 : Charset.forName(name);
      return with(copy -> copy.encoding = charset.name());
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "--encoding %s is not known; use a name such as UTF-8, windows-1251 or Shift_JIS"
              .formatted(Excerpt.quoted(name)));
    }
  }

  /** Names the sheet of a workbook that holds the edges. */
  public InputOptions withSheet(@Nullable String name) {
    return with(copy -> copy.sheet = name);
  }

  /** Names the node attribute from which ids are taken; {@code id} is the file's own. */
  public InputOptions withNodeId(@Nullable String attribute) {
    return with(copy -> copy.nodeId = attribute);
  }

  public InputOptions withHeader(Header header) {
    return with(copy -> copy.header = header);
  }

  public InputOptions withSkipLines(int lines) {
    if (lines < 0) {
      throw new BadInputException("--skip-lines must be 0 or more");
    }
    return with(copy -> copy.skipLines = lines);
  }

  /** Whether delimited lines that start with {@code #} or {@code %} are comments. */
  public InputOptions withComments(boolean comments) {
    return with(copy -> copy.comments = comments);
  }

  public InputOptions withDecimalMark(DecimalMark mark) {
    return with(copy -> copy.decimalMark = mark);
  }

  public InputOptions withTimeUnit(TimeUnit unit) {
    return with(copy -> copy.timeUnit = unit);
  }

  /** Takes a pattern of {@link java.time.format.DateTimeFormatter} or of strftime. */
  public InputOptions withTimeFormat(String pattern) {
    TimePattern.of(pattern);
    return with(copy -> copy.timeFormat = pattern);
  }

  public InputOptions withTimezone(String zone) {
    try {
      return with(copy -> copy.timezone = ZoneId.of(zone.equalsIgnoreCase("utc") ? "Z" : zone));
    } catch (DateTimeException e) {
      throw new BadInputException(
          "--timezone %s is not known; use a name such as Europe/Paris, or an offset such as +02:00"
              .formatted(Excerpt.quoted(zone)));
    }
  }

  public InputOptions withOnError(OnError onError) {
    return with(copy -> copy.onError = onError);
  }

  /** Makes a folder or glob an endless input, in which new files are sought at this interval. */
  public InputOptions withWatch(Duration interval) {
    if (interval.toMillis() <= 0) {
      throw new BadInputException("--watch must be at least 1ms");
    }
    return with(copy -> copy.watchMillis = interval.toMillis());
  }

  /** Has an endless input pause once it has been read as far as it goes now. */
  public InputOptions withOnce(boolean once) {
    return with(copy -> copy.once = once);
  }

  /**
   * Whether the user gave {@code --directed} or {@code --undirected}, and needs no hint at them.
   */
  public InputOptions withDirectionStated(boolean stated) {
    return with(copy -> copy.directionStated = stated);
  }

  public boolean isDirectionStated() {
    return directionStated;
  }

  public boolean snapshots() {
    return snapshots;
  }

  public @Nullable String snapshotTime() {
    return snapshotTime;
  }

  public boolean bipartite() {
    return bipartite;
  }

  public List<Condition> where() {
    return where;
  }

  /** The user's choice, or else the default of the kind of source that asks. */
  public OnError onErrorOr(OnError fallback) {
    return onError == null ? fallback : onError;
  }

  /** The time between two looks at a watched folder, or 0 where the input is read once. */
  public long watchMillis() {
    return watchMillis;
  }

  public boolean once() {
    return once;
  }

  /** These options for a base graph, which is read once and is no series of snapshots. */
  public InputOptions forBase() {
    return with(
        copy -> {
          copy.snapshots = false;
          copy.watchMillis = 0;
          copy.once = false;
          copy.base = true;
        });
  }

  public boolean isBase() {
    return base;
  }

  public Columns columns() {
    return columns;
  }

  public Format format() {
    return format;
  }

  public @Nullable Delimiter delimiter() {
    return delimiter;
  }

  public @Nullable Charset encoding() {
    return encoding == null ? null : Charset.forName(encoding);
  }

  public @Nullable String sheet() {
    return sheet;
  }

  public @Nullable String nodeId() {
    return nodeId;
  }

  public Header header() {
    return header;
  }

  public int skipLines() {
    return skipLines;
  }

  public boolean comments() {
    return comments;
  }

  public DecimalMark decimalMark() {
    return decimalMark;
  }

  public TimeUnit timeUnit() {
    return timeUnit;
  }

  public @Nullable String timeFormat() {
    return timeFormat;
  }

  public ZoneId timezone() {
    return timezone;
  }

  /**
   * The flags that were given and can change the events, with their values. A run stores these, and
   * compares them when it resumes, so no value may change its wording.
   */
  public SortedMap<String, String> reading() {
    SortedMap<String, String> given = allFlags();
    given.entrySet().removeAll(defaults().allFlags().entrySet());
    return given;
  }

  private SortedMap<String, String> allFlags() {
    SortedMap<String, String> flags = new TreeMap<>();
    BiConsumer<String, @Nullable Object> put =
        (flag, value) ->
            flags.put(
                flag,
                value instanceof Enum<?> choice
                    ? choice.name().toLowerCase(Locale.ROOT)
                    : Objects.toString(value, ""));
    put.accept("--columns", columns);
    put.accept("--snapshots", snapshots);
    put.accept("--snapshot-time", snapshotTime);
    put.accept("--bipartite", bipartite);
    put.accept(
        "--where",
        where.stream().map(Condition::toString).sorted().collect(Collectors.joining(" and ")));
    put.accept("--format", format);
    put.accept("--delimiter", delimiter);
    put.accept("--encoding", encoding);
    put.accept("--sheet", sheet);
    put.accept("--node-id", nodeId);
    put.accept("--header", header);
    put.accept("--skip-lines", skipLines);
    put.accept("--no-comments", !comments);
    put.accept("--decimal-mark", decimalMark);
    put.accept("--time-unit", timeUnit);
    put.accept("--time-format", timeFormat);
    put.accept("--timezone", timezone.normalized());
    return flags;
  }

  /** These options without those that say where in a file the edges and their fields are. */
  public InputOptions forPairs() {
    InputOptions pairs = defaults();
    pairs.comments = comments;
    pairs.encoding = encoding;
    return pairs;
  }

  private InputOptions with(Consumer<InputOptions> change) {
    try {
      InputOptions copy = (InputOptions) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
