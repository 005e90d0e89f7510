package io.centralitystream.format;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEvent.Op;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.MissingIds;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Row;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.format.value.Ops;
import io.centralitystream.format.value.Times;
import io.centralitystream.records.EventStreams.EndingEvent;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.CharUtils;

/** Makes an event of a row's fields. The rules here are the same for every format. */
final class EventMaker {
  private static final Pattern NETWORKX_WEIGHT =
      Pattern.compile("'weight': (?:np\\.\\w+\\()?([^,})]*)");

  /** As graph-tool writes a double. */
  private static final Pattern HEXADECIMAL =
      Pattern.compile("(?i)-?0x\\p{XDigit}{1,32}(\\.\\p{XDigit}{0,32})?p[+-]?\\d{1,5}");

  private static final Pattern NO_END =
      Pattern.compile("(?i)|null|none|na[nt]?|n/a|\\\\N|inf(inity)?");

  private static final Pattern NUMPY = Pattern.compile("(?i)np\\.\\w+\\((.*)\\)");

  private final Numbers numbers;
  private final Times times;
  private final boolean weighted;
  private final double minWeight;
  private final boolean snapshots;
  private final boolean bipartite;

  EventMaker(Times times, InputOptions input, CentralityOptions options) {
    this.numbers = times.numbers();
    this.times = times;
    this.weighted = options.weights() != CentralityOptions.Weights.NONE;
    this.minWeight = options.minWeight();
    this.snapshots = input.snapshots();
    this.bipartite = input.bipartite();
  }

  EdgeEvent make(Row row, ColumnMap columns, long untimedMicros, long order) throws BadRecord {
    if (row.size() > columns.width) {
      refuseExtraFields(row, columns);
    }
    Op op = Ops.read(row, row.readable(columns.at(Role.OP)));
    String source = id(row, columns, Role.SOURCE);
    String target = op == Op.REMOVE_NODE ? "" : id(row, columns, Role.TARGET);
    if (bipartite || !columns.sourcePrefix.isEmpty()) {
      source = (bipartite ? ColumnMap.LEFT : columns.sourcePrefix) + source;
      target =
          target.isEmpty() ? "" : (bipartite ? ColumnMap.RIGHT : columns.targetPrefix) + target;
    }
    double weight = weighted && op == Op.ADD ? weight(row, columns.at(Role.WEIGHT)) : 1;
    return new EdgeEvent(op, source, target, weight, time(row, columns, untimedMicros), order);
  }

  /** When the addition that this row has given is over. */
  long endMillis(Row row, ColumnMap columns, EdgeEvent event) throws BadRecord {
    int field = row.readable(columns.at(Role.END));
    if (row.isEmpty(field)
        || event.op() != Op.ADD
        || snapshots
        || NO_END.matcher(row.text(field)).matches()) {
      return EndingEvent.NEVER;
    }
    long end = times.micros(row, field, ColumnMap.NONE);
    if (end < event.timeMicros()) {
      throw new BadRecord(
          "the end %s is before the row's time; mend it, or leave it empty if the edge lasts"
              .formatted(Excerpt.quoted(row.text(field))));
    }
    return Math.floorDiv(end, 1000);
  }

  private static String id(Row row, ColumnMap columns, Role role) throws BadRecord {
    int field = row.readable(columns.at(role));
    String id = row.id(field, role);
    if (columns.bareWordsAreMissing
        && !CharUtils.isAsciiNumeric(id.charAt(0))
        && !row.isQuoted(field)
        && MissingIds.isPlaceholder(id)) {
      throw new BadRecord(
          "the %s is %s, which stands for a missing value; fill it in, or quote it if it is an id"
              .formatted(role, id));
    }
    return id;
  }

  private static void refuseExtraFields(Row row, ColumnMap columns) throws BadRecord {
    if (row.width() > columns.width && !row.text(columns.width).startsWith("#")) {
      throw new BadRecord(
          ("the row has %d fields, not %d; put quotes around a value that holds the delimiter, %sor"
                  + " give the roles in order with --columns if further fields are no ids")
              .formatted(
                  row.width(),
                  columns.width,
                  columns.guessed
                      ? "give --format adjlist if rows list a node's neighbours, "
                      : ""));
    }
  }

  private long time(Row row, ColumnMap columns, long untimedMicros) throws BadRecord {
    int field = columns.at(Role.TIME);
    if (snapshots || field == ColumnMap.NONE || (columns.timeOptional && row.isEmpty(field))) {
      return untimedMicros;
    }

    return times.micros(row, row.readable(field), row.readable(columns.clock));
  }

  private double weight(Row row, int field) throws BadRecord {
    double weight = row.isEmpty(row.readable(field)) ? 1 : numbers.value(row, field);
    if (Double.isNaN(weight)) {
      weight = unusualWeight(row.text(field));
    }
    if (Double.isInfinite(weight)) {
      throw new BadRecord("the weight " + Excerpt.quoted(row.text(field)) + " is not finite");
    }
    if (weight <= 0 && minWeight == 0) {
      // Raising a cost of -1, which means "no way", would make it the cheapest.
      String wayOut =
          weight < 0
              ? "if such rows are no edges, give --where 'weight>0', or else"
              : "raise such weights with --min-weight, or give";
      throw new BadRecord(
          "the weight %s is not above 0; %s --weights none"
              .formatted(Excerpt.quoted(row.text(field)), wayOut));
    }
    return Math.max(weight, minWeight);
  }

  private double unusualWeight(String text) throws BadRecord {
    if (text.isEmpty() || text.equals("NULL") || text.equals("\\N") || text.equals("{}")) {
      return 1;
    }
    if (HEXADECIMAL.matcher(text).matches()) {
      return Double.parseDouble(text);
    }
    Matcher within = (text.startsWith("{") ? NETWORKX_WEIGHT : NUMPY).matcher(text);
    boolean wrapped = text.startsWith("{") ? within.find() : within.matches();
    double weight = wrapped ? numbers.value(within.group(1)) : Double.NaN;
    if (Double.isNaN(weight)) {
      throw new BadRecord(
          "the weight %s is not a finite number; mend it, or check --columns and --decimal-mark"
              .formatted(Excerpt.quoted(text)));
    }
    return weight;
  }
}
