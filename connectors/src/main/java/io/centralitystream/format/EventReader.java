package io.centralitystream.format;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.document.GraphDocument;
import io.centralitystream.format.feature.Feature;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.OnError;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Records;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EventStreams.EndingEvent;
import io.centralitystream.records.Rejected;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;

/** Reads a file's events in the file's order, one record at a time. */
@Internal
public final class EventReader implements AutoCloseable {
  /** An event's order has its record's number in this many low bits, and its file's above them. */
  private static final int RECORD_BITS = 40;

  /**
   * Where a file stands in the input.
   *
   * @param index its place among the files
   * @param timeMicros the time of a snapshot, or of events that have none of their own
   * @param continues whether the file is a further part of a snapshot
   */
  public record Place(int index, long timeMicros, boolean continues) {
    public Place(int index, long timeMicros) {
      this(index, timeMicros, false);
    }
  }

  /** Which rows of a directed run stand for an edge in each direction. */
  private enum Mirror {
    NONE,
    ALL,
    BY_TYPE
  }

  private final String name;
  private final Records rows;
  private final Layout layout;
  private final ColumnMap columns;
  private final EventMaker maker;
  private final RowFilter filter;
  private final Mirror mirror;
  private final Place place;
  private final boolean snapshot;
  private final boolean skip;
  private long records;
  private long endMillis = EndingEvent.NEVER;

  EventReader(
      EdgeFile file,
      InputOptions input,
      SharedDialect dialect,
      boolean directed,
      Place place,
      LongConsumer bytesRead) {
    this.name = file.name;
    this.layout = file.layout;
    this.columns = layout.columns;
    this.filter = file.filter(dialect);
    this.maker = new EventMaker(file.times(dialect), input, file.options);
    this.mirror = directed ? mirror(layout, dialect.mixedDirections()) : Mirror.NONE;
    this.rows = layout.records.open(bytesRead);
    this.place = place;
    this.snapshot = input.snapshots();
    this.skip = input.onErrorOr(OnError.FAIL) == OnError.SKIP;
  }

  private static Mirror mirror(Layout layout, boolean mixed) {
    if (layout.symmetric || (mixed && layout.directions.equals(Set.of(Declared.UNDIRECTED)))) {
      return Mirror.ALL;
    }
    return mixed ? Mirror.BY_TYPE : Mirror.NONE;
  }

  /**
   * Passes on what the next record gives, or returns false at the end of the file. A snapshot's
   * first record clears the graph.
   *
   * @throws BadInputException for a bad record, unless those are to be skipped
   */
  public boolean next(Consumer<EdgeEvent> events, Consumer<Rejected> rejected) {
    long order = (long) place.index << RECORD_BITS | records;
    if (records++ == 0 && snapshot) {
      if (!place.continues) {
        events.accept(new EdgeEvent(EdgeEvent.Op.CLEAR, "", "", 1, place.timeMicros, order));
      }
      return true;
    }
    try {
      if (!rows.next()) {
        return false;
      }
      if (rows.row().size() == 0 || !filter.passes(rows.row(), columns.tested)) {
        return true;
      }
      EdgeEvent event = maker.make(rows.row(), columns, place.timeMicros, order);
      endMillis = maker.endMillis(rows.row(), columns, event);
      events.accept(event);
      if (mirror != Mirror.NONE && isMirrored(event)) {
        events.accept(
            new EdgeEvent(
                event.op(),
                event.target(),
                event.source(),
                event.weight(),
                event.timeMicros(),
                order));
      }
    } catch (BadRecord e) {
      rejected.accept(rejection(e));
    }
    return true;
  }

  /** The event that {@link #next} is passing on, with its end. */
  public EndingEvent withEnd(EdgeEvent event) {
    return new EndingEvent(event, endMillis);
  }

  /** Reads at most this many records, and returns how many there were. */
  public long read(long most, Consumer<EdgeEvent> events, Consumer<Rejected> rejected) {
    long count = 0;
    while (count < most && next(events, rejected)) {
      count++;
    }
    return count;
  }

  /**
   * Reads to the end, and gives each addition with its attributes, and a document's nodes.
   *
   * @return the reference system of the coordinates
   */
  public String readFeatures(Consumer<Feature> nodes, BiConsumer<EdgeEvent, Feature> additions) {
    GraphDocument.Edges document = rows instanceof GraphDocument.Edges own ? own : null;
    if (document != null) {
      document.onNode(nodes);
    }
    int[] named = attributeColumns(layout);
    read(
        Long.MAX_VALUE,
        event -> {
          if (event.op() == EdgeEvent.Op.ADD) {
            Feature edge = document == null ? featureOfRow(named) : document.edge();
            additions.accept(event, edge.between(event.source(), event.target()));
          }
        },
        rejected -> {});
    return document == null ? "" : document.crs();
  }

  /** The named columns that describe the edge, and not the event. */
  static int[] attributeColumns(Layout layout) {
    ColumnMap roles = layout.columns;
    return IntStream.range(0, layout.names.size())
        .filter(c -> !layout.nameOf(c).isEmpty() && (!roles.uses(c) || c == roles.at(Role.WEIGHT)))
        .toArray();
  }

  private Feature featureOfRow(int[] named) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int column : named) {
      if (!rows.row().isEmpty(column)) {
        values.put(layout.nameOf(column), rows.row().text(column));
      }
    }
    return new Feature("", "", values, Map.of(), null, name);
  }

  private boolean isMirrored(EdgeEvent event) {
    return event.op() != EdgeEvent.Op.REMOVE_NODE
        && !event.source().equals(event.target())
        && (mirror == Mirror.ALL
            || Declared.ofType(rows.row().text(columns.type)).orElse(null) == Declared.UNDIRECTED);
  }

  private Rejected rejection(BadRecord fault) {
    String origin = name + ":" + rows.line();
    if (!fault.skippable()) {
      throw fault.in(origin);
    }
    if (!skip) {
      throw new BadInputException(
          origin + ": " + fault.reason() + " (--on-error skip leaves such rows out)");
    }

    return new Rejected(origin, fault.reason(), Excerpt.record(rows.text()));
  }

  @Override
  public void close() {
    rows.close();
  }
}
