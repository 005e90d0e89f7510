package io.centralitystream.report;

import io.centralitystream.records.TopK;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One metric's top nodes at each frame. */
final class Leaders {
  private static final int PLACES = 10;
  private static final int FORMER_WINNERS = 4;

  /** The top nodes at one frame, highest first. */
  record Standing(int[] nodes, double[] scores) {}

  private final Playback run;
  private final int metric;
  private final List<Standing> standings = new ArrayList<>();

  Leaders(Playback run, int metric) {
    this.run = run;
    this.metric = metric;
  }

  void recordFrame() {
    double[] scores = run.reported(metric);
    int[] nodes = TopK.of(scores, PLACES, run.ids::text);
    Arrays.stream(nodes).forEach(run::keep);
    standings.add(new Standing(nodes, Arrays.stream(nodes).mapToDouble(n -> scores[n]).toArray()));
  }

  /** The nodes that get a line: the latest top nodes, then the others that led for longest. */
  int[] featured() {
    int[] latest = {};
    Map<Integer, Integer> framesLed = new LinkedHashMap<>();
    for (int frame = 0; frame < standings.size(); frame++) {
      Standing standing = standings.get(frame);
      if (standing.nodes().length > 0) {
        latest = standing.nodes();
        if (hasLeader(standing.scores(), run.stored.lagAt(frame))) {
          framesLed.merge(latest[0], 1, Integer::sum);
        }
      }
    }
    Arrays.stream(latest).forEach(framesLed::remove);
    IntStream former =
        framesLed.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .limit(FORMER_WINNERS)
            .mapToInt(Map.Entry::getKey);
    return IntStream.concat(Arrays.stream(latest), former).toArray();
  }

  /** Whether the first is ahead whatever the lag of the scores hides. */
  private static boolean hasLeader(double[] scores, double lag) {
    return scores[0] > 0
        && (scores.length == 1 || lag == 0 || scores[0] * (1 - lag) > scores[1] * (1 + lag));
  }

  List<Standing> standings(ListedNodes listing) {
    return standings.stream()
        .map(standing -> new Standing(listing.rowsOf(standing.nodes()), standing.scores()))
        .toList();
  }
}
