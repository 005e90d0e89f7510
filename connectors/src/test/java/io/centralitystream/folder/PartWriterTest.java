package io.centralitystream.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.PATH;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.FinalScores;
import io.centralitystream.records.Rejected;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartWriterTest {
  @TempDir Path root;
  private String runId = "first";

  @Test
  void rowsShowOnlyOnceTheirCheckpointIsComplete() throws Exception {
    try (var writer = start(null, true)) {
      write(writer, 0);
      writer.snapshot(1, 0);
      write(writer, 1);
      writer.snapshot(2, 0);
      assertThat(committed()).isEmpty();
      writer.notifyOfCompletedCheckpoint(1);
      assertThat(committed()).containsExactly(0);
      writer.snapshot(3, 0);
      writer.notifyOfCompletedCheckpoint(3);
      write(writer, 2);
    }
    assertThat(committed()).containsExactly(0, 1);
    assertThat(files()).hasSize(2);
  }

  @Test
  void everyRowIsWrittenOnceThroughCrashesAtAnyStep() throws Exception {
    SplittableRandom random = new SplittableRandom(3);
    OperatorSubtaskState completed = null;
    int completedRows = 0;
    long checkpoint = 0;
    while (completedRows < 300) {
      // A killed process closes nothing.
      var writer = start(completed, true);
      assertThat(committed()).isEqualTo(upTo(completedRows));
      assertThat(files()).noneMatch(file -> file.getFileName().toString().startsWith("."));
      int row = completedRows;
      while (random.nextInt(12) > 0) {
        write(writer, row++);
        if (random.nextInt(3) == 0) {
          OperatorSubtaskState state = writer.snapshot(++checkpoint, 0);
          if (random.nextInt(3) > 0) {
            completed = state;
            completedRows = row;
            if (random.nextBoolean()) {
              writer.notifyOfCompletedCheckpoint(checkpoint);
            }
          }
        }
      }
    }
  }

  @Test
  void anOlderSavepointTakesBackTheRowsThatWillComeAgain() throws Exception {
    OperatorSubtaskState savepoint;
    try (var writer = start(null, true)) {
      write(writer, 0);
      savepoint = writer.snapshot(1, 0);
      write(writer, 1);
      writer.snapshot(2, 0);
      writer.notifyOfCompletedCheckpoint(2);
    }
    start(savepoint, true).close();
    assertThat(committed()).containsExactly(0);
  }

  @Test
  void aJobWithoutStateLeavesAnotherRunsRowsAlone() throws Exception {
    try (var writer = start(null, false)) {
      write(writer, 0);
      writer.getOperator().finish();
    }
    assertThatThrownBy(() -> start(null, true)).isInstanceOf(BadInputException.class);
    assertThat(committed()).containsExactly(0);
  }

  @Test
  void aStateIsNotRestoredIntoAnotherRunsFolder() throws Exception {
    OperatorSubtaskState savepoint;
    try (var writer = start(null, true)) {
      savepoint = writer.snapshot(1, 0);
    }
    runId = "second";
    try (var writer = start(null, false)) {
      write(writer, 0);
      writer.getOperator().finish();
    }
    assertThatThrownBy(() -> start(savepoint, true)).hasMessageContaining("another run");
    assertThat(committed()).containsExactly(0);
  }

  @Test
  void aJobCommitsNothingOnceAnotherRunHasTheFolder() throws Exception {
    try (var writer = start(null, true)) {
      write(writer, 0);
      writer.snapshot(1, 0);
      RunInfo other = RunInfo.of("in", CentralityOptions.defaults(), false, false, "");
      OutputFolder.at(root.toString()).prepare(other.withId("second"), false);
      assertThatThrownBy(() -> writer.notifyOfCompletedCheckpoint(1))
          .hasMessageContaining("another run has taken over");
    }
    assertThat(committed()).isEmpty();
  }

  @Test
  void finalScoresShowOnlyWhenWholeAndBeginAgainAfterACrash() throws Exception {
    RowFormat<FinalScores> format = RowFormats.scores(List.of());
    var first = start(format, null, true);
    first.processElement(piece("a", false), 0);
    OperatorSubtaskState inside = first.snapshot(1, 0);
    first.notifyOfCompletedCheckpoint(1);
    assertThat(root.resolve("scores.csv")).doesNotExist();
    try (var second = start(format, inside, true)) {
      second.processElement(piece("a", false), 0);
      second.snapshot(2, 0);
      second.processElement(piece("b", true), 0);
      second.notifyOfCompletedCheckpoint(2);
      assertThat(root.resolve("scores.csv")).doesNotExist();
      second.snapshot(3, 0);
      second.notifyOfCompletedCheckpoint(3);
    }
    assertThat(files()).singleElement(PATH).hasContent("node\na\nb\n");
  }

  private static FinalScores piece(String node, boolean last) {
    return new FinalScores(new String[] {node}, new double[0][], new double[0][], List.of(), last);
  }

  private OneInputStreamOperatorTestHarness<Rejected, Void> start(
      OperatorSubtaskState state, boolean checkpoints) throws Exception {
    return start(RowFormats.rejected(), state, checkpoints);
  }

  private <T> OneInputStreamOperatorTestHarness<T, Void> start(
      RowFormat<T> format, OperatorSubtaskState state, boolean checkpoints) throws Exception {
    var settings =
        new PartWriter.Settings(
            Locations.resolve(root.toString()), runId, true, false, checkpoints, false);
    var writer = new OneInputStreamOperatorTestHarness<>(new PartWriter<>(format, settings));
    if (state != null) {
      writer.initializeState(state);
    }
    writer.open();
    return writer;
  }

  private static void write(OneInputStreamOperatorTestHarness<Rejected, Void> writer, int row)
      throws Exception {
    writer.processElement(new Rejected(Integer.toString(row), "", ""), 0);
  }

  private List<Integer> committed() throws IOException {
    List<Integer> rows = new ArrayList<>();
    for (Path file : files()) {
      if (file.toString().endsWith(".csv")) {
        List<String> lines = Files.readAllLines(file);
        assertThat(lines.get(0)).isEqualTo("origin,reason,record");
        lines.stream().skip(1).forEach(line -> rows.add(Integer.valueOf(line.split(",")[0])));
      }
    }
    return rows;
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> all = Files.walk(root)) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }

  private static List<Integer> upTo(int end) {
    return IntStream.range(0, end).boxed().toList();
  }
}
