package io.centralitystream.integration;

import static io.centralitystream.integration.Servers.broker;
import static io.centralitystream.integration.Servers.flink;
import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.folder.Table;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * A job for each seed, through bursts that it cannot keep up with, junk, kills, a broker's restarts
 * and rescalings that turn {@code --catch-up} on and off. Ids never come back.
 *
 * <p>With {@code -Dstorm.minutes} it goes on for so long, and prints what the jobs hold.
 */
@ExtendWith(Servers.class)
class StormIT {
  private static final Duration LENGTH = Duration.ofMinutes(Long.getLong("storm.minutes", 0));
  private static final String CATCH_UP = "--catch-up";

  /** A restart empties the heap, so a long storm has this many bursts between two mishaps. */
  private static final int BURSTS = LENGTH.isZero() ? 1 : 6;

  private static final Duration CALM = Duration.ofSeconds(LENGTH.isZero() ? 0 : 20);

  private enum Mishap {
    KILLED_TASK_MANAGER,
    BROKER_RESTART,
    RESCALING
  }

  @TempDir private Path folder;
  private final List<Run> runs = new ArrayList<>();
  private final long start = System.nanoTime();
  private Random random;
  private int junk;

  @Test
  void everyWindowThatIsWrittenMatchesAReplay() throws Exception {
    for (String seed : System.getProperty("storm.seeds", "1,2").split(",")) {
      runs.add(new Run(Long.parseLong(seed), runs.size() % 2 == 0));
    }
    random = new Random(runs.get(0).seed);
    do {
      List<Mishap> mishaps = new ArrayList<>(List.of(Mishap.values()));
      Collections.shuffle(mishaps, random);
      for (Mishap mishap : mishaps) {
        for (int burst = 1; burst <= BURSTS; burst++) {
          sendBurst();
          if (burst == BURSTS) {
            Thread.sleep(random.nextInt(1200));
            cause(mishap);
          }
          for (Run run : runs) {
            run.scenario.awaitStatus();
          }
          Thread.sleep(CALM.toMillis());
          if (!LENGTH.isZero() && (burst == 1 || burst == BURSTS - 1)) {
            printUse();
          }
        }
      }
    } while (elapsed().compareTo(LENGTH) < 0);
    sendBurst();
    for (Run run : runs) {
      run.check();
    }
  }

  private void sendBurst() {
    junk += 4;
    for (Run run : runs) {
      run.scenario.edges.addJunk();
      run.scenario.edges.send(40 + random.nextInt(80));
    }
  }

  private void cause(Mishap mishap) throws Exception {
    switch (mishap) {
      case KILLED_TASK_MANAGER -> {
        flink.killTaskManager();
        flink.addTaskManager();
      }
      case BROKER_RESTART -> {
        broker.close();
        broker.start();
      }
      case RESCALING -> {
        List<Path> savepoints = new ArrayList<>();
        for (Run run : runs) {
          run.job.awaitMoreCheckpoints(1);
          savepoints.add(run.job.stopWithSavepoint(folder));
        }
        int wide = random.nextInt(runs.size());
        for (int i = 0; i < runs.size(); i++) {
          runs.get(i).restore(savepoints.get(i), i == wide ? 2 : 1);
        }
      }
    }
  }

  private void printUse() throws Exception {
    long state = 0;
    for (Run run : runs) {
      state += run.job.get("/checkpoints").at("/latest/completed/state_size").asLong();
    }
    long disk = 0;
    for (Run run : runs) {
      disk +=
          FileUtils.sizeOfDirectory(
              Child.FOLDER.resolve("tmp/checkpoints/" + run.job.id()).toFile());
    }
    System.out.printf(
        "%4d s: %,d windows, heap %,d MB, state %,d kB, checkpoints on disk %,d kB%n",
        elapsed().toSeconds(),
        runs.stream().mapToInt(run -> run.scenario.edges.expected().size()).sum(),
        flink.liveHeap() >> 20,
        state >> 10,
        disk >> 10);
  }

  private Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - start);
  }

  private final class Run {
    final long seed;
    final ScoreFolder out;
    final Scenario scenario;
    boolean catchesUp;
    Job job;

    Run(long seed, boolean catchesUp) throws Exception {
      this.seed = seed;
      out = new ScoreFolder(folder.resolve("out" + seed));
      scenario = new Scenario("storm" + seed, seed, out.option(), "--weights=length");
      scenario.edges.drift();
      setCatchUp(catchesUp);
      job = scenario.start(1);
    }

    void restore(Path savepoint, int parallelism) throws Exception {
      setCatchUp(!catchesUp);
      job = scenario.restore(savepoint, parallelism);
    }

    void setCatchUp(boolean on) {
      catchesUp = on;
      if (on) {
        scenario.addOption(CATCH_UP);
      } else {
        scenario.removeOption(CATCH_UP);
      }
    }

    void check() throws Exception {
      scenario.awaitStatus();
      NavigableMap<Long, Map<Score, Double>> all = scenario.edges.expected();
      List<String[]> delays =
          Servers.await("the last window")
              .until(
                  () -> out.rows(Table.DELAYS),
                  rows -> endOf(rows.get(rows.size() - 1)) == all.lastKey());
      NavigableMap<Long, Map<Score, Double>> written = new TreeMap<>();
      long previous = Workload.START;
      for (String[] row : delays) {
        assertThat(all.subMap(previous, false, endOf(row), true)).hasSize(Integer.parseInt(row[1]));
        assertThat(row[2]).as("late events").isEqualTo("0");
        previous = endOf(row);
        written.put(previous, all.get(previous));
      }
      assertThat(delays).anyMatch(row -> !row[1].equals("1"));
      out.awaitWindows(written);
      scenario.scores.awaitWindows(written);
      out.awaitRejected(junk);
      job.awaitMetric("scoreAgeMillis", age -> age == 0);
    }

    private static long endOf(String[] row) {
      return Instant.parse(row[0]).toEpochMilli();
    }
  }
}
