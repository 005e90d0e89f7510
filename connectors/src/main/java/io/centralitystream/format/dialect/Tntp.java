package io.centralitystream.format.dialect;

import io.centralitystream.format.text.Head;
import java.util.Optional;
import org.apache.flink.annotation.Internal;

/** The metadata of a road network in the format of the Transportation Networks for Research. */
@Internal
public record Tntp(int nodes, int firstThroughNode) {
  /** The column that a network offers to {@code --no-through}. */
  public static final String ZONE = "zone";

  /** Empty for another file, and for a network whose nodes may all be passed. */
  public static Optional<Tntp> withZones(Head head) {
    int first = number(head, "<FIRST THRU NODE>");
    return first > 1
        ? Optional.of(new Tntp(Math.max(first - 1, number(head, "<NUMBER OF NODES>")), first))
        : Optional.empty();
  }

  String hint() {
    return "the network says that paths do not pass its nodes below %d; give --no-through %s for that"
        .formatted(firstThroughNode, ZONE);
  }

  private static int number(Head head, String key) {
    return head.dataTexts()
        .filter(line -> line.startsWith(key))
        .map(line -> line.substring(key.length()).strip())
        .filter(digits -> digits.matches("\\d{1,7}"))
        .mapToInt(Integer::parseInt)
        .findFirst()
        .orElse(0);
  }
}
