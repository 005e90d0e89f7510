package io.centralitystream.sql;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.format.MessageParser;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.value.Ops;
import io.centralitystream.sql.TableRecord.BadRow;
import io.centralitystream.sql.TableRecord.RowChange;
import it.unimi.dsi.fastutil.HashCommon;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.jspecify.annotations.Nullable;

/**
 * Checks each row by the rules for a file's, and estimates when each retraction happened.
 *
 * <p>A retraction often repeats its row, time included. An update then happened at the time of its
 * new row, which comes next, and a delete at about the last new time before it. This operator is
 * chained to the query, because a shuffle would separate those neighbours.
 */
@SuppressWarnings("NullAway.Init")
final class RowReader extends AbstractStreamOperator<TableRecord>
    implements OneInputStreamOperator<Row, TableRecord> {
  private static final long FLUSH_MILLIS = 100;
  private static final long FNV_PRIME = 0x100000001b3L;

  private final EdgeColumns columns;
  private final TableReading reading;
  private final CentralityOptions options;
  private final ZoneId zone;
  private final boolean changelog;
  private final boolean bounded;

  private transient MessageParser parser;
  private transient long lastNewMillis;

  /** The old row of an update. Its new row never comes if a WHERE clause drops that. */
  private transient @Nullable RowChange updated;

  RowReader(
      EdgeColumns columns,
      TableReading reading,
      CentralityOptions options,
      ZoneId zone,
      boolean changelog,
      boolean bounded) {
    this.columns = columns;
    this.reading = reading;
    this.options = options;
    this.zone = zone;
    this.changelog = changelog;
    this.bounded = bounded;
  }

  @Override
  public void open() {
    parser = new MessageParser(reading.input().withTimezone(zone.getId()), options);
    lastNewMillis = Long.MIN_VALUE;
    if (changelog) {
      getProcessingTimeService().scheduleWithFixedDelay(time -> flush(), 0, FLUSH_MILLIS);
    }
  }

  @Override
  public void processElement(StreamRecord<Row> element) {
    RowKind kind = element.getValue().getKind();
    TableRecord record = read(element.getValue());
    if (record instanceof RowChange change && !change.retraction()) {
      long time = change.event().timeMillis();
      boolean isNew = true;
      if (updated != null && kind == RowKind.UPDATE_AFTER) {
        isNew = time != updated.event().timeMillis();
        updated = updated.changedAt(time);
      }
      lastNewMillis = isNew ? time : lastNewMillis;
    }
    flush();
    if (record instanceof RowChange change && kind == RowKind.UPDATE_BEFORE) {
      updated = change;
    } else {
      output.collect(new StreamRecord<>(record));
    }
  }

  /** The watermarks of a TIMESTAMP column count local time as if it were UTC. */
  @Override
  public void processWatermark(Watermark mark) {
    flush();
    long millis = mark.getTimestamp();
    if (columns.hasLocalTime() && millis != Long.MAX_VALUE && millis != Long.MIN_VALUE) {
      LocalDateTime local = LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC);
      millis = local.atZone(zone).toInstant().toEpochMilli();
    }
    output.emitWatermark(new Watermark(millis));
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    flush();
  }

  @Override
  public void finish() {
    flush();
  }

  private void flush() {
    if (updated != null) {
      output.collect(new StreamRecord<>(updated));
      updated = null;
    }
  }

  private TableRecord read(Row row) {
    Object time = value(row, Role.TIME);
    if (columns.has(Role.TIME) && text(time).isEmpty()) {
      return bad(row, "the time is missing");
    }
    String[] fields = new String[Role.values().length];
    for (Role role : Role.values()) {
      fields[role.ordinal()] = role == Role.OP ? op(row) : text(value(row, role));
    }
    MessageParser.Result result = parser.parse(fields);
    EdgeEvent event = result.event();
    if (event == null) {
      return bad(row, String.valueOf(result.reason()));
    }
    long now = getProcessingTimeService().getCurrentProcessingTime();
    if (!bounded && event.timeMillis() - now > reading.future().toMillis()) {
      return bad(row, MessageParser.tooFarAhead(event));
    }
    boolean retraction = isRetraction(row);
    return new RowChange(
        retraction,
        event,
        changelog ? identity(row) : 0,
        retraction ? lastNewMillis : Long.MIN_VALUE,
        Long.MIN_VALUE);
  }

  private static boolean isRetraction(Row row) {
    return row.getKind() == RowKind.DELETE || row.getKind() == RowKind.UPDATE_BEFORE;
  }

  private String op(Row row) {
    if (changelog) {
      return "";
    }
    for (int column : columns.perhapsOps()) {
      if (row.getField(column) instanceof String word && Ops.isWord(word)) {
        return word;
      }
    }
    return text(value(row, Role.OP));
  }

  /** Stored state depends on this function. */
  private long identity(Row row) {
    long hash = 0;
    for (int column : columns.identity()) {
      String text = text(row.getField(column));
      for (int i = 0; i < text.length(); i++) {
        hash = (hash ^ text.charAt(i)) * FNV_PRIME;
      }
      hash = HashCommon.murmurHash3(hash + 1);
    }
    return hash;
  }

  private @Nullable Object value(Row row, Role role) {
    Integer column = columns.roles().get(role);
    return column == null ? null : row.getField(column);
  }

  /** A value as a file would have it. */
  private String text(@Nullable Object value) {
    if (value instanceof LocalDateTime local) {
      return local.atZone(zone).toInstant().toString();
    }
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    if (value instanceof byte[] bytes) {
      return Arrays.toString(bytes);
    }
    return value == null ? "" : value.toString();
  }

  private BadRow bad(Row row, String reason) {
    String values =
        IntStream.range(0, row.getArity())
            .mapToObj(column -> columns.names().get(column) + "=" + row.getField(column))
            .collect(Collectors.joining(", ", row.getKind().shortString() + "[", "]"));
    boolean partial = isRetraction(row) && reason.contains("missing");
    return new BadRow(
        partial ? reason + "; " + SqlErrors.WHOLE_OLD_ROW : reason, Excerpt.record(values));
  }
}
