package io.centralitystream.settings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.api.Radius;
import io.centralitystream.settings.RunOption.Bearing;
import java.io.IOException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StoredOptionsTest {
  private static final CentralityOptions NO_DEFAULT =
      CentralityOptions.defaults()
          .withWindow(Duration.ofHours(1))
          .withCalendar(ZoneId.of("Asia/Tokyo"))
          .withEdgeTtl(Duration.ofDays(2))
          .withDirected(true)
          .withDirection(CentralityOptions.Direction.IN)
          .withWeights(CentralityOptions.Weights.STRENGTH)
          .withRepeat(CentralityOptions.Repeat.MAX)
          .withMinWeight(0.1)
          .withMetrics(List.of(Metric.PAGERANK, Metric.EDGE_BETWEENNESS))
          .withDamping(0.5)
          .withNormalize(true)
          .withCatchUp(true)
          .withEmitTop(3)
          .withMinChange(0.01)
          .withNodes(List.of("a b", "c=d"))
          .withEngine(CentralityOptions.Engine.ROWS)
          .withRadii(List.of(new Radius("800"), Radius.ALL))
          .withSourceWeights(Map.of("a", 2.0))
          .withTargetWeights(Map.of("b", 3.0))
          .withDemand(Map.of(new CentralityOptions.Pair("a", "b"), 4.0))
          .withNoThrough(List.of("c"))
          .withKeptNodes(List.of("d"))
          .withError(0.01)
          .withConfidence(0.9)
          .withSample(20, -7);

  @Test
  void everyOptionReadsBackAsItWas() throws IOException {
    String text = StoredOptions.write(NO_DEFAULT, Bearing.METHOD).toString();
    CentralityOptions read = StoredOptions.read(StoredOptions.JSON.readTree(text));
    assertThat(read).usingRecursiveComparison().ignoringFields("tables").isEqualTo(NO_DEFAULT);
    // Of a table, only the checksum is stored.
    assertThat(StoredOptions.differences(read, NO_DEFAULT, Bearing.METHOD)).isEmpty();
  }

  /** As when a state is older than an option. */
  @Test
  void aKeyThatIsAbsentCountsAsItsDefault() {
    for (RunOption<?> option : RunOptions.ALL) {
      if (option.equals(RunOptions.MONTHS)) {
        continue; // A window is of hours or of months, so one of the two has its default.
      }
      ObjectNode stored = StoredOptions.write(NO_DEFAULT, Bearing.METHOD).without(option.key());
      assertThat(StoredOptions.differences(StoredOptions.read(stored), NO_DEFAULT, Bearing.METHOD))
          .as(option.flag())
          .first()
          .isSameAs(option);
    }
  }
}
