package io.centralitystream.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.centralitystream.api.CentralityOptions;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFolderTest {
  private static final RunInfo INFO =
      RunInfo.of("in.csv", CentralityOptions.defaults(), false, false, "");

  private Path root;
  private OutputFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path parent) throws IOException {
    root = Files.createDirectory(parent.resolve("out 100% #1 12:30"));
    folder = OutputFolder.at(root.toString());
  }

  @Test
  void clearingDeletesOnlyWhatARunWrites() throws IOException {
    create("notes.txt", "updates/mine.csv", "updates/part-1.csv", ".hidden");
    assertThat(folder.holdsRun()).isFalse();
    folder.prepare(INFO, true);
    create("scores.csv", "report.html", "updates/part-0000000000.csv", "paths/part-0000000007.csv");
    Files.createFile(Path.of(TableFiles.of(Table.WINDOWS, folder.root()).newDraft(1).getPath()));
    assertThat(folder.holdsRun()).isTrue();

    folder.clear();

    try (Stream<Path> left = Files.walk(root)) {
      assertThat(left.map(file -> root.relativize(file).toString()))
          .containsExactlyInAnyOrder(
              "",
              "notes.txt",
              ".hidden",
              "report.html",
              "updates",
              "updates/mine.csv",
              "updates/part-1.csv");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"scores.csv", "edges", "edges/*.csv", "edges/mine.csv", ".", "x/../scores.csv"})
  void refusesAnInputThatTheRunWouldChange(String input) throws IOException {
    create("scores.csv", "edges/mine.csv");
    assertThatThrownBy(() -> folder.requireUsable(List.of(Locations.resolve(root + "/" + input))))
        .hasMessageContaining("its input");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"scores.csv", "edge-scores.csv", "report.html", "edges/part-0000000000.csv"})
  void namesAFileOfTheUsersThatIsInTheWay(String name) throws IOException {
    create(name);
    assertThatThrownBy(() -> folder.requireNothingInTheWay(true))
        .hasMessageContaining("/" + name + " is no run's result");
  }

  @Test
  void tellsItsOwnFilesFromTheUsersBesideItsRunJson() throws IOException {
    folder.prepare(INFO, false);
    Files.writeString(root.resolve("scores.csv"), "node,closeness,edge-betweenness\na,1,2\n");
    Files.writeString(root.resolve("report.html"), "<title>Centrality report</title>");
    folder.requireNothingInTheWay(false);
    assertThatThrownBy(() -> folder.requireNothingInTheWay(true))
        .hasMessageContaining("report.html");
    Files.writeString(root.resolve("scores.csv"), "node,closeness,my notes\na,1,2\n");
    assertThatThrownBy(() -> folder.requireNothingInTheWay(false))
        .hasMessageContaining("scores.csv");
  }

  @Test
  void aLockKeepsOthersOutAndLeavesNothingBehind() throws IOException {
    OutputFolder deep = OutputFolder.at(root + "/a/b");
    try (Closeable lock = deep.lock()) {
      assertThatThrownBy(deep::lock).hasMessageContaining("in use by another run");
    }
    deep.lock().close();
    assertThat(root).isEmptyDirectory();
  }

  @Test
  void takesAnInputThatLiesBesideTheResults() throws IOException {
    create("edges.csv");
    assertThatCode(() -> folder.requireUsable(List.of(Locations.resolve(root + "/edges.csv"))))
        .doesNotThrowAnyException();
  }

  @Test
  void refusesARunJsonOfTheUsers() throws IOException {
    Files.writeString(root.resolve("run.json"), "{\"mine\": true}");
    assertThatThrownBy(() -> folder.requireUsable(List.of())).hasMessageContaining("run.json");
  }

  @Test
  void namesTheOptionThatDiffersFromTheEarlierRun() throws IOException {
    folder.prepare(INFO, false);
    RunInfo earlier = folder.info().orElseThrow();
    assertThat(earlier.json()).isEqualTo(INFO.json());
    RunInfo directed =
        RunInfo.of("in.csv", CentralityOptions.defaults().withDirected(true), false, false, "");
    assertThatThrownBy(() -> directed.requireToFollow(earlier, "out", true))
        .hasMessageContaining("had --undirected, but this one has --directed");
  }

  private void create(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(root.resolve(name).getParent());
      Files.createFile(root.resolve(name));
    }
  }
}
