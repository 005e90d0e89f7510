package io.centralitystream.pipeline.runtime;

import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.centralitystream.records.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The assembler's estimate of the heap that a graph needs. */
class LimitsTest {
  /** Without the check, runs with only the Laplacian exhaust this heap beyond these sizes. */
  @ParameterizedTest
  @CsvSource({"2228, 2460699", "864521, 999997"})
  void aGraphIsRefusedBeforeTheHeapRunsOut(int nodes, int edges) {
    assertThatThrownBy(() -> Limits.requireHeapFor(nodes, edges, 378L << 20))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("378 MB", "CENTRALITY_HEAP", "--edge-ttl");
  }

  @Test
  void tenMillionEdgesPassInTwoGigabytes() {
    assertThatNoException()
        .isThrownBy(() -> Limits.requireHeapFor(1_000_000, 10_000_000, 2L << 30));
  }
}
