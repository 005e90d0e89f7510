package io.centralitystream.records;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopKTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 300, Integer.MAX_VALUE})
  void theBestComeFirstAndTiesGoById(int limit) {
    // Some scores agree in their first eight digits.
    double[] scores =
        new Random(limit)
            .ints(1000, -20, 300)
            .mapToDouble(n -> n < 0 ? Double.NaN : n / 3 + n % 3 * 1e-7)
            .toArray();
    Comparator<Integer> bestFirst =
        Comparator.<Integer>comparingDouble(node -> -scores[node]).thenComparing(String::valueOf);
    int[] expected =
        IntStream.range(0, scores.length)
            .filter(node -> scores[node] >= 0)
            .boxed()
            .sorted(bestFirst)
            .limit(limit)
            .mapToInt(node -> node)
            .toArray();
    assertThat(TopK.of(scores, limit, String::valueOf)).isEqualTo(expected);
  }
}
