package io.centralitystream.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A launcher's process, with its output in files. */
record Launch(Process process, Path outFile, Path errFile) implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 240;

  static Launch start(Path launcher, Path directory, Map<String, String> env, String arguments)
      throws IOException {
    List<String> command = new ArrayList<>(List.of(launcher.toString()));
    command.addAll(List.of(arguments.split(" ")));
    Path out = Files.createTempFile(directory, "out", ".txt");
    Path err = Files.createTempFile(directory, "err", ".txt");
    ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
    builder.environment().put("CENTRALITY_HEAP", "1g");
    builder
        .environment()
        .put("TMPDIR", Files.createDirectories(directory.resolve("tmp")).toString());
    builder.environment().putAll(env);
    return new Launch(
        builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start(), out, err);
  }

  Launch expectStatus(int status) throws Exception {
    boolean ended = process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
    close();
    assertThat(ended).as(err()).isTrue();
    assertThat(process.exitValue()).as(err()).isEqualTo(status);
    return this;
  }

  /** Fails if the process ends first. */
  void await(Callable<Boolean> condition) throws Exception {
    for (int waited = 0; !condition.call(); waited += 5) {
      assertThat(process.isAlive() && waited < PATIENCE_SECONDS * 1000).as(err()).isTrue();
      Thread.sleep(5);
    }
  }

  String out() throws IOException {
    return Files.readString(outFile);
  }

  String err() throws IOException {
    return Files.readString(errFile);
  }

  /** SIGKILL. */
  @Override
  public void close() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }
}
