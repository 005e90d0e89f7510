package io.centralitystream.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.centralitystream.records.BadInputException;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:postgresql://db:5432/graph?user=me&password=hush",
        "jdbc:postgresql://db:5432/graph?sslpassword=hush@x/y",
        "postgres://me:hush@db:5432/graph",
        "postgresql://me:hu@sh@db:5432/graph"
      })
  void onlyTheAddressIsShown(String url) {
    assertThat(new Database(url, Map.of(), Map.of()))
        .hasToString("jdbc:postgresql://db:5432/graph");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:mysql://db/graph?password=hush",
        "jdbc:postgresql://db/graph;password=hush",
        "jdbc:postgresql://db/graph&password=hush",
        "jdbc:postgresql://db/graph?password=hush%"
      })
  void aMalformedAddressIsNotRepeated(String url) {
    assertThatThrownBy(() -> new Database(url, Map.of(), Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageNotContaining("hush");
  }
}
