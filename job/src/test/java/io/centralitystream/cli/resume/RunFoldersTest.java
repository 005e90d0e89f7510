package io.centralitystream.cli.resume;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.Metric;
import io.centralitystream.cli.resume.RunFolders.Anew;
import io.centralitystream.cli.resume.RunFolders.Resumed;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.Locations;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.folder.RunInfo;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.state.IncrementalKeyedStateHandle.HandleAndLocalPath;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.apache.flink.runtime.state.memory.ByteStreamStateHandle;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a resumed run may change, and which checkpoint it takes. */
class RunFoldersTest {
  private static final CentralityOptions EARLIER = CentralityOptions.defaults();
  private static final CentralityOptions FEWER =
      EARLIER.withMetrics(List.of(Metric.CLOSENESS, Metric.LAPLACIAN));

  @TempDir Path folder;

  private final List<String> warnings = new ArrayList<>();
  private CentralityOptions options = EARLIER;
  private Map<String, String> reading = Map.of("--columns", "source,target");
  private String output = "out";
  private String state = "state";
  private boolean endless;
  private boolean rewindable = true;

  /** Each checkpoint has a file of its own, and one that all share. */
  @BeforeEach
  void leaveCheckpoints() throws Exception {
    places().prepare(new Anew(), false);
    for (int number = 11; number >= 8; number--) {
      OperatorState operator = newOperator();
      var rocksDb =
          new IncrementalRemoteKeyedStateHandle(
              UUID.randomUUID(),
              KeyGroupRange.of(0, 0),
              number,
              List.of(stateFile("all"), stateFile("only-" + number)),
              List.of(),
              new ByteStreamStateHandle("meta", new byte[1]));
      operator.putState(0, OperatorSubtaskState.builder().setManagedKeyedState(rocksDb).build());
      Path checkpoint = Files.createDirectories(inJob("chk-" + number));
      try (OutputStream out = Files.newOutputStream(checkpoint.resolve("_metadata"))) {
        Checkpoints.storeCheckpointMetadata(
            new CheckpointMetadata(number, List.of(operator), List.of()), out);
      }
    }
  }

  @Test
  void anEndlessRunMayChangeItsScoresButNotItsGraph() throws IOException {
    options = FEWER;
    assertThatThrownBy(this::resume).hasMessageContaining("had --metrics");
    endless = true;
    assertThat(resume()).isEqualTo("chk-11");
    assertThat(FolderReader.open(folder.resolve("out").toString()).info().formerScores())
        .containsExactly("betweenness");

    options = EARLIER.withDirected(true);
    assertThatThrownBy(this::resume).hasMessageContaining("had --undirected");
  }

  @Test
  void onlyAnEndlessRunMayGoOnInANewFolder() throws IOException {
    output = "new";
    assertThatThrownBy(this::resume).hasMessageContaining("lacks the earlier run's output");
    endless = true;
    assertThat(resume()).isEqualTo("chk-11");
    assertThat(resume()).isEqualTo("chk-11");
  }

  @Test
  void aFolderThatAnotherRunHasOverwrittenIsRefused() throws IOException {
    state = "other";
    places().prepare(new Anew(), false);
    state = "state";
    assertThatThrownBy(this::resume).hasMessageContaining("out holds another run");
  }

  @Test
  void anotherReadingIsRefusedUnlessTheInputIsEndless() throws IOException {
    reading = Map.of("--columns", "source,target", "--timezone", "Asia/Tokyo");
    assertThatThrownBy(this::resume)
        .hasMessageContaining("--timezone was not set, and is now Asia/Tokyo");
    endless = true;
    resume();
    resume();
    assertThat(warnings).singleElement().asString().contains("--timezone");
  }

  @Test
  void aDamagedCheckpointGivesWayToAnOlderOne() throws IOException {
    Files.write(inJob("chk-11/_metadata"), new byte[0]);
    Files.writeString(inJob("shared/only-10"), "cut");
    assertThat(resume()).isEqualTo("chk-9");
    assertThat(warnings).singleElement().asString().contains("chk-11/_metadata is damaged");
    assertThat(inJob("").toFile().list()).containsExactlyInAnyOrder("shared", "chk-9", "chk-8");
  }

  @Test
  void aTopicIsNotWrittenAgainUnasked() throws IOException {
    rewindable = false;
    Files.delete(inJob("shared/only-11"));
    assertThatThrownBy(this::resume)
        .hasMessageContainingAll("only-11 is missing", "delete " + inJob("chk-11").toRealPath());
    Files.delete(inJob("chk-11/_metadata"));
    assertThat(resume()).isEqualTo("chk-10");
  }

  @Test
  void aStateThatIsBeyondRepairIsNamedAndKept() throws IOException {
    Files.delete(inJob("shared/all"));
    assertThatThrownBy(this::resume).hasMessageContainingAll("all is missing", "--overwrite");
    Files.writeString(folder.resolve("state/centrality-state/run.json"), "{\"format\": 1, \"in");
    assertThatThrownBy(this::resume).hasMessageContainingAll("run.json", "--from-savepoint");
    assertThat(inJob("chk-8/_metadata")).exists();
  }

  @Test
  void aMovedStateIsFoundAndLosesOnlyWhatNoCheckpointNeeds() throws IOException {
    Files.move(folder.resolve("state"), folder.resolve("moved"));
    state = "moved";
    assertThat(resume()).isEqualTo("chk-11");
    assertThat(warnings).isEmpty();
    assertThat(inJob("shared").toFile().list())
        .containsExactlyInAnyOrder("all", "only-11", "only-10", "only-9");
  }

  @Test
  void anEarlierSavepointIsRefusedBesideLaterCheckpoints() throws IOException {
    places().fromSavepoint(Locations.resolve(inJob("chk-11").toString()));
    assertThatThrownBy(() -> places().fromSavepoint(Locations.resolve(inJob("chk-9").toString())))
        .hasMessageContaining("holds a later checkpoint");
  }

  /** Returns the name of the checkpoint that is taken. */
  private String resume() throws IOException {
    Resumed start = (Resumed) places().resumed().orElseThrow();
    places().prepare(start, false);
    return start.checkpoint().getName();
  }

  private RunFolders places() {
    RunInfo info = RunInfo.of("in", options, false, false, "").withReading(reading);
    return new RunFolders(
        List.of(OutputFolder.at(folder.resolve(output).toString())),
        new StateDir(folder.resolve(state).toString()),
        new RunFolders.Run(info, info, endless, rewindable),
        warnings::add);
  }

  /** Flink 2 wants a name and a uid before the other arguments. */
  private static OperatorState newOperator() throws ReflectiveOperationException {
    Constructor<?> create = OperatorState.class.getConstructors()[0];
    Object[] arguments = {null, null, new OperatorID(), 1, 1};
    int first = arguments.length - create.getParameterCount();
    return (OperatorState)
        create.newInstance(Arrays.copyOfRange(arguments, first, arguments.length));
  }

  private HandleAndLocalPath stateFile(String name) throws IOException {
    Path file = Files.writeString(Files.createDirectories(inJob("shared")).resolve(name), "state");
    return HandleAndLocalPath.of(
        new FileStateHandle(Locations.resolve(file.toString()), Files.size(file)), name + ".sst");
  }

  private Path inJob(String name) {
    return folder.resolve(state).resolve("centrality-state/checkpoints/job").resolve(name);
  }
}
