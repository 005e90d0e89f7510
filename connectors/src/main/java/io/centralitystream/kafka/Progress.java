package io.centralitystream.kafka;

import io.centralitystream.codec.Codec;
import io.centralitystream.codec.CodecType;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** How far a topic has been read, in offsets and in event time: the state of {@link TopicClock}. */
@Internal
public final class Progress {
  static final CodecType<Progress> TYPE = new CodecType<>(Progress.class, new Form());
  static final long NONE = Long.MIN_VALUE;

  /** The progress of one partition. */
  static final class Partition {
    /** The offset after the last record seen. */
    long position;

    /** The confirmed time: the latest that two consecutive events have both reached. */
    long time = NONE;

    /** The time of the last event. */
    long lastTime = NONE;
  }

  final Map<Integer, Partition> partitions = new TreeMap<>();

  /**
   * The starts of windows after {@link #time} that hold an outlier: an event whose time the next
   * event did not confirm.
   */
  final NavigableSet<Long> outliers = new TreeSet<>();

  /** The topic's first confirmed time; {@link #time} is its latest. */
  long firstTime = NONE;

  long time = NONE;
  long watermark = NONE;
  boolean lateEventsWait;
  boolean readingBase;

  static Progress startingAt(Map<Integer, Long> offsets, boolean withBase) {
    Progress progress = new Progress();
    offsets.forEach((number, offset) -> progress.partition(number).position = offset);
    progress.readingBase = withBase;
    return progress;
  }

  Partition partition(int number) {
    return partitions.computeIfAbsent(number, added -> new Partition());
  }

  void reach(long reached) {
    if (reached > time) {
      time = reached;
      firstTime = firstTime == NONE ? reached : firstTime;
      while (!outliers.isEmpty() && outliers.first() <= reached) {
        outliers.pollFirst();
      }
    }
  }

  /** A deep copy. */
  Progress copy() {
    Progress copy = new Progress();
    partitions.forEach(
        (number, partition) -> {
          Partition copied = copy.partition(number);
          copied.position = partition.position;
          copied.time = partition.time;
          copied.lastTime = partition.lastTime;
        });
    copy.outliers.addAll(outliers);
    copy.firstTime = firstTime;
    copy.time = time;
    copy.watermark = watermark;
    copy.lateEventsWait = lateEventsWait;
    copy.readingBase = readingBase;
    return copy;
  }

  Map<Integer, Long> positions() {
    Map<Integer, Long> positions = new TreeMap<>();
    partitions.forEach((number, partition) -> positions.put(number, partition.position));
    return positions;
  }

  /** The binary form. Codecs are for immutable values, so only a {@link #copy} may be stored. */
  public static final class Form implements Codec<Progress> {

    @Override
    public void write(Progress value, DataOutputView out) throws IOException {
      out.writeInt(value.partitions.size());
      for (Map.Entry<Integer, Partition> entry : value.partitions.entrySet()) {
        out.writeInt(entry.getKey());
        out.writeLong(entry.getValue().position);
        out.writeLong(entry.getValue().time);
        out.writeLong(entry.getValue().lastTime);
      }
      out.writeInt(value.outliers.size());
      for (long outlier : value.outliers) {
        out.writeLong(outlier);
      }
      out.writeLong(value.firstTime);
      out.writeLong(value.time);
      out.writeLong(value.watermark);
      out.writeBoolean(value.lateEventsWait);
      out.writeBoolean(value.readingBase);
    }

    @Override
    public Progress read(DataInputView in, int version) throws IOException {
      Progress value = new Progress();
      for (int left = in.readInt(); left > 0; left--) {
        Partition partition = value.partition(in.readInt());
        partition.position = in.readLong();
        partition.time = in.readLong();
        partition.lastTime = in.readLong();
      }
      for (int left = in.readInt(); left > 0; left--) {
        value.outliers.add(in.readLong());
      }
      value.firstTime = in.readLong();
      value.time = in.readLong();
      value.watermark = in.readLong();
      value.lateEventsWait = in.readBoolean();
      value.readingBase = in.readBoolean();
      return value;
    }
  }
}
