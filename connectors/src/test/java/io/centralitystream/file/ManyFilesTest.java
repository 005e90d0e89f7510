package io.centralitystream.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.format.options.InputOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** More files than are inspected at once. */
class ManyFilesTest {
  private static final int FILES = 400;

  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    for (int i = 0; i < FILES; i++) {
      write(i, "source,target\nn" + i + ",x\n");
    }
  }

  @Test
  void smallLargeAndZippedFilesAllCountInTheirOrder() throws IOException {
    write(100, "source,target\n" + "n100,x\n".repeat(200_000));
    write(300, "source,target,type\nn300,x,Directed\n");
    Files.delete(folder.resolve("200.csv"));
    try (var zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("200.zip")))) {
      zip.putNextEntry(new ZipEntry("edges.csv"));
      zip.write("source,target\nn200,x\n".getBytes(UTF_8));
    }

    FileInput input = open();
    List<String> sources = new ArrayList<>();
    input.forEach(CentralityOptions.defaults(), event -> sources.add(event.source()), bad -> {});

    assertThat(sources.stream().distinct())
        .containsExactlyElementsOf(IntStream.range(0, FILES).mapToObj(i -> "n" + i).toList());
    assertThat(input.declaredDirected()).contains(true);
  }

  @Test
  void theErrorIsThatOfTheFirstFaultyFile() throws IOException {
    write(250, "one\ncolumn\nonly\n");
    write(251, "source,source,target\na,b,c\n");

    assertThatThrownBy(this::open).hasMessageContainingAll("250.csv", "the rows have one field");
  }

  private void write(int number, String text) throws IOException {
    Files.writeString(folder.resolve(number + ".csv"), text);
  }

  private FileInput open() {
    return FileInput.open(folder.toString(), InputOptions.defaults(), CentralityOptions.defaults());
  }
}
