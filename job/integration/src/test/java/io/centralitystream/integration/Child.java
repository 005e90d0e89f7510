package io.centralitystream.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A Java process with its output in a file. It ends with the tests, even if they are killed. */
public final class Child {
  static final Path FOLDER = Path.of("target", "servers").toAbsolutePath();

  /** In the child, the lines that the tests {@link #send}. */
  static final BlockingQueue<String> INPUT = new LinkedBlockingQueue<>();

  private static final AtomicInteger STARTED = new AtomicInteger();
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(20_000 + (int) (ProcessHandle.current().pid() % 100) * 100);

  /** Servers load classes faster so. A {@link LocalRun} still verifies the product's. */
  static final List<String> UNVERIFIED =
      List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote");

  private final Process process;
  private final Path log;

  /**
   * @param command the main class and its arguments
   */
  Child(String name, String classpath, Map<String, String> environment, List<String> command)
      throws IOException {
    this(name, UNVERIFIED, classpath, environment, command);
  }

  Child(
      String name,
      List<String> javaOptions,
      String classpath,
      Map<String, String> environment,
      List<String> command)
      throws IOException {
    log = FOLDER.resolve("%02d-%s.log".formatted(STARTED.incrementAndGet(), name));
    List<String> line = new ArrayList<>();
    line.add(
        Path.of(
                environment.getOrDefault("JAVA_HOME", System.getProperty("java.home")),
                "bin",
                "java")
            .toString());
    line.addAll(List.of("-Xmx640m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    // The default sizes cost full collections at the start, and recompiling after many jobs.
    line.addAll(List.of("-Xms256m", "-XX:MetaspaceSize=256m", "-XX:ReservedCodeCacheSize=128m"));
    line.addAll(List.of("--add-opens=java.base/java.util=ALL-UNNAMED", "-Dlog.level=INFO"));
    line.add("-Djava.io.tmpdir=" + Files.createDirectories(FOLDER.resolve("tmp")));
    line.addAll(javaOptions);
    line.addAll(List.of("-cp", classpath, Child.class.getName()));
    line.addAll(command);
    ProcessBuilder builder = new ProcessBuilder(line);
    builder.environment().putAll(environment);
    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  /** Runs the main class in {@code args[0]} until the parent's end closes standard input. */
  public static void main(String[] args) throws ReflectiveOperationException {
    Thread watch =
        new Thread(
            () -> {
              try {
                new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
                    .lines()
                    .forEach(INPUT::add);
              } finally {
                Runtime.getRuntime().halt(1);
              }
            });
    watch.setDaemon(true);
    watch.start();
    Object rest = Arrays.copyOfRange(args, 1, args.length);
    Class.forName(args[0]).getMethod("main", String[].class).invoke(null, rest);
  }

  /** Below the range of outgoing connections, so that it is still free when a server returns. */
  static int freePort() throws IOException {
    while (true) {
      int port = NEXT_PORT.incrementAndGet();
      try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (IOException taken) {
        if (port > 32_000) {
          throw taken;
        }
      }
    }
  }

  void send(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
  }

  int awaitExit() throws InterruptedException {
    if (!process.waitFor(Servers.PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      kill();
      throw new AssertionError("it did not end; see " + log);
    }
    return process.exitValue();
  }

  /** With SIGTERM. {@link Process#destroy} would also close standard input. */
  void terminate() {
    process.toHandle().destroy();
  }

  long liveHeap() throws IOException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    try (BufferedReader histogram =
        new ProcessBuilder(jcmd, "" + process.pid(), "GC.class_histogram").start().inputReader()) {
      return histogram
          .lines()
          .filter(line -> line.startsWith("Total"))
          .mapToLong(line -> Long.parseLong(line.split(" +")[2]))
          .sum();
    }
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Fails at once if the process ends without the text. */
  void awaitOutput(String text) {
    Servers.await("'" + text + "' in " + log)
        .until(
            () -> {
              boolean alive = isAlive();
              String output = output();
              assertThat(alive || output.contains(text)).as("'%s' in %s", text, log).isTrue();
              return output.contains(text);
            });
  }

  /** With SIGKILL. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  String output() throws IOException {
    return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
  }
}
