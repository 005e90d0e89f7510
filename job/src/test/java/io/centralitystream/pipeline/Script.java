package io.centralitystream.pipeline;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEventType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource;
import org.apache.flink.api.connector.source.lib.util.IteratorSourceReader;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.flink.util.NumberSequenceIterator;

/** A replayable source that a test feeds with events and watermarks while the job runs. */
final class Script {
  private static final List<Script> SCRIPTS = new CopyOnWriteArrayList<>();
  private static final Object END = new Object();
  private static final Object IDLE = new Object();

  private final List<Object> steps = new CopyOnWriteArrayList<>();
  private boolean endless;

  Script() {
    SCRIPTS.add(this);
  }

  /** Like a file: no watermark before the end. */
  static Script of(List<EdgeEvent> events) {
    return new Script().add(events).end();
  }

  Script add(List<EdgeEvent> events) {
    steps.addAll(events);
    return this;
  }

  /** Events that are sorted by time, each after a watermark just before it. */
  Script addLive(List<EdgeEvent> events) {
    List<Object> more = new ArrayList<>();
    events.forEach(event -> more.addAll(List.of(new Watermark(event.timeMillis() - 1), event)));
    steps.addAll(more);
    return this;
  }

  Script watermark(long millis) {
    steps.add(new Watermark(millis));
    return this;
  }

  /** Until the next watermark. */
  Script idle() {
    steps.add(IDLE);
    return this;
  }

  /** Declares no end, as a topic does. */
  Script endless() {
    endless = true;
    return this;
  }

  Script end() {
    steps.add(END);
    return this;
  }

  DataStream<EdgeEvent> events(StreamExecutionEnvironment env) {
    return events(env, "");
  }

  DataStream<EdgeEvent> events(StreamExecutionEnvironment env, String uidPrefix) {
    int script = SCRIPTS.indexOf(this);
    return env.fromSource(new Positions(script), WatermarkStrategy.noWatermarks(), "Script")
        .uid(uidPrefix + "script")
        .setParallelism(1)
        .flatMap(
            (Long position, Collector<EdgeEvent> out) -> {
              if (SCRIPTS.get(script).steps.get(position.intValue()) instanceof EdgeEvent event) {
                out.collect(event);
              }
            },
            EdgeEventType.TYPE)
        .uid(uidPrefix + "events")
        .setParallelism(1);
  }

  /** Counts through the steps, and waits where the next has not been written yet. */
  private static final class Positions extends NumberSequenceSource {
    private static final long serialVersionUID = 1L;
    private final int script;

    Positions(int script) {
      super(0, Integer.MAX_VALUE);
      this.script = script;
    }

    @Override
    public Boundedness getBoundedness() {
      return SCRIPTS.get(script).endless ? Boundedness.CONTINUOUS_UNBOUNDED : Boundedness.BOUNDED;
    }

    @Override
    public SourceReader<Long, NumberSequenceSplit> createReader(SourceReaderContext context) {
      List<Object> steps = SCRIPTS.get(script).steps;
      return new IteratorSourceReader<Long, NumberSequenceIterator, NumberSequenceSplit>(context) {
        @Override
        public InputStatus pollNext(ReaderOutput<Long> output) {
          if (iterator == null && tryMoveToNextSplit() != InputStatus.MORE_AVAILABLE) {
            return InputStatus.NOTHING_AVAILABLE;
          }
          if (iterator.getCurrent() >= steps.size()) {
            return InputStatus.NOTHING_AVAILABLE;
          }
          Object step = steps.get((int) iterator.getCurrent());
          if (step == END) {
            return InputStatus.END_OF_INPUT;
          }
          if (step instanceof Watermark watermark) {
            output.emitWatermark(watermark);
          } else if (step == IDLE) {
            output.markIdle();
          }
          output.collect(iterator.next());
          return InputStatus.MORE_AVAILABLE;
        }

        @Override
        public CompletableFuture<Void> isAvailable() {
          return new CompletableFuture<Void>().completeOnTimeout(null, 5, TimeUnit.MILLISECONDS);
        }
      };
    }
  }
}
