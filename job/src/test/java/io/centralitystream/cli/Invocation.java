package io.centralitystream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A command that has run in this JVM. */
record Invocation(int status, String out, String err) {
  /** Splits the line at spaces, and reads {@code ~} as the given folder. */
  static Invocation of(Path folder, String line) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args =
        Stream.of(line.split(" "))
            .map(a -> a.replace("~", folder.toString()))
            .toArray(String[]::new);
    int status =
        Main.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err)).execute(args);
    return new Invocation(status, out.toString(), err.toString());
  }

  Invocation succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** The one line with which bad options or input were refused. */
  String refusal() {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).containsOnlyOnce("error: ").doesNotContain("Exception", "\tat ");
    String line = err.substring(err.indexOf("error: "));
    assertThat(line).hasLineCount(1);
    return line;
  }
}
