package io.centralitystream.pipeline;

import io.centralitystream.api.PairTables;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EdgeChanges;
import io.centralitystream.records.Health;
import io.centralitystream.records.NoteLog;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Holds a table's ids against the edges of an input that cannot be read ahead. It stores nothing,
 * since a restore restates the edges.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public final class IdWatch extends AbstractStreamOperator<Void>
    implements OneInputStreamOperator<EdgeChanges, Void>, BoundedOneInput {

  /** An endless input gets a note if so many changes of edges have matched no id. */
  private static final int PATIENCE = 1000;

  private final String table;
  private final Set<String> unmatched;
  private final int size;
  private transient NoteLog notes;
  private transient @Nullable String firstNode;
  private transient long changes;
  private transient boolean restored;

  private IdWatch(String table, Set<String> ids) {
    this.table = table;
    unmatched = ids;
    size = ids.size();
  }

  public static void attach(DataStream<EdgeChanges> edges, PairTables tables) {
    attach(
        edges,
        "the node table",
        Stream.of(tables.sourceWeights(), tables.targetWeights(), tables.closed(), tables.kept())
            .flatMap(table -> table.keys().stream()));
    attach(
        edges,
        "the demand",
        tables.demand().keys().stream().flatMap(pair -> Stream.of(pair.source(), pair.target())));
  }

  private static void attach(DataStream<EdgeChanges> edges, String table, Stream<String> ids) {
    Set<String> distinct = ids.collect(Collectors.toCollection(LinkedHashSet::new));
    if (!distinct.isEmpty()) {
      edges
          .transform("Ids of " + table, Types.VOID, new IdWatch(table, distinct))
          .uid("ids-of-" + table.replace(' ', '-'))
          .setParallelism(1);
    }
  }

  public static BadInputException mismatch(String table, String id, String node) {
    return new BadInputException(
        "no id in %s names a node: it has ids such as %s, and the graph such as %s; write them alike"
            .formatted(table, Excerpt.quoted(id), Excerpt.quoted(node)));
  }

  @Override
  public void initializeState(StateInitializationContext context) {
    restored = context.isRestored();
    notes = new NoteLog(getMetricGroup().addGroup(Health.GROUP));
  }

  @Override
  public void processElement(StreamRecord<EdgeChanges> record) {
    EdgeChanges edges = record.getValue();
    for (int i = 0; i < edges.sources().length; i++) {
      firstNode = firstNode == null ? edges.sources()[i] : firstNode;
      unmatched.remove(edges.sources()[i]);
      unmatched.remove(edges.targets()[i]);
      if (++changes == PATIENCE && unmatched.size() == size) {
        notes.add(
            "so far, " + mismatch(table, unmatched.iterator().next(), firstNode).getMessage());
      }
    }
  }

  /** After a restore, the nodes that did match may be gone. */
  @Override
  public void endInput() {
    if (firstNode == null || unmatched.isEmpty() || restored) {
      return;
    }
    String id = unmatched.iterator().next();
    if (unmatched.size() == size) {
      throw mismatch(table, id, firstNode);
    }
    notes.add(
        String.format(
            Locale.ROOT,
            "%,d of the %,d ids that count in %s had no edge, such as %s",
            unmatched.size(),
            size,
            table,
            Excerpt.quoted(id)));
  }
}
