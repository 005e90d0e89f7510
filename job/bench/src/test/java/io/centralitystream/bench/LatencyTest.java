package io.centralitystream.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.pipeline.runtime.Wiring;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;

class LatencyTest {
  @Test
  void theJobTakesTheMeasuredEventsForALiveStream() {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment();

    assertThat(Wiring.isUnbounded(Latency.events(env, 3))).isTrue();
  }
}
