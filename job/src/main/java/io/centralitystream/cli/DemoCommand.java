package io.centralitystream.cli;

import io.centralitystream.cli.console.Terminal;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.records.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = "Run the job on a year of a made-up tram network.",
    footer = {"%nExample:", "  centrality demo --output /tmp/trams"})
final class DemoCommand implements Callable<Integer> {
  private static final String INPUT = "demo-trams.csv";
  private static final String STORY =
      "A year of a made-up tram network on two banks of a river. Lines open, a flood closes the"
          + " only bridge, and a tunnel takes its place.";

  @Spec private CommandSpec spec;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "Where the input and the results go. Default: demo-output.")
  private @Nullable Path output;

  @Option(names = "--quiet", description = "Show no progress and no notes.")
  private boolean quiet;

  @Override
  public Integer call() throws IOException {
    Path folder = output != null ? output : defaultFolder();
    OutputFolder results = OutputFolder.at(folder.toString());
    results.requireUsable(List.of());
    results.requireNothingInTheWay(true);
    if (results.holdsRun() && results.info().filter(run -> run.input().endsWith(INPUT)).isEmpty()) {
      throw new BadInputException(
          folder + " holds a run that is not the demo; choose another --output");
    }
    Path input = folder.resolve(INPUT);
    writeInput(input);
    List<String> run = new ArrayList<>(List.of("run", "--input", input.toString()));
    run.addAll(List.of("--window", "1w", "--weights", "strength"));
    run.addAll(List.of("--output", folder.toString(), "--overwrite"));
    Terminal terminal = new Terminal(spec.commandLine().getErr(), quiet);
    terminal.note(STORY);
    terminal.note("$ centrality " + String.join(" ", run));
    if (quiet) {
      run.add("--quiet");
    }
    int status = spec.root().commandLine().execute(run.toArray(String[]::new));
    if (status == 0) {
      terminal.note(
          "Which tram link can the town least afford to lose? Ask: centrality what-if --input "
              + forShell(folder.toString())
              + " --each edge");
    }
    return status;
  }

  private void writeInput(Path input) throws IOException {
    byte[] events;
    try (InputStream in = Objects.requireNonNull(getClass().getResourceAsStream(INPUT))) {
      events = in.readAllBytes();
    }
    try {
      if (!Files.exists(input)) {
        Files.createDirectories(input.toAbsolutePath().getParent());
        Files.write(input, events);
      } else if (!Arrays.equals(Files.readAllBytes(input), events)) {
        throw new BadInputException(
            input
                + " is not the demo's own, and would be lost; move it away, or choose another --output");
      }
    } catch (IOException e) {
      throw new BadInputException("cannot write " + input + "; choose another --output");
    }
  }

  private static String forShell(String word) {
    return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  private static Path defaultFolder() throws IOException {
    return Files.isWritable(Path.of("").toAbsolutePath())
        ? Path.of("demo-output")
        : Files.createTempDirectory(Scratch.lasting(), "centrality-demo-");
  }
}
