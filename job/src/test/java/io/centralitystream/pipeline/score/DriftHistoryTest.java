package io.centralitystream.pipeline.score;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.paths.repair.Drift;
import io.centralitystream.pipeline.assemble.Headroom;
import io.centralitystream.pipeline.score.DriftHistory.Entry;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class DriftHistoryTest {
  private static final Drift IN_DOUBT = Drift.NONE.withMargin(0);

  @Test
  void aShardThatHasRecomputedAheadOfACheckpointStillDoubtsItsSums() {
    DriftHistory fast = new DriftHistory(List.of());
    DriftHistory slow = new DriftHistory(List.of());
    for (int number = 1; number <= 1000 + Headroom.MOST_WINDOWS_AHEAD; number++) {
      fast.add(number, number == 1000 ? IN_DOUBT : Drift.NONE);
      slow.add(Math.min(number, 1001), new Drift(0, 0, 1e-9, 0.5));
    }
    List<Entry> stored = Stream.concat(fast.entries().stream(), slow.entries().stream()).toList();
    assertThat(stored).hasSize(3);
    assertThat(new DriftHistory(stored).rewindTo(1000)).isEqualTo(new Drift(0, 0, 1e-9, 0));
    assertThat(new DriftHistory(stored).rewindTo(1001)).isEqualTo(new Drift(0, 0, 1e-9, 0.5));
  }

  @Test
  void theSumsOfVersion1AreInDoubtUntilADeltaHasReplacedThem() throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(24);
    for (double error : new double[] {1e-9, 2e-9, 3e-9}) {
      out.writeDouble(error);
    }
    Entry released = new DriftForm().read(new DataInputDeserializer(out.getCopyOfBuffer()), 1);
    DriftHistory history = new DriftHistory(List.of(released));
    assertThat(history.rewindTo(7)).isEqualTo(new Drift(1e-9, 2e-9, 3e-9, 0));
    history.add(8, Drift.NONE);
    assertThat(new DriftHistory(history.entries()).rewindTo(7).isInDoubt(true)).isTrue();
    assertThat(new DriftHistory(history.entries()).rewindTo(8)).isEqualTo(Drift.NONE);
  }
}
