package io.centralitystream.sql;

import io.centralitystream.api.Measure;
import io.centralitystream.api.Radius;
import io.centralitystream.records.Occasion;
import io.centralitystream.records.ScoreBatch;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/**
 * Turns scores into the changelog of a table with one row for each node and metric. It keeps that
 * table, since retractions must repeat their rows, and since a restatement after a restart must
 * reach only an output that is new.
 */
@SuppressWarnings("NullAway.Init")
final class ScoreRows extends KeyedProcessFunction<Integer, ScoreBatch, Row> {

  private final ScoreColumns columns;
  private final OutputTag<Row> log;

  /** For the current metric, each node's value and window end. */
  private transient MapState<String, Tuple2<Double, Long>> written;

  private ScoreRows(ScoreColumns columns) {
    this.columns = columns;
    log = logOf(columns);
  }

  static SingleOutputStreamOperator<Row> attach(
      DataStream<ScoreBatch> updates, ScoreColumns columns, String uid) {
    return updates
        .keyBy(batch -> keyOf(batch.metric()), Types.INT)
        .process(new ScoreRows(columns), columns.rowType())
        .name("Score rows")
        .uid(uid)
        .forceNonParallel();
  }

  /** Stored state depends on these keys. */
  private static int keyOf(Measure measure) {
    return measure.radius().equals(Radius.ALL)
        ? measure.metric().ordinal()
        : measure.label().hashCode() | Integer.MIN_VALUE;
  }

  /** The same as insertions only, like the rows of a folder's updates. */
  static OutputTag<Row> logOf(ScoreColumns columns) {
    return new OutputTag<>("log", columns.rowType());
  }

  @Override
  public void open(OpenContext context) {
    TypeInformation<Tuple2<Double, Long>> score = Types.TUPLE(Types.DOUBLE, Types.LONG);
    written =
        getRuntimeContext()
            .getMapState(new MapStateDescriptor<>("written-v1", Types.STRING, score));
  }

  @Override
  public void processElement(ScoreBatch batch, Context context, Collector<Row> out)
      throws Exception {
    Measure metric = batch.metric();
    for (int i = 0; i < batch.nodes().length; i++) {
      String node = batch.nodes()[i];
      double value = batch.values()[i];
      boolean gone = Double.isNaN(value);
      Tuple2<Double, Long> old = written.get(node);
      if (old == null ? gone : batch.occasion() == Occasion.RESTATEMENT && old.f0 == value) {
        continue;
      }
      if (old != null) {
        out.collect(
            columns.row(
                gone ? RowKind.DELETE : RowKind.UPDATE_BEFORE, node, metric, old.f0, old.f1));
      }
      if (gone) {
        written.remove(node);
      } else {
        written.put(node, Tuple2.of(value, batch.windowEnd()));
        RowKind kind = old == null ? RowKind.INSERT : RowKind.UPDATE_AFTER;
        out.collect(columns.row(kind, node, metric, value, batch.windowEnd()));
      }
      if (batch.occasion() != Occasion.DISPLACEMENT) {
        context.output(log, columns.row(RowKind.INSERT, node, metric, value, batch.windowEnd()));
      }
    }
  }
}
